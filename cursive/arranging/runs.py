"""Runs of text, and the rows that they form.

A right-to-left page is mirrored on the way in, so in this package every line begins at the left.
Lengths that are constants are in text sizes.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby
from typing import Protocol

import numpy as np

from cursive.arranging import cues
from cursive.document import Box, Line, Point, Word
from cursive.stages import Fragment

LEVEL = 0.55  # between the middles of two runs in one row
LARGEST_NEIGHBOUR = 1.6  # of the smaller run's size; a drop capital does not gather two rows
FLUSH = 0.4  # between the ends of two justified lines
PHRASE_LETTERS = 10
PROSE_LETTERS = 16  # and
PROSE_WORDS = 3  # make a run that may be a line of running text


class Span(Protocol):
    @property
    def left(self) -> float: ...

    @property
    def right(self) -> float: ...


@dataclass(eq=False, slots=True)
class Run:
    """Words that stand together. `spans` are their left and right edges; `box` is on the page.

    `source` is the line that was read, or the longest of them. The `baseline` runs from this
    package's left. `marker` is a bullet or label that was found apart, and now begins the run.
    """

    source: Line
    words: tuple[Word, ...]
    spans: tuple[tuple[int, int], ...]
    box: Box
    left: float
    right: float
    middle: float
    size: float
    weight: float
    baseline: tuple[Point, ...]
    tabs: tuple[int, ...] = ()
    caesura: int = 0
    marker: str = ""
    text: str = field(init=False)
    letters: int = field(init=False)

    def __post_init__(self) -> None:
        self.text = " ".join([word.text for word in self.words])
        self.letters = len(cues.letters(self.text))

    @property
    def top(self) -> float:
        return self.middle - self.size / 2

    @property
    def bottom(self) -> float:
        return self.middle + self.size / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_prose(self) -> bool:
        return bool(self.tabs) or (self.letters >= PROSE_LETTERS and len(self.words) >= PROSE_WORDS)

    @property
    def is_phrase(self) -> bool:
        return self.letters >= PHRASE_LETTERS and len(self.words) > 1

    @property
    def is_scrap(self) -> bool:
        """Whether this may be a speck, a dash of a frame or a misread bullet."""
        return self.letters < 2 and not cues.has_number(self.text)

    def line(self, block: int, rtl: bool) -> Line:
        return replace(
            self.source,
            words=self.words,
            box=self.box,
            block=block,
            tabs=self.tabs,
            caesura=self.caesura,
            baseline=self.baseline[:: -1 if rtl else 1],
        )


Row = list[Run]
"""Runs at one height, from left to right."""


def mirrored(box: Box, rtl: bool) -> Box:
    return Box(-box.right, box.top, -box.left, box.bottom) if rtl else box


def run_of(fragment: Fragment, rtl: bool) -> Run:
    left, _, right, _ = mirrored(fragment.box, rtl)
    spans = tuple((-b.right, -b.left) if rtl else (b.left, b.right) for b in fragment.word_boxes)
    line, size = fragment.line, max(fragment.size, 1.0)
    place = left, right, fragment.middle, size, fragment.weight
    return Run(line, line.words, spans, line.box, *place, line.baseline[:: -1 if rtl else 1])


def parted(run: Run, x: float) -> list[Run]:
    """The words of `run` on each side of `x`."""
    before = [left + right < 2 * x for left, right in run.spans]
    if len(set(before)) < 2:
        return [run]
    parts = []
    for side in True, False:
        words = tuple(word for word, b in zip(run.words, before, strict=True) if b == side)
        spans = tuple(span for span, b in zip(run.spans, before, strict=True) if b == side)
        box = Box.around(word.box for word in words)
        left, right = min(span[0] for span in spans), max(span[1] for span in spans)
        part = replace(run, words=words, spans=spans, box=box, left=left, right=right)
        part.baseline = _baseline_between(run, left, right)
        parts.append(part)
    return parts


def _baseline_between(run: Run, left: float, right: float) -> tuple[Point, ...]:
    if not run.baseline:
        return ()
    points = np.array(run.baseline)
    along = np.cumsum([0, *np.hypot(*np.diff(points, axis=0).T)])
    start, end = np.interp([left, right], [run.left, run.right], [0, along[-1]])
    kept = [start, *along[(along > start) & (along < end)], end]
    xs, ys = (np.interp(kept, along, axis).round().astype(int).tolist() for axis in points.T)
    return tuple(zip(xs, ys, strict=True))


def joined(row: Sequence[Run], rtl: bool, tabbed: bool = False) -> Run:
    """One run of a row's words in logical order; if `tabbed`, with tabs between its runs."""
    if len(row) == 1:
        return row[0]
    runs = list(row) if tabbed else _in_logical_order(row, rtl)
    starts = list(accumulate((len(run.words) for run in runs[:-1]), initial=0))
    tabs = [start + tab for start, run in zip(starts, runs, strict=True) for tab in run.tabs]
    main = max(row, key=lambda run: run.width)
    return Run(
        main.source,
        tuple(word for run in runs for word in run.words),
        tuple(span for run in runs for span in run.spans),
        Box.around(run.box for run in runs),
        *extent(row),
        main.middle,
        main.size,
        main.weight,
        tuple(point for run in row for point in run.baseline),
        tuple(sorted(tabs + starts[1:] if tabbed else tabs)),
        marker=runs[0].marker,
    )


