"""A page as the editor holds it: lines with names of their own, and blocks that list those names.

Each class is saved as a JSON object with its fields, so they are part of the edit format.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast, get_args

from cursive.document import Box, Kind, Point
from cursive.proof.upright import Upright

Json = dict[str, Any]

KINDS: tuple[str, ...] = get_args(Kind)
DOUBT_LEVELS = (0.5, 0.8, 0.9, 0.95, 0.99)
"""The confidences under which a proofreader may choose to have words marked."""
DEFAULT_LEVEL = 0.9


@dataclass(frozen=True)
class Word:
    """A word that a person typed or accepted is `settled`. `tab` says that a wide gap precedes."""

    text: str
    box: Box
    confidence: float = 1.0
    alternatives: tuple[str, ...] = ()
    settled: bool = False
    tab: bool = False

    @staticmethod
    def from_json(saved: Json) -> Word:
        return Word(
            str(saved["text"]),
            Box(*saved["box"]),
            float(saved["confidence"]),
            tuple(saved["alternatives"]),
            saved["settled"],
            saved["tab"],
        )


@dataclass(frozen=True)
class Line:
    """`box` and the words' boxes are on the page as given, and `area` is on the upright page."""

    id: str
    box: Box
    area: Box
    words: tuple[Word, ...]
    rtl: bool
    baseline: tuple[Point, ...] = ()
    checked: bool = False
    deleted: bool = False

    @property
    def text(self) -> str:
        return "".join(("\t" if word.tab else " ") + word.text for word in self.words)[1:]

    def is_doubtful(self, word: Word, level: float) -> bool:
        return word.confidence < level and not (word.settled or self.checked or self.deleted)

    @staticmethod
    def from_json(saved: Json) -> Line:
        return Line(
            str(saved["id"]),
            Box(*saved["box"]),
            Box(*saved["area"]),
            tuple(map(Word.from_json, saved["words"])),
            saved["rtl"],
            tuple((x, y) for x, y in saved["baseline"]),
            saved["checked"],
            saved["deleted"],
        )


@dataclass(frozen=True)
class Cell:
    lines: tuple[str, ...]
    box: Box
    row: int
    column: int
    row_span: int
    column_span: int

    @staticmethod
    def from_json(saved: Json) -> Cell:
        place = (saved[name] for name in ("row", "column", "row_span", "column_span"))
        return Cell(tuple(saved["lines"]), Box(*saved["box"]), *place)


@dataclass(frozen=True)
class Block:
    """As `cursive.document.Block`. `column` is the `block` number that its lines have there."""

    kind: Kind
    lines: tuple[str, ...]
    box: Box
    column: int = 0
    level: int = 0
    runs_on: bool = False
    cells: tuple[Cell, ...] = ()

    @staticmethod
    def from_json(saved: Json) -> Block:
        if saved["kind"] not in KINDS:
            raise ValueError(saved["kind"])
        return Block(
            cast(Kind, saved["kind"]),
            tuple(saved["lines"]),
            Box(*saved["box"]),
            saved["column"],
            saved["level"],
            saved["runs_on"],
            tuple(map(Cell.from_json, saved["cells"])),
        )


@dataclass(frozen=True)
class Sheet:
    """`lines` has each line under its id, the deleted ones too."""

    upright: Upright
    lang: str
    dpi: float | None
    warnings: tuple[str, ...]
    lines: Mapping[str, Line]
    blocks: tuple[Block, ...]

    def lines_of(self, part: Block | Cell) -> list[Line]:
        return [self.lines[id] for id in part.lines if not self.lines[id].deleted]

    def in_order(self) -> list[Line]:
        """The lines that are not deleted, in reading order."""
        return [line for block in self.blocks for line in self.lines_of(block)]
