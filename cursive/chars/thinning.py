"""Hilditch's thinning: peel the ink until only a skeleton one pixel thick is left."""

import numpy as np
from numpy.typing import NDArray

from cursive.document import Ink
from hamnet.compiled import kernel

EAST, NORTH, WEST, SOUTH = 0, 2, 4, 6
"""Bits of a neighbourhood code, which lists the eight neighbours anticlockwise from the east."""


def _crossings(code: int) -> int:
    """Hilditch's crossing number: 1 if taking the pixel away leaves the connections as they are."""
    n = [code >> (place % 8) & 1 for place in range(9)]
    return sum(not n[side] and (n[side + 1] or n[side + 2]) for side in (EAST, NORTH, WEST, SOUTH))


_SIMPLE = np.array([_crossings(code) == 1 for code in range(256)])


def hilditch(ink: Ink) -> Ink:
    """The skeleton of `ink`. It has the same components and holes, and strokes keep their ends."""
    padded = np.pad(np.ascontiguousarray(ink), 1)
    _peel(padded.reshape(-1), padded.shape[1], _SIMPLE)
    return padded[1:-1, 1:-1]


@kernel
def _peel(ink: Ink, width: int, simple: NDArray[np.bool_]) -> None:
    """Mark the pixels that may go in one raster scan, remove them together, and repeat."""
    steps = (1, 1 - width, -width, -1 - width, -1, width - 1, width, width + 1)
    marked = np.zeros_like(ink)
    left = np.flatnonzero(ink)
    while True:
        for pixel in left:
            before = after = 0
            for place in range(8):
                neighbour = pixel + steps[place]
                before |= ink[neighbour] << place
                after |= (ink[neighbour] and not marked[neighbour]) << place
            is_end = before & (before - 1) == 0
            # Only the northern and western neighbours can have been marked already. The pixel
            # must stay removable without each, or a stroke two pixels thick would vanish.
            marked[pixel] = (
                simple[before]
                and not is_end
                and after != 0
                and simple[before & (after | ~(1 << NORTH))]
                and simple[before & (after | ~(1 << WEST))]
            )
        gone = marked[left]
        if not gone.any():
            return
        ink[left[gone]] = False
        left = left[~gone]
