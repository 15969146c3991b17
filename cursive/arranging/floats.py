"""Lift out of the text what keeps together wherever it stands: ruled tables, and pictures."""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Sequence

from cursive.arranging import cues, verse
from cursive.arranging.grid import table_of
from cursive.arranging.runs import ByHeight, Run, holds, joined, overlap, rows_of, text_size
from cursive.arranging.sheet import Draft, Float, Sheet, x_of, y_of
from cursive.document import Box

TOUCH = 0.8  # between two rules that meet
SPANNING_ROW = 4.0  # the tallest row that may interrupt a table's inner rules
TALLEST_CELL = 12  # lines of prose; more are a column of the page, with a rule beside it
SMALLEST_PICTURE = 2.5  # on its shorter side; less is a bullet or an ornament
LABEL_COVER = 0.12  # of a picture; under more text than this it is only a ground
CAPTION_REACH = 3.0
CAPTION_PITCH = 2.2
CAPTION_LINES = 5
CAPTION_SIZE = 0.9  # of the body's


def lift_tables(runs: Sequence[Run], sheet: Sheet) -> tuple[list[Run], list[Float]]:
    """The runs outside ruled tables, and those tables."""
    rest, tables = list(runs), []
    for area in _lattices(ByHeight(runs), sheet):
        inside = [run for run in rest if holds(area, run)]
        if _is_table(inside, area, sheet):
            table = table_of(inside, area, sheet)
            if len(table.cells) > 2 and max(cell.columns.stop for cell in table.cells) > 1:
                tables.append(Float.of(table))
                rest = [run for run in rest if not holds(area, run)]
    return rest, tables


def _lattices(index: ByHeight, sheet: Sheet) -> list[Box]:
    """The areas in which an upright rule with text on both sides meets level rules."""
    touch, areas = TOUCH * sheet.size, []
    for rule in sheet.upright_rules:
        x = x_of(rule)
        met = sheet.rules_between(rule.top - touch, rule.bottom + touch, x - touch, x + touch)
        through = [r for r in met if r.left + touch < x < r.right - touch]
        if not through:
            continue
        area = Box(
            min(r.left for r in through), rule.top, max(r.right for r in through), rule.bottom
        )
        sides = {r.centre < x for r in index.between(area.top, area.bottom) if holds(area, r)}
        if len(sides) == 2:
            areas.append(area)
    merged: list[Box] = []
    for area in sorted(areas, key=lambda area: area.top):
        for other in [other for other in merged if _are_one_table(other, area, sheet)]:
            merged.remove(other)
            area = Box.around([area, other])
        merged.append(area)
    return [_with_spanning_rows(area, sheet) for area in merged]


def _are_one_table(upper: Box, lower: Box, sheet: Sheet) -> bool:
    gap = lower.top - upper.bottom
    return overlap(upper, lower) > 0 and (
        gap < TOUCH * sheet.size
        or (gap < SPANNING_ROW * sheet.size and _is_framed(upper, upper.bottom, lower.top, sheet))
    )


def _is_framed(area: Box, top: float, bottom: float, sheet: Sheet) -> bool:
    """Whether rules run down both edges of `area` from `top` to `bottom`."""
    touch = TOUCH * sheet.size
    rules = [r for r in sheet.upright_rules if r.top < top + touch and r.bottom > bottom - touch]
    return all(any(abs(x_of(r) - x) < touch for r in rules) for x in (area.left, area.right))


def _with_spanning_rows(area: Box, sheet: Sheet) -> Box:
    """`area` with a first and last row of one cell, which no inner rule passes."""
    reach, touch = SPANNING_ROW * sheet.size, TOUCH * sheet.size
    top, bottom = area.top, area.bottom
    for rule in sheet.rules_between(top - reach, bottom + reach, area.left, area.right):
        y = round(y_of(rule))
        if max(abs(rule.left - area.left), abs(rule.right - area.right)) < touch:
            if y < top and _is_framed(area, y, area.top, sheet):
                top = y
            if y > bottom and _is_framed(area, area.bottom, y, sheet):
                bottom = y
    return Box(area.left, top, area.right, bottom)


def _is_table(runs: list[Run], area: Box, sheet: Sheet) -> bool:
    """Columns of prose and of verse are ruled and framed too, but not row by row."""
    rows = rows_of(runs)
    if len(rows) < 2:
        return False
    level = sheet.rules_between(area.top, area.bottom, area.left, area.right)
    ys = sorted(y_of(rule) for rule in level if rule.width > area.width / 2)
    prose = Counter(bisect(ys, row[0].middle) for row in rows if any(r.is_prose for r in row))
    figures = sum(any(cues.is_figure(run.text) for run in row) for row in rows)
    if max(prose.values(), default=0) > max(TALLEST_CELL, 2 * figures):
        return False
    couplets = [couplet for row in rows if (couplet := verse.halves(row))]
    is_unruled = len({bisect(ys, row[0].middle) for row in rows}) == 1
    return not (is_unruled and len(couplets) > 0.7 * len(rows) and verse.is_verse(couplets))


def lift_pictures(
    runs: Sequence[Run], pictures: Sequence[Box], tables: Sequence[Float], sheet: Sheet
) -> tuple[list[Run], list[Float]]:
    """The runs that are neither labels nor captions, and the pictures with theirs."""
    rest, floats = list(runs), []
    for area in sorted(pictures, key=lambda area: area.width * area.height):
        if min(area.width, area.height) < SMALLEST_PICTURE * sheet.size:
            continue
        inside = [run for run in rest if holds(area, run)]
        covered = sum(run.width * run.size for run in inside)
        if (
            covered > LABEL_COVER * area.width * area.height
            or sum(run.is_prose for run in inside) > 2
            or len(inside) == len(runs) > 0
            or any(overlap(t, area) > 0 and area.top < t.middle < area.bottom for t in tables)
        ):
            continue
        labels = [run for run in inside if overlap(run, area) > 0.8 * run.width]
        drafts = [Draft("picture", [joined(row, sheet.rtl) for row in rows_of(labels)], area)]
        rest = [run for run in rest if run not in labels]
        if caption := _caption(area, rest, sheet):
            drafts.append(Draft.of("caption", [joined(row, sheet.rtl) for row in rows_of(caption)]))
            rest = [run for run in rest if run not in caption]
        floats.append(Float.of(*drafts))
    return rest, floats


def _caption(picture: Box, runs: list[Run], sheet: Sheet) -> list[Run]:
    """The few lines just under a picture, if they are small or begin as captions do."""
    size = sheet.size
    under = [r for r in runs if r.middle > picture.bottom and overlap(r, picture) > 0.7 * r.width]
    caption: list[Run] = []
    reach = picture.bottom + CAPTION_REACH * size
    for count, row in enumerate(rows_of(under)):
        own = text_size(row)
        if row[0].middle > reach or (caption and own > text_size(caption) / CAPTION_SIZE):
            break
        if count == CAPTION_LINES:
            return []
        caption += row
        reach = row[0].middle + CAPTION_PITCH * own
    if caption and (text_size(caption) < CAPTION_SIZE * size or cues.is_caption(caption[0].text)):
        return caption
    return []
