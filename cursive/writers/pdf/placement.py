"""Where each invisible word goes, so that programs that extract text find whole lines.

Poppler breaks a sloping line into single letters and shuffles them. So every line is set level,
along the nearest edge of the page, and each word's glyphs are raised or lowered to its print.
Coordinates here are pixels on the page turned upright, with y upward.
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
BASELINE_EM = 0.25  # Below the middle of the line.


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


def place_lines(page: Page, rtl: bool) -> Iterator[PlacedLine]:
    slope = math.tan(math.radians((page.angle + 45) % 90 - 45))
    for lines in blocks(page):
        spread = _upright(Box.around(line.box for line in lines), page)
        middle = (spread.left + spread.right) / 2
        rows = [[_upright(word.box, page) for word in line.words] for line in lines]
        em = max(median(_thickness(places, slope, middle)[1] for places in rows), 1)
        for line, places in zip(lines, rows, strict=True):
            centre, _ = _thickness(places, slope, middle)
            spaced = _apart(sorted(places, key=lambda p: p.left + p.right), WORD_GAP_EM * em)
            printed = map(PlacedWord, words_as_printed(line, rtl), accumulate(spaced, _touching))
            if words := [word for word in printed if word.runs]:
                yield PlacedLine(list(_bridged(words, em, rtl)), centre - BASELINE_EM * em, em)


def _upright(box: Box, page: Page) -> Rectangle:
    cos, sin = quarter_turn(page)
    corners = (box.left, page.height - box.top), (box.right, page.height - box.bottom)
    left, right = sorted(x * cos + y * sin for x, y in corners)
    bottom, top = sorted(y * cos - x * sin for x, y in corners)
    return Rectangle(left, bottom, right, top)


def _thickness(places: list[Rectangle], slope: float, at: float) -> tuple[float, float]:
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
        bottom=min(place.bottom, before.top - 1), top=max(place.top, before.bottom + 1)
    )


def _bridged(words: list[PlacedWord], em: float, rtl: bool) -> Iterator[PlacedWord]:
    """Fill each wide gap with a direction mark, so that the halves of a verse stay one line."""
    yield words[0]
    for (_, before), word in pairwise(words):
        if word.place.left - before.right > COLUMN_GAP_EM * em:
            left, right = before.right + em / 2, word.place.left - em / 2
            yield PlacedWord([Run(MARKS[rtl])], before._replace(left=left, right=right))
        yield word
