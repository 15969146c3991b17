"""Set the runs of a table in a grid, whose borders are its rules and the gaps that line up."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from cursive.arranging import cues
from cursive.arranging.runs import Row, Run, joined, middle_of, quantile, rows_of
from cursive.arranging.sheet import Draft, DraftCell, Sheet, x_of, y_of
from cursive.document import Box

SLACK = 0.6  # how far a run may pass a border, and a rule lie from it
OVERLAPPING = 0.95  # between middles; rows that are closer hold cells of unlike heights
TIGHT = 0.8  # of the distance between rows, the distance between the lines of a wrapped cell
WRAPPED_LINES = 6  # the most that cells of a few words each are taken to wrap into
FIGURES = 0.7  # of the runs in a column of numbers
SAME_PITCH = 0.92
RULED = 0.6  # of a cell's side


@dataclass(frozen=True)
class Grid:
    """The borders of a table's columns and rows, with its outer edges."""

    xs: list[float]
    ys: list[float]


def table_of(runs: Sequence[Run], area: Box, sheet: Sheet) -> Draft:
    rows, slack = rows_of(runs), SLACK * sheet.size
    upright = [
        rule
        for rule in sheet.upright_rules
        if area.left < x_of(rule) < area.right
        if min(rule.bottom, area.bottom) - max(rule.top, area.top) > sheet.size
    ]
    level = sheet.rules_between(area.top, area.bottom, area.left, area.right)
    ruled_xs = _parting(map(x_of, upright), [run.centre for run in runs], slack)
    xs = [area.left, *column_borders(rows, ruled_xs, slack), area.right]
    # An underline is shorter than its cell.
    level = [
        r for r in level if any(r.left < a + slack and b - slack < r.right for a, b in pairwise(xs))
    ]
    ruled_ys = _parting(map(y_of, level), [run.middle for run in runs], slack)
    grid = Grid(xs, [area.top, *_row_borders(rows, ruled_ys, xs, sheet.size), area.bottom])
    cells = _cells(runs, grid, slack)
    _spread(cells, grid, level, upright, slack)
    places = product(range(len(grid.ys) - 1), range(len(xs) - 1))
    empty = (DraftCell(range(r, r + 1), range(c, c + 1)) for r, c in places if (r, c) not in cells)
    ordered = sorted({*cells.values(), *empty}, key=lambda cell: (cell.rows[0], cell.columns[0]))
    for cell in ordered:
        cell.lines = [joined(row, sheet.rtl) for row in rows_of(cell.lines)]
        left, right = xs[cell.columns.start], xs[cell.columns.stop]
        top, bottom = grid.ys[cell.rows.start], grid.ys[cell.rows.stop]
        cell.area = Box(round(left), round(top), round(right), round(bottom))
    return Draft("table", [line for cell in ordered for line in cell.lines], area, ordered)


def _parting(rules: Iterable[float], centres: list[float], slack: float) -> list[float]:
    """One place for each rule that has text between it and the last, and text after it."""
    centres, borders, passed = sorted(centres), list[float](), 0
    for place in sorted(rules):
        if passed < (count := bisect(centres, place)) < len(centres):
            if not borders or place - borders[-1] > slack:
                borders.append(place)
            passed = count
    return borders


def column_borders(rows: Sequence[Row], ruled: Sequence[float], slack: float) -> list[float]:
    """`ruled`, and then each place where more of the remaining gaps line up than runs cross."""
    gaps = [(a.right, b.left) for row in rows for a, b in pairwise(row) if a.right < b.left]
    gaps = [(a, b) for a, b in gaps if not any(a - slack < x < b + slack for x in ruled)]
    borders = list(ruled)
    if not gaps:
        return borders
    lefts = np.sort([run.left for row in rows for run in row])
    rights = np.sort([run.right for row in rows for run in row])
    edges = np.array(sorted({*lefts.tolist(), *rights.tolist()}))
    xs = (edges[1:] + edges[:-1]) / 2
    crossing = np.searchsorted(lefts, xs) - np.searchsorted(rights, xs)
    least = max(2, len(rows) / 3) if ruled else 2
    while gaps:
        starts, ends = np.sort(np.array(gaps), axis=0).T
        parted = np.searchsorted(starts, xs) - np.searchsorted(ends, xs)
        gain = np.where(parted >= least, parted - crossing, 0)
        if gain.max() <= 0:
            break
        borders.append(x := float(xs[gain.argmax()]))
        gaps = [(a, b) for a, b in gaps if not a < x < b]
    return sorted(borders)


def _row_borders(rows: list[Row], ruled: list[float], xs: list[float], size: float) -> list[float]:
    """`ruled`, and the borders between rows of text where rules do not part every row."""
    bands: list[list[Row]] = [[] for _ in range(len(ruled) + 1)]
    for row in rows:
        bands[bisect(ruled, middle_of(row))].append(row)
    borders = list(ruled)
    # Where a rule was missed, full rows lie as far apart as the rows that a rule does part.
    pitch = quantile(
        (middle_of(b[0]) - middle_of(a[-1]) for a, b in pairwise(bands) if a and b), 0.5
    )
    for band in bands:
        filled = [{bisect(xs, run.centre): run for run in row} for row in band]
        middles = [middle_of(row) for row in band]
        are_full = all(len(row) == len(xs) - 1 for row in filled)
        are_short = not any(run.is_prose for row in band for run in row)
        are_apart = all(b - a > SAME_PITCH * pitch for a, b in pairwise(middles))
        if len(band) > 1 and (
            not ruled
            or (are_full and are_short and are_apart)
            or _holds_many_rows(filled, len(rows))
        ):
            borders += _open_borders(middles, filled, size)
    return sorted(borders)


