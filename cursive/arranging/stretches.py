"""Divide the rows of one column into contents, verse, open tables and running text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from cursive.arranging import cues, verse
from cursive.arranging.grid import SLACK, column_borders, table_of
from cursive.arranging.paragraphs import Measure, paragraphs
from cursive.arranging.runs import Row, extent, joined, middle_of
from cursive.arranging.sheet import Draft, Sheet, area_of

LONGEST_STEP = 5.5  # between two rows of one table, poem or list of contents
LONE_ROWS = 4  # rows of one run each, between two fuller rows of a table
WRAP_STEP = 2.8  # to the rest of a table's last row
FULL_ROWS = 0.3  # of a table's rows of text, those with two cells or more
ALIGNED = 0.7  # of a table's gaps lie on its borders; those of loose prose do not
LONE_CAESURA = 3.0  # the gap that shows a verse among prose, if it is not set in
CENTRED = 1.5

Found = tuple[int, Draft] | None
"""The index of the row after a block, and the block."""


def drafts_of(rows: list[Row], sheet: Sheet) -> Iterator[Draft]:
    if not rows:
        return
    measure = Measure.of(rows)
    prose, start = list[Row](), 0
    while start < len(rows):
        found = (
            _contents(rows, start, sheet)
            or _verse(rows, start, measure, sheet)
            or _table(rows, start, sheet)
        )
        if found is None:
            prose.append(rows[start])
            start += 1
        else:
            yield from paragraphs(prose, measure, sheet)
            prose, (start, draft) = [], found
            yield draft
    yield from paragraphs(prose, measure, sheet)


def _stretch(
    rows: list[Row],
    start: int,
    belongs: Callable[[Row, Row], bool],
    may_intervene: Callable[[Row, Row], bool],
    most_between: int,
) -> list[Row]:
    """From `start` to the last row that `belongs`. Both tests get the last such row, and a row."""
    last = start
    for index in range(start + 1, len(rows)):
        row = rows[index]
        if middle_of(row) - middle_of(rows[index - 1]) > LONGEST_STEP * row[0].size:
            break
        if belongs(rows[last], row):
            last = index
        elif index - last > most_between or not may_intervene(rows[last], row):
            break
    return rows[start : last + 1]


def _is_entry(row: Row) -> bool:
    """Whether the row is a title, perhaps numbered, and then a page number."""
    if row[-1].tabs:
        return any(map(str.isdigit, row[-1].words[-1].text)) or len(row[-1].words[-1].text) < 4
    titles = row[1:-1] if len(row) > 2 and not row[0].letters else row[:-1]
    return len(titles) == 1 and titles[0].letters > 2 and cues.is_page_number(row[-1].text)


def _contents(rows: list[Row], start: int, sheet: Sheet) -> Found:
    if not _is_entry(rows[start]):
        return None
    found = _stretch(rows, start, lambda _, r: _is_entry(r), lambda _, r: len(r) < 3, 2)
    entries = list(filter(_is_entry, found))
    if not any(row[-1].tabs for row in entries):
        pages = [cues.number(row[-1].text) or 0 for row in entries]
        rising = sum(a <= b for a, b in pairwise(pages))
        is_headed = start > 0 and len(rows[start - 1]) > 1
        if len(entries) < 4 or rising < 0.8 * (len(pages) - 1) or is_headed:
            return None
    lines = [
        joined([joined(row[:-1], sheet.rtl), row[-1]], sheet.rtl, tabbed=True)
        if _is_entry(row) and not row[-1].tabs
        else joined(row, sheet.rtl)
        for row in found
    ]
    return start + len(found), Draft.of("contents", lines)


def _verse(rows: list[Row], start: int, measure: Measure, sheet: Sheet) -> Found:
    if not sheet.rtl or not (first := verse.halves(rows[start])):
        return None
    left, right = extent(first)
    slack = CENTRED * sheet.size

    def belongs(_: Row, row: Row) -> bool:
        if halves := verse.halves(row):
            return halves[0].right < first[1].centre < halves[1].right
        start, end = extent(row)
        return max(abs(start - left), abs(end - right)) < slack / 2 and left - measure.left > slack

    found = _stretch(rows, start, belongs, lambda _, row: len(row) > 1 or not row[0].letters, 2)
    if sheet.rules_between(
        middle_of(found[0]), middle_of(found[-1]), first[0].right, first[1].left
    ):
        return None
    couplets = [couplet for row in found if (couplet := verse.halves(row))]
    if not verse.is_verse(couplets) or len(_table_rows(rows, start)) > 2 * len(found) + 1:
        return None
    if len(couplets) == 1:
        is_set_in = min(left - measure.left, measure.right - right) > sheet.size / 2
        gap = first[1].left - first[0].right
        is_wide = gap > LONE_CAESURA * sheet.size
        rhymes = len(rows[start]) > 1 and cues.rhyme(first[0].text, first[1].text)
        if first[0].marker or gap > first[0].width or not (is_set_in or is_wide or rhymes):
            return None
    lines = [verse.verse_line(row, sheet.rtl) for row in found]
    return start + len(found), Draft.of("verse", lines)


def _gaps(row: Row) -> list[tuple[float, float]]:
    return [(one.right, other.left) for one, other in pairwise(row)]


def _open_gaps(above: Row, row: Row) -> int:
    """How many of the gaps in `above` no run of `row` closes."""
    return sum(not any(r.left <= a and b <= r.right for r in row) for a, b in _gaps(above))


def _table_rows(rows: list[Row], start: int) -> list[Row]:
    def lines_up(above: Row, row: Row) -> bool:
        return any(min(b, d) > max(a, c) for a, b in _gaps(above) for c, d in _gaps(row))

    def is_cell(above: Row, row: Row) -> bool:
        return _open_gaps(above, row) > (len(above) - 1) / 2

    return _stretch(rows, start, lines_up, is_cell, LONE_ROWS)


def _has_cells(row: Row) -> bool:
    """Whether the row is more than a run with scraps, or a question's numbered choices."""
    runs = [run for run in row if not run.is_scrap]
    return len(runs) > 1 and not all(run.letters and cues.marker(run.text) for run in runs)


