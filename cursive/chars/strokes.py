"""From a character to its string of strokes: h (—), v (|), l (/) and r (\\)."""

from collections.abc import Iterator

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.chars.bitmaps import STRETCH, neighbours, scale, sobel
from cursive.chars.thinning import hilditch
from cursive.document import Grey, Ink

Points = NDArray[np.int32]
"""Rows of (x, y), with y downwards."""

FRAME = 20
"""Pixels: the side of the square into which the paper scales a character."""
IMPULSE = (20, 60)
"""Grey levels. A pixel this far beyond its most, or second most, extreme neighbour is noise."""
EDGE = 2
"""The least Sobel gradient of an edge; a sharp one gives 4."""
BEND = 2.5
"""Pixels. A path that strays farther than this from a straight line is cut in two."""
MIN_LENGTH = 3
"""Pixels. A shorter stroke is dropped."""


def rank_ordered_mean(grey: Grey) -> Grey:
    """Replace each impulse of noise by the mean of the middle two of its eight sorted neighbours.

    Only two ranks are tested, since a third would erase strokes one pixel thick.
    """
    ranked = np.sort(neighbours(grey, "reflect"), axis=0).astype(np.int16)
    noisy = np.zeros(grey.shape, np.bool_)
    for rank, limit in enumerate(IMPULSE):
        noisy |= (ranked[rank] - grey > limit) | (grey - ranked[-1 - rank] > limit)
    return np.where(noisy, (ranked[3] + ranked[4]) // 2, grey).astype(np.uint8)


def thinned_edges(ink: Ink) -> Ink:
    """Scale to the frame, find the edges with Sobel's operator, and thin them.

    The ink between a stroke's two edges is kept, so that they thin to one line and not a loop.
    """
    framed = np.pad(scale(ink, FRAME, stretch=STRETCH), 2)
    return hilditch(framed | (np.hypot(*sobel(framed.astype(np.float32))) >= EDGE))


def trace(lines: Ink) -> Iterator[Points]:
    """Walk clockwise round each figure from its top left, the longest walk first."""
    walks = cv2.findContours(lines.astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)[0]
    for walk in sorted(walks, key=len, reverse=True):
        points = np.asarray(walk[::-1, 0], np.int32)
        yield np.roll(points, -points.sum(axis=1).argmin(), axis=0)


def straight_pieces(path: Points) -> list[Points]:
    """Cut a path where it is farthest from its chord, until all pieces are nearly straight."""
    offsets = (path - path[0]) @ np.array([1, 1j])
    chord = offsets[-1]
    along = (offsets * chord.conjugate()).real / max(abs(chord) ** 2, 1)
    gaps = np.abs(offsets - along.clip(0, 1) * chord)
    corner = gaps.argmax()
    if gaps[corner] <= BEND:
        return [path]
    return straight_pieces(path[: corner + 1]) + straight_pieces(path[corner:])


def slope(stroke: Points) -> float:
    """dy/dx of the line with the least squared distances to the points; upright ones included."""
    offsets = (stroke - stroke.mean(axis=0)) @ np.array([1, 1j])
    return float(np.tan(np.angle((offsets**2).sum()) / 2))


def memberships(m: float) -> dict[str, float]:
    """How far a stroke of slope m is horizontal, vertical and oblique, each from 0 to 1.

        μ_h = 1 - |m|        μ_v = 1 - |1/m|        μ_ob = 1 - |θ - 45| / 45,  θ = arctan |m|

    >>> memberships(1.0)
    {'h': 0.0, 'v': 0.0, 'r': 1.0}
    """
    theta = float(np.degrees(np.arctan(abs(m))))
    return {
        "h": max(0.0, 1 - abs(m)),
        "v": 1 - 1 / abs(m) if abs(m) > 1 else 0.0,
        "r" if m > 0 else "l": 1 - abs(theta - 45) / 45,
    }


def label(stroke: Points) -> str:
    """The label of the greatest membership."""
    degrees = memberships(slope(stroke))
    return max(degrees, key=degrees.__getitem__)


def stroke_string(ink: Ink) -> str:
    """The labels of a character's strokes, in the order in which they are traced."""
    paths = trace(thinned_edges(ink))
    return "".join(label(s) for p in paths for s in straight_pieces(p) if len(s) >= MIN_LENGTH)
