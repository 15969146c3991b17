"""Judge a gutter: is the text read down each side of it, or across?

Columns are read down. Tables, verse, numbered lists and loosely spaced lines are read across.
"""

from __future__ import annotations

from bisect import bisect
from itertools import groupby, pairwise

from cursive.arranging import cues, verse
from cursive.arranging.gutters import Gutter
from cursive.arranging.roles import stands_out
from cursive.arranging.runs import FLUSH, ByHeight, Run, are_level, quantile, rows_of
from cursive.arranging.sheet import Float, Item, Sheet, area_of, runs_among, y_of

WALL = 2.0  # from the gutter, the runs that show which column borders it
BESIDE = 2.0  # up or down, to a run on the other side
CLOSE_BESIDE = 1.1
IN_STEP = 0.3  # between the middles of two lines that were set as one row
RIVER = 4.0  # width times rows; the spaces of loose prose line up by chance into less
PROSE_SHARE = 0.4  # of a column's lines
ROW_GAP = 1.3  # of the distance between lines, where a table's wrapped rows part
TALLEST_ROW = 6  # lines
FEWEST_IN_STEP = 3  # rows; two that are in step are read across
FULL_LINE = 0.93  # of a column's width
FEWEST_FLOWING = 5  # lines
MOST = 0.7
TALLEST_RULED_ROW = 20.0
LONG_LIST = 12  # rows

Pairs = list[tuple[Run, Run]]


def is_read_down(gutter: Gutter, sheet: Sheet) -> bool:
    before, after = _without_scraps(gutter.before), _without_scraps(gutter.after)
    if _table_beside_prose(gutter):
        return True
    if not before or not after or _is_ruled_row(gutter, before + after, sheet):
        return False
    first, second = _facing(before, 1, sheet.size), _facing(after, -1, sheet.size)
    one, other = _beside(first, second, BESIDE), _beside(second, first, BESIDE)
    rows = min(len(one), len(other))
    if rows < 2:
        return False
    width = quantile((r.left for r in other), 0.15) - quantile((r.right for r in one), 0.85)
    if rows * width < RIVER * sheet.size:
        return False
    pairs = _level_pairs(one, other)
    if _break_together(first, second):
        # A table has one row of headings, and panels have one for each tier.
        headings = sum(all(stands_out([run], sheet) for run in pair) for pair in pairs)
        return 1 < headings < len(pairs) / 3
    if sheet.rtl and _are_verse(pairs, rows):
        return _are_two_poems(before, after)
    if len(pairs) >= rows < FEWEST_IN_STEP:
        return False
    if _flows_past(first, one, after) or _flows_past(second, other, before):
        return True
    if _is_prose(one) and _is_prose(other):
        return len(pairs) < 0.9 * rows or not _are_records(pairs, before, after)
    if _are_lists(one, other, pairs):
        return True
    # What is left are short lines. They are a column of their own if they keep their own step.
    close = min(len(_beside(one, other, CLOSE_BESIDE)), len(_beside(other, one, CLOSE_BESIDE)))
    in_step = sum(abs(a.middle - b.middle) < IN_STEP * max(a.size, b.size) for a, b in pairs)
    are_words = all(sum(r.letters > 2 for r in side) > len(side) / 2 for side in (one, other))
    enough = are_words or (close > 5 and (_is_prose(one) or _is_prose(other)))
    return close >= 2 and enough and in_step < 0.65 * close


def _without_scraps(items: list[Item]) -> list[Run]:
    """The runs on one side. Scraps count only where they are most of it, as a table's ticks are."""
    runs = runs_among(items)
    kept = [run for run in runs if len(run.text) > 2 or (len(run.text) > 1 and not run.is_scrap)]
    return kept if len(kept) > MOST * len(runs) else runs


def _facing(runs: list[Run], towards: int, size: float) -> list[Run]:
    """The runs of the column that borders the gutter, which lies to the right if `towards` is 1."""

    def near(run: Run) -> float:
        return run.right if towards > 0 else -run.left

    nearest = [row[-1 if towards > 0 else 0] for row in rows_of(runs)]
    edge = quantile(map(near, nearest), 0.85)
    back = quantile((near(r) - r.width for r in nearest if near(r) > edge - WALL * size), 0.25)
    return [run for run in nearest if near(run) > back]


def _beside(runs: list[Run], others: list[Run], reach: float) -> list[Run]:
    index = ByHeight(others)
    return [run for run in runs if index.near(run, reach)]


def _level_pairs(one: list[Run], other: list[Run]) -> Pairs:
    index = ByHeight(other)
    return [(a, b) for a in one for b in index.near(a, 1) if are_level(a, b)]


def _is_prose(runs: list[Run]) -> bool:
    """Whether the lines are justified, or many of them are long."""
    left, right = (
        quantile(ends, 0.5) for ends in zip(*((r.left, r.right) for r in runs), strict=True)
    )
    flush = sum(
        r.is_phrase and abs(r.left - left) + abs(r.right - right) < FLUSH * r.size for r in runs
    )
    if flush >= max(FEWEST_FLOWING, len(runs) / 2):
        return True
    stretches = [len(list(lines)) for prose, lines in groupby(r.is_prose for r in runs) if prose]
    return sum(stretches) >= max(2, PROSE_SHARE * len(runs)) or max([0, *stretches]) > TALLEST_ROW


