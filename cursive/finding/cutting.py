"""Sample a straight strip along each line's path, from the page as it was given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from cursive.document import Grey
from cursive.finding.ownership import BODY, Surroundings, own_ink
from cursive.finding.paths import LinePath
from cursive.finding.pixels import PagePixels
from cursive.finding.pyramid import Pyramid
from cursive.stages import Graphics, LineImage
from cursive.view import PageView, Points

SIZE = 21  # pixels; the text size of every strip
ROWS = 60
OVERSHOOT = 1.0  # text sizes beyond each end of the path, where a stop may have been overlooked
PIECE = 4 * SIZE  # columns of a curved strip that are sampled as if straight
MAX_COLUMNS = 30_000
PAPER_CELL = 4  # pixels of a strip
DIMMEST_PAPER = 40  # grey levels; dividing by less would make ink of noise
_PAPER_WINDOW = np.ones((5, 5), np.uint8)  # cells; anything dark and wider is not a stroke
_INNER_WINDOW = np.ones((7, 7), np.uint8)  # a cell more each way, so that an edge is not ink


class Band(NamedTuple):
    """Where a strip lies in the view: `tops` are its top edge at the evenly spaced `xs`."""

    xs: Points
    tops: Points
    scale: float
    columns: int

    @staticmethod
    def along(path: LinePath, curved: bool) -> Band:
        left = path.left - OVERSHOOT * path.size
        length = path.right - path.left + 2 * OVERSHOOT * path.size
        scale = max(path.size / SIZE, length / MAX_COLUMNS)
        pieces = math.ceil(length / scale / PIECE) if curved or len(path.points) > 2 else 1
        width = PAPER_CELL * math.ceil(length / scale / pieces / PAPER_CELL)
        xs = left + np.arange(pieces + 1) * (width * scale)
        return Band(xs, path.rows_beyond(xs) - scale * ROWS / 2, scale, pieces * width)

    @property
    def bottom(self) -> float:
        return float(self.tops.max()) + ROWS * self.scale

    def corners(self) -> Points:
        """The centres of the strip's pixels at each of `xs`, in its first row and past its last."""
        corners = np.empty((2, len(self.xs), 2))
        corners[..., 0], corners[..., 1] = self.xs, self.tops
        corners[1, :, 1] += ROWS * self.scale
        return corners + self.scale / 2

    def holding(self, boxes: Points, reach: float) -> Points:
        """The boxes that come within `reach` pixels of the strip, in its pixels."""
        if not len(boxes):
            return boxes
        middles = (boxes[:, 0].clip(self.xs[0]) + boxes[:, 2].clip(None, self.xs[-1])) / 2
        moved = boxes - self.xs[0]
        moved[:, 1::2] = boxes[:, 1::2] - np.interp(middles, self.xs, self.tops)[:, None]
        moved /= self.scale
        left, top, right, bottom = moved.T
        near = (np.minimum(right, bottom) > -reach) & (left < self.columns + reach)
        return moved[near & (top < ROWS + reach)]


def cut_lines(
    page: PagePixels, view: PageView, paths: Sequence[LinePath], graphics: Graphics
) -> tuple[LineImage, ...]:
    """Each line dark on white, level, SIZE pixels tall, and without the ink of other things."""
    lines = [(p.left, p.middle - BODY * p.size, p.right, p.middle + BODY * p.size) for p in paths]
    bodies = np.array([*lines, *graphics.leaders, *graphics.bullets], float).reshape(-1, 4)
    rules = np.array(graphics.rules, float).reshape(-1, 4)
    others = ~np.eye(len(paths), len(bodies), dtype=bool)
    return tuple(_cut(page, view, p, bodies[others[i]], rules) for i, p in enumerate(paths))


def _cut(
    page: PagePixels, view: PageView, path: LinePath, bodies: Points, rules: Points
) -> LineImage:
    band = Band.along(path, curved=bool(view.sag))
    corners = view.to_page(band.corners())
    strip = _sample(page.grey, corners, band)
    dark, brightest = _darkness(~strip if path.light else strip), None
    if not path.light and page.has_colour:
        box = view.on_page(np.r_[band.xs[0], band.tops.min(), band.xs[-1], band.bottom])[0]
        if (channel := page.brightest(box)) is not None:
            brightest = _darkness(_sample(channel, corners - box[:2], band))
    left = float(band.xs[0])
    ends = (path.left - left) / band.scale, (path.right - left) / band.scale
    around = Surroundings(
        ends, path.size / band.scale, band.holding(bodies, 1.5 * SIZE), band.holding(rules, 2)
    )
    ink, weight = own_ink(dark, brightest, around)
    return LineImage(~ink, left, band.tops, band.scale, path.size, weight, path.score)


def _sample(pyramid: Pyramid, corners: Points, band: Band) -> Grey:
    """The strip, as a row of affine pieces."""
    level, reduction = pyramid.level_for(1 / band.scale)
    flags = (cv2.INTER_CUBIC if band.scale < 0.8 else cv2.INTER_LINEAR) | cv2.WARP_INVERSE_MAP
    width = band.columns // (len(band.xs) - 1)
    upper, lower = (corners / reduction - 0.5).tolist()  # OpenCV counts from a pixel's centre.
    pieces = []
    for (start, stop), below in zip(pairwise(upper), lower, strict=False):
        rows = zip(start, stop, below, strict=True)
        matrix = np.array([((b - a) / width, (c - a) / ROWS, a) for a, b, c in rows])
        pieces.append(
            cv2.warpAffine(level, matrix, (width, ROWS), None, flags, cv2.BORDER_REPLICATE)
        )
    return np.asarray(cv2.hconcat(pieces) if len(pieces) > 1 else pieces[0], np.uint8)


def _darkness(strip: Grey) -> Grey:
    """255 (paper - pixel) / paper, where paper is the strip with its strokes closed over."""
    cells = np.maximum(strip[::PAPER_CELL, ::PAPER_CELL], strip[2::PAPER_CELL, 2::PAPER_CELL])
    paper = cv2.erode(cv2.dilate(cells, _PAPER_WINDOW), _INNER_WINDOW)
    if paper.min() == 255:
        return ~strip
    paper = cv2.resize(paper, strip.shape[::-1])
    below = cv2.subtract(paper, strip)
    return np.asarray(cv2.divide(below, np.maximum(paper, DIMMEST_PAPER), scale=255), np.uint8)