def _in_logical_order(row: Sequence[Run], rtl: bool) -> list[Run]:
    """Runs in the other script follow each other in that script's direction."""
    is_guest = cues.is_latin if rtl else cues.is_arabic
    if all(is_guest(run.text) or not run.letters for run in row) and any(r.is_prose for r in row):
        return list(row)[::-1]
    stretches = groupby(row, lambda run: is_guest(run.text))
    return [run for guest, runs in stretches for run in list(runs)[:: -1 if guest else 1]]


def extent(spans: Iterable[Span]) -> tuple[float, float]:
    lefts, rights = zip(*((span.left, span.right) for span in spans), strict=True)
    return min(lefts), max(rights)


def overlap(one: Span, other: Span) -> float:
    """The width that the two share, or less than nothing: the gap between them."""
    return min(one.right, other.right) - max(one.left, other.left)


def holds(area: Box, run: Run) -> bool:
    return area.top <= run.middle <= area.bottom and area.left <= run.centre <= area.right


def are_level(one: Run, other: Run) -> bool:
    small, large = (one.size, other.size) if one.size < other.size else (other.size, one.size)
    return abs(one.middle - other.middle) < LEVEL * min(large, LARGEST_NEIGHBOUR * small)


def rows_of(runs: Iterable[Run]) -> list[Row]:
    """Rows from the top. A run is compared with its nearest neighbour, so a row may slope."""
    rows: list[Row] = []
    for run in sorted(runs, key=lambda run: (run.middle, run.left)):
        if rows:
            row = rows[-1]
            at = bisect_left(row, run.centre, key=lambda other: other.centre)
            nearest = max(row[max(at - 1, 0) : at + 1], key=lambda other: overlap(run, other))
            if are_level(run, nearest) and overlap(run, nearest) < 2 * run.size:
                row.insert(at, run)
                continue
        rows.append([run])
    return rows


def middle_of(row: Row) -> float:
    return max(row, key=lambda run: run.width).middle


def typical(values: Iterable[tuple[float, float]]) -> float:
    """The weighted median of (value, weight) pairs, or 0 of none."""
    ordered = sorted(values)
    totals = list(accumulate(weight for _, weight in ordered))
    return ordered[bisect_left(totals, totals[-1] / 2)][0] if ordered else 0.0


def text_size(runs: Iterable[Run]) -> float:
    return typical((run.size, len(run.text)) for run in runs)


def text_weight(runs: Iterable[Run]) -> float:
    return typical((run.weight, len(run.text)) for run in runs)


def quantile(values: Iterable[float], share: float) -> float:
    ordered = sorted(values)
    return ordered[int(share * (len(ordered) - 1) + 0.5)] if ordered else 0.0


class ByHeight:
    """Runs from the top down, to look up those near a height."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = sorted(runs, key=lambda run: run.middle)
        self._middles = [run.middle for run in self.runs]

    def between(self, top: float, bottom: float) -> list[Run]:
        return self.runs[bisect_left(self._middles, top) : bisect_right(self._middles, bottom)]

    def near(self, run: Run, reach: float) -> list[Run]:
        return self.between(run.middle - reach * run.size, run.middle + reach * run.size)

    def neighbours(self, run: Run) -> tuple[Run | None, Run | None]:
        """The nearest runs before and after `run` in its row."""
        row = [r for r in self.near(run, 1) if r is not run and are_level(run, r)]
        centre = run.centre
        return (
            max((r for r in row if r.right < centre), key=lambda r: r.right, default=None),
            min((r for r in row if r.left > centre), key=lambda r: r.left, default=None),
        )
