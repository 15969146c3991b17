"""Break running text into paragraphs and list items."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from cursive.arranging import cues
from cursive.arranging.runs import Row, Run, extent, joined, middle_of, overlap, quantile, text_size
from cursive.arranging.sheet import Draft, Sheet

USUAL_PITCH = 2.0  # between lines, where a column has too few to show its own
WIDEST_PITCH = 3.6
PARAGRAPH_GAP = 1.3  # of the pitch
RULE_GAP = 1.15
OTHER_SIZE = 1.22  # the ratio of two sizes of type
OTHER_WEIGHT = 1.25
INDENT = 0.7
ROOM = 1.5  # left at the end of a line, beyond what the next word needs
NEARBY_LINES = 3  # up and down; these show the margin, which may bend round a picture


@dataclass(frozen=True)
class Measure:
    """A column's margins, and the `pitch` of its lines in text sizes."""

    left: float
    right: float
    pitch: float

    @staticmethod
    def of(rows: Sequence[Row]) -> Measure:
        lefts, rights = zip(*map(extent, rows), strict=True)
        size = text_size(run for row in rows for run in row)
        steps = [
            (middle_of(b) - middle_of(a)) / size
            for a, b in pairwise(rows)
            if a[0].is_prose and not _differ(a[0].size, size, OTHER_SIZE)
        ]
        pitch = quantile((step for step in steps if 1 < step < WIDEST_PITCH), 0.25)
        return Measure(quantile(lefts, 0.1), quantile(rights, 0.9), pitch or USUAL_PITCH)

    def fills(self, line: Run) -> bool:
        """Whether `line` reaches the far margin."""
        return self.right - line.right < 2 * ROOM * line.size

    def centres(self, line: Run) -> bool:
        before, after = line.left - self.left, self.right - line.right
        return min(before, after) > 2 * ROOM * line.size and abs(before - after) < 0.3 * (
            before + after
        )


def paragraphs(rows: Sequence[Row], measure: Measure, sheet: Sheet) -> Iterator[Draft]:
    lines = [joined(row, sheet.rtl) for row in rows]
    start = 0
    for index in range(1, len(lines) + 1):
        if index == len(lines) or _begins_block(lines, start, index, measure, sheet):
            yield _draft(lines[start:index], measure)
            start = index


def _begins_block(lines: list[Run], start: int, at: int, measure: Measure, sheet: Sheet) -> bool:
    """Whether line `at` is no part of the block that began at line `start`."""
    first, above, line = lines[start], lines[at - 1], lines[at]
    if _are_apart(above, line, measure, sheet) or above.tabs or line.marker:
        return True
    has_ended = cues.ends_sentence(above.text)
    is_title = at - start == 1 and not measure.fills(above)
    if _is_other_type(above, line, has_ended or is_title, measure):
        return True
    is_centred = abs(above.centre - line.centre) < line.size < abs(above.left - line.left)
    if is_centred and not measure.fills(line):
        # Centred lines break where the sense does, so their lengths say nothing.
        return has_ended and not measure.centres(above)
    nearby = lines[max(at - NEARBY_LINES, 0) : at + NEARBY_LINES]
    margin = max(other.right for other in nearby) if len(lines) > 2 else measure.right
    if len(nearby) > 2 and not has_ended:
        margin = min(margin, _bent_margin(lines, start, at))
    room = margin - above.right - ROOM * line.size
    if room > (0 if has_ended else line.spans[0][1] - line.spans[0][0]):
        return True
    if marker := cues.marker(line.text):
        return has_ended or marker in cues.BULLETS or bool(cues.marker(first.text))
    shift = (line.left - above.left) / line.size
    if at - start == 1:
        return has_ended and shift > INDENT and not cues.marker(first.text)
    return has_ended and abs(shift) > INDENT


def _bent_margin(lines: list[Run], start: int, at: int) -> float:
    """Where the line before `at` ends, if a neighbour is justified to the same place."""
    above = lines[at - 1]
    others = [*lines[max(at - 2, start) : at - 1], lines[at]]
    is_flush = any(abs(other.right - above.right) < above.size / 2 for other in others)
    return above.right if is_flush and above.is_prose else float("inf")


def _are_apart(above: Run, line: Run, measure: Measure, sheet: Sheet) -> bool:
    size = max(min(above.size, line.size), min(sheet.size, OTHER_SIZE * line.size))
    step = (line.middle - above.middle) / (measure.pitch * size)
    if step > PARAGRAPH_GAP or overlap(above, line) < 0:
        return True
    # A rule takes room between two lines, and an underline does not.
    return step > RULE_GAP and bool(
        sheet.rules_between(above.bottom, line.top, *extent([above, line]))
    )


def _is_other_type(above: Run, line: Run, may_end: bool, measure: Measure) -> bool:
    """The type of a line is measured roughly, so within a sentence it must differ more."""
    power = 1 if may_end else 2
    bolder = max(above, line, key=lambda run: run.weight)
    return _differ(above.size, line.size, OTHER_SIZE**power) or (
        may_end
        and bolder.letters > 4
        and not measure.fills(bolder)
        and _differ(above.weight * above.size, line.weight * line.size, OTHER_WEIGHT)
    )


def _differ(one: float, other: float, ratio: float) -> bool:
    return max(one, other) > ratio * min(one, other) > 0


def _draft(lines: list[Run], measure: Measure) -> Draft:
    draft, first, last = Draft.of("paragraph", lines), lines[0], lines[-1]
    marker = first.marker or cues.marker(first.text)
    hangs = len(lines) > 1 and lines[1].left - first.left > INDENT * first.size / 2
    # A dash also opens a line of dialogue, and a letter with a stop may be an initial.
    is_sure = marker not in cues.DASHES and not (marker[:1].isupper() and len(lines) > 1)
    if marker and marker != first.text and (is_sure or hangs or first.marker):
        draft.kind, draft.marker = "list_item", marker
    draft.runs_on = measure.fills(last) and last.is_prose and not cues.ends_sentence(last.text)
    return draft
