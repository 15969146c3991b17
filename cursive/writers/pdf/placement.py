"""Where each invisible word goes, so that programs that extract text find whole lines.

Poppler breaks a sloping line into single letters and shuffles them. So every line is set level,
along the nearest edge of the page, and each word's glyphs are raised or lowered to its print.
Coordinates here are square pixels of the page turned upright, with y upward.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby, pairwise
from statistics import linear_regression, median
from typing import NamedTuple

from cursive.document import Box
from cursive.script.bidi import direction_of_line
from cursive.writers.pdf.reading import Reading, ReadLine
from cursive.writers.pdf.runs import MARKS, Run, words_as_printed

LETTER_EM = 0.13  # Poppler takes a character under 0.1 for an overprint.
WORD_GAP_EM = 0.16  # Poppler sees no space in a gap under 0.15.
COLUMN_GAP_EM = 1.2  # Poppler sees a new column in a gap over 1.5.
PARAGRAPH_GAP_EM = 1.45  # Between baselines; over 1.5 it sees a new paragraph.
ROW_EM = 0.5  # Between baselines; under this pdf.js sees neither a new line nor a space.
BASELINE_EM = 0.25  # Below the middle of the line.
TOUCH_EM = 0.03
STRAIGHT_WORDS = 5  # Even a curled line is nearly straight over so many.
SLOPED_THICKNESSES = 8  # A shorter line's own slope is lost in the shapes of its words.
LEVEL_LINE, LEVEL_STRETCH = 1.45, 1.05  # Thicknesses: no taller, either counts as level.


class Rectangle(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.bottom + self.top) / 2

    @staticmethod
    def around(places: Iterable["Rectangle"]) -> "Rectangle":
        lefts, bottoms, rights, tops = zip(*places, strict=True)
        return Rectangle(min(lefts), min(bottoms), max(rights), max(tops))


class PlacedWord(NamedTuple):
    runs: list[Run]
    place: Rectangle


class PlacedLine(NamedTuple):
    """Words from left to right on one level baseline; `em` is the font's size."""

    words: list[PlacedWord]
    baseline: float
    em: float


class _Cell(NamedTuple):
    """A line as it was read, with its words' places from left to right, and its block's extent."""

    text: str
    places: list[Rectangle]
    baseline: float
    em: float
    block: Rectangle


def quarter_turn(angle: float) -> tuple[int, int]:
    """The cosine and sine of the multiple of 90° that is nearest to `angle`."""
    return [(1, 0), (0, 1), (-1, 0), (0, -1)][round(angle / 90) % 4]


def place_lines(reading: Reading, rtl_file: bool) -> Iterator[PlacedLine]:
    """The page's lines in reading order. Those that follow each other along a row become one."""
    rtl, upright, above = reading.rtl, quarter_turn(reading.angle) == (1, 0), None
    for row in _rows(_cells(reading), rtl):
        _, _, baseline, em, block = first = row[0]
        if above and above.block == block and not upright:
            yield from _ladder(above.baseline, baseline, block, em, rtl)
        above, cells = first, row[::-1] if rtl else row
        texts = [cell.text for cell in cells]
        runs = words_as_printed(texts, direction_of_line(" ".join(texts), rtl), rtl_file, upright)
        widths = [LETTER_EM * em * sum(len(run.text) for run in word) for word in runs]
        places = _apart([p for cell in cells for p in cell.places], widths, WORD_GAP_EM * em)
        words = list(map(PlacedWord, runs, _touching(places, TOUCH_EM * em)))
        yield PlacedLine(list(_bridged(words, em, rtl)), baseline, em)


def _cells(reading: Reading) -> Iterator[_Cell]:
    skew = math.tan(math.radians((reading.angle + 45) % 90 - 45))
    page = _upright(Box(0, 0, reading.width, reading.height), reading)
    for _, group in groupby((line for line in reading.lines if line.words), lambda at: at.block):
        lines = list(group)
        rows = [_places(line, reading) for line in lines]
        block = Rectangle.around(place for places in rows for place in places)
        own = [_slope(places) for places in rows]
        usual = median([slope for slope in own if slope is not None] or [skew])
        slopes = [usual if slope is None else slope for slope in own]
        bands = [_band(*sloping, block.x) for sloping in zip(rows, slopes, strict=True)]
        em = max(median(thickness for _, thickness in bands), 1)
        for line, places, (centre, thickness) in zip(lines, rows, bands, strict=True):
            text = " ".join(part for word in line.words for part in word.text.split())
            # Extractors leave out what stands off the page.
            baseline = min(max(centre - BASELINE_EM * em, page.bottom + 1), page.top - 1)
            yield _Cell(text, _levelled(places, thickness), baseline, em, block)


