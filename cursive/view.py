"""The upright, straightened view of a page, and the way between it and the page as given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cursive.document import Box

Points = NDArray[np.float64]
"""The last axis is (x, y), counted from the top left corner of the first pixel."""

SAG_POWERS = ((1, 0), (1, 1), (2, 0), (2, 1), (3, 0), (3, 1), (1, 2))
"""The powers of x and y in each term of a view's sag."""


@dataclass(frozen=True)
class PageView:
    """The view of a `width` by `height` page whose text is turned by `angle` degrees.

    A level line of the view is curved on a curled or photographed page: it drops by a polynomial,
    whose coefficients are `sag`. The page's pixels are `stretch` (across, down) of the view's.
    """

    width: int
    height: int
    angle: float = 0.0
    sag: tuple[float, ...] = ()
    stretch: tuple[float, float] = (1.0, 1.0)

    @cached_property
    def box(self) -> Box:
        """The whole view, large enough to hold every corner of the page."""
        across, down = np.abs(self._rotation) @ np.multiply((self.width, self.height), self.stretch)
        return Box(0, 0, math.ceil(across), math.ceil(down))

    def to_page(self, points: Points) -> Points:
        centred = points - np.divide(self.box[2:], 2)
        if self.sag:
            centred[..., 1] += self.sag_terms(points) @ self.sag
        return centred @ self._rotation.T / self.stretch + (self.width / 2, self.height / 2)

    def from_page(self, points: Points) -> Points:
        centred = (points - (self.width / 2, self.height / 2)) * self.stretch
        sagging = centred @ self._rotation + np.divide(self.box[2:], 2)
        level = sagging.copy()
        for _ in range(4 if self.sag else 0):
            level[..., 1] = sagging[..., 1] - self.sag_terms(level) @ self.sag
        return level

    def sag_terms(self, points: Points) -> Points:
        """x^i y^j for each of SAG_POWERS, with x and y running from -1 to 1 across the view."""
        x, y = (2 * points[..., i] / self.box[2 + i] - 1 for i in range(2))
        xs, ys = (1, x, x * x, x * x * x), (1, y, y * y)
        return np.stack([xs[i] * ys[j] for i, j in SAG_POWERS], axis=-1)

    def on_page(self, boxes: Sequence[Box] | Points) -> list[Box]:
        """The boxes on the page that hold these boxes of the view; none is empty or sticks out."""
        sides = np.array(boxes, np.float64).reshape(-1, 4)
        corners = self.to_page(np.stack([sides[:, [x, y]] for x in (0, 2) for y in (1, 3)]))
        limit = np.array([[self.width], [self.height]])
        first = np.clip(np.rint(corners.min(axis=0).T), 0, limit - 1)
        last = np.clip(np.rint(corners.max(axis=0).T), first + 1, limit)
        return Box.from_sides(np.vstack([first, last]).astype(int))

    @cached_property
    def _rotation(self) -> Points:
        # Rounded so that quarter turns move whole pixels.
        cos, sin = (round(f(math.radians(self.angle)), 12) for f in (math.cos, math.sin))
        return np.array([[cos, sin], [-sin, cos]])


def opposite(angle: float) -> float:
    """The angle half a turn away, from -180 to 180 degrees."""
    return round(angle - 180 if angle > 0 else angle + 180, 2)


def squaring(aspect: float) -> tuple[float, float]:
    """The stretch (across, down) that makes square a pixel whose height over width is `aspect`."""
    return max(1 / aspect, 1), max(aspect, 1)