def _table(rows: list[Row], start: int, sheet: Sheet) -> Found:
    if len(rows[start]) < 2 or (not _has_cells(rows[start]) and rows[start][0].is_scrap):
        return None
    found = _table_rows(rows, start)
    full = [row for row in found if _has_cells(row)]
    if len(full) < max(2, FULL_ROWS * len(found)):
        return None
    borders = column_borders(found, [], SLACK * sheet.size)
    if any(run.is_prose and run.left < x < run.right for run in found[0] for x in borders):
        return None  # A title, found in pieces.
    gaps = [gap for row in full for gap in _gaps(row)]
    on_borders = sum(any(a < x < b for x in borders) for a, b in gaps)
    are_figures = any(cues.is_figure(run.text) for row in full for run in row[1:])
    if on_borders < max(ALIGNED * len(gaps), 2 if are_figures else 3):
        return None

    def rules(above: Row, below: Row) -> int:
        return len(sheet.rules_between(middle_of(above), middle_of(below), borders[0], borders[-1]))

    for row in rows[start + len(found) :]:
        is_in_ruled_row = rules(found[0], row) > 1 and not rules(found[-1], row)
        is_near = middle_of(row) - middle_of(found[-1]) < WRAP_STEP * row[0].size
        is_inside = not any(row[0].left < x < row[-1].right for x in borders)
        if not (is_near and is_inside and (is_in_ruled_row or row[0].left > borders[0])):
            break
        found.append(row)
    runs = [run for row in found for run in row]
    return start + len(found), table_of(runs, area_of(runs), sheet)
