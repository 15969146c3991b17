"""From a character to its string of strokes: h (—), v (|), l (/) and r (\\)."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import cv2
import numpy as np

from cursive.chars.bitmaps import STRETCH, neighbours, scale
from cursive.chars.branches import Points, branches
from cursive.chars.thinning import hilditch
from cursive.document import Grey, Ink
from cursive.imaging import crop

FRAME = 20
"""Pixels: the side of the square into which the paper scales a character."""
IMPULSE = (20, 60)
"""Grey levels. A pixel this far beyond its most, or second most, extreme neighbour is noise."""
STROKE_COST = 3.0
"""Squared pixels: by how much one more stroke must lower the squared error of a branch."""
MIN_LENGTH = 5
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


def skeleton(ink: Ink) -> Ink:
    """The ink, scaled to the frame and thinned: one line for each stroke, as Table 1 has."""
    return hilditch(scale(ink, FRAME, stretch=STRETCH))


def thinned_edges(ink: Ink) -> Ink:
    """Sobel's edges, scaled to the frame and thinned, as the paper's text says.

    Only a fine pen's two edges merge into one line in the frame. A thick stroke becomes a loop.
    """
    from skimage.filters import sobel

    edges = crop(sobel(np.pad(crop(ink), 2).astype(np.float32)) > 0)
    height, width = (round(FRAME * (n / max(edges.shape)) ** (1 - STRETCH)) for n in edges.shape)
    size = max(width, 1), max(height, 1)
    return hilditch(cv2.resize(edges.astype(np.float32), size, interpolation=cv2.INTER_AREA) > 0)


def straight_segments(path: Points) -> list[Points]:
    """Cut where the squared distances from the segments' lines, plus their cost, are least."""
    z = path @ np.array([1, 1j])
    # Sums over path[i : j + 1], for every i and j.
    count, first, norms, squares = (
        np.cumsum(terms) - (np.cumsum(terms) - terms)[:, None]
        for terms in (np.ones(len(z)), z, abs(z) ** 2, z**2)
    )
    count = np.maximum(count, 1)
    errors = (norms - abs(first) ** 2 / count - abs(squares - first**2 / count)) / 2
    costs, cuts = np.zeros(len(z)), [[0]]
    for stop in range(1, len(z)):
        totals = costs[:stop] + errors[:stop, stop] + STROKE_COST
        start = int(totals.round(6).argmin())  # Rounded, so that every processor breaks ties alike.
        costs[stop] = totals[start]
        cuts.append([*cuts[start], stop])
    return [path[start : stop + 1] for start, stop in pairwise(cuts[-1])]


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


def branch_labels(branch: Points) -> Iterator[str]:
    """A label for each stroke. Segments of one label are one stroke, unless the pen turns back."""
    last, heading = "", np.zeros(2, np.int32)
    for segment in straight_segments(branch):
        if len(segment) >= MIN_LENGTH:
            name, direction = label(segment), segment[-1] - segment[0]
            if name != last or direction @ heading < 0:
                yield name
            last, heading = name, direction


def stroke_string(ink: Ink, thin: Callable[[Ink], Ink] = skeleton) -> str:
    """The labels of a character's strokes, each once, in clockwise order."""
    return "".join(name for branch in branches(thin(ink)) for name in branch_labels(branch))
