"""GSC-style features: 192 gradient, 192 structural and 128 concavity bits on a 4×4 grid.

The layout is Favata and Srikantan's. The thresholds are our own.
"""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.chars.bitmaps import STRETCH, coverage, deslant, neighbours, sobel
from cursive.document import Ink
from cursive.imaging import Coverage

GROUPS = (192, 192, 128)
GRID = 4
SECTORS = 12
SIZE = 36
"""Pixels: the side of the square in which a character is measured."""
BLUR = 0.7
"""Pixels. Without it, the steps of a bitmap's outline would hide its direction."""
EDGE = 0.8
"""The least gradient that has a direction; a sharp edge gives 4."""
LONG_RUN = 13
"""Pixels of ink in a row that make a long stroke."""
SHARES = np.repeat([0.02, 0.025, 0.01, 0.4, 0.1, 0.05], [12, 8, 4, 1, 2, 5])
"""The share of a cell's area that each feature must cover for its bit to be set: gradients,
stroke rules, corner rules, density, long strokes, and concavities."""
BATCH = 64


def gsc_features(inks: Sequence[Ink], stretch: float = STRETCH) -> NDArray[np.bool_]:
    """(n, 512): feature by feature, and within each feature cell by cell in rows."""
    shares = (cell_shares(inks[at : at + BATCH], stretch) for at in range(0, len(inks), BATCH))
    return np.concatenate([(s > SHARES[:, None, None]).reshape(len(s), -1) for s in shares])


def cell_shares(inks: Sequence[Ink], stretch: float) -> Coverage:
    """(n, 32, 4, 4): the share of each cell in which each feature is found."""
    squares = [np.pad(coverage(deslant(ink), SIZE, stretch=stretch), 2) for ink in inks]
    grey = np.array([cv2.GaussianBlur(square, (5, 5), BLUR) for square in squares], np.float32)
    across, down = sobel(grey)
    degrees = np.degrees(np.arctan2(down, across))
    edge = across**2 + down**2 > EDGE**2
    planes = [
        *gradient_planes(degrees, edge),
        *structural_planes(degrees, edge),
        *concavity_planes(np.array(squares) >= 0.5),
    ]
    rows, columns = equal_ink_bands(grey.sum(axis=2)), equal_ink_bands(grey.sum(axis=1))
    return rows[:, None] @ np.stack(planes, axis=1, dtype=np.float32) @ columns[:, None].mT


def equal_ink_bands(profiles: Coverage) -> Coverage:
    """(n, 4, length): weights that average over each quarter of the ink in a projection."""
    ends = GRID * profiles.cumsum(axis=1) / profiles.sum(axis=1, keepdims=True)
    starts = np.pad(ends[:, :-1], ((0, 0), (1, 0)))
    bands = np.arange(GRID, dtype=np.float32)[:, None]
    overlap = np.minimum(ends[:, None], bands + 1) - np.maximum(starts[:, None], bands)
    inside = overlap.clip(0) / np.maximum(ends - starts, 1e-6)[:, None]
    return inside / inside.sum(axis=2, keepdims=True)


def gradient_planes(degrees: Coverage, edge: Ink) -> list[Ink]:
    """Where the gradient lies in each of twelve sectors of 30°, the first centred on the east."""
    sector = np.rint(degrees * (SECTORS / 360)).astype(np.int8) % SECTORS
    return [edge & (sector == number) for number in range(SECTORS)]


def structural_planes(degrees: Coverage, edge: Ink) -> list[Ink]:
    """Twelve rules on the gradients of two neighbours.

    Eight find the two sides of horizontal, vertical and diagonal strokes: both neighbours along
    the side face the same way. Four find corners: a horizontal side meets a vertical one.
    """
    octant = np.floor(degrees / 45).astype(np.int8) % 8
    # facing[d][k]: neighbour k's gradient is within 45° of direction d. Both count from the east.
    facing = [neighbours(edge & ((octant == d) | (octant == (d - 1) % 8))) for d in range(8)]
    sides = [facing[d][(d + 2) % 8] & facing[d][d - 2] for d in (2, 6, 0, 4, 1, 5, 3, 7)]
    corners = [facing[d][d - 2] & facing[d - 2][d] for d in (0, 2, 4, 6)]
    return sides + corners


def concavity_planes(ink: Ink) -> list[Ink]:
    """Ink, long horizontal and vertical strokes, paper open up, down, left or right, and holes."""

    def blocked(axis: int, step: int) -> Ink:
        ahead = np.flip(ink, axis) if step > 0 else ink
        seen = np.logical_or.accumulate(ahead, axis=axis)
        return np.flip(seen, axis) if step > 0 else seen

    def long_runs(shape: tuple[int, int]) -> Ink:
        bar = np.ones(shape, np.uint8)
        return np.array([cv2.morphologyEx(i.view(np.uint8), cv2.MORPH_OPEN, bar) for i in ink]) > 0

    walls = [blocked(1, -1), blocked(1, 1), blocked(2, -1), blocked(2, 1)]
    count = np.sum(walls, axis=0, dtype=np.uint8)
    bays = [(count == 3) & ~wall for wall in walls]
    return [ink, long_runs((1, LONG_RUN)), long_runs((LONG_RUN, 1)), *bays, (count == 4) & ~ink]
