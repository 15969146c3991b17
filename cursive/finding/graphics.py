"""From the network's maps to the boxes of rules, leaders, bullets and pictures."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import cv2
import numpy as np

from cursive.document import Box
from cursive.finding.network import CELL, FINE_CELL
from cursive.finding.paths import LinePath
from cursive.finding.survey import Look
from cursive.stages import Graphics
from cursive.view import Points
from hamnet.layers import Floats

# In the page's usual text size.
SHORTEST_RULE = 1.6
SHORTEST_LEADER = 2.0
SMALLEST_PICTURE = 3.5
WIDEST_BULLET = 1.6
UNDERLINE_DEPTH = 1.0  # the most that an underline lies below the middle of its line
UNDERLINE_OVERHANG = 0.6
SURE_PICTURE = 0.75  # mean probability

ToView = Callable[[Points], Points]


def find_graphics(look: Look, to_view: ToView, size: float) -> Graphics:
    """`to_view` takes points of the page as it was mapped; `size` is its usual text size."""
    maps = look.maps

    def boxes(chances: Floats, cell: int, sure: float = 0.55) -> list[Box]:
        return _boxes(chances, sure, lambda cells: to_view(cells * cell / look.scale))

    level = [b for b in boxes(maps.level_rule, FINE_CELL) if b.width > SHORTEST_RULE * size]
    upright = [b for b in boxes(maps.upright_rule, FINE_CELL) if b.height > SHORTEST_RULE * size]
    pictures = boxes(maps.picture, CELL, SURE_PICTURE)
    return Graphics(
        rules=(*level, *upright),
        leaders=tuple(b for b in boxes(maps.leader, CELL) if b.width > SHORTEST_LEADER * size),
        pictures=tuple(b for b in pictures if min(b.width, b.height) > SMALLEST_PICTURE * size),
        bullets=tuple(boxes(maps.bullet, FINE_CELL)),
    )


def _boxes(chances: Floats, sure: float, to_view: ToView) -> list[Box]:
    """The box round each patch of cells whose mean probability reaches `sure`."""
    likely = chances > 0.4
    if not likely.any():
        return []
    count, labels = cv2.connectedComponents(likely.view(np.uint8))
    rows, columns = np.nonzero(likely)
    order = np.argsort(labels[rows, columns], kind="stable")
    rows, columns = rows[order], columns[order]
    starts = np.searchsorted(labels[rows, columns], np.arange(1, count))
    means = np.add.reduceat(chances[rows, columns], starts) / np.diff([*starts, len(rows)])
    points = to_view(np.column_stack([columns, rows]).astype(np.float64) + 0.5)
    half = np.abs(np.diff(to_view(np.array([[0, 0], [0.5, 0.5]])), axis=0)).mean()
    sides = np.minimum.reduceat(points, starts) - half, np.maximum.reduceat(points, starts) + half
    return list(map(Box._make, np.hstack(sides)[means > sure].round().astype(int).tolist()))


def without_underlines(graphics: Graphics, paths: Sequence[LinePath]) -> Graphics:
    """Leave out the rules that belong to a line of text, and say nothing of the page's layout."""
    lines = np.array([(p.left, p.right, p.middle, p.size) for p in paths])
    left, right, middle, size = lines.reshape(-1, 4).T

    def underlines(rule: Box) -> bool:
        depth = ((rule.top + rule.bottom) / 2 - middle) / size
        overhang = np.maximum(left - rule.left, rule.right - right) / size
        under = (depth > 0) & (depth < UNDERLINE_DEPTH) & (overhang < UNDERLINE_OVERHANG)
        return rule.width > rule.height and bool(under.any())

    return replace(graphics, rules=tuple(rule for rule in graphics.rules if not underlines(rule)))


def without_bullets(paths: Sequence[LinePath], graphics: Graphics) -> list[LinePath]:
    """Leave out the paths that run through a bullet and nothing else."""

    def is_bullet(path: LinePath) -> bool:
        x, y = (path.left + path.right) / 2, path.middle
        return any(b.left < x < b.right and b.top < y < b.bottom for b in graphics.bullets)

    return [p for p in paths if p.right - p.left > WIDEST_BULLET * p.size or not is_bullet(p)]
