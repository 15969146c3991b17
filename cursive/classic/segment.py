"""Released functions that find lines. The classic method's own lines come from `cursive.layout`."""

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.classic.enhance import find_ink
from cursive.document import Box, Grey, Ink
from cursive.imaging import Span, runs, stretch_contrast
from cursive.paper.lines import find_lines

TOUCHING_INK = 0.12  # the most ink in a row between two lines, as a share of a baseline's


def split_lines(image: Grey) -> list[Box]:
    """The paper's `find_lines`, once specks and rules are gone and lines that touch are parted."""
    return _lines_of(find_ink(stretch_contrast(image)))


def line_rows(ink: Ink) -> list[Span]:
    """The rows of each line of a bitmap, with its dots and marks."""
    return [(box.top, box.bottom) for box in _lines_of(ink.copy())]


def _lines_of(ink: Ink) -> list[Box]:
    histogram, height = ink.sum(axis=1), round(letter_height(ink)) if ink.any() else 0
    for top, bottom in runs(histogram > 0):
        _part(ink[top:bottom], histogram[top:bottom], height)
    return find_lines(np.where(ink, 0, 255).astype(np.uint8))


def letter_height(ink: Ink) -> float:
    """The median height of the connected components, weighted by their ink so dots count little."""
    stats = cv2.connectedComponentsWithStats(ink.astype(np.uint8))[2][1:]
    heights, areas = stats[:, cv2.CC_STAT_HEIGHT], stats[:, cv2.CC_STAT_AREA]
    return float(np.quantile(heights, 0.5, weights=areas, method="inverted_cdf"))


def _part(band: Ink, rows: NDArray[np.int_], height: int) -> None:
    """Blank each nearly blank row that has a letter's height of the band on both sides."""
    above, below = np.maximum.accumulate(rows), np.maximum.accumulate(rows[::-1])[::-1]
    depth = (rows / np.minimum(above, below))[height : len(rows) - height]
    if depth.size and depth.min() <= TOUCHING_INK:
        cut = height + int(depth.argmin())
        band[cut] = False
        _part(band[:cut], rows[:cut], height)
        _part(band[cut + 1 :], rows[cut + 1 :], height)
