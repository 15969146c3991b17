"""Take the running header and footer off a page, before its columns are sought."""

from __future__ import annotations

from itertools import pairwise
from operator import ge

from cursive.arranging import cues
from cursive.arranging.paragraphs import Measure
from cursive.arranging.runs import (
    Row,
    extent,
    joined,
    middle_of,
    overlap,
    quantile,
    rows_of,
    text_size,
    text_weight,
)
from cursive.arranging.sheet import Draft, Float, Item, Sheet, area_of, runs_among
from cursive.document import Box, Kind

MARGIN = 0.25  # of the page's height
EDGE = 0.08
APART = 1.3  # of the pitch of the body's lines
FAR_APART = 1.9
TITLE_SIZE = 1.25  # of the body's
TITLE_WEIGHT = 1.2
SMALL = 0.88
WIDE_GAP = 4.0  # between the parts of a header
FEWEST_ROWS = 4  # of text, on a page that has a header or footer
MOST_ROWS = 2  # in each
ENOUGH = 3  # signs


def peel(items: list[Item], sheet: Sheet) -> tuple[list[Draft], list[Item], list[Draft]]:
    """The header, the body and the footer."""
    rows = rows_of(runs_among(items))
    tabled = sum(len(i.drafts[0].lines) for i in items if isinstance(i, Float) and i.is_table)
    if not rows or len(rows) + tabled < FEWEST_ROWS:
        return [], items, []
    steps = [middle_of(b) - middle_of(a) for a, b in pairwise(rows)]
    pitch = max(Measure.of(rows).pitch * sheet.size, quantile(steps, 0.25))
    header = _outer_rows(rows, 1, items, pitch, sheet)
    footer = _outer_rows(rows[len(header) :][::-1], -1, items, pitch, sheet)
    taken = {run for row in header + footer for run in row}

    def drafts(kind: Kind, rows: list[Row]) -> list[Draft]:
        return [Draft.of(kind, [joined(row, sheet.rtl)]) for row in rows]

    body = [item for item in items if item not in taken]
    return drafts("header", header), body, drafts("footer", footer[::-1])


def _outer_rows(
    rows: list[Row], way: int, items: list[Item], pitch: float, sheet: Sheet
) -> list[Row]:
    """The first of `rows`, which run down the page if `way` is 1, that are not of its body."""
    edge, body = sheet.area.top if way > 0 else sheet.area.bottom, area_of(items)
    outer, count = rows[:MOST_ROWS], 0
    floats = [item for item in items if isinstance(item, Float) and item.is_table]
    # What parts the innermost row from the body parts the rows outside it too.
    parting, signs = [], []
    for index, row in enumerate(outer):
        y = middle_of(row)
        inner = [middle_of(row) for row in rows[index + 1 : index + 2]]
        inner += [f.top + sheet.size if way > 0 else f.bottom - sheet.size for f in floats]
        step = min((way * (other - y) for other in inner), default=0)
        rules = sheet.rules_between(min(y, y + way * step), max(y, y + way * step), *extent(row))
        is_ruled = any(rule.width > 0.7 * body.width for rule in rules)
        following = rows[index + 1] if index + 1 < len(rows) else []
        may_run = (way > 0 and step > FAR_APART * pitch) or _may_run(row, following)
        if step <= 0 or not may_run or abs(y - edge) > MARGIN * sheet.area.height:
            break
        parting.append((step > APART * pitch) + (step > FAR_APART * pitch) + is_ruled)
        is_at_edge = abs(y - edge) < EDGE * sheet.area.height
        signs.append(_signs(row, way, body, sheet) + is_at_edge)
        needed = [ENOUGH - max(parting[k:]) for k in range(len(signs))]
        if all(map(ge, signs, needed)) and (parting[-1] or _is_folio(row)):
            count = index + 1
    return rows[:count]


def _may_run(row: Row, inner: Row) -> bool:
    """A row that is shaped like the next is part of a table, a poem or a list of contents."""
    if any(run.tabs for run in row) and any(run.tabs for run in inner):
        return False
    return not (
        len(row) == len(inner) > 1
        and all(
            overlap(a, b) > 0 and cues.is_page_number(a.text) <= (not b.is_prose)
            for a, b in zip(row, inner, strict=True)
        )
    )


def _is_folio(row: Row) -> bool:
    """Whether the row is a page number alone, which may be a letter or misread."""
    text = " ".join(run.text for run in row)
    return cues.is_page_number(text) or (len(text) < 4 and row[0].letters < 3)


def _signs(row: Row, way: int, body: Box, sheet: Sheet) -> int:
    """The signs of a running title, less those of a heading, a sentence or a footnote."""
    if _is_folio(row):
        return ENOUGH
    line = joined(row, sheet.rtl)
    size, words = text_size(row) / sheet.size, line.text.split()
    has_number = any(cues.is_page_number(word) for word in (words[0], words[-1]))
    is_spread = bool(line.tabs) or any(
        b.left - a.right > WIDE_GAP * a.size for a, b in pairwise(row)
    )
    has_number &= not cues.marker(line.text).endswith((".", ")"))
    is_bold = text_weight(row) * size > TITLE_WEIGHT * sheet.weight
    rules = sheet.rules_between(line.top - WIDE_GAP * sheet.size, line.top, body.left, body.right)
    is_numbered = (cues.number(cues.note_marker(line.text)) or 10) < 10
    is_note = way < 0 and is_numbered and (size < SMALL or bool(rules))
    against = [
        size > TITLE_SIZE and not has_number,
        size > TITLE_SIZE**2,
        is_bold and way > 0 and not (has_number or is_spread),
        line.text[-1] in ".:" and not line.text.endswith("..") and not is_spread,
        len(row) == 1 and not line.tabs and line.width > 0.85 * body.width,
        cues.is_caption(line.text),
        is_note and not is_spread,
    ]
    return has_number + is_spread + (size < SMALL) - 2 * sum(against)
