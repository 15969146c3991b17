"""From the network's maps to the path of each line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, zip_longest

import cv2
import numpy as np
from numpy.polynomial import legendre

from cursive.finding.network import CELL, FINE_CELL
from cursive.finding.survey import AIM, LARGEST, Look
from cursive.view import Points

SPREADS_A_SIZE = 4.0
"""A line's text size in the reader's spreads. It comes to about the height of an alef or an l."""

ON_LINE = 0.3  # the probability down to which a centre is followed
RIDGE = 0.7  # of the highest centre just above or below; this parts lines that nearly touch
LEAST_SIZE = 3.2  # of the network's pixels
INSIDE = 0.7  # text sizes from the middle of a line
KNOT_STEP = 1.5  # text sizes
WOBBLE = 0.07  # text sizes that a path may stray from a simpler curve, as a root mean square
SIZES_A_BEND = 6  # a path needs this length for each degree of its polynomial
MOST_BENDS = 5


@dataclass(frozen=True, eq=False)
class LinePath:
    """The middle of a line, from its left end to its right, and the size of its text.

    `light` text stands on a dark ground. `score` is the network's confidence, from 0 to 1.
    """

    points: Points
    size: float
    light: bool = False
    score: float = 1.0

    @property
    def left(self) -> float:
        return float(self.points[0, 0])

    @property
    def right(self) -> float:
        return float(self.points[-1, 0])

    @cached_property
    def middle(self) -> float:
        return float(self.points[:, 1].sum()) / len(self.points)

    def rows_at(self, columns: Points) -> Points:
        return np.interp(columns, *self.points.T)

    def rows_beyond(self, columns: Points) -> Points:
        """`rows_at`, going straight on past the path's ends."""
        first, second, *_ = points = self.points
        longer = np.vstack([first + 9 * (first - second), points, 10 * points[-1] - 9 * points[-2]])
        return np.interp(columns, *longer.T)


def trace_lines(looks: Sequence[Look]) -> list[LinePath]:
    """Every line, from the closest look in which it is not too large, in the page's scale."""
    found: list[LinePath] = []
    for look, closer in zip_longest(looks, looks[1:]):
        least = max(LARGEST / closer.scale, AIM / look.scale) if closer else 0
        if least * look.scale <= look.maps.size[look.maps.text > 0.5].max(initial=0):
            found += [path for path in _trace(look) if path.size > least]
    return _without_doubles(found)


def _without_doubles(paths: list[LinePath]) -> list[LinePath]:
    """Leave out each path that runs inside the letters of a longer one."""
    paths = sorted(paths, key=lambda path: path.left - path.right)
    x, y = np.reshape([((p.left + p.right) / 2, p.middle) for p in paths], (-1, 2)).T
    kept = np.ones(len(paths), bool)
    for i, path in enumerate(paths):
        inside = np.abs(y - path.rows_at(x)) < INSIDE * path.size
        inside &= (path.left < x) & (x < path.right)
        kept[i + 1 :] &= ~(inside[i + 1 :] & kept[i])
    return sorted(compress(paths, kept), key=lambda path: path.points[0, 1])


def _trace(look: Look) -> list[LinePath]:
    maps = look.maps
    crest = cv2.dilate(maps.centre, np.ones((3, 1), np.uint8))
    on_line = maps.centre > np.maximum(ON_LINE, RIDGE * crest)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(on_line.view(np.uint8))
    rows, columns = np.nonzero(on_line)
    owners, weights = labels[rows, columns], maps.centre[rows, columns].astype(np.float64)
    coarse = rows * FINE_CELL // CELL, columns * FINE_CELL // CELL
    totals = np.bincount(owners, weights, count) + 1e-9
    scores, sizes, lights = (
        np.bincount(owners, weights * values, count) / totals
        for values in (crest[rows, columns], maps.size[coarse], maps.light[coarse])
    )

    # Each line is cut into steps, and each step's centre of mass is a knot of its path.
    lefts, widths = stats[:, cv2.CC_STAT_LEFT], stats[:, cv2.CC_STAT_WIDTH]
    steps = np.clip(np.round(widths * FINE_CELL / (KNOT_STEP * sizes + 1)), 1, widths).astype(int)
    firsts = np.cumsum(steps) - steps
    knot_of = firsts[owners] + (columns - lefts[owners]) * steps[owners] // widths[owners]
    mass, xs, ys = (
        np.bincount(knot_of, weights * values, steps.sum())
        for values in (1, columns + 0.5, rows + 0.5)
    )
    knots = np.column_stack([xs, ys]) / (mass[:, None] + 1e-9)

    paths = []
    for i in np.flatnonzero(sizes > LEAST_SIZE):
        own = knots[firsts[i] : firsts[i] + steps[i]]
        first, last = (lefts[i], own[0, 1]), (lefts[i] + widths[i], own[-1, 1])
        points = np.vstack([first, own, last]) * FINE_CELL / look.scale
        paths.append(LinePath(points, sizes[i] / look.scale, lights[i] > 0.5, scores[i]))
    return paths


def smoothed(path: LinePath) -> LinePath:
    """The simplest polynomial that keeps close to the path: a level line, if that will do."""
    length, knots = path.right - path.left, path.points[1:-1]
    most = min(int(length / path.size / SIZES_A_BEND), MOST_BENDS, len(knots) - 1)
    level = knots[:, 1].sum() / len(knots)
    drops = knots[:, 1] - level
    if not most or drops @ drops < len(knots) * (WOBBLE * path.size) ** 2:
        return replace(path, points=np.array([[path.left, level], [path.right, level]]))
    powers = legendre.legvander(2 * (knots[:, 0] - path.left) / length - 1, most)
    basis, triangle = np.linalg.qr(powers)
    parts = basis.T @ knots[:, 1]
    left_out = np.cumsum(parts[:0:-1] ** 2) / len(knots)
    terms = 1 + int(np.sum(left_out > (WOBBLE * path.size) ** 2))
    curve = np.linalg.solve(triangle[:terms, :terms], parts[:terms])
    places = np.linspace(0, 1, 2 if terms < 3 else 4 * terms)
    rows = legendre.legval(2 * places - 1, curve)
    return replace(path, points=np.column_stack([path.left + length * places, rows]))
