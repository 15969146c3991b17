"""The parts of a bundled DjVu book, so that a page can be taken from it without decoding.

A bundle is a directory and then one IFF form for each page, shared part or set of thumbnails.
A page names the shared parts that it includes, such as a dictionary of letter shapes.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import BinaryIO, NamedTuple

from cursive.sources.source import Excerpt

MAGIC = b"AT&T"
PAGE, SHARED = b"DJVU", b"DJVI"
DIRECTORY = 24  # Where its flags, count, offsets and compressed names begin.
BLANK_INFO = b"INFO" + struct.pack(">IHH6B", 10, 1, 1, 24, 0, 100, 0, 22, 1)  # One pixel.


class _Part(NamedTuple):
    kind: bytes
    start: int
    length: int


class Bundle:
    """Raises ValueError or struct.error unless `stream` holds a whole page, or a whole bundle."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream, size = stream, stream.seek(0, 2)
        starts: tuple[int, ...] = (len(MAGIC),)
        self._flags = self._names = b""
        if self._read(12, 8) == b"DJVMDIRM":
            length, self._flags, count = struct.unpack(">IcH", self._read(DIRECTORY - 4, 7))
            directory = self._read(DIRECTORY + 3, min(length, size) - 3)
            starts, self._names = (
                struct.unpack_from(f">{count}I", directory),
                directory[4 * count :],
            )
        self._parts, end = [], 0
        for start in starts:
            form, length, kind = struct.unpack(">4sI4s", self._read(start, 12))
            if form != b"FORM" or start < end or (end := start + 8 + length) > size:
                raise ValueError("the parts do not lie where the directory says")
            self._parts.append(_Part(kind, start, 8 + length))
        self._pages = [index for index, part in enumerate(self._parts) if part.kind == PAGE]
        self._shared_bytes = sum(part.length for part in self._parts if part.kind == SHARED)

    def __len__(self) -> int:
        return len(self._pages)

    def stored_bytes(self, number: int) -> int:
        """The page's own bytes, and its share of the shared parts if it includes any."""
        part = self._parts[self._pages[number - 1]]
        return part.length + self._includes(part) * self._shared_bytes // len(self)

    def extract(self, number: int) -> bytes | Excerpt:
        part = self._parts[index := self._pages[number - 1]]
        page = self._read(part.start, part.length)
        if not (self._names and self._includes(part)):
            return MAGIC + page
        return _Thinned(self._flags, self._names, self._skeleton, index, page)

    @cached_property
    def _skeleton(self) -> tuple[bytes, ...]:
        """Every shared part is kept, since their names are compressed and so not known here."""
        blanks = {
            p.kind: _chunk(b"FORM", p.kind + BLANK_INFO * (p.kind == PAGE)) for p in self._parts
        }
        return tuple(
            self._read(part.start, part.length) if part.kind == SHARED else blanks[part.kind]
            for part in self._parts
        )

    def _includes(self, part: _Part) -> bool:
        return b"INCL" in self._chunk_names(part)

    def _chunk_names(self, part: _Part) -> Iterator[bytes]:
        at = part.start + 12
        while at + 8 <= part.start + part.length:
            name, length = struct.unpack(">4sI", self._read(at, 8))
            yield name
            at += 8 + length + length % 2

    def _read(self, start: int, length: int) -> bytes:
        self._stream.seek(start)
        return self._stream.read(length)


@dataclass(frozen=True)
class _Thinned(Excerpt):
    flags: bytes
    names: bytes
    skeleton: tuple[bytes, ...]
    index: int
    page: bytes

    def __len__(self) -> int:
        return len(self.page)

    def __bytes__(self) -> bytes:
        parts = [*self.skeleton[: self.index], self.page, *self.skeleton[self.index + 1 :]]
        parts = list(map(_even, parts))
        first = DIRECTORY + len(_even(bytes(3 + 4 * len(parts)) + self.names))
        starts = accumulate(map(len, parts[:-1]), initial=first)
        directory = self.flags + struct.pack(f">H{len(parts)}I", len(parts), *starts) + self.names
        return MAGIC + _chunk(
            b"FORM", b"".join([b"DJVM", _even(_chunk(b"DIRM", directory)), *parts])
        )


def _chunk(name: bytes, content: bytes) -> bytes:
    return name + struct.pack(">I", len(content)) + content


def _even(content: bytes) -> bytes:
    return content + bytes(len(content) % 2)
