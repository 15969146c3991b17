"""Frame characters by their moments, and vary them as another hand or pen would."""

from collections.abc import Sequence
from functools import cache

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.chars.bitmaps import STRETCH, coverage
from cursive.document import Ink
from cursive.imaging import Coverage

FRAME = 32
"""Pixels: the side of the square that the layers see."""
SOURCE = 48
"""Pixels: the side of the finer square from which each view is taken."""
SPREAD = 0.205
"""The standard deviation of the ink's coordinates, as a share of the frame."""
REACH = 0.48
"""No ink lies farther from the centre than this share of the frame, so no dot is cut off."""

# Standard deviations of the distortions. Lengths are in halves of the frame.
AFFINE = 0.1
SHIFT = 0.05
WARP = 0.035
PEN = 0.6
"""Of the natural logarithm of the odds of ink in a blurred pixel."""


def framed(inks: Sequence[Ink]) -> NDArray[np.uint8]:
    """(n, SOURCE, SOURCE): each character centred on its mass and scaled by its spread.

    A stray dot or a long tail moves these far less than it moves the bounding box.
    """
    frames = np.empty((len(inks), SOURCE, SOURCE), np.uint8)
    for frame, ink in zip(frames, inks, strict=True):
        square = coverage(ink, SOURCE)
        moments = cv2.moments(square)
        mass = moments["m00"]
        centre = np.array([moments["m10"], moments["m01"]]) / mass
        spread = np.sqrt(np.array([moments["mu20"], moments["mu02"]]) / mass + 1)
        zoom = SPREAD * SOURCE / (spread**STRETCH * spread.max() ** (1 - STRETCH))
        left, top, width, height = cv2.boundingRect((square > 0).view(np.uint8))
        reach = np.maximum(centre - (left, top), (left + width, top + height) - centre)
        zoom = np.minimum(zoom, REACH * SOURCE / reach)
        placing = np.column_stack([np.diag(zoom), (SOURCE - 1) / 2 - zoom * centre])
        placed = cv2.warpAffine(square, placing, (SOURCE, SOURCE))
        frame[:] = 255 * cv2.GaussianBlur(placed, (5, 5), 0.8).clip(0, 1)
    return frames


def views(frames: NDArray[np.uint8], rng: np.random.Generator, strength: float = 1.0) -> Coverage:
    """(n, FRAME, FRAME): the frames slanted, shifted, bent and written with another pen.

    With `strength` 0 they are only scaled.
    """
    basis = _basis()
    sizes = np.repeat([AFFINE, SHIFT, WARP], [2, 1, len(basis) - 3])
    terms = rng.normal(0, strength * sizes, (len(frames), 2, len(basis))) + np.eye(2, len(basis))
    maps = (terms.astype(np.float32) @ basis + 1) * (SOURCE / 2) - 0.5
    pairs = zip(frames, maps.reshape(-1, 2, FRAME, FRAME), strict=True)
    seen = np.array([cv2.remap(f, x, y, cv2.INTER_LINEAR) for f, (x, y) in pairs], np.float32) / 255
    odds = np.exp(rng.normal(0, strength * PEN, (len(frames), 1, 1))).astype(np.float32)
    return np.asarray(odds * seen / (1 + (odds - 1) * seen))


@cache
def _basis() -> Coverage:
    """x, y, 1 and some slow waves over the frame. A distortion is a weighted sum of them."""
    axis = (np.arange(FRAME) + 0.5) * 2 / FRAME - 1
    x, y = (grid.ravel() for grid in np.meshgrid(axis, axis))
    waves = [
        np.cos(i * np.pi * (x + 1) / 2) * np.cos(j * np.pi * (y + 1) / 2) * 2 / (i + j)
        for i in range(5)
        for j in range(5)
        if 2 <= i + j <= 5
    ]
    return np.array([x, y, np.ones_like(x), *waves], np.float32)
