"""Gather list items into lists that a format can number by itself, as they were printed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from string import ascii_lowercase
from typing import NamedTuple

from cursive.script.alphabet import ARABIC_DIGITS, PERSIAN_DIGITS
from cursive.writers.books.passages import Passage

_MARKER = re.compile(r"([(\[]?) ?(\d{1,6}|[a-z]+|[A-Z]+) ?([-–ـ.)\]/]?)")
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = [ten + unit for ten in ("", "x", "xx") for unit in _UNITS]


class Style(NamedTuple):
    """`counter` is a CSS list style: "disc" for any bullet, and "none" for what none counts."""

    counter: str
    before: str = ""
    after: str = ""


@dataclass
class Item:
    passage: Passage
    lists: list[List] = field(default_factory=list)


@dataclass
class List:
    """Items that count up by one from `start`."""

    style: Style
    start: int
    items: list[Item]


def with_lists(passages: Sequence[Passage]) -> Iterator[Passage | List]:
    for are_items, run in groupby(passages, lambda passage: passage.kind == "list_item"):
        own = list(run)
        yield from _nest(own) if are_items else own


def _nest(passages: Sequence[Passage]) -> list[List]:
    outermost: list[List] = []
    parents: list[Item] = []
    for passage in passages:
        parents = [parent for parent in parents if parent.passage.level < passage.level]
        lists, item = parents[-1].lists if parents else outermost, Item(passage)
        readings = _readings(passage.marker)
        last = lists[-1] if lists else None
        due = last and (last.style, last.start and last.start + len(last.items))
        if last and due in readings:
            last.items.append(item)
        else:
            lists.append(List(*min(readings, key=lambda reading: reading[1]), [item]))
        parents.append(item)
    return outermost


def _readings(marker: str) -> list[tuple[Style, int]]:
    """Each style that could print `marker`, with its number there, or 0 if it does not count."""
    if not re.search(r"[^\W_ـ]", marker):
        return [(Style("disc"), 0)]
    readings = []
    if found := _MARKER.fullmatch(marker):
        before, label, after = found.groups()
        case, lower = "upper" if label.isupper() else "lower", label.lower()
        if label.isdecimal():
            digits = {"persian": PERSIAN_DIGITS, "arabic-indic": ARABIC_DIGITS}
            counter = next((name for name, own in digits.items() if label[0] in own), "decimal")
            readings.append((Style(counter, before, after), int(label)))
        if lower in _ROMAN:
            readings.append((Style(f"{case}-roman", before, after), _ROMAN.index(lower)))
        if len(label) == 1 and lower in ascii_lowercase:
            readings.append((Style(f"{case}-alpha", before, after), ord(lower) - ord("a") + 1))
    return [reading for reading in readings if reading[1]] or [(Style("none"), 0)]
