"""Break a page into lines at its blank rows."""

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.classic.enhance import find_ink
from cursive.document import Box, Grey, Ink
from cursive.imaging import Span, crop, ink_box, runs, stretch_contrast

# Lengths are in letter heights, as `letter_height` measures them.
MIN_LINE_HEIGHT = 0.6  # a lower band of rows holds only dots and marks
MARK_REACH = 0.6  # a mark farther than this from every line is dirt
MIN_PART_HEIGHT = 1.0  # of each of two lines that touch
TOUCHING_INK = 0.12  # the most ink in a row between two lines, as a share of a baseline's


def split_lines(image: Grey) -> list[Box]:
    """The boxes of the lines of an upright page of one column, from the top down."""
    ink = find_ink(stretch_contrast(image))
    text = ink_box(ink)
    if not text.height:
        return []
    boxes = []
    for top, bottom in line_rows(crop(ink, text)):
        line = ink_box(ink[text.top + top : text.top + bottom])
        boxes.append(Box(line.left, text.top + top, line.right, text.top + bottom))
    return boxes


def line_rows(ink: Ink) -> list[Span]:
    """Bands of inked rows, with each band of dots and marks joined to the nearest line."""
    histogram = ink.sum(axis=1)
    height = letter_height(ink)
    bands = [part for band in runs(histogram > 0) for part in _part(band, histogram, height)]
    lines = [band for band in bands if band[1] - band[0] >= MIN_LINE_HEIGHT * height]
    grown = list(lines)
    for top, bottom in set(bands) - set(lines):
        gaps = [max(line[0] - bottom, top - line[1]) for line in lines]
        if gaps and min(gaps) <= MARK_REACH * height:
            nearest = int(np.argmin(gaps))
            grown[nearest] = min(grown[nearest][0], top), max(grown[nearest][1], bottom)
    return grown


def letter_height(ink: Ink) -> float:
    """The median height of the connected components, weighted by their ink so dots count little."""
    stats = cv2.connectedComponentsWithStats(ink.astype(np.uint8))[2][1:]
    heights, areas = stats[:, cv2.CC_STAT_HEIGHT], stats[:, cv2.CC_STAT_AREA]
    return float(np.quantile(heights, 0.5, weights=areas, method="inverted_cdf"))


def _part(band: Span, histogram: NDArray[np.int_], height: float) -> list[Span]:
    """Where a tail reaches the next line no row is quite blank, so a nearly blank one must do."""
    top, bottom = band
    rows = histogram[top:bottom]
    above, below = np.maximum.accumulate(rows), np.maximum.accumulate(rows[::-1])[::-1]
    depth = rows / np.minimum(above, below)
    margin = round(MIN_PART_HEIGHT * height)
    inner = depth[margin : len(rows) - margin]
    if not inner.size or inner.min() > TOUCHING_INK:
        return [band]
    cut = top + margin + int(inner.argmin())
    return _part((top, cut), histogram, height) + _part((cut, bottom), histogram, height)
