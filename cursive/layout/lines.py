"""Trace the lines of one column as the ridges of its blurred ink.

Blank rows fail once lines touch, slope or have vowel marks between them. Blurred far along the
line and little across it, each line is still a ridge, whatever lies between.
"""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from cursive.layout.components import Components, Floats, Ints, typical
from hamnet.aliases import former_keywords

# In the page's text sizes.
CELL_HEIGHT = 0.125
CELL_WIDTH = 1.0
BLUR_ACROSS = 0.28
BLUR_ALONG = 3.0
FLANK = 1.0
LOWEST_LINE = 0.45  # a row with no taller component is dots or vowel marks

# In the text sizes of the stronger line.
SAME_LINE = 0.65  # ridges this near in height are parts of one line
VOWEL_SHADOW = 1.7  # a row this near with nothing as tall as a letter is marks
SHADOW = 1.4  # a weak ridge this near to a line is its marks or superscripts
NEAREST_LINE = 0.95  # unless it has several components as tall as letters, and is this far off
LETTER_HEIGHT = 0.55
SHADOW_INK = 0.45  # of the line's ink over the same stretch

FAINT_CREST = 0.4  # of the highest density within a flank
FEW_BODIES = 4  # too few for a median: the tallest gives the size


@dataclass(frozen=True, eq=False)
class Ridge:
    """A line of text: its letters' components, and its spine through the points (x, y)."""

    bodies: Ints
    x: Floats
    y: Floats
    left: int
    right: int
    size: float

    def y_at(self, x: Floats | Ints) -> Floats:
        return np.asarray(np.interp(x, self.x, self.y))

    @property
    def level(self) -> float:
        return float(self.y[len(self.y) // 2])


@former_keywords(pieces="components")
def trace_lines(components: Components, bodies: Ints, size: float) -> list[Ridge]:
    """The lines that the components `bodies` form, from top to bottom."""
    if len(bodies) == 0:
        return []
    lines: list[Ridge] = []
    fragments = _fragments(components, bodies, size)
    for fragment in sorted(fragments, key=lambda ridge: -components.area[ridge.bodies].sum()):
        near = [line for line in lines if _may_meet(line, fragment)]
        host = min(near, key=lambda line: _distance(line, fragment), default=None)
        if host is not None and _distance(host, fragment) < SAME_LINE * _scale(host, fragment):
            lines[lines.index(host)] = _join(host, fragment)
        elif _is_text(components, fragment, size) and not any(
            _overshadows(components, line, fragment) for line in near
        ):
            lines.append(fragment)
    return sorted(lines, key=lambda line: line.level)


def _fragments(components: Components, bodies: Ints, size: float) -> list[Ridge]:
    """The unbroken stretches of ridge, each with the bodies that lie nearest to it."""
    cell_width, cell_height = CELL_WIDTH * size, max(1, round(CELL_HEIGHT * size))
    density = _density(components, bodies, cell_width, cell_height)
    blur = (BLUR_ALONG / CELL_WIDTH, BLUR_ACROSS * size / cell_height)
    density = cv2.GaussianBlur(density, (0, 0), blur[0], None, blur[1], cv2.BORDER_CONSTANT)
    padded = np.pad(density, ((1, 1), (0, 0)))
    crest = (density > padded[:-2]) & (density >= padded[2:])
    # A faint crest on the flank of a strong one could lead from one line over to the next.
    flank = np.ones((2 * round(FLANK * size / cell_height) + 1, 1), np.uint8)
    crest &= density > FAINT_CREST * cv2.dilate(density, flank)
    _, labels = cv2.connectedComponents(crest.view(np.uint8))
    columns, rows = np.nonzero(crest.T)
    ridge_of_point = labels[rows, columns]

    # Laying the grid's columns end to end turns "nearest in my column" into one binary search.
    stride = 3 * len(density)
    points = columns * stride + rows + 0.5
    wanted = components.x[bodies] // cell_width * stride + components.y[bodies] / cell_height
    ridge_of_body = ridge_of_point[np.searchsorted((points[1:] + points[:-1]) / 2, wanted)]

    fragments = []
    page_weight = _weight(components, bodies)
    for ridge in np.unique(ridge_of_body):
        own, on = bodies[ridge_of_body == ridge], ridge_of_point == ridge
        left, right = int(components.left[own].min()), int(components.right[own].max())
        x = np.linspace(left, right, 2 + int((right - left) / cell_width))
        y = np.interp(x, (columns[on] + 0.5) * cell_width, (rows[on] + 0.5) * cell_height)
        own_size = typical(components.height[own], components.area[own])
        if len(own) <= FEW_BODIES:
            own_size = float(components.height[own].max())
        # Letters that touch the next line are tall too, but only larger type has thicker strokes.
        own_size = min(own_size, size * max(1, 1.35 * _weight(components, own) / page_weight))
        fragments.append(Ridge(own, x, y, left, right, max(own_size, 0.7 * size)))
    return fragments


def _weight(components: Components, bodies: Ints) -> float:
    """Roughly the thickness of the strokes: their area over their length."""
    return float(
        components.area[bodies].sum() / (components.width[bodies] + components.height[bodies]).sum()
    )


def _density(
    components: Components, bodies: Ints, cell_width: float, cell_height: int
) -> np.ndarray:
    member = np.zeros(len(components.area), bool)
    member[bodies] = True
    x, y, component = components.samples
    chosen = member[component]
    height, width = components.labels.shape
    rows, columns = height // cell_height + 1, int(width / cell_width) + 1
    cells = y[chosen] // cell_height * columns + (x[chosen] / cell_width).astype(np.intp)
    # Centres are counted too, since a hairline can fall between the sampled columns.
    centres = components.y[bodies] // cell_height * columns + components.x[bodies] // cell_width
    counts = np.bincount(np.append(cells, centres.astype(np.intp)), minlength=rows * columns)
    return counts.reshape(rows, columns).astype(np.float32)


def _may_meet(line: Ridge, fragment: Ridge) -> bool:
    return abs(line.level - fragment.level) < 4 * line.size


def _distance(line: Ridge, fragment: Ridge) -> float:
    return float(np.abs(line.y_at(fragment.x) - fragment.y).mean())


def _scale(line: Ridge, fragment: Ridge) -> float:
    """Large type owns what lies within it, and a number in the margin, but not small lines."""
    owned = _within(line, fragment) or len(fragment.bodies) <= 2
    return line.size if owned else min(line.size, 1.5 * fragment.size)


def _within(line: Ridge, fragment: Ridge) -> bool:
    """Whether the fragment could be part of the line: a few big blots do not own rows of text."""
    if len(fragment.bodies) > len(line.bodies) + FEW_BODIES:
        return False
    return line.left - line.size < (fragment.left + fragment.right) / 2 < line.right + line.size


def _join(line: Ridge, fragment: Ridge) -> Ridge:
    beyond = (fragment.x < line.left - line.size) | (fragment.x > line.right + line.size)
    x, y = np.append(line.x, fragment.x[beyond]), np.append(line.y, fragment.y[beyond])
    order = np.argsort(x)
    left, right = min(line.left, fragment.left), max(line.right, fragment.right)
    bodies = np.append(line.bodies, fragment.bodies)
    return Ridge(bodies, x[order], y[order], left, right, line.size)


def _is_text(components: Components, fragment: Ridge, size: float) -> bool:
    tall = fragment.bodies[components.height[fragment.bodies] >= LOWEST_LINE * size]
    return any(map(components.is_letter, tall.tolist()))


def _overshadows(components: Components, line: Ridge, fragment: Ridge) -> bool:
    """Whether the fragment is only the line's marks, superscripts, or the ends of its letters."""
    distance, own = _distance(line, fragment) / line.size, fragment.bodies
    if not _within(line, fragment) or distance > VOWEL_SHADOW:
        return False
    spine = line.y_at(components.x[own])
    letters = (components.height[own] > LETTER_HEIGHT * line.size).sum()
    if letters == 0 or ((components.top[own] < spine) & (components.bottom[own] > spine)).all():
        return True
    if distance > (SHADOW if letters <= FEW_BODIES else NEAREST_LINE):
        return False
    strong, weak = (
        components.area[ridge.bodies].sum() / (ridge.right - ridge.left + 2 * line.size)
        for ridge in (line, fragment)
    )
    return bool(weak < SHADOW_INK * strong or fragment.size < LETTER_HEIGHT * line.size)
