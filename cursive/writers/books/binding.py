"""Join pages into a book: running titles go, and what a page or column broke is made whole."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from statistics import mode

from cursive.script.alphabet import alphabet_of
from cursive.writers.books.calls import CALL, call
from cursive.writers.books.hyphens import Joiner, is_broken
from cursive.writers.books.passages import DEEPEST, Leaf, Passage

RUNNING_PAGES = 3  # The fewest on which a running title stands, each within two of the next.
RUNNING_SIZE = 1.15  # of the text's; what is larger is a heading, however it repeats
LESSER_HEADING = 1.3  # times smaller than the book's largest

_PROSE = ("paragraph", "list_item")
_FLOATS = ("picture", "caption", "table")
_BY_LINE = ("verse", "contents")

Note = list[Passage]


@dataclass(frozen=True)
class Book:
    """Only verse and contents still have several lines. Calls count the `notes` from 1."""

    title: str
    lang: str
    passages: list[Passage]
    notes: list[Note]

    @property
    def rtl(self) -> bool:
        return alphabet_of(self.lang).rtl


def bind(leaves: Sequence[Leaf], name: str) -> Book:
    """The book called after the file `name`, or else after its first heading."""
    _mark_running_titles(leaves)
    _rank_headings(leaves)
    binder = _Binder()
    for before, leaf in zip([None, *leaves], leaves, strict=False):
        if before and before.source == leaf.source and leaf.number > before.number + 1:
            binder.break_off()
        binder.add(leaf)
    passages, notes = binder.passages, _in_order_of_calls(binder.passages, binder.notes)
    everything = [*passages, *(passage for note in notes for passage in note)]
    _join_lines(everything)
    headings = (CALL.sub("", passage.text) for passage in passages if passage.kind == "heading")
    title = PurePath(name).stem.strip() or next(headings, "").strip() or "Untitled"
    return Book(title, mode([leaf.lang for leaf in leaves] or ["en"]), passages, notes)


def _mark_running_titles(leaves: Sequence[Leaf]) -> None:
    """A page alone may not show that its first or last line is one, but its neighbours do."""
    places: dict[tuple[int, str], list[tuple[int, Passage]]] = defaultdict(list)
    for index, leaf in enumerate(leaves):
        for end in (0, -1) if len(leaf.passages) > 1 else ():
            passage = leaf.passages[end]
            is_plain = passage.kind in ("paragraph", "heading") and 0 < passage.size < RUNNING_SIZE
            if passage.kind in ("header", "footer") or (is_plain and len(passage.lines) == 1):
                words = re.sub(r"[\W\d]", "", passage.text).casefold()
                if not CALL.search(passage.text):
                    places[end, words].append((index, passage))
    for found in places.values():
        for start in range(len(found) - RUNNING_PAGES + 1):
            run = found[start : start + RUNNING_PAGES]
            if run[-1][0] - run[0][0] <= 2 * (RUNNING_PAGES - 1):
                for _, passage in run:
                    passage.kind = "header"


def _rank_headings(leaves: Sequence[Leaf]) -> None:
    """Levels are ranks on a page. They go down one on a page without a heading of the first."""
    pages = [[p for p in leaf.passages if p.kind == "heading"] for leaf in leaves]
    largest = max((heading.size for page in pages for heading in page), default=0)
    for page in filter(None, pages):
        is_lesser = 0 < max(heading.size for heading in page) * LESSER_HEADING < largest
        if is_lesser and any(heading.level == 1 for heading in page):
            for heading in page:
                heading.level = min(heading.level + 1, DEEPEST)


class _Binder:
    """`notes` are keyed by the numbers in their calls."""

    def __init__(self) -> None:
        self.passages: list[Passage] = []
        self.notes: dict[int, Note] = {}
        self._offset = 0
        self._open: Passage | None = None
        self._open_note: Note | None = None

    def break_off(self) -> None:
        self._open = self._open_note = None

    def add(self, leaf: Leaf) -> None:
        for passage in leaf.passages:
            _renumber(passage, lambda number: number + self._offset)
        body = [p for p in leaf.passages if p.kind not in ("header", "footer", "footnote")]
        called = {number for passage in body for number in _calls(passage)}
        hosts = [p for p in body if p.lines and p.kind in _PROSE] or [p for p in body if p.lines]
        last, orphans = None, []
        for number, passage in enumerate(leaf.passages, self._offset):
            if passage.kind != "footnote" or not passage.lines:
                continue
            if number in called:
                last = self.notes[number] = [_without_marker(passage)]
            elif not passage.marker and self._open_note:
                last = self._open_note
                _extend(last[-1], passage)
            elif not passage.marker and last:
                last.append(passage)
            elif hosts:  # It keeps its number, by which a proofreader can find its place.
                last = self.notes[number] = [passage]
                _call_at_end(hosts[-1], number)
            else:
                orphans.append(replace(passage, kind="paragraph", runs_on=False))
            self._open_note = last if last and _goes_on(last[-1]) else None
        if last is None:
            self._open_note = None
        for passage in body + orphans:
            self._add(passage)
        self._offset += len(leaf.passages)

    def _add(self, passage: Passage) -> None:
        if not (passage.lines or passage.entries or passage.picture):
            return
        if self._open and passage.kind == "paragraph" and passage.rtl == self._open.rtl:
            _extend(self._open, passage)
            passage = self._open
        else:
            passage = _without_marker(passage) if passage.kind == "list_item" else passage
            self.passages.append(passage)
        if passage.kind not in _FLOATS:
            self._open = passage if passage.kind in _PROSE and _goes_on(passage) else None


def _goes_on(passage: Passage) -> bool:
    return passage.runs_on or is_broken(passage.lines[-1])


def _extend(passage: Passage, rest: Passage) -> None:
    passage.lines += rest.lines
    passage.runs_on = rest.runs_on


def _without_marker(passage: Passage) -> Passage:
    first, *others = passage.lines
    if not first.startswith(passage.marker):
        return replace(passage, marker="")
    first = first.removeprefix(passage.marker).strip()
    return replace(passage, lines=[first] * bool(first or not others) + others)


def _call_at_end(passage: Passage, number: int) -> None:
    """After the last whole word."""
    last = passage.lines[-1]
    whole, space, broken = last.rpartition(" ") if is_broken(last) else (last, "", "")
    passage.lines[-1] = whole + call(number) + space + broken


def _texts(passage: Passage) -> list[list[str]]:
    return [passage.lines, *(entry.lines for entry in passage.entries)]


def _calls(passage: Passage) -> Iterator[int]:
    return (int(n) for lines in _texts(passage) for line in lines for n in CALL.findall(line))


def _renumber(passage: Passage, new: Callable[[int], int]) -> None:
    for lines in _texts(passage):
        lines[:] = [CALL.sub(lambda found: call(new(int(found[1]))), line) for line in lines]


def _in_order_of_calls(passages: Sequence[Passage], notes: dict[int, Note]) -> list[Note]:
    order = [number for passage in passages for number in _calls(passage)]
    places = {number: place for place, number in enumerate(order, 1)}
    for passage in passages:
        _renumber(passage, places.__getitem__)
    return [notes[number] for number in order]


def _join_lines(passages: Sequence[Passage]) -> None:
    joiner = Joiner(line for passage in passages for lines in _texts(passage) for line in lines)
    for passage in passages:
        for lines in _texts(passage):
            if lines and passage.kind not in _BY_LINE:
                lines[:] = [joiner.join(lines)]
