"""What the stages hand each other: a page of blocks of lines of words of glyphs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby, pairwise
from typing import Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
"""An image indexed (row, column): 0 is black and 255 is white."""

Ink = NDArray[np.bool_]
"""A bitmap indexed (row, column): ink is True."""

Point = tuple[int, int]
"""A place in pixels: x, then y."""


class Box(NamedTuple):
    """A rectangle in pixels; `right` and `bottom` lie just outside it."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @staticmethod
    def around(boxes: Iterable[Box]) -> Box:
        """The smallest box that holds all of `boxes`."""
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    @staticmethod
    def from_sides(sides: NDArray[np.integer]) -> list[Box]:
        """A box for each column of `sides`, whose rows are left, top, right and bottom."""
        return list(map(partial(tuple.__new__, Box), zip(*sides.tolist(), strict=True)))


@dataclass(frozen=True, eq=False)
class Decision:
    """The contest behind one glyph; `hamnet.maxnet(scores, epsilon)` replays it.

    `window` is what the net saw, from 0 (paper) to 1 (ink). `labels` and `scores` are the
    competitors, and `prototypes` their bitmaps where the method keeps prototypes as pictures.
    `epsilon` is MAXNET's inhibition, or None where it adapts.
    """

    window: NDArray[np.float32]
    labels: tuple[str, ...]
    scores: NDArray[np.float64]
    prototypes: Ink | None = None
    epsilon: float | None = None


@dataclass(frozen=True, slots=True)
class Glyph:
    """One letter, digit, sign or ligature. `confidence` runs from 0 to 1.

    `score` and `iterations` are the winner's matching score and MAXNET's steps, where the method
    runs the recurrence. `decision` is kept only when a trace is asked for.
    """

    text: str
    box: Box
    confidence: float
    score: float | None = None
    iterations: int | None = None
    decision: Decision | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True, slots=True)
class Word:
    """The glyphs between two spaces, in logical order.

    `alternatives` are the other readings of a doubtful word, best first.
    """

    glyphs: tuple[Glyph, ...]
    box: Box
    confidence: float
    alternatives: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return "".join([glyph.text for glyph in self.glyphs])


@dataclass(frozen=True, slots=True)
class Line:
    """Words in logical order. Lines with one `block` number form a column or a band of the page.

    `tabs` are the indices of the words that a leader leads to. In a line of verse, `caesura` is
    the index of the word that begins the second half, or 0 if the line has no halves.
    `baseline` is a row of points on the page, from the upright text's left to its right, or empty.

    `lang` is the language that the reader took the line's page to be in, if it says. `rtl` is the
    line's own direction, or None if it is the page's.
    """

    words: tuple[Word, ...]
    box: Box
    block: int = 0
    tabs: tuple[int, ...] = ()
    caesura: int = 0
    baseline: tuple[Point, ...] = ()
    lang: str = ""
    rtl: bool | None = None

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def confidence(self) -> float:
        return sum(word.confidence for word in self.words) / max(len(self.words), 1)

    @property
    def tabbed_text(self) -> str:
        """`text`, with a tab for each leader."""
        runs = (self.words[start:stop] for start, stop in pairwise([0, *self.tabs, None]))
        return "\t".join(" ".join(word.text for word in run) for run in runs)


@dataclass(frozen=True, slots=True)
class Cell:
    """A table's cell. Rows count from 0 at the top, and columns from 0 where lines begin."""

    lines: tuple[Line, ...]
    box: Box
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)


Kind = Literal[
    "paragraph",
    "heading",
    "list_item",
    "table",
    "contents",
    "verse",
    "caption",
    "footnote",
    "header",
    "footer",
    "picture",
]


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph, a heading, a table or the like, with its lines in reading order.

    `level` is a heading's rank on its page or a list item's depth, from 1. `marker` is the bullet
    or number with which the text of a list item or footnote begins. A block `runs_on` if it breaks
    off at the foot of a column, to go on in the next column or page. A table's `cells` cover its
    grid row by row, and its `lines` are theirs. A picture's lines are the labels inside it.
    """

    kind: Kind
    lines: tuple[Line, ...]
    box: Box
    level: int = 0
    marker: str = ""
    runs_on: bool = False
    cells: tuple[Cell, ...] = ()

    @property
    def is_table(self) -> bool:
        return self.kind == "table" and bool(self.cells)

    @property
    def rows(self) -> list[list[Cell | None]]:
        """A table's grid. A merged cell stands in its first place, and None in its others."""
        height = max((cell.row + cell.row_span for cell in self.cells), default=0)
        width = max((cell.column + cell.column_span for cell in self.cells), default=0)
        places = {(cell.row, cell.column): cell for cell in self.cells}
        return [[places.get((row, column)) for column in range(width)] for row in range(height)]

    @property
    def text_lines(self) -> list[str]:
        """Each printed line, or each row of a table with tabs between its cells."""
        if self.is_table:
            return ["\t".join(cell.text if cell else "" for cell in row) for row in self.rows]
        return [line.tabbed_text for line in self.lines]

    @property
    def text(self) -> str:
        return "\n".join(self.text_lines)


@dataclass(frozen=True, slots=True)
class Page:
    """Lines in reading order, with every box in the pixels of the page as given.

    `angle` is how far the text is turned anticlockwise on that page, in degrees: skew and quarter
    turns together. `number` counts from 1 within `source`. `blocks` hold the same lines in the
    same order. `warnings` are sentences that say why the page may have been read badly.
    """

    width: int
    height: int
    lines: tuple[Line, ...]
    lang: str
    angle: float = 0.0
    dpi: float | None = None
    source: str = ""
    number: int = 1
    blocks: tuple[Block, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def structure(self) -> tuple[Block, ...]:
        """`blocks`, if they hold just this page's `lines`; else a paragraph for each column.

        So a page that was built from lines alone, or whose lines were replaced, is still whole.
        """
        if _lines_of(self.blocks) == tuple(self.lines):
            return self.blocks
        columns = (tuple(run) for _, run in groupby(self.lines, lambda line: line.block))
        return tuple(Block("paragraph", c, Box.around(line.box for line in c)) for c in columns)

    @property
    def text_lines(self) -> list[str]:
        return [text for block in self.structure for text in block.text_lines]

    @property
    def text(self) -> str:
        return "\n".join(self.text_lines)

    def with_blocks(self, blocks: Iterable[Block]) -> Page:
        """This page with other blocks, or the same in another order, and the lines they hold."""
        blocks = tuple(blocks)
        return replace(self, blocks=blocks, lines=_lines_of(blocks))


def _lines_of(blocks: Iterable[Block]) -> tuple[Line, ...]:
    return tuple(line for block in blocks for line in block.lines)


class LineReader(Protocol):
    """A reading method with its model loaded."""

    @property
    def lang(self) -> str: ...

    @property
    def method(self) -> str: ...

    def read_lines(self, images: Sequence[Grey], trace: bool = False) -> list[Line]:
        """Read upright, dark-on-light images of the lines of one page.

        Gives one Line an image, with boxes in that image's pixels, and no words if it is blank.
        With `trace`, each glyph keeps its Decision.
        """
        ...
