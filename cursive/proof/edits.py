"""The log of a proofreader's edits, to which lines are only ever added.

docs/using/proofreading.md gives the format. Memory holds only where each record lies.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from cursive.files import writing
from cursive.proof.inputs import PageKey
from cursive.proof.sheet import Block, Json, Line
from cursive.proof.storage import DAMAGE, decode, encode


@dataclass(frozen=True)
class Change:
    """What an edit makes of one page: these lines, whole, and all its blocks unless None."""

    key: PageKey
    lines: tuple[Line, ...] = ()
    blocks: tuple[Block, ...] | None = None

    @staticmethod
    def from_json(saved: Json) -> "Change":
        blocks = saved["blocks"]
        return Change(
            PageKey(str(saved["file"]), str(saved["checksum"]), int(saved["page"])),
            tuple(map(Line.from_json, saved["lines"])),
            None if blocks is None else tuple(map(Block.from_json, blocks)),
        )


class Edit(NamedTuple):
    number: int
    what: str
    keys: tuple[PageKey, ...]


class Edits:
    """`done` are the edits in force, oldest first. The last of `undone` is the next to redo.

    One thread at a time may use it.
    """

    def __init__(self, path: Path, warn: Callable[[str], None]) -> None:
        self._path = path
        self.done: dict[int, Edit] = {}
        self.undone: dict[int, Edit] = {}
        self._places: defaultdict[PageKey, list[tuple[int, int]]] = defaultdict(list)
        self._last = 0
        with writing(path):
            self._stream = path.open("a+b", buffering=0)
            _sync_folder(path.parent)
            if damaged := self._replay():
                lines = ", ".join(map(str, damaged[:5])) + "..." * (len(damaged) > 5)
                warn(f"{path}: passed over what is damaged or was cut short, in line {lines}.")

    def _replay(self) -> list[int]:
        """Index the file, and give the numbers of the lines that cannot be used."""
        damaged, offset, parts = [], 0, Counter[int]()
        keys: defaultdict[int, list[PageKey]] = defaultdict(list)
        with self._path.open("rb") as stream:
            for row, content in enumerate(stream, 1):
                place, offset = offset, offset + len(content)
                if not content.strip():
                    continue
                try:
                    record = decode(content, self._path)
                    if "edit" not in record:
                        self._turn(record)
                        continue
                    number, key = int(record["edit"]), Change.from_json(record).key
                    self._last = max(self._last, number)
                    self._places[key].append((number, place))
                    keys[number].append(key)
                    parts[number] += 1
                    if parts[number] == record["parts"]:
                        self._do(Edit(number, str(record["what"]), tuple(keys.pop(number))))
                except DAMAGE:
                    damaged.append(row)
        return damaged

    def add(self, what: str, changes: Sequence[Change]) -> Edit:
        """Save one edit. It is on the disk when this returns, and counts whole or not at all."""
        self._last += 1
        head = {"edit": self._last, "parts": len(changes), "what": what}
        places = self._append(
            [head | c.key._asdict() | {"lines": c.lines, "blocks": c.blocks} for c in changes]
        )
        for change, place in zip(changes, places, strict=True):
            self._places[change.key].append((self._last, place))
        self._do(edit := Edit(self._last, what, tuple(change.key for change in changes)))
        return edit

    def turn(self, way: str, number: int) -> None:
        """`way` is "undo" or "redo"."""
        self._append([{way: number}])
        self._turn({way: number})

    def latest(self, way: str) -> Edit | None:
        """The edit that is next to undo, or to redo."""
        return next(reversed((self.done if way == "undo" else self.undone).values()), None)

    def changes(self, key: PageKey) -> Iterator[tuple[int, Change]]:
        """The changes in force on one page, oldest first, each with its edit's number."""
        if places := [(n, place) for n, place in self._places.get(key, ()) if n in self.done]:
            with self._path.open("rb") as stream:
                for number, place in places:
                    stream.seek(place)
                    yield number, Change.from_json(decode(stream.readline(), self._path))

    def pages(self) -> set[PageKey]:
        return {key for edit in self.done.values() for key in edit.keys}

    def close(self) -> None:
        self._stream.close()

    def _do(self, edit: Edit) -> None:
        self.done[edit.number] = edit
        self.undone.clear()

    def _turn(self, record: Json) -> None:
        if "undo" in record:
            self.undone[record["undo"]] = self.done.pop(record["undo"])
        else:
            self.done[record["redo"]] = self.undone.pop(record["redo"])

    def _append(self, records: Sequence[Json]) -> list[int]:
        time = datetime.now(UTC).isoformat(timespec="seconds")
        places = []
        with writing(self._path):
            for record in records:
                places.append(self._stream.seek(0, os.SEEK_END) + 1)
                # The break comes first, so that a torn line spoils no other.
                line = b"\n" + encode({"time": time, **record})
                while line:
                    line = line[self._stream.write(line) :]
            os.fsync(self._stream.fileno())
        return places


def _sync_folder(folder: Path) -> None:
    """So that a new log's name survives a power cut, where the system can promise that."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError:
        return
