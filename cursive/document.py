"""What the stages hand each other: a page of lines of words of glyphs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
"""An image indexed (row, column): 0 is black and 255 is white."""

Ink = NDArray[np.bool_]
"""A bitmap indexed (row, column): ink is True."""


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


@dataclass(frozen=True, eq=False)
class Decision:
    """The contest behind one glyph; `hamnet.maxnet(scores)` replays it.

    `window` is what the net saw, from 0 (paper) to 1 (ink). `labels` and `scores` are the
    competitors, and `prototypes` their bitmaps where the method keeps prototypes as pictures.
    """

    window: NDArray[np.float32]
    labels: tuple[str, ...]
    scores: NDArray[np.float64]
    prototypes: Ink | None = None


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
    """The glyphs between two spaces, in logical order."""

    glyphs: tuple[Glyph, ...]
    box: Box
    confidence: float

    @property
    def text(self) -> str:
        return "".join(glyph.text for glyph in self.glyphs)


@dataclass(frozen=True, slots=True)
class Line:
    """Words in logical order. Lines with one `block` number form a column or a band of the page."""

    words: tuple[Word, ...]
    box: Box
    block: int = 0

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def confidence(self) -> float:
        return sum(word.confidence for word in self.words) / max(len(self.words), 1)


@dataclass(frozen=True, slots=True)
class Page:
    """Lines in reading order, with every box in the pixels of the page as given.

    `angle` is how far the text is turned anticlockwise on that page, in degrees: skew and quarter
    turns together. `number` counts from 1 within `source`.
    """

    width: int
    height: int
    lines: tuple[Line, ...]
    lang: str
    angle: float = 0.0
    dpi: float | None = None
    source: str = ""
    number: int = 1

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)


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
