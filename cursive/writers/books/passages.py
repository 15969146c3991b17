"""A page's part of a book: its text by block, without boxes, in values that JSON can hold."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from statistics import median
from typing import TYPE_CHECKING, NamedTuple

from cursive.document import Block, Box, Line, Page
from cursive.script.alphabet import alphabet_of
from cursive.writers.books.calls import legal, printed_lines
from cursive.writers.books.pictures import Picture, cut_picture, is_sideways
from cursive.writers.languages import language_of
from cursive.writers.plain import worded

if TYPE_CHECKING:
    from cursive.sources.source import Scan

DEEPEST = 6


class Entry(NamedTuple):
    """A table's cell. `width` is in pixels."""

    lines: list[str]
    lang: str
    row: int
    column: int
    row_span: int
    column_span: int
    width: int


@dataclass
class Passage:
    """A block's text. A tab in its `lines` is a leader or a caesura, and `calls.CALL` a note's.

    `size` is that of its type, over that of its page's paragraphs, or 0 if there are none.
    """

    kind: str
    lang: str
    lines: list[str]
    level: int = 1
    marker: str = ""
    runs_on: bool = False
    size: float = 0.0
    entries: list[Entry] = field(default_factory=list)
    picture: Picture | None = None

    @property
    def rtl(self) -> bool:
        return alphabet_of(self.lang).rtl

    @property
    def text(self) -> str:
        return " ".join(self.lines)

    @property
    def grid(self) -> list[list[Entry | None]]:
        """A table's rows. A merged cell stands in each of its places."""
        places = {
            (entry.row + down, entry.column + across): entry
            for entry in self.entries
            for down in range(entry.row_span)
            for across in range(entry.column_span)
        }
        height, width = (max(indices) + 1 for indices in zip(*places, strict=True))
        return [[places.get((row, column)) for column in range(width)] for row in range(height)]


@dataclass
class Leaf:
    """Page `number` of `source`. A call's number is its note's place among the `passages`."""

    source: str
    number: int
    lang: str
    passages: list[Passage]

    @staticmethod
    def unpack(part: bytes) -> tuple[Leaf, dict[str, bytes]]:
        """The leaf, and its pictures' files by name."""
        head, _, data = part.partition(b"\n")
        leaf, files = Leaf(**json.loads(head)), {}
        leaf.passages = [Passage(**fields) for fields in leaf.passages]  # type: ignore[arg-type]
        for passage in leaf.passages:
            passage.entries = [Entry(*entry) for entry in passage.entries]
            if passage.picture:
                passage.picture = picture = Picture(*passage.picture)
                files[picture.name], data = data[: picture.length], data[picture.length :]
        return leaf, files


def pack(page: Page, scan: Scan | None) -> bytes:
    """A line of JSON, then the pictures, if there is a `scan` to cut them from."""
    blocks, texts = page.structure, printed_lines(page)
    body = _size([line for b in blocks if b.kind == "paragraph" for line in b.lines], page)
    passages, files = [], []
    for block in blocks:
        passage = _passage(block, page, texts)
        passage.size = round(_size(block.lines, page) / body, 2) if body else 0
        if block.kind == "picture" and scan and (cut := cut_picture(block.box, page, scan)):
            passage.picture = cut[0]
            files.append(cut[1])
        passages.append(passage)
    head = json.dumps(asdict(Leaf(page.source, page.number, page.lang, passages)))
    return b"".join([head.encode(), b"\n", *files])


def _passage(block: Block, page: Page, texts: Mapping[int, str]) -> Passage:
    def text_of(lines: Sequence[Line]) -> list[str]:
        return [text for line in lines if (text := texts[id(line)]).strip()]

    if block.is_table:
        entries = [
            Entry(
                text_of(cell.lines),
                language_of(cell.lines, page),
                cell.row,
                cell.column,
                cell.row_span,
                cell.column_span,
                _extent(cell.box, page)[0],
            )
            for cell in block.cells
        ]
        return Passage("table", page.lang, [], entries=entries)
    lines, marker = text_of(block.lines), legal(block.marker)
    if not (lines and lines[0].startswith(marker)):  # A correction may have changed it.
        marker = ""
    return Passage(
        "paragraph" if block.kind == "table" else block.kind,
        language_of(block.lines, page),
        lines,
        min(max(int(block.level), 1), DEEPEST),
        marker,
        bool(block.runs_on),
    )


def _extent(box: Box, page: Page) -> tuple[int, int]:
    """Along the text, and across it."""
    width, height = max(int(box.width), 1), max(int(box.height), 1)
    return (height, width) if is_sideways(page) else (width, height)


def _size(lines: Sequence[Line], page: Page) -> float:
    """The geometric mean of the words' height and a letter's width, which stray independently."""
    words = [word for line in worded(lines) for word in line.words if re.search(r"\w", word.text)]
    if not words:
        return 0
    widths, heights = zip(*(_extent(word.box, page) for word in words), strict=True)
    return math.sqrt(median(heights) * sum(widths) / sum(len(word.text) for word in words))
