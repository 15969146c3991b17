"""Cut a line out of its page by its outline, and straighten it along its baseline."""

import cv2
import numpy as np

from cursive.document import Grey
from cursive.importing.parsing import Points

MARGIN = 0.04  # of the line's thickness, kept round the outline, which often shaves the letters
PAPER_QUANTILE = 0.6  # of the greys inside the outline
BEND_DEGREE = 3  # of the polynomial that smooths a baseline drawn by hand
SHORT_BASELINE = 4.0  # thicknesses; the slope of a shorter one says more of the hand that drew it
MIN_SIDE = 3  # pixels


def cut_line(page: Grey, outline: Points, baseline: Points, angle: float = 0.0) -> Grey | None:
    """The upright line on plain paper, or None if the outline holds nothing of the page.

    A line without a baseline is taken to be turned by `angle` degrees anticlockwise.
    """
    corner = page.shape[::-1]
    outline, baseline = np.clip(outline, 0, corner), np.clip(baseline, 0, corner)
    if len(outline) < 3:
        return None
    left, top, width, height = cv2.boundingRect(outline.astype(np.int32))
    thickness = cv2.contourArea(outline.astype(np.float32)) / np.hypot(width, height)
    if min(thickness, width, height) < MIN_SIDE:
        return None
    margin = int(np.ceil(MARGIN * thickness))
    left, top = max(left - margin, 0), max(top - margin, 0)
    patch = page[top : top + height + 2 * margin, left : left + width + 2 * margin]
    outline, baseline = outline - (left, top), baseline - (left, top)

    inside = np.zeros_like(patch)
    cv2.fillPoly(inside, [outline.round().astype(np.int32)], 1)
    cv2.polylines(inside, [outline.round().astype(np.int32)], True, 1, 2 * margin)
    paper = int(np.quantile(patch[inside > 0], PAPER_QUANTILE))
    axes = _axes(outline, baseline, angle, thickness)
    bent = len(baseline) > 2 and np.ptp(baseline @ axes[0]) > SHORT_BASELINE * thickness
    masked = np.where(inside, patch, np.uint8(paper))
    return _straighten(masked, inside, paper, axes, baseline if bent else None)


def _axes(outline: Points, baseline: Points, angle: float, thickness: float) -> Points:
    """The unit vectors along the upright line and down it."""
    run = baseline[-1] - baseline[0] if len(baseline) > 1 else np.zeros(2)
    if np.hypot(*run) < thickness:
        run = np.array([np.cos(np.radians(angle)), -np.sin(np.radians(angle))])
        baseline = baseline[:0]
    x, y = run / np.hypot(*run)
    axes = np.array([[x, y], [-y, x]])
    # A baseline should run from left to right, but some follow the reading. Letters stand on it.
    if len(baseline) and x < abs(y):
        moments = cv2.moments(outline.astype(np.float32))
        centre = np.array([moments["m10"], moments["m01"]]) / moments["m00"]
        if (centre - baseline.mean(axis=0)) @ axes[1] > 0:
            return -axes
    return axes


def _straighten(
    patch: Grey, inside: Grey, paper: int, axes: Points, baseline: Points | None
) -> Grey | None:
    along, down = axes @ np.array(np.nonzero(inside)[::-1], float)
    columns = np.arange(np.floor(along.min()), along.max() + 1)
    bend = np.zeros_like(columns)
    if baseline is not None:
        xs, ys = axes @ baseline[np.argsort(baseline @ axes[0])].T
        curve = np.polynomial.Polynomial.fit(columns, np.interp(columns, xs, ys), BEND_DEGREE)
        bend = curve(columns)
    down -= np.interp(along, columns, bend)
    rows = np.arange(np.floor(down.min()), down.max() + 1)[:, None] + bend
    if max(*rows.shape, *patch.shape) >= np.iinfo(np.int16).max:  # The most that OpenCV maps.
        return None
    x, y = (np.float32(columns * axes[0, i] + rows * axes[1, i]) for i in (0, 1))
    strip = cv2.remap(patch, x, y, cv2.INTER_CUBIC, borderValue=(paper,))  # type: ignore[call-overload]
    return np.asarray(strip, np.uint8)
