"""Find how the text lies on the page, turn it upright, and map boxes back."""

from __future__ import annotations

from dataclasses import replace

import cv2
import numpy as np

from cursive.document import Box, Grey, Line
from cursive.layout.components import Components, Floats
from cursive.placing import boxes_of, with_boxes
from cursive.view import PageView
from hamnet.aliases import former_keywords

MAX_SKEW = 12  # degrees
SAMPLE_POINTS = 5000
STRIP_WIDTH = 20.0  # text sizes; short enough that the lines of two columns are not matched up
BIN_HEIGHT = 0.2  # text sizes
SHORTEST_EVIDENCE = 6.0  # text sizes; a word or two cannot show a skew
LEAST_SKEW = 0.2  # degrees; less is not worth blurring the page for
LEAST_GAIN = 1.04  # in sharpness over the page as it lies
SIDEWAYS_GAIN = 1.2  # in sharpness over the best upright angle


@former_keywords(pieces="components")
def find_angles(components: Components) -> tuple[float, float]:
    """The anticlockwise angles near 0 and 90 degrees with the sharpest rows, the likelier first.

    Ink cannot tell an angle from the one half a turn away; the reader settles that.
    """
    size = components.text_size()
    longer = np.maximum(components.width, components.height)
    letters = (longer > 0.4 * size) & (longer < 6 * size)
    x, y, component = components.samples
    chosen = np.flatnonzero(letters[component])
    if len(chosen) == 0:
        return 0.0, 90.0
    random = np.random.default_rng(0)
    chosen = chosen[random.integers(len(chosen), size=SAMPLE_POINTS)]
    # Without jitter the pixel grid itself would be the sharpest pattern, at exactly 0 degrees.
    across = (x[chosen] + 2 * random.random(SAMPLE_POINTS)) / size
    down = (y[chosen] + random.random(SAMPLE_POINTS)) / size
    upright, upright_sharpness = _best_skew(across, down)
    sideways, sideways_sharpness = _best_skew(-down, across)
    if sideways_sharpness > SIDEWAYS_GAIN * upright_sharpness and np.ptp(down) > SHORTEST_EVIDENCE:
        return 90 + sideways, upright
    return upright, 90 + sideways


def _best_skew(x: Floats, y: Floats) -> tuple[float, float]:
    coarse = np.arange(-MAX_SKEW, MAX_SKEW + 1.0)
    scores = sharpness(x[::2], y[::2], coarse)
    fine = coarse[scores.argmax()] + np.linspace(-0.9, 0.9, 7)
    *near, level = sharpness(x, y, np.append(fine, 0.0))
    curve, slope, _ = np.polyfit(fine, near, 2)
    peak = -slope / (2 * curve) if curve < 0 else fine[np.argmax(near)]
    skew = round(float(np.clip(peak, fine[0], fine[-1])), 2)
    if abs(skew) < LEAST_SKEW or max(near) < LEAST_GAIN * level or np.ptp(x) < SHORTEST_EVIDENCE:
        return 0.0, level
    return skew, max(near)


def sharpness(x: Floats, y: Floats, angles: Floats) -> Floats:
    """For each angle, the sum over vertical strips of (p[i] - p[i + 3])^2.

    p is the strip's histogram of y + x tan(angle); x and y are in text sizes.
    """
    x = x - x.min()
    strips = max(1, round(x.max() / STRIP_WIDTH))
    strip = (x * (strips / (x.max() + 1))).astype(np.intp)
    rows = (y + np.tan(np.radians(angles))[:, None] * x) / BIN_HEIGHT
    bins = (rows - (rows.min() - 4)).astype(np.intp)
    length = int(bins.max()) + 5
    bins += (np.arange(len(angles))[:, None] * strips + strip) * length
    counts = np.bincount(bins.ravel(), minlength=len(angles) * strips * length)
    profiles = counts.reshape(len(angles), -1).astype(np.float64)
    profiles = profiles[:, 1:] + profiles[:, :-1]
    return np.asarray(np.square(profiles[:, 3:] - profiles[:, :-3]).sum(axis=1))


class Frame(PageView):
    """A view that is only turned, so that parts of it can be cut out in one step."""

    @staticmethod
    def of(page: Grey, angle: float = 0.0) -> Frame:
        return Frame(page.shape[1], page.shape[0], angle)

    def cut(self, page: Grey, box: Box, factor: int = 1) -> Grey:
        """The part `box` of the view. Both `page` and `box` are reduced `factor` times."""
        inside = min(box) >= 0 and box.right <= page.shape[1] and box.bottom <= page.shape[0]
        if self.angle == 0 and inside:
            return page[box.top : box.bottom, box.left : box.right]
        # OpenCV counts from the centre of a pixel, and boxes from its corner.
        corner = (np.array([box.left, box.top]) + 0.5) * factor
        matrix = np.column_stack([self._rotation, self.to_page(corner) / factor - 0.5])
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        view = cv2.warpAffine(page, matrix, (box.width, box.height), flags=flags, borderValue=255)
        return np.asarray(view, np.uint8)

    def place(self, line: Line, cut: Box, block: int) -> Line:
        """Move a line, read from the part `cut` of the view, into the page's own pixels."""
        placed = with_boxes(line, self.on_page(np.array(boxes_of(line)) + cut[:2] * 2))
        return replace(placed, block=block)
