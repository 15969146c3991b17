"""Split a page into blocks at its gutters, in reading order, leaving verse whole."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from cursive.layout.components import Components, Ints
from cursive.layout.lines import Ridge, trace_lines

# In text sizes.
CELL = 0.25
THINNEST_LINE = 1.1
NARROWEST_GUTTER = 0.75
GUTTER_AREA = 7.0  # width times lines; the spaces of prose line up by chance into less
NARROWEST_COLUMN = 5.0  # narrower strips are line numbers, bullets or page references
WIDEST_HALF_VERSE = 26.0
ROW_TOLERANCE = 0.35  # between the two halves of a verse

HALF_VERSE_BODIES = 17  # letters and joined groups
FEWEST_NARROW_LINES = 5  # a shorter pair of narrow columns is read across
SHORT_LINE = 0.6  # of the usual width: the end of a paragraph, which verse does not have
HEADER_PITCH = 1.5  # of the usual distance between lines
MOST_TRIES = 12  # gutters weighed in one region


@dataclass(frozen=True)
class Gutter:
    """A tall strip of paper with at most `rows` lines of text on both sides."""

    x: float
    width: float
    top: float
    bottom: float
    rows: float


@dataclass(frozen=True, eq=False)
class ColumnFinder:
    pieces: Components
    size: float
    right_to_left: bool

    def blocks(self, bodies: Ints, verse: bool = True) -> list[list[Ridge]]:
        """The lines of each block: those above a gutter, on its two sides, then below it."""
        if len(bodies) == 0:
            return []
        x, y = self.pieces.x[bodies], self.pieces.y[bodies]
        for gutter in self._gutters(bodies):
            beside = (y >= gutter.top) & (y < gutter.bottom)
            halves = [bodies[beside & half] for half in (x < gutter.x, x >= gutter.x)]
            if not all(self._has_room(half, gutter) for half in halves):
                continue
            sides = [self._lines(half) for half in halves]
            if not self._are_columns(sides, gutter, verse and self.right_to_left):
                continue
            top, bottom = _without_header_and_footer(sides, gutter)
            beside = (y >= top) & (y < bottom)
            left, right = bodies[beside & (x < gutter.x)], bodies[beside & (x >= gutter.x)]
            first, second = (right, left) if self.right_to_left else (left, right)
            # Next to one narrow column, two more are columns too.
            wide = all(map(self._is_wide, sides))
            return [
                *self.blocks(bodies[y < top], verse),
                *self.blocks(first, verse and wide),
                *self.blocks(second, verse and wide),
                *self.blocks(bodies[y >= bottom], verse),
            ]
        return [self._lines(bodies)]

    def _lines(self, bodies: Ints) -> list[Ridge]:
        return trace_lines(self.pieces, bodies, self.size)

    def _width(self, lines: list[Ridge]) -> float:
        """The width of a full line, in text sizes."""
        widths = sorted(line.right - line.left for line in lines)
        return widths[(len(widths) - 1) * 2 // 3] / self.size

    def _is_wide(self, lines: list[Ridge]) -> bool:
        """Whether the lines hold more than half a verse, however far kashidas stretch one."""
        counts = sorted(len(line.bodies) for line in lines)
        return (
            self._width(lines) > WIDEST_HALF_VERSE and counts[len(lines) // 2] > HALF_VERSE_BODIES
        )

    def _has_room(self, bodies: Ints, gutter: Gutter) -> bool:
        """Whether one side could be a column at all; most gaps fail before lines are traced."""
        if len(bodies) == 0:
            return False
        width = (self.pieces.right[bodies].max() - self.pieces.left[bodies].min()) / self.size
        least = NARROWEST_COLUMN if gutter.rows >= FEWEST_NARROW_LINES else WIDEST_HALF_VERSE
        return bool(width >= least and gutter.rows * gutter.width >= GUTTER_AREA * self.size)

    def _are_columns(self, sides: list[list[Ridge]], gutter: Gutter, verse: bool) -> bool:
        rows = min(map(len, sides))
        if rows < 2 or rows * gutter.width < GUTTER_AREA * self.size:
            return False
        narrower, wider = sorted(map(self._width, sides))
        if narrower < NARROWEST_COLUMN:
            return False
        if all(map(self._is_wide, sides)):
            return True
        if rows < FEWEST_NARROW_LINES:
            return False
        pairs = self._rows(*sides)
        if not verse or len(pairs) < 0.6 * rows or wider > 1.8 * narrower:
            return True
        widths = np.array([[half.right - half.left for half in pair] for pair in pairs])
        short = (widths < SHORT_LINE * np.median(widths, axis=0)).sum()
        return bool(short >= max(2, 0.1 * len(pairs)))

    def _rows(self, left: list[Ridge], right: list[Ridge]) -> list[tuple[Ridge, Ridge]]:
        """The pairs of lines that meet at one height across the gutter."""
        ends = np.array([line.y[-len(line.y) // 2 :].mean() for line in left])
        starts = np.array([line.y[: len(line.y) // 2].mean() for line in right])
        level = np.abs(ends[:, None] - starts) < ROW_TOLERANCE * self.size
        return [(left[i], right[j]) for i, j in np.argwhere(level)]

    def _gutters(self, bodies: Ints) -> Iterator[Gutter]:
        """Upright runs of paper, those with the most text on their emptier side first."""
        cell = CELL * self.size
        text = self._text_cells(bodies, cell)
        window = np.ones((1, round(NARROWEST_GUTTER / CELL)), np.uint8)
        free = cv2.dilate(text, window) == 0
        run = np.cumsum(~free.T).reshape(free.T.shape).T + np.arange(free.shape[1])
        before = np.cumsum(text, axis=1)
        flanks = (before > 0, before < before[:, -1:])
        support = np.minimum(*(np.bincount(run.ravel(), (free & f).ravel()) for f in flanks))
        score = support[run] * free
        row_ink = text.sum(axis=1)
        for _ in range(MOST_TRIES):
            if score.max() * CELL < 2 * THINNEST_LINE:
                return
            # Of equal runs take the most central: it parts two columns of verse, not their halves.
            best = np.argwhere(score >= 0.9 * score.max())
            middle = (self.pieces.left[bodies].min() + self.pieces.right[bodies].max()) / 2 / cell
            row, column = best[np.abs(best[:, 1] - middle).argmin()]
            rows = np.flatnonzero((run[:, column] == run[row, column]) & free[:, column])
            top, bottom = _clear_rows(row_ink, rows[0], rows[-1] + 1)
            walls = np.flatnonzero(np.r_[True, text[top:bottom].any(axis=0), True]) - 1
            left, right = walls[walls < column][-1] + 1, walls[walls > column][0]
            score[rows[0] : rows[-1] + 1, left:right] = 0
            lines = support[run[row, column]] * CELL / THINNEST_LINE
            width = (right - left + 1) * cell
            yield Gutter((column + 0.5) * cell, width, top * cell, bottom * cell, lines)

    def _text_cells(self, bodies: Ints, cell: float) -> np.ndarray:
        p = self.pieces
        edges = np.column_stack([p.top, p.bottom - 1, p.left, p.right - 1])[bodies]
        boxes = (edges / cell).astype(np.intp)
        text = np.zeros((boxes[:, 1].max() + 1, boxes[:, 3].max() + 1), np.uint8)
        for top, bottom, left, right in boxes.tolist():
            text[top : bottom + 1, left : right + 1] = 1
        return text


def _clear_rows(row_ink: np.ndarray, top: int, bottom: int) -> tuple[int, int]:
    """Move the ends of a gutter inward to the emptiest rows, clear of the lines that stop it."""
    reach = min(round(1 / CELL), (bottom - top) // 2)
    if top > 0:
        top += int(row_ink[top : top + reach].argmin())
    if bottom < len(row_ink):
        bottom -= int(row_ink[bottom - reach : bottom][::-1].argmin())
    return top, bottom


def _without_header_and_footer(sides: list[list[Ridge]], gutter: Gutter) -> tuple[float, float]:
    """The rows of the columns proper: a first or last row set well apart belongs to neither."""
    top, bottom = gutter.top, gutter.bottom
    if min(map(len, sides)) < 4:
        return top, bottom
    pitch = np.median(np.concatenate([np.diff([line.level for line in s]) for s in sides]))
    levels = np.sort([line.level for side in sides for line in side])
    head, foot = levels < levels[0] + pitch / 2, levels > levels[-1] - pitch / 2
    if levels[~head][0] - levels[head][-1] > HEADER_PITCH * pitch:
        top = (levels[~head][0] + levels[head][-1]) / 2
    if levels[foot][0] - levels[~foot][-1] > HEADER_PITCH * pitch:
        bottom = (levels[foot][0] + levels[~foot][-1]) / 2
    return top, bottom
