"""Fit a new reading of a page to the lines that the page already has."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cursive.document import Page
from cursive.proof.blocks import holding
from cursive.proof.pages import sheet_of
from cursive.proof.sheet import Line, Sheet
from cursive.proof.upright import overlap, shared, size

SAME_LINE = 0.7  # the overlap from which two readings are of one line


def new_id() -> str:
    return secrets.token_hex(4)


def reread(
    page: Page, aspect: float, read: Mapping[str, Line], edited: Mapping[str, Line]
) -> Sheet:
    """The reading that follows `read`. Lines keep their ids, and checked ones their reading.

    Where the new reading divides an `edited` line in another way, the earlier lines stay.
    """
    known = {**edited, **read}
    sheet = sheet_of(page, aspect, _ids(page, list(known.values())))
    earlier = [line for line in known.values() if line.id not in sheet.lines]
    fresh = [line for line in sheet.lines.values() if line.id not in known]
    staying = [line for line in earlier if line.id in edited]
    for line in staying:  # The list grows by the lines that shared their place with a dropped one.
        for rival in [new for new in fresh if _collide(new, line)]:
            fresh.remove(rival)
            staying += [old for old in earlier if old not in staying and _collide(old, rival)]
    lines = {id: line for id, line in sheet.lines.items() if id in known or line in fresh}
    kept = [line.id for line in staying] + [id for id, line in edited.items() if line.checked]
    kept += [id for id, line in lines.items() if any(_collide(line, old) for old in staying)]
    lines |= {id: read[id] for id in kept if id in read}
    return replace(sheet, lines=lines, blocks=holding(sheet.blocks, lines))


def _ids(page: Page, known: Sequence[Line]) -> list[str]:
    pairs = [(overlap(new.box, o.box), i, o.id) for i, new in enumerate(page.lines) for o in known]
    ids: dict[int, str] = {}
    for _, i, id in sorted((pair for pair in pairs if pair[0] > SAME_LINE), reverse=True):
        if i not in ids and id not in ids.values():
            ids[i] = id
    return [ids.get(i) or new_id() for i in range(len(page.lines))]


def _collide(one: Line, other: Line) -> bool:
    return 2 * shared(one.area, other.area) > min(size(one.area), size(other.area))