def _flows_past(column: list[Run], beside: list[Run], others: list[Run]) -> bool:
    """Whether a column of prose runs past a sidebar, which has words for each line `beside` it.

    Prose flows if its lines are full, or if it goes on where the other side has ended. The terms of
    a glossary leave room between them, and numbers in a margin are no words.
    """
    full = FULL_LINE * quantile((run.width for run in beside), 0.8)
    prose = [run for run in column if run.is_prose]
    are_full = sum(run.is_prose and run.width > full for run in beside) >= MOST * len(beside)
    goes_on = len(prose) >= max(len(beside) + FEWEST_FLOWING, MOST * len(column))
    if len(prose) < FEWEST_FLOWING or not (are_full or goes_on):
        return False
    words = [run for run in others if run.letters > 2]
    near = _beside(beside, words, CLOSE_BESIDE)
    if len(near) < FEWEST_IN_STEP:
        return False
    spanned = sum(near[0].middle <= run.middle <= near[-1].middle for run in column)
    return len(near) >= MOST * spanned


def _table_beside_prose(gutter: Gutter) -> bool:
    for side, other in (gutter.before, gutter.after), (gutter.after, gutter.before):
        for table in (item for item in side if isinstance(item, Float) and item.is_table):
            beside = (item for item in other if table.top < item.middle < table.bottom)
            if sum(3 if isinstance(item, Float) else item.is_prose for item in beside) >= 3:
                return True
    return False


def _is_ruled_row(gutter: Gutter, runs: list[Run], sheet: Sheet) -> bool:
    """Whether the runs lie in one of several low bands between level rules."""
    area, reach = area_of(runs), TALLEST_RULED_ROW * sheet.size
    rules = sheet.rules_between(area.bottom - 2 * reach, area.top + 2 * reach, gutter.x, gutter.x)
    ys = sorted(y_of(rule) for rule in rules if rule.width > MOST * area.width)
    at = bisect(ys, y_of(area))
    low = [sheet.size < b - a < reach for a, b in pairwise(ys)]
    is_inside = 0 < at < len(ys) and ys[at - 1] < area.top and area.bottom < ys[at] + sheet.size
    return is_inside and low[at - 1] and sum(low) > 1


def _break_together(one: list[Run], other: list[Run]) -> bool:
    """Whether white bands cut both sides into the same short stretches: rows of wrapped cells."""
    steps = [[b.middle - a.middle for a, b in pairwise(side)] for side in (one, other)]
    pitch = min(quantile(side, 0.25) for side in steps)
    both = sorted([(run.middle, 0) for run in one] + [(run.middle, 1) for run in other])
    bands = [[0, 0]]
    for (above, _), (middle, side) in pairwise([both[0], *both]):
        if middle - above > ROW_GAP * pitch:
            bands.append([0, 0])
        bands[-1][side] += 1
    shared = sum(min(band) > 0 for band in bands)
    return shared >= max(3, MOST * len(bands)) and 1 < max(map(max, bands)) <= TALLEST_ROW


def _are_verse(pairs: Pairs, rows: int) -> bool:
    couplets = [pair for pair in pairs if verse.are_halves(*pair)]
    return len(couplets) >= max(0.7 * rows, 0.85 * len(pairs)) and verse.is_verse(couplets)


def _are_two_poems(before: list[Run], after: list[Run]) -> bool:
    """Whether each side has both halves of its own verses."""
    sides = rows_of(before), rows_of(after)
    return all(sum(bool(verse.halves(row)) for row in rows) > len(rows) / 2 for rows in sides)


def _are_records(pairs: Pairs, before: list[Run], after: list[Run]) -> bool:
    """Whether long runs that are all in step are still the cells of rows."""
    if _numbered_across(pairs):
        return True
    with_figures = sum(
        len(row) > 2 and any(cues.is_figure(run.text) for run in row)
        for row in rows_of(before + after)
    )
    return with_figures >= len(pairs) / 2


def _numbered_across(pairs: Pairs) -> bool:
    labels = [[cues.number(cues.marker(run.text)) for run in pair] for pair in pairs]
    return sum(a is not None and b == a + 1 for a, b in labels) >= max(len(pairs) / 2, 1)


def _are_lists(one: list[Run], other: list[Run], pairs: Pairs) -> bool:
    """Whether both sides are lists with markers, or an index whose entries end in numbers."""

    def is_list(runs: list[Run]) -> bool:
        entries = [run.text for run in runs if run.letters > 2]
        marked = sum(bool(cues.marker(text)) for text in entries)
        indexed = sum(text[-1].isdigit() for text in entries) * (len(runs) >= LONG_LIST)
        return max(marked, indexed) > len(runs) / 2

    return is_list(one) and is_list(other) and not _numbered_across(pairs)
