"""Take the running header and footer off a page, before its columns are sought."""

from __future__ import annotations

from cursive.arranging import cues
from cursive.arranging.paragraphs import Measure
from cursive.arranging.runs import Row, extent, joined, middle_of, rows_of, text_size, text_weight
from cursive.arranging.sheet import Draft, Item, Sheet, area_of, runs_among
from cursive.document import Kind

MARGIN = 0.2  # of the page's height
APART = 1.35  # of the pitch of the body's lines
FAR_APART = 2.0
TITLE_SIZE = 1.2  # of the body's
TITLE_WEIGHT = 1.2
SMALL = 0.9
FEWEST_ROWS = 4  # on a page that has a header or footer
MOST_ROWS = 2  # in each


def peel(items: list[Item], sheet: Sheet) -> tuple[list[Draft], list[Item], list[Draft]]:
    """The header, the body and the footer."""
    rows = rows_of(runs_among(items))
    if len(rows) < FEWEST_ROWS:
        return [], items, []
    pitch = Measure.of(rows).pitch * sheet.size
    header, footer = (_outer_rows(rows[::way], way, items, pitch, sheet) for way in (1, -1))
    taken = {run for row in header + footer for run in row}

    def drafts(kind: Kind, rows: list[Row]) -> list[Draft]:
        return [Draft.of(kind, [joined(row, sheet.rtl)]) for row in rows]

    body = [item for item in items if item not in taken]
    return drafts("header", header), body, drafts("footer", footer[::-1])


def _outer_rows(
    rows: list[Row], way: int, items: list[Item], pitch: float, sheet: Sheet
) -> list[Row]:
    """The first of `rows`, which run down the page if `way` is 1, that are not of its body."""
    edge = sheet.area.top if way > 0 else sheet.area.bottom
    body = area_of(items)
    found: list[Row] = []
    for count in range(1, min(MOST_ROWS, (len(rows) - 1) // 2) + 1):
        row, y, inner = rows[count - 1], middle_of(rows[count - 1]), middle_of(rows[count])
        is_number = count == 1 and len(row) == 1 and cues.is_page_number(row[0].text)
        if abs(y - edge) > (2 if is_number else 1) * MARGIN * sheet.area.height:
            break
        gap = abs(inner - y) / pitch
        rules = sheet.rules_between(min(y, inner), max(y, inner), *extent(row))
        is_ruled = way > 0 and any(rule.width > 0.7 * body.width for rule in rules)
        if is_number and gap > 0.8:
            found = rows[:1]
        elif (gap > APART or is_ruled) and not _heads_table(row, rows[count]):
            pending = rows[len(found) : count]
            if not all(_is_running(r, way, gap > FAR_APART or is_ruled, sheet) for r in pending):
                break
            found = rows[:count]
    return found


def _heads_table(row: Row, inner: Row) -> bool:
    return (
        len(row) == len(inner) > 1
        and all(
            abs(a.centre - b.centre) < (a.width + b.width) / 2
            for a, b in zip(row, inner, strict=True)
        )
        and not any(
            cues.is_page_number(run.text) and b.is_prose for run, b in zip(row, inner, strict=True)
        )
    )


def _is_running(row: Row, way: int, is_far: bool, sheet: Sheet) -> bool:
    """Whether a row that stands apart is a running title, and no heading, entry or footnote."""
    size, text = text_size(row) / sheet.size, joined(row, sheet.rtl).text
    if any(run.tabs for run in row) or cues.is_caption(text):
        return False
    if len(row) > 1 and any(cues.is_page_number(run.text) for run in (row[0], row[-1])):
        return size < TITLE_SIZE**2 and not (
            way < 0 and cues.ends_sentence(text) and text[-1] == "."
        )
    if size > TITLE_SIZE or text[-1] in ".:" or cues.marker(text):
        return False
    if way < 0:
        return is_far and (size < SMALL or len(row) > 1) and not cues.note_marker(text)
    words = text.split()
    has_number = cues.is_page_number(words[0]) or cues.is_page_number(words[-1])
    is_bold = text_weight(row) > TITLE_WEIGHT * sheet.weight
    return size < SMALL or (is_far and (has_number or not is_bold))
