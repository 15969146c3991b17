"""Bring a line of any size, slope and contrast to the strip that the layers were trained on.

The measure of a line is its upright edges, where ink begins or ends along a row. Unlike the ink
itself they hardly change with boldness, kashidas or underlining. Their mean row is the line's
middle, and their mean distance from it, the spread, is its size.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from cursive.document import Grey
from cursive.imaging import otsu_threshold
from hamnet.layers import Floats

ROWS = 40
MARGIN = 10  # blank columns at each end of a strip
COLUMN_MULTIPLE = 4  # the layers' stride
MAX_COLUMNS = 20_000
MAX_SLOPE = 0.06  # rows a column, about 3.4°
MIN_CONTRAST = 24  # grey levels between paper and ink
SOLID_INK = 0.2  # the quantile of the dark pixels that counts as black
MIN_SPREAD = 1.2  # pixels; no legible text is smaller
VALLEY, FOOTHILL = 0.35, 0.08  # of a line's densest row: what parts it from another, and the least
PITCH = 9.5  # columns from letter to letter, at which the layers read best
WIDENING = (0.75, 1.55)  # the least and the most

Affine = NDArray[np.float64]
Profiles = NDArray[np.float64]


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
    to_image: Affine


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


def find_pose(ink: Grey, level: bool = False) -> Pose | None:
    """Measure the line in `ink`, or None if there is none. A `level` one has no slope to find."""
    if (ends := inked_columns(ink)) is None:
        return None
    left, right = ends
    line = cv2.copyMakeBorder(ink[:, left:right], 0, 0, 1, 1, cv2.BORDER_CONSTANT, value=0)
    count = 1 if level else max(1, min(16, (right - left) // 24))
    starts = (right - left) * np.arange(count + 1) // count
    starts[-1] += 1

    def projections(plane: Any) -> Profiles:
        sums = cv2.integral(plane, sdepth=cv2.CV_64F)[:, starts]
        return cast(Profiles, np.diff(np.diff(sums, axis=0), axis=1).T)

    edges = projections(cv2.absdiff(line[:, 1:], line[:, :-1]))
    drop = 0 if level else _drop(projections(line[:, 1:]), right - left)
    profile = _stack(edges, np.array([drop]))[0]
    pad = (len(profile) - len(ink)) // 2
    profile = _without_neighbours(profile, edges.sum(axis=0))
    rows = np.arange(len(profile))
    middle, spread = len(profile) / 2, float(len(profile))
    for _ in range(3):  # Each round leaves out more of what strays from the line.
        near = slice(max(0, int(middle - 3.2 * spread)), int(middle + 3.2 * spread) + 2)
        weight = profile[near].sum() + 1e-6
        middle = float(profile[near] @ rows[near] / weight)
        spread = float(profile[near] @ np.abs(rows[near] - middle) / weight)
    slope = drop / (right - left)
    middle -= pad + slope * (left + right) / 2
    return Pose(middle, slope, max(spread, MIN_SPREAD), left, right)


def inked_columns(ink: Grey) -> tuple[int, int] | None:
    """The first column with ink and the one after the last, or None if there is no ink."""
    inked = np.flatnonzero(ink.max(axis=0) > 100)
    return (int(inked[0]), int(inked[-1]) + 1) if len(inked) else None


def _drop(parts: Profiles, width: int) -> int:
    """How many rows the line falls from end to end: that which stacks its parts most sharply."""
    rows = parts.shape[1]
    reach = min(int(MAX_SLOPE * width), rows)
    stride = max(1, rows // 40)
    drops = np.arange(-(reach // stride), reach // stride + 1) * stride
    # A word or two can look peaked by chance, so a slope has to earn its place.
    doubt = min(0.5, 1.5 * rows / width) * np.abs(drops) / max(MAX_SLOPE * width, 1)
    return int(drops[np.argmax(np.square(_stack(parts, drops)).sum(axis=1) * (1 - doubt))])


def _stack(parts: Profiles, drops: NDArray[np.int_]) -> Profiles:
    """For each of `drops`, the parts' projections summed along a line that falls so many rows."""
    count, rows = parts.shape
    pad = int(np.abs(drops).max()) // 2 + 2
    padded = np.zeros((count, rows + 4 * pad))
    padded[:, 2 * pad : -2 * pad] = parts
    shifts = np.round(drops[:, None] * ((np.arange(count) + 0.5) / count - 0.5)).astype(int)
    windows = sliding_window_view(padded, rows + 2 * pad, axis=1)
    return cast(Profiles, windows[np.arange(count), pad + shifts].sum(axis=1))


