"""What the stages of reading a page hand each other: find, cut, read, arrange.

There are two sets of coordinates. The *page* is the image as given. The *view* is that page turned
upright and straightened, so that its lines are level and its columns plumb.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Protocol

import numpy as np

from cursive.document import Box, Grey, Line
from cursive.view import PageView, Points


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
    entry to its number. `bullets` are named by the finder, and not read.
    """

    rules: tuple[Box, ...] = ()
    leaders: tuple[Box, ...] = ()
    pictures: tuple[Box, ...] = ()
    bullets: tuple[Box, ...] = ()


@dataclass(frozen=True, eq=False)
class LineImage:
    """One line, dark on light and level, and where it was cut from.

    Each of its pixels is `scale` of the view's. Its left edge is the view's column `left`, and its
    top edge runs through the rows `tops`, evenly spaced from end to end. `size` and `weight` are
    as in a Fragment, or 0 if the finder does not measure them. `score` is its confidence.
    """

    image: Grey
    left: float
    tops: Points
    scale: float = 1.0
    size: float = 0.0
    weight: float = 0.0
    score: float = 1.0

    @staticmethod
    def at(image: Grey, box: Box) -> LineImage:
        """An image that is simply the part `box` of the view."""
        return LineImage(image, box.left, np.full(2, float(box.top)))

    def in_view(self, boxes: Sequence[Box]) -> Points:
        """Boxes of the image, as rows of left, top, right and bottom in the view."""
        sides = np.fromiter(chain(*boxes), np.float64).reshape(-1, 4).T
        tops = self.tops_at(sides[::2])
        sides *= self.scale
        sides[::2] += self.left
        sides[1::2] += tops.min(axis=0), tops.max(axis=0)
        return sides.T

    def tops_at(self, columns: Points) -> Points:
        """The view's row of the image's top edge at each of its `columns`."""
        knots = np.arange(len(self.tops)) * (self.image.shape[1] / (len(self.tops) - 1))
        return np.interp(columns, knots, self.tops)


@dataclass(frozen=True)
class Layout:
    """What a finder makes of a page.

    `untraced` is the amount of text that it saw but could not cut out, in squares of the text's
    size; a word covers about four.
    """

    view: PageView
    lines: tuple[LineImage, ...]
    graphics: Graphics = Graphics()
    untraced: float = 0.0
