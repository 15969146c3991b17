"""Hausdorff distances between the ink of bitmaps, read off their distance transforms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.compiled import kernel
from hamnet.patterns import Bits, Floats, as_bits

VARIANTS = ("classic", "modified", "partial")
FRACTION = 0.9
"""The share of the points that the partial distance must match, by default."""


def hausdorff(
    a: ArrayLike,
    b: ArrayLike,
    variant: str = "classic",
    *,
    directed: bool = False,
    fraction: float = FRACTION,
) -> float:
    """The Hausdorff distance, in pixels, between the ink of two bitmaps.

        h(A, B) = max(d(A, B), d(B, A))        d(A, B) = max over x in A of min |x - y|, y in B

    With `directed` the result is d(A, B). The "modified" variant takes the mean over x for the
    maximum, and "partial" the least distance within which `fraction` of A's points lie. Bitmaps
    of different sizes share their top left corner. Both must hold ink.

    >>> hausdorff([[1, 0, 0, 0]], [[1, 0, 0, 1]]), hausdorff([[1]], [[1, 0, 0, 1]], "modified")
    (3.0, 1.5)
    """
    x, y = as_bits(a, ndim=2), as_bits(b, ndim=2)
    both = np.zeros((2, *np.maximum(x.shape, y.shape)), np.bool_)
    both[0, : x.shape[0], : x.shape[1]], both[1, : y.shape[0], : y.shape[1]] = x, y
    if variant not in VARIANTS:
        raise ValueError(f"There is no variant {variant!r}. Choose from {', '.join(VARIANTS)}.")
    if not 0 < fraction <= 1:
        raise ValueError(f"The fraction must be above 0 and at most 1; got {fraction}.")
    _require_ink(both)
    found = []
    for points, other in [both] if directed else [both, both[::-1]]:
        gaps = np.sort(distance_transform(other)[points])
        rank = len(gaps) if variant == "classic" else _rank(len(gaps), fraction)
        found.append(gaps.mean() if variant == "modified" else gaps[rank - 1])
    return float(max(found))


def distance_transform(bitmap: Bits) -> Floats:
    """The Euclidean distance from every pixel to the nearest ink."""
    from scipy.ndimage import distance_transform_edt

    return np.asarray(distance_transform_edt(~bitmap))


class Shapes(NamedTuple):
    """Bitmaps of one size, prepared for many comparisons.

    Shape i has ink at the flat indices `points[starts[i] : starts[i + 1]]`. Column i of `fields`
    is its distance transform, so that one point meets all shapes in one run of memory.
    """

    starts: NDArray[np.int64]
    points: NDArray[np.int64]
    fields: NDArray[np.float32]


def shapes_of(bitmaps: Bits) -> Shapes:
    """Prepare (n, height, width) bitmaps that all hold ink."""
    _require_ink(bitmaps)
    flat = bitmaps.reshape(len(bitmaps), -1)
    fields = np.empty(flat.shape[::-1], np.float32)
    for place, bitmap in enumerate(bitmaps):
        fields[:, place] = distance_transform(bitmap).ravel()
    return Shapes(np.append(0, flat.sum(axis=1).cumsum()), np.nonzero(flat)[1].copy(), fields)


def hausdorff_distances(
    x: Shapes, y: Shapes, variant: str = "classic", fraction: float = FRACTION
) -> NDArray[np.float32]:
    """(n, m): the symmetric distance between all of n shapes and m shapes of the same size."""
    if len(x.fields) != len(y.fields):
        raise ValueError("The two sets of shapes must come from bitmaps of one size.")

    def directed(a: Shapes, b: Shapes) -> NDArray[np.float32]:
        if variant != "partial":
            return _pooled(a.starts, a.points, b.fields, VARIANTS.index(variant) == 1)
        kept = [len(run) - _rank(len(run), fraction) for run in np.split(a.points, a.starts[1:-1])]
        return _ranked(a.starts, a.points, b.fields, np.array(kept))

    return np.maximum(directed(x, y), directed(y, x).T)


@kernel
def _pooled(
    starts: NDArray[np.int64], points: NDArray[np.int64], fields: NDArray[np.float32], mean: bool
) -> NDArray[np.float32]:
    """The mean or the maximum of every field over the points of every shape."""
    found = np.zeros((len(starts) - 1, fields.shape[1]), np.float32)
    for i, row in enumerate(found):
        for point in points[starts[i] : starts[i + 1]]:
            gaps = fields[point]
            for j in range(len(row)):
                row[j] = row[j] + gaps[j] if mean else max(row[j], gaps[j])
        if mean:
            row /= starts[i + 1] - starts[i]
    return found


@kernel
def _ranked(
    starts: NDArray[np.int64],
    points: NDArray[np.int64],
    fields: NDArray[np.float32],
    outliers: NDArray[np.int64],
) -> NDArray[np.float32]:
    """The maximum of every field over the points of shape i, less its `outliers[i]` farthest."""
    found = np.empty((len(starts) - 1, fields.shape[1]), np.float32)
    for i in range(len(found)):
        # Each distance sinks through the largest so far, without a branch, so that it vectorises.
        largest = np.zeros((outliers[i] + 1, fields.shape[1]), np.float32)
        for point in points[starts[i] : starts[i + 1]]:
            gaps = fields[point].copy()
            for held in largest:
                for j in range(len(gaps)):
                    held[j], gaps[j] = max(held[j], gaps[j]), min(held[j], gaps[j])
        found[i] = largest[-1]
    return found


def _rank(count: int, fraction: float) -> int:
    """⌈fraction × count⌉, proof against products such as 0.07 × 100 = 7.000000000000001."""
    return max(1, int(np.ceil(round(fraction * count, 9))))


def _require_ink(bitmaps: Bits) -> None:
    if not bitmaps.any(axis=(1, 2)).all():
        raise ValueError("The Hausdorff distance is not defined for a bitmap without ink.")