def _without_neighbours(profile: Profiles, level: Profiles) -> Profiles:
    """The hill nearest the middle, cut off at any deep valley beyond which another line rises.

    Dots make hills too. A line's is known by its many strokes, or by those that the image's border
    cuts through in `level`, the profile before the slope was taken out.
    """
    smooth = cv2.GaussianBlur(profile[None], (0, 0), len(level) / 40, sigmaY=0.1)[0]
    off_centre = (np.arange(len(profile)) - len(profile) / 2) / len(level)
    top = int(np.argmax(smooth * np.exp(-8 * off_centre**2)))
    kept, stroke = profile.copy(), 2 * 255
    for way, border in (1, level[-1]), (-1, level[0]):
        hill, own = smooth[top::way], kept[top::way]
        valley = np.minimum.accumulate(hill)
        rises = (valley < VALLEY * hill[0]) & (hill > 1.5 * valley + FOOTHILL * hill[0])
        is_cut = border > max(2.5 * stroke, FOOTHILL * hill[0])
        if rises.any() and (is_cut or hill[rises].max() > max(10 * stroke, hill[0] / 2)):
            own[hill[: rises.argmax()].argmin() :] = 0
    return kept


def widening_for(pitch: float) -> float:
    """By how much to widen lines whose letters stand `pitch` columns apart."""
    return min(max(PITCH / pitch, WIDENING[0]), WIDENING[1])


def widened(spread: float, widening: float) -> tuple[float, float]:
    """The spread and stretch of a strip `widening` times as wide. Close writing is small, too."""
    taller = widening**0.3
    return spread * taller, widening / taller


def cut_strip(ink: Grey, pose: Pose, spread: float, stretch: float = 1.0) -> Strip:
    """Level the line and scale it to a spread of `spread` rows, widened by `stretch`."""
    to_image, columns = place_strip(pose, spread, stretch)
    source, to_source = smoothed_for(ink, to_image)
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    strip = cv2.warpAffine(source, to_source, (columns, ROWS), flags=flags)
    return Strip(strip * np.float32(1 / 255), to_image)


def place_strip(pose: Pose, spread: float, stretch: float) -> tuple[Affine, int]:
    """The map from a strip to its image, and the strip's width."""
    down = spread / pose.spread
    across = min(down * stretch, MAX_COLUMNS / (pose.right - pose.left))
    width = (pose.right - pose.left) * across + 2 * MARGIN
    columns = int(np.ceil(width / COLUMN_MULTIPLE)) * COLUMN_MULTIPLE
    first = pose.left - MARGIN / across
    top = pose.middle + pose.slope * first - (ROWS - 1) / 2 / down
    return np.array([[1 / across, 0, first], [pose.slope / across, 1 / down, top]]), columns


def smoothed_for(ink: Grey, to_image: Affine) -> tuple[Grey, Affine]:
    """An image to sample, and the map to it. Shrinking a sharp one would skip dots."""
    down = 1 / to_image[1, 1]
    while down < 0.4 and min(ink.shape) > 1:
        even = ink[: ink.shape[0] // 2 * 2, : ink.shape[1] // 2 * 2]
        ink = cast(Grey, cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
        to_image, down = (to_image - [0, 0, 0.5]) / 2, down * 2
    if down < 0.8:
        ink = cast(Grey, cv2.GaussianBlur(ink, (3, 3), 0.33 / down))
    return ink, to_image
