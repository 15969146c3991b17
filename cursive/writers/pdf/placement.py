"""Where each invisible word goes, so that programs that extract text find whole lines.

Poppler breaks a sloping line into single letters and shuffles them. So every line is set level,
along the nearest edge of the page, and each word's glyphs are raised or lowered to its print.
Coordinates here are points on the page turned upright, with y upward.
"""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple

from cursive.document import Box, Page
from cursive.writers.pdf.runs import MARKS, Run, words_as_printed
from cursive.writers.plain import blocks

WORD_GAP_EM = 0.16  # Poppler sees no space in a gap under 0.15.
COLUMN_GAP_EM = 1.2  # Poppler sees a new column in a gap over 1.5.
PARAGRAPH_GAP_EM = 1.45  # Between baselines; over 1.5 it sees a new paragraph.
BASELINE_EM = 0.25  # Below the middle of the line.
TOUCH_POINTS = 0.25


class Rectangle(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


class PlacedWord(NamedTuple):
    runs: list[Run]
    place: Rectangle


class PlacedLine(NamedTuple):
    """Words from left to right on one level baseline; `em` is the font's size."""

    words: list[PlacedWord]
    baseline: float
    em: float


def quarter_turn(page: Page) -> tuple[int, int]:
    """The cosine and sine of the multiple of 90° that is nearest to the text's angle."""
    return [(1, 0), (0, 1), (-1, 0), (0, -1)][round(page.angle / 90) % 4]


def place_lines(page: Page, rtl: bool, scale: float) -> Iterator[PlacedLine]:
    """The page's lines in reading order; `scale` is in points a pixel."""
    slope = math.tan(math.radians((page.angle + 45) % 90 - 45))
    for lines in blocks(page):
        spread = _upright(Box.around(line.box for line in lines), page, scale)
        middle = (spread.left + spread.right) / 2
        rows = [[_upright(word.box, page, scale) for word in line.words] for line in lines]
        bands = [_band(places, slope, middle) for places in rows]
        em = max(median(thickness for _, thickness in bands), 1)
        above = None
        for line, places, (centre, _) in zip(lines, rows, bands, strict=True):
            baseline = centre - BASELINE_EM * em
            if above is not None and quarter_turn(page) != (1, 0):
                yield from _ladder(above, baseline, spread, em, rtl)
            above = baseline
            spaced = _apart(sorted(places, key=lambda p: p.left + p.right), WORD_GAP_EM * em)
            printed = map(PlacedWord, words_as_printed(line, rtl), accumulate(spaced, _touching))
            if words := [word for word in printed if word.runs]:
                yield PlacedLine(list(_bridged(words, em, rtl)), baseline, em)


def _upright(box: Box, page: Page, scale: float) -> Rectangle:
    cos, sin = quarter_turn(page)
    corners = (box.left, page.height - box.top), (box.right, page.height - box.bottom)
    left, right = sorted(scale * (x * cos + y * sin) for x, y in corners)
    bottom, top = sorted(scale * (y * cos - x * sin) for x, y in corners)
    return Rectangle(left, bottom, right, top)


def _band(places: list[Rectangle], slope: float, at: float) -> tuple[float, float]:
    """A sloping line's centre and thickness where it crosses x = `at`."""
    bottoms, tops = [], []
    for left, bottom, right, top in places:
        rise = slope * (at - (left + right) / 2)
        slack = min(abs(slope) * (right - left), (top - bottom) / 2) / 2
        bottoms.append(bottom + rise + slack)
        tops.append(top + rise - slack)
    return (min(bottoms) + max(tops)) / 2, max(tops) - min(bottoms)


def _apart(places: list[Rectangle], gap: float) -> list[Rectangle]:
    """Trim neighbours evenly until `gap` lies between them; a word too thin for that moves over."""
    trims = [0.0, *(max(gap - (b.left - a.right), 0) / 2 for a, b in pairwise(places)), 0.0]
    spaced: list[Rectangle] = []
    for place, (before, after) in zip(places, pairwise(trims), strict=True):
        left = max(place.left + before, spaced[-1].right + gap if spaced else -math.inf)
        spaced.append(place._replace(left=left, right=max(place.right - after, left + gap / 2)))
    return spaced


def _touching(before: Rectangle, place: Rectangle) -> Rectangle:
    """PDFium ends a line between words that share no height, as a stop and a footnote mark."""
    return place._replace(
        bottom=min(place.bottom, before.top - TOUCH_POINTS),
        top=max(place.top, before.bottom + TOUCH_POINTS),
    )


def _bridged(words: list[PlacedWord], em: float, rtl: bool) -> Iterator[PlacedWord]:
    """Fill each wide gap with a direction mark, so that the halves of a verse stay one line."""
    yield words[0]
    for (_, before), word in pairwise(words):
        if word.place.left - before.right > COLUMN_GAP_EM * em:
            left, right = before.right + em / 2, word.place.left - em / 2
            yield PlacedWord([Run(MARKS[rtl])], before._replace(left=left, right=right))
        yield word


def _ladder(
    above: float, below: float, spread: Rectangle, em: float, rtl: bool
) -> Iterator[PlacedLine]:
    """Lines of one mark across a tall gap: Poppler misorders the paragraphs of a turned page."""
    steps = math.ceil((above - below) / (PARAGRAPH_GAP_EM * em))
    for step in range(1, steps):
        baseline = above + (below - above) * step / steps
        rung = spread._replace(bottom=baseline, top=baseline + em / 2)
        yield PlacedLine([PlacedWord([Run(MARKS[rtl])], rung)], baseline, em)
