"""Say which paragraphs are headings, captions and footnotes, and rank headings and list items."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from cursive.arranging import cues
from cursive.arranging.paragraphs import INDENT, Measure
from cursive.arranging.runs import Run, text_size, text_weight
from cursive.arranging.sheet import Draft, Sheet
from cursive.document import Box

HEADING_SIZE = 1.2  # of the body's
TITLE_SIZE = 1.5
HEADING_WEIGHT = 1.2
HEADING_LINES = 3
HEADING_WORDS = 16  # unless it is a title
RANK_STEP = 1.15  # in size, between two ranks of heading
DEEPEST = 6
NOTE_SIZE = 0.92  # of the text above
SAME_SIZE = 1.08
LIST_REACH = 4  # blocks back, to a list that a numbered line would continue
FEW_NOTES = 8  # lines
NOTED_LINES = 3  # of prose, above the notes
NOTE_RULE = 3.0  # the shortest
NOTE_RULE_REACH = 4.0  # above the first note
NOTES_FROM = 0.3  # of the page's height

TEXT = ("paragraph", "list_item")


def with_roles(drafts: list[Draft], sheet: Sheet) -> list[Draft]:
    """The blocks of one column, each with its kind."""
    lines = [line for draft in drafts for line in draft.lines]
    if not lines:
        return drafts
    start = _first_note(drafts, sheet)
    body, measure = drafts[:start], Measure.of([[line] for line in lines])
    for draft, following in zip_longest(body, body[1:]):
        if draft.kind not in TEXT:
            continue
        if cues.is_caption(draft.lines[0].text) and _is_beside_float(draft, body):
            draft.kind = "caption"
        elif _is_heading(draft, following, measure, sheet):
            draft.kind, draft.marker = "heading", ""
    _nest(body)
    drafts = body + list(_notes(drafts[start:]))
    last = next((draft for draft in body[::-1] if draft.kind not in ("picture", "caption")), None)
    for draft in drafts:
        draft.runs_on &= draft.kind in (*TEXT, "footnote") and draft in (last, drafts[-1])
    return drafts


def _is_beside_float(draft: Draft, drafts: list[Draft]) -> bool:
    at = drafts.index(draft)
    is_short = len(draft.lines) == 1 and not draft.lines[0].text.endswith(".")
    return is_short or any(d.kind in ("table", "picture") for d in drafts[max(at - 1, 0) : at + 2])


def _is_heading(draft: Draft, following: Draft | None, measure: Measure, sheet: Sheet) -> bool:
    lines, size = draft.lines, text_size(draft.lines) / sheet.size
    if len(lines) > HEADING_LINES or sum(line.letters for line in lines) < 3 or lines[0].tabs:
        return False
    if size > TITLE_SIZE:
        return True
    is_long = sum(len(line.words) for line in lines) > HEADING_WORDS
    if is_long or lines[-1].text[-1] in ".،,؛;۔" or size < NOTE_SIZE:
        return False
    heads_text = following is not None and following.area.width > draft.area.width + 4 * sheet.size
    is_centred = len(lines) == 1 and not draft.marker and measure.centres(lines[0])
    return stands_out(lines, sheet) or (is_centred and heads_text)


def stands_out(lines: Sequence[Run], sheet: Sheet) -> bool:
    """Whether the type is larger than the body's, or its strokes thicker."""
    size = text_size(lines) / sheet.size
    return size > HEADING_SIZE or text_weight(lines) * size > HEADING_WEIGHT * sheet.weight > 0


def _first_note(drafts: list[Draft], sheet: Sheet) -> int:
    """Footnotes end a column of prose. A short rule shows them, or two of three weaker signs."""
    column = Box.around(draft.area for draft in drafts)
    for index, (above, draft) in enumerate(pairwise(drafts), 1):
        if draft.kind not in TEXT or draft.area.top < NOTES_FROM * sheet.area.height:
            continue
        top = max(above.area.bottom + sheet.size / 2, draft.area.top - NOTE_RULE_REACH * sheet.size)
        rules = sheet.rules_between(top, draft.lines[0].middle, column.left, column.right)
        rules = [r for r in rules if r.width > NOTE_RULE * sheet.size and above.kind != "table"]
        first = draft.lines[0]
        is_numbered = bool(cues.note_marker(first.text)) and len(first.marker) != 1
        if not (rules or is_numbered):
            continue
        text = [line for d in drafts[:index] for line in d.lines]
        notes = [line for d in drafts[index:] for line in d.lines]
        size = max(text_size(notes), text_size(draft.lines)) / (text_size(text) or sheet.size)
        if sum(line.is_prose for line in text) < NOTED_LINES or size > SAME_SIZE:
            continue
        # Notes may be as large as the text or as long, but hardly both.
        if size > NOTE_SIZE and len(notes) > max(len(text) / 2, FEW_NOTES):
            continue
        if any(_is_note_rule(rule, column, sheet) for rule in rules) and (size < 1 or is_numbered):
            return index
        is_lesser = sum(line.letters for line in notes) < sum(line.letters for line in text)
        is_new = bool(rules) or not any(d.kind == "list_item" for d in drafts[:index][-LIST_REACH:])
        if is_lesser and is_new and bool(rules) + is_numbered + (size < NOTE_SIZE) >= 2:
            return index
    return len(drafts)


def _is_note_rule(rule: Box, column: Box, sheet: Sheet) -> bool:
    from_margin = min(abs(rule.left - column.left), abs(rule.right - column.right))
    return rule.width < 0.6 * column.width and from_margin < NOTE_RULE * sheet.size


def _notes(drafts: Sequence[Draft]) -> Iterator[Draft]:
    """A note for each number, which begins a line after a paragraph or a sentence has ended."""
    for draft in drafts:
        if draft.kind not in TEXT:
            yield draft
            continue
        notes: list[list[Run]] = []
        for line in draft.lines:
            above = notes[-1][-1] if notes else None
            if above is None or (
                cues.note_marker(line.text)
                and (cues.ends_sentence(above.text) or not above.is_prose)
            ):
                notes.append([])
            notes[-1].append(line)
        for lines in notes:
            note = Draft.of("footnote", lines)
            note.marker, note.runs_on = cues.note_marker(lines[0].text), draft.runs_on
            yield note


def _nest(drafts: Sequence[Draft]) -> None:
    """A list item lies one level deeper than the last that begins further out."""
    outer: list[float] = []
    for draft in drafts:
        if draft.kind == "list_item":
            first = draft.lines[0]
            outer = [left for left in outer if left < first.left - INDENT * first.size]
            outer.append(first.left)
            draft.level = min(len(outer), DEEPEST)
        elif not outer or draft.area.left < outer[0] + INDENT * text_size(draft.lines):
            outer = []


def rank_headings(drafts: Sequence[Draft]) -> None:
    """Level 1 is the largest type among a page's headings."""
    headings = [(text_size(draft.lines), draft) for draft in drafts if draft.kind == "heading"]
    level, largest = 0, float("inf")
    for size, draft in sorted(headings, key=lambda heading: -heading[0]):
        if size * RANK_STEP < largest:
            level, largest = min(level + 1, DEEPEST), size
        draft.level = level
