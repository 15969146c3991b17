"""Sample a straight strip along a line's path, from the page as it was given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from PIL import Image

from cursive.document import Box, Grey
from cursive.finding.ownership import Surroundings, own_ink
from cursive.finding.paths import LinePath
from cursive.finding.pyramid import Pyramid
from cursive.stages import Graphics, LineImage
from cursive.view import PageView, Points

SIZE = 24  # pixels; the text size of every strip
ROWS = 68
OVERSHOOT = 1.0  # text sizes beyond each end of the path, where a stop may have been overlooked
MAX_COLUMNS = 30_000
PAPER_CELL = 4  # pixels of a strip
PAPER_WINDOW = 5  # cells; anything dark and wider than this is not a stroke
DIMMEST_PAPER = 40  # grey levels; dividing by less would make ink of noise
COLOURFUL = 45  # grey levels by which a colour's chroma differs from the paper's
COLOUR_SAMPLES = 60_000


class PagePixels:
    """A page in grey, and if it has coloured ink, also in the brightest of its three channels.

    A stamp or a highlighter vanishes in the brightest channel, and black print does not.
    """

    def __init__(self, image: Image.Image) -> None:
        self._image = image
        self.grey = Pyramid(np.asarray(image if image.mode == "L" else image.convert("L")))

    @cached_property
    def brightest(self) -> Pyramid | None:
        image = self._image
        if image.mode != "RGB":
            return None
        step = max(1, math.sqrt(image.width * image.height / COLOUR_SAMPLES))
        size = (math.ceil(image.width / step), math.ceil(image.height / step))
        red, green, blue = map(np.asarray, image.resize(size, Image.Resampling.NEAREST).split())
        chroma = cv2.subtract(
            cv2.max(cv2.max(red, green), blue), cv2.min(cv2.min(red, green), blue)
        )
        if np.count_nonzero(chroma > np.median(chroma) + COLOURFUL) < 10:
            return None
        red, green, blue = map(np.asarray, image.split())
        return Pyramid(np.asarray(cv2.max(cv2.max(red, green), blue), np.uint8))


@dataclass(frozen=True, eq=False)
class Cutter:
    """Cuts the lines of one page. `paths` and `graphics` are in `view`."""

    page: PagePixels
    view: PageView
    paths: Sequence[LinePath]
    graphics: Graphics

    def cut_line(self, path: LinePath) -> LineImage:
        """The line dark on white, level, SIZE pixels tall, and without the ink of other things."""
        left = path.left - OVERSHOOT * path.size
        length = path.right - path.left + 2 * OVERSHOOT * path.size
        scale = max(path.size / SIZE, length / MAX_COLUMNS)
        columns = PAPER_CELL * math.ceil(length / scale / PAPER_CELL)
        knots = np.linspace(left, left + columns * scale, len(path.points))
        tops = _extended(path, knots) - scale * ROWS / 2

        def darkness(pyramid: Pyramid) -> Grey:
            strip = self._sample(pyramid, knots, tops, scale, columns)
            return _darkness(~strip if path.light else strip)

        def in_strip(boxes: Points) -> Points:
            rows = np.interp(boxes[:, ::2].clip(knots[0], knots[-1]).mean(axis=1), knots, tops)
            return (boxes - np.column_stack([np.full(len(rows), left), rows] * 2)) / scale

        brightest = None if path.light else self.page.brightest
        near = self._near(path)
        surroundings = Surroundings(
            ((path.left - left) / scale, (path.right - left) / scale),
            path.size / scale,
            in_strip(near),
            in_strip(self._rules),
        )
        dark = darkness(self.page.grey)
        ink, weight = own_ink(dark, darkness(brightest) if brightest else None, surroundings)
        return LineImage(~ink, left, tops, scale, path.size, weight)

    def _sample(
        self, pyramid: Pyramid, knots: Points, tops: Points, scale: float, columns: int
    ) -> Grey:
        level, reduction = pyramid.level_for(1 / scale)
        quality = cv2.INTER_CUBIC if scale < 0.8 else cv2.INTER_LINEAR
        straight = len(knots) == 2 and not self.view.sag
        # Between its knots the path is straight, so the strip is a row of affine pieces.
        pieces = 1 if straight else math.ceil(columns / (4 * SIZE))
        edges = np.linspace(0, columns, pieces + 1).round().astype(int)
        xs = knots[0] + (edges + 0.5) * scale
        top = np.column_stack([xs, np.interp(xs, knots, tops) + scale / 2])
        # OpenCV counts from the centre of a pixel.
        upper, lower = (
            self.view.to_page(np.stack([top, np.add(top, (0, ROWS * scale))])) / reduction - 0.5
        )
        parts = []
        for i, width in enumerate(np.diff(edges).tolist()):
            along, down = (upper[i + 1] - upper[i]) / width, (lower[i] - upper[i]) / ROWS
            parts.append(
                cv2.warpAffine(
                    level,
                    np.column_stack([along, down, upper[i]]),
                    (width, ROWS),
                    flags=quality | cv2.WARP_INVERSE_MAP,
                    borderMode=cv2.BORDER_REPLICATE,
                )
            )
        return np.asarray(np.hstack(parts), np.uint8)

    def _near(self, path: LinePath) -> Points:
        """The bodies of the other lines, leaders and bullets that come close to `path`."""
        middle, reach = path.points[:, 1].mean(), 1.6 * path.size
        left, top, right, bottom = self._bodies.T
        close = (left < path.right + reach) & (right > path.left - reach)
        close &= (top < middle + 2 * reach) & (bottom > middle - 2 * reach)
        close[self._places[path]] = False
        return self._bodies[close]

    @cached_property
    def _places(self) -> dict[LinePath, int]:
        return {path: i for i, path in enumerate(self.paths)}

    @cached_property
    def _bodies(self) -> Points:
        middles = [(path, path.points[:, 1].mean()) for path in self.paths]
        lines = [(p.left, y - p.size / 4, p.right, y + p.size / 4) for p, y in middles]
        return _array([*lines, *self.graphics.leaders, *self.graphics.bullets])

    @cached_property
    def _rules(self) -> Points:
        return _array(self.graphics.rules)


def _array(boxes: Sequence[Box | tuple[float, ...]]) -> Points:
    return np.array(boxes, np.float64).reshape(-1, 4)


def _extended(path: LinePath, columns: Points) -> Points:
    """The path's rows, going straight on past its ends."""
    inside = columns.clip(path.left, path.right)
    first, last = (np.divide(*(b - a)[::-1]) for a, b in (path.points[:2], path.points[-2:]))
    return path.rows_at(inside) + np.where(columns < inside, first, last) * (columns - inside)


def _darkness(strip: Grey) -> Grey:
    """255 (paper - pixel) / paper, where paper is the strip with its strokes closed over."""
    cells = cv2.dilate(strip, np.ones((2, 2), np.uint8))[1::PAPER_CELL, 1::PAPER_CELL]
    paper = cv2.morphologyEx(cells, cv2.MORPH_CLOSE, np.ones((PAPER_WINDOW,) * 2, np.uint8))
    if paper.min() == 255:
        return ~strip
    paper = cv2.resize(cv2.erode(paper, np.ones((3, 3), np.uint8)), strip.shape[::-1])
    below = cv2.subtract(paper, strip)
    return np.asarray(cv2.divide(below, cv2.max(paper, DIMMEST_PAPER), scale=255), np.uint8)
