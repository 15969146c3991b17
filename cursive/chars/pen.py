"""From the points that a pen or a mouse reports to a bitmap."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cursive.document import Ink
from cursive.errors import InputError

MAX_SIDE = 512
"""Pixels. A larger drawing is shrunk to this before its points are joined."""


def interpolate(points: NDArray[np.int64]) -> NDArray[np.int64]:
    """Join recorded points by 8-connected straight lines, however fast the pen moved.

    >>> interpolate(np.array([[0, 0], [3, 1]])).tolist()
    [[0, 0], [1, 0], [2, 1], [3, 1]]
    """
    lines = (np.linspace(a, b, np.abs(b - a).max() + 1)[1:] for a, b in pairwise(points))
    return np.concatenate([points[:1], *lines]).round().astype(np.int64)


def draw(strokes: Iterable[ArrayLike]) -> Ink:
    """The bitmap, one pixel thick, of strokes that each list (x, y) pixels with y downwards."""
    advice = "A drawing is a list of strokes, and a stroke a list of (x, y) points."
    try:
        paths = [path for stroke in strokes if (path := np.asarray(stroke, np.float64)).size]
    except (TypeError, ValueError) as error:
        raise InputError(advice) from error
    if not paths:
        raise InputError("The drawing is empty. Draw a character first.")
    if not all(p.ndim == 2 and p.shape[1] == 2 and (np.abs(p) < 2**31).all() for p in paths):
        raise InputError(advice)
    everything = np.concatenate(paths)
    zoom = MAX_SIDE / max(MAX_SIDE, np.ptp(everything, axis=0).max())
    placed = (((path - everything.min(axis=0)) * zoom).round().astype(np.int64) for path in paths)
    columns, rows = np.concatenate([interpolate(path) for path in placed]).T
    ink = np.zeros((rows.max() + 1, columns.max() + 1), np.bool_)
    ink[rows, columns] = True
    return ink
