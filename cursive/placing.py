"""Move what was read from each line's image to its place in the view and on the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from unicodedata import bidirectional

import numpy as np

from cursive.document import Box, Glyph, Line, Point, Word
from cursive.stages import Fragment, LineImage
from cursive.view import PageView

BULLET = "•"
BULLET_REACH = 3.5  # text sizes from its item
BASELINE_DROP = 0.25  # text sizes below a line's middle
BASELINE_STEP = 8.0  # text sizes between its points
SIZE_OF_WORD = 0.8  # of a word's height, where the finder has not measured the text


def place(line: Line, image: LineImage, view: PageView) -> Fragment:
    """`line` was read from `image`, and has words."""
    in_view = image.in_view(boxes_of(line))
    sides = in_view[1 : 1 + len(line.words)].round().astype(int)
    sides[:, 2:] = np.maximum(sides[:, 2:], sides[:, :2] + 1)
    words = tuple(map(Box._make, sides.tolist()))
    if image.size:
        middle, size = image.tops.mean() + image.scale * len(image.image) / 2, image.size
    else:
        middle = np.median(sides[:, 1::2].mean(axis=1))
        size = SIZE_OF_WORD * np.median([box.height for box in words])
    placed = with_boxes(line, view.on_page(in_view))
    box, on_page = Box.around(words), Box.around(word.box for word in placed.words)
    placed = replace(placed, box=on_page, baseline=_baseline(image, box, view))
    return Fragment(placed, box, words, float(middle), float(size), image.weight)


def _baseline(image: LineImage, box: Box, view: PageView) -> tuple[Point, ...]:
    """The path that `image` was cut along, lowered to the baseline, between the ends of `box`."""
    if not image.size:
        return ()
    height, width = np.multiply(image.image.shape, image.scale)
    steps = min(int(box.width / (BASELINE_STEP * image.size)), len(image.tops))
    xs = np.linspace(box.left, box.right, 2 + steps)
    tops = np.interp(xs, image.left + np.linspace(0, width, len(image.tops)), image.tops)
    points = view.to_page(np.column_stack([xs, tops + height / 2 + BASELINE_DROP * image.size]))
    inside = np.clip(np.rint(points), 0, (view.width - 1, view.height - 1))
    return tuple((x, y) for x, y in inside.astype(int).tolist())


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

    def moved(glyph: Glyph) -> Glyph:  # `replace` is several times slower.
        rest = glyph.confidence, glyph.score, glyph.iterations, glyph.decision
        return Glyph(glyph.text, next(following), *rest)

    words = (
        Word(tuple(map(moved, word.glyphs)), box, word.confidence, word.alternatives)
        for word, box in zip(line.words, of_words, strict=True)
    )
    return replace(line, words=tuple(words), box=own)