Filled = dict[int, Run]
"""The runs of a row of text, by column."""


def _stacked_figures(above: Filled, below: Filled) -> int:
    """Numbers do not wrap, so one under another shows a new row."""
    shared = above.keys() & below.keys()
    return sum(cues.is_figure(above[c].text) and cues.is_figure(below[c].text) for c in shared)


def _holds_many_rows(band: list[Filled], rows_in_table: int) -> bool:
    for column in set().union(*band):
        figures = [cues.is_figure(row[column].text) for row in band if column in row]
        if sum(figures) >= max(2, FIGURES * len(figures)):
            return True
    runs = [run for row in band for run in row.values()]
    if sum(run.is_prose for run in runs) > 0.6 * len(runs):
        return False
    full = sum(len(row) > 1 for row in band)
    return full > WRAPPED_LINES or (full > 2 and len(band) > 0.7 * rows_in_table)


def _open_borders(middles: list[float], filled: list[Filled], size: float) -> list[float]:
    steps = [b - a for a, b in pairwise(middles)]
    wide = quantile(steps, 0.85)
    borders, begun, lines = [], dict(filled[0]), 1
    for middle, step, row in zip(middles[1:], steps, filled[1:], strict=True):
        is_rest = row.keys() < begun.keys() and all(begun[c].letters > 8 for c in row)
        is_tight = step < TIGHT * wide and lines < WRAPPED_LINES
        has_prose = any(run.is_prose for run in begun.values())
        wraps = (is_rest and (is_tight or min(row) > min(begun))) or (is_tight and has_prose)
        if (step < OVERLAPPING * size or wraps) and not _stacked_figures(begun, row):
            begun, lines = begun | row, lines + 1
        else:
            borders.append(middle - step / 2)
            begun, lines = dict(row), 1
    return borders


Places = dict[tuple[int, int], DraftCell]


def _cells(runs: Sequence[Run], grid: Grid, slack: float) -> Places:
    """A cell for each run, as wide as the columns that it crosses; cells that meet are merged."""
    xs, ys, cells = grid.xs[1:-1], grid.ys[1:-1], Places()
    for run in runs:
        row, margin = bisect(ys, run.middle), min(slack, run.width / 2)
        columns = range(bisect(xs, run.left + margin), bisect(xs, run.right - margin) + 1)
        cell = DraftCell(
            range(row, row + 1), columns or range(columns.start, columns.start + 1), [run]
        )
        for other in dict.fromkeys(cells[row, c] for c in cell.columns if (row, c) in cells):
            cell.columns = _around(cell.columns, other.columns)
            cell.lines += other.lines
        cells.update({(row, column): cell for column in cell.columns})
    return cells


def _around(one: range, other: range) -> range:
    return range(min(one.start, other.start), max(one.stop, other.stop))


def _spread(cells: Places, grid: Grid, level: list[Box], upright: list[Box], slack: float) -> None:
    """Let each cell take in its empty neighbours where a border's rule leaves off."""
    along_ys = [[(r.left, r.right) for r in level if abs(y_of(r) - y) <= slack] for y in grid.ys]
    along_xs = [[(r.top, r.bottom) for r in upright if abs(x_of(r) - x) <= slack] for x in grid.xs]

    def is_open(rules: list[tuple[int, int]], start: float, stop: float) -> bool:
        covered = sum(max(min(b, stop) - max(a, start), 0) for a, b in rules)
        return bool(rules) and covered < (1 - RULED) * (stop - start)

    def take(cell: DraftCell, rows: range, columns: range) -> bool:
        places = list(product(rows, columns))
        if any(place in cells for place in places):
            return False
        cell.rows, cell.columns = _around(cell.rows, rows), _around(cell.columns, columns)
        cells.update(dict.fromkeys(places, cell))
        return True

    for cell in dict.fromkeys(cells.values()):
        top, bottom = grid.ys[cell.rows.start], grid.ys[cell.rows.stop]
        for step in -1, 1:
            while (
                0 < (x := cell.columns.stop if step > 0 else cell.columns.start) < len(grid.xs) - 1
            ):
                beyond = range(x, x + 1) if step > 0 else range(x - 1, x)
                if not (is_open(along_xs[x], top, bottom) and take(cell, cell.rows, beyond)):
                    break
    for cell in dict.fromkeys(cells.values()):
        left, right = grid.xs[cell.columns.start], grid.xs[cell.columns.stop]
        for step in 1, -1:
            while 0 < (y := cell.rows.stop if step > 0 else cell.rows.start) < len(grid.ys) - 1:
                beyond = range(y, y + 1) if step > 0 else range(y - 1, y)
                if not (is_open(along_ys[y], left, right) and take(cell, beyond, cell.columns)):
                    break
