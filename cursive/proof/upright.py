"""The page turned so that its text is level, which is how the editor shows it and cuts it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL import Image

from cursive.document import Box
from cursive.view import PageView, squaring

STEEPEST = 30  # degrees of skew, past which a box says too little of the word inside it


@dataclass(frozen=True)
class Upright:
    """A `width` by `height` page whose text is turned by `angle`; `aspect` is as in a Scan."""

    width: int
    height: int
    angle: float = 0.0
    aspect: float = 1.0

    @cached_property
    def _view(self) -> PageView:
        return PageView(self.width, self.height, self.angle, (), squaring(self.aspect))

    @property
    def box(self) -> Box:
        return self._view.box

    def on_page(self, area: Box) -> Box:
        return self._view.on_page([area])[0]

    def area_of(self, box: Box) -> Box:
        """The level rectangle whose turned corners just fit `box`: the inverse of `on_page`."""
        if not self.angle and self.aspect == 1:
            return box
        corners = np.array(box, np.float64)[[[0, 1], [2, 1], [0, 3], [2, 3]]]
        x, y = self._view.from_page(corners).mean(axis=0)
        across, down = np.multiply((box.width, box.height), self._view.stretch)
        quarters = round(self.angle / 90)
        if quarters % 2:
            across, down = down, across
        if (skew := abs(self.angle - 90 * quarters)) < STEEPEST:
            cos, sin = math.cos(math.radians(skew)), math.sin(math.radians(skew))
            sides = np.array([across * cos - down * sin, down * cos - across * sin])
            across, down = np.maximum(
                sides / (cos * cos - sin * sin), max(min(across, down) / 2, 1)
            )
        left, top = round(x - across / 2), round(y - down / 2)
        return Box(left, top, left + round(across), top + round(down))

    def picture(self, image: Image.Image, area: Box, most: int | None = None) -> Image.Image:
        """That `area` of the upright page, reduced if need be to `most` pixels a side."""
        image = image.convert("L") if image.mode == "1" else image
        step = max(max(area.width, area.height) / most, 1) if most else 1
        whole = max(math.floor(step / max(self._view.stretch)), 1)
        points = np.array([[0, 0], [step, 0], [0, step]], np.float64) + area[:2]
        origin, right, below = self._view.to_page(points) / whole
        matrix = np.column_stack([right - origin, below - origin, origin])
        return (image.reduce(whole) if whole > 1 else image).transform(
            (max(round(area.width / step), 1), max(round(area.height / step), 1)),
            Image.Transform.AFFINE,
            tuple(matrix.ravel()),
            Image.Resampling.BILINEAR,
            fillcolor="white",
        )


def shared(one: Box, other: Box) -> int:
    """The area that two boxes have in common."""
    across = min(one.right, other.right) - max(one.left, other.left)
    down = min(one.bottom, other.bottom) - max(one.top, other.top)
    return max(across, 0) * max(down, 0)


def size(box: Box) -> int:
    return max(box.width * box.height, 1)


def overlap(one: Box, other: Box) -> float:
    """Intersection over union."""
    common = shared(one, other)
    return common / (size(one) + size(other) - common)


def padded(box: Box, across: float, down: float) -> Box:
    x, y = round(across), round(down)
    return Box(box.left - x, box.top - y, box.right + x, box.bottom + y)
