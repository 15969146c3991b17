"""What the stages of reading a page hand each other: find, cut, read, arrange.

There are two sets of coordinates. The *page* is the image as given. The *view* is that page turned
upright and straightened, so that its lines are level and its columns plumb.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from cursive.document import Box, Line


class View(Protocol):
    """The upright view of a `width` by `height` page whose text is turned by `angle` degrees."""

    @property
    def width(self) -> int: ...

    @property
    def height(self) -> int: ...

    @property
    def angle(self) -> float: ...

    @property
    def box(self) -> Box:
        """The whole page, in the view."""
        ...

    def on_page(self, boxes: Sequence[Box]) -> list[Box]:
        """The boxes on the page that hold these boxes of the view."""
        ...


@dataclass(frozen=True)
class Fragment:
    """A run of text that was read in one go: a printed line, or its part between two wide gaps.

    `line` has its boxes on the page. `box`, and `word_boxes` for each of its words, are in the
    view. So are `middle`, the row that the line runs along, and `size`, the height of its tall
    letters; unlike the box, these two do not depend on which letters it holds. `weight` is the
    thickness of its strokes as a share of `size`, or 0 if that was not measured.
    """

    line: Line
    box: Box
    word_boxes: tuple[Box, ...]
    middle: float
    size: float
    weight: float = 0.0


@dataclass(frozen=True)
class Graphics:
    """What a page holds besides text, as boxes in the view.

    `rules` are level and upright lines, and `leaders` the rows of dots that lead the eye from an
    entry to its number.
    """

    rules: tuple[Box, ...] = ()
    leaders: tuple[Box, ...] = ()
    pictures: tuple[Box, ...] = ()
