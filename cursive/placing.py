"""Move what was read from each line's image to its place in the view and on the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from statistics import fmean, median
from unicodedata import bidirectional

import numpy as np

from cursive.document import Box, Glyph, Line, Word
from cursive.stages import Fragment, LineImage
from cursive.view import PageView, Points

BULLET = "•"
BULLET_REACH = 3.5  # text sizes from its item
BASELINE_DROP = 0.25  # text sizes below a line's middle
BASELINE_STEP = 8.0  # text sizes between its points
SIZE_OF_WORD = 0.8  # of a word's height, where the finder has not measured the text


def place(line: Line, image: LineImage, view: PageView) -> Fragment:
    """`line` was read from `image`, and has words."""
    return place_all([(image, line)], view)[0]


def place_all(lines: Sequence[tuple[LineImage, Line]], view: PageView) -> list[Fragment]:
    """Place each line. Their boxes and baselines go to the page together, which is faster."""
    if not lines:
        return []
    in_view = [image.in_view(boxes_of(line)) for image, line in lines]
    on_page = iter(view.on_page(np.vstack(in_view)))
    fragments = [
        _fragment(with_boxes(line, on_page), image, sides[1 : 1 + len(line.words)])
        for (image, line), sides in zip(lines, in_view, strict=True)
    ]
    paths = [_baseline(image, own.box) for (image, _), own in zip(lines, fragments, strict=True)]
    inside = np.clip(np.rint(view.to_page(np.vstack(paths))), 0, (view.width - 1, view.height - 1))
    points = map(tuple, inside.astype(int).tolist())
    for i, (own, path) in enumerate(zip(fragments, paths, strict=True)):
        box = Box.around(word.box for word in own.line.words)
        line = replace(own.line, box=box, baseline=tuple(islice(points, len(path))))
        fragments[i] = replace(own, line=line)
    return fragments


def _fragment(line: Line, image: LineImage, word_sides: Points) -> Fragment:
    sides = word_sides.T.round().astype(int)
    sides[2:] = np.maximum(sides[2:], sides[:2] + 1)
    words = tuple(Box.from_sides(sides))
    if image.size:
        middle, size = fmean(image.tops) + image.scale * len(image.image) / 2, image.size
    else:
        middle = median((box.top + box.bottom) / 2 for box in words)
        size = SIZE_OF_WORD * median(box.height for box in words)
    return Fragment(line, Box.around(words), words, float(middle), float(size), image.weight)


def _baseline(image: LineImage, box: Box) -> Points:
    """The path that `image` was cut along, lowered to the baseline, between the ends of `box`."""
    if not image.size:
        return np.empty((0, 2))
    steps = 1 + min(int(box.width / (BASELINE_STEP * image.size)), len(image.tops))
    xs = box.left + np.arange(steps + 1) * (box.width / steps)
    drop = image.scale * len(image.image) / 2 + BASELINE_DROP * image.size
    return np.array([xs, image.tops_at((xs - image.left) / image.scale) + drop]).T


def bullets(boxes: Sequence[Box], fragments: Sequence[Fragment], view: PageView) -> list[Fragment]:
    """A fragment for each bullet that stands before a line. The finder has already named them."""
    found = []
    for box, on_page in zip(boxes, view.on_page(boxes), strict=True):
        for item in fragments:
            if _stands_before(box, item):
                sure = item.line.confidence
                line = Line((Word((Glyph(BULLET, on_page, sure),), on_page, sure),), on_page)
                found.append(replace(item, line=line, box=box, word_boxes=(box,)))
                break
    return found


def _stands_before(bullet: Box, item: Fragment) -> bool:
    if abs((bullet.top + bullet.bottom) / 2 - item.middle) >= item.size / 2:
        return False
    rtl = any(bidirectional(sign) == "AL" for sign in item.line.text)
    gap = bullet.left - item.box.right if rtl else item.box.left - bullet.right
    return -bullet.width / 2 < gap < BULLET_REACH * item.size


def boxes_of(line: Line) -> list[Box]:
    """The line's box, then its words', then their glyphs'."""
    glyphs = (glyph.box for word in line.words for glyph in word.glyphs)
    return [line.box, *(word.box for word in line.words), *glyphs]


def with_boxes(line: Line, boxes: Iterable[Box]) -> Line:
    """`line` with other boxes, in the order of `boxes_of`."""
    following = iter(boxes)
    own, of_words = next(following), [next(following) for _ in line.words]

    words = []
    for word, box in zip(line.words, of_words, strict=True):
        glyphs = [  # `replace` is several times slower.
            Glyph(g.text, next(following), g.confidence, g.score, g.iterations, g.decision)
            for g in word.glyphs
        ]
        words.append(Word(tuple(glyphs), box, word.confidence, word.alternatives))
    return replace(line, words=tuple(words), box=own)