def _rows(cells: Iterable[_Cell], rtl: bool) -> list[list[_Cell]]:
    rows: list[list[_Cell]] = []
    for cell in cells:
        if rows and abs(cell.baseline - rows[-1][0].baseline) <= ROW_EM * rows[-1][0].em:
            left, right = (cell, rows[-1][-1]) if rtl else (rows[-1][-1], cell)
            if left.places[-1].x < right.places[0].x:
                rows[-1].append(cell)
                continue
        rows.append([cell])
    return rows


def _places(line: ReadLine, reading: Reading) -> list[Rectangle]:
    """From left to right. One glyph may be spelled as several words, which then share its box."""
    places = []
    for word in line.words:
        place, lengths = _upright(word.box, reading), [len(part) for part in word.text.split()]
        ends = list(accumulate(lengths[::-1] if reading.rtl else lengths, initial=0))
        edges = [place.left + (place.right - place.left) * end / ends[-1] for end in ends]
        places += [place._replace(left=left, right=right) for left, right in pairwise(edges)]
    return sorted(places, key=lambda place: place.x)


def _upright(box: Box, reading: Reading) -> Rectangle:
    cos, sin = quarter_turn(reading.angle)
    corners = [
        (x, (reading.height - y) * reading.aspect)
        for x, y in [(box.left, box.top), (box.right, box.bottom)]
    ]
    left, right = sorted(x * cos + y * sin for x, y in corners)
    bottom, top = sorted(y * cos - x * sin for x, y in corners)
    return Rectangle(left, bottom, right, top)


def _slope(places: list[Rectangle]) -> float | None:
    if places[-1].x - places[0].x <= SLOPED_THICKNESSES * max(p.top - p.bottom for p in places):
        return None
    return linear_regression([place.x for place in places], [place.y for place in places]).slope


def _band(places: list[Rectangle], slope: float, at: float) -> tuple[float, float]:
    """A sloping line's centre and thickness where it crosses x = `at`."""
    bottoms, tops = [], []
    for place in places:
        left, bottom, right, top = place
        rise = slope * (at - place.x)
        slack = min(abs(slope) * (right - left), (top - bottom) / 2) / 2
        bottoms.append(bottom + rise + slack)
        tops.append(top + rise - slack)
    stretches = [
        (min(bottoms[start : start + STRAIGHT_WORDS]), max(tops[start : start + STRAIGHT_WORDS]))
        for start in range(max(len(places) - STRAIGHT_WORDS, 0) + 1)
    ]
    centre = median((bottom + top) / 2 for bottom, top in stretches)
    return centre, median(top - bottom for bottom, top in stretches)


def _levelled(places: list[Rectangle], thickness: float) -> list[Rectangle]:
    """The words of a level stretch get its height, and so one font, in which pdf.js joins them."""
    _, bottom, _, top = Rectangle.around(places)
    limit = LEVEL_LINE if top - bottom <= LEVEL_LINE * thickness else LEVEL_STRETCH
    stretches = [places[:1]]
    for place in places[1:]:
        _, bottom, _, top = Rectangle.around([*stretches[-1], place])
        if top - bottom > limit * thickness:
            stretches.append([])
        stretches[-1].append(place)
    levelled = []
    for stretch in stretches:
        _, bottom, _, top = Rectangle.around(stretch)
        levelled += [place._replace(bottom=bottom, top=top) for place in stretch]
    return levelled


def _apart(places: list[Rectangle], widths: list[float], gap: float) -> list[Rectangle]:
    """Move edges until each word has its width and `gap` lies between words.

    Pushing them rightward would do that, and so would pushing leftward; this takes the mean.
    """
    steps = [step for width in widths for step in (gap, width)]
    needed = list(accumulate(steps))
    edges = [edge for place in places for edge in (place.left, place.right)]
    spare = [edge - need for edge, need in zip(edges, needed, strict=True)]
    rightward, leftward = accumulate(spare, max), list(accumulate(spare[::-1], min))[::-1]
    edges = [need + (a + b) / 2 for need, a, b in zip(needed, rightward, leftward, strict=True)]
    return [
        place._replace(left=left, right=right)
        for place, left, right in zip(places, edges[::2], edges[1::2], strict=True)
    ]


def _touching(places: list[Rectangle], overlap: float) -> Iterator[Rectangle]:
    """PDFium ends a line between words that share no height, as a stop and a footnote mark."""

    def touch(before: Rectangle, place: Rectangle) -> Rectangle:
        return place._replace(
            bottom=min(place.bottom, before.top - overlap),
            top=max(place.top, before.bottom + overlap),
        )

    return accumulate(places, touch)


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
