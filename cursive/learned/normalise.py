"""Bring a line of any size, slope and contrast to the strip that the layers were trained on.

The measure of a line is its upright edges, where ink begins or ends along a row. Unlike the ink
itself they hardly change with boldness, kashidas or underlining. Their mean row is the line's
middle, and their mean distance from it, the spread, is its size.
"""

from dataclasses import dataclass
from typing import NamedTuple, cast

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.document import Grey
from cursive.imaging import otsu_threshold
from hamnet.compiled import kernel
from hamnet.layers import Floats

ROWS = 40
MARGIN = 10  # blank columns at each end of a strip
COLUMN_MULTIPLE = 4  # the layers' stride
MAX_COLUMNS = 20_000
MAX_SLOPE = 0.06  # rows a column, about 3.4°
MIN_CONTRAST = 24  # grey levels between paper and ink
SOLID_INK = 0.2  # the quantile of the dark pixels that counts as black
MIN_SPREAD = 1.2  # pixels; no legible text is smaller


class Pose(NamedTuple):
    """Where a line lies in its image: its middle is the row `middle + slope * column`."""

    middle: float
    slope: float
    spread: float
    left: int
    right: int


@dataclass(frozen=True)
class Strip:
    """`ink` has ROWS rows. `to_image` is the 2x3 map from its (column, row) to the image's."""

    ink: Floats
    to_image: NDArray[np.float64]


def find_ink(image: Grey) -> Grey:
    """How much ink each pixel holds, from 0 on paper of any shade to 255; all 0 if it is blank."""
    image = np.ascontiguousarray(image)
    threshold, paper, black = _levels(image)
    if paper - black < MIN_CONTRAST:
        return np.zeros_like(image)
    if paper < 250:
        image = _even_light(image)
        threshold, paper, black = _levels(image)
    white = paper - 0.2 * (paper - threshold)
    table = np.clip((white - np.arange(256)) / max(white - black, 1), 0, 1) * 255
    return cast(Grey, cv2.LUT(image, table.round().astype(np.uint8)))


def _levels(image: Grey) -> tuple[float, float, float]:
    """Otsu's threshold, and the grey levels of paper and of solid ink."""
    threshold = otsu_threshold(image)
    below = cv2.calcHist([image], [0], None, [256], [0, 256]).ravel().cumsum(dtype=np.float64)
    dark, total = below[threshold], below[-1]
    if not 0 < dark < total:
        return 0.0, 0.0, 0.0
    black, paper = below.searchsorted((SOLID_INK * dark, (dark + total) / 2))
    return float(threshold), float(paper), float(black)


def _even_light(image: Grey) -> Grey:
    """Divide by the paper's shade, which is the brightest level near each column."""
    rows, columns = image.shape
    across = max(1, round(columns * 8 / rows))
    small = cv2.resize(image, (across, 8), interpolation=cv2.INTER_AREA)
    shade = cv2.blur(cv2.dilate(small.max(axis=0, keepdims=True), np.ones((1, 9))), (9, 1))
    shade = cv2.resize(np.maximum(shade, shade.max() // 3 + 1), (columns, rows))
    return cast(Grey, cv2.divide(image, shade, scale=235))


def find_pose(ink: Grey) -> Pose | None:
    """Measure the line in `ink`, or None if there is none."""
    inked = np.flatnonzero(ink.max(axis=0) > 100)
    if not len(inked):
        return None
    left, right = int(inked[0]), int(inked[-1]) + 1
    middle, slope, spread = _measure(ink, left, right)
    return Pose(middle, slope, max(spread, MIN_SPREAD), left, right)


@kernel
def _measure(ink: Grey, left: int, right: int) -> tuple[float, float, float]:
    rows, width = ink.shape[0], right - left
    count = max(1, min(16, width // 24))
    mass = np.zeros((count, rows), np.float32)
    edges = np.zeros((count, rows), np.float32)
    for row in range(rows):
        for part in range(count):
            start, stop = left + width * part // count, left + width * (part + 1) // count
            pixels = ink[row, start:stop]
            total, change = np.int32(pixels[0]), np.int32(0)
            for i in range(np.uint64(1), np.uint64(len(pixels))):
                total += np.int32(pixels[i])
                change += abs(np.int32(pixels[i]) - np.int32(pixels[i - np.uint64(1)]))
            mass[part, row], edges[part, row] = total, change
        edges[0, row] += ink[row, left]
        edges[count - 1, row] += ink[row, right - 1]

    # The right slope stacks the parts' baselines, and so gives the most peaked projection.
    reach = int(MAX_SLOPE * width)
    stride = max(1, rows // 40)
    pad = reach // 2 + 2
    profile = np.zeros(rows + 2 * pad, np.float32)
    best, drop = -1.0, 0
    for trial in range(-(reach // stride) * stride, reach + 1, stride):
        _stack(mass, trial, pad, profile)
        peak = 0.0
        for value in profile:
            peak += value * value
        # A word or two can look peaked by chance, so a slope has to earn its place.
        peak *= 1 - min(0.5, 1.5 * rows / width) * abs(trial) / max(reach, 1)
        if peak > best:
            best, drop = peak, trial

    _stack(edges, drop, pad, profile)
    middle, spread = pad + rows / 2, float(len(profile))
    for _ in range(3):  # Each round leaves out more of the neighbouring lines.
        first = max(0, int(middle - 3.2 * spread))
        last = min(len(profile), int(middle + 3.2 * spread) + 2)
        weight, moment, distance = 1e-6, 0.0, 0.0
        for row in range(first, last):
            weight += profile[row]
            moment += profile[row] * row
        middle = moment / weight
        for row in range(first, last):
            distance += profile[row] * abs(row - middle)
        spread = distance / weight
    slope = drop / width
    return middle - pad - slope * (left + right) / 2, slope, spread


@kernel
def _stack(parts: Floats, drop: int, pad: int, profile: Floats) -> None:
    """Sum the parts' projections along a line that falls `drop` rows from end to end."""
    profile[:] = 0
    for part in range(len(parts)):
        first = np.uint64(int(pad + 0.5 - drop * ((part + 0.5) / len(parts) - 0.5)))
        for row in range(np.uint64(parts.shape[1])):
            profile[first + row] += parts[part, row]


def cut_strip(ink: Grey, pose: Pose, spread: float, stretch: float = 1.0) -> Strip:
    """Level the line and scale it to a spread of `spread` rows, widened by `stretch`."""
    down = spread / pose.spread
    across = min(down * stretch, MAX_COLUMNS / (pose.right - pose.left))
    width = (pose.right - pose.left) * across + 2 * MARGIN
    columns = int(np.ceil(width / COLUMN_MULTIPLE)) * COLUMN_MULTIPLE
    first = pose.left - MARGIN / across
    top = pose.middle + pose.slope * first - (ROWS - 1) / 2 / down
    to_image = np.array([[1 / across, 0, first], [pose.slope / across, 1 / down, top]])

    # Interpolation alone would skip over thin strokes and dots when it shrinks.
    source, to_source = ink, to_image
    while down < 0.4 and min(source.shape) > 1:
        even = source[: source.shape[0] // 2 * 2, : source.shape[1] // 2 * 2]
        source = cast(Grey, cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
        to_source, down = (to_source - [0, 0, 0.5]) / 2, down * 2
    if down < 0.8:
        source = cast(Grey, cv2.GaussianBlur(source, (3, 3), 0.33 / down))
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    strip = cv2.warpAffine(source, to_source, (columns, ROWS), flags=flags)
    return Strip(strip * np.float32(1 / 255), to_image)
