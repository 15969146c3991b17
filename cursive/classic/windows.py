"""What the net sees: some columns of a strip of text, as N bits."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from cursive.document import Ink
from cursive.imaging import Coverage

# A strip is text at the standard size, with its baseline on BASELINE_ROW.
ALEF = 24  # rows of a strip; every length in the reader is at this size
BASELINE_ROW = 35
STRIP_ROWS = 58
BLUR = 1.3  # pixels
LEVELS = (0.12, 0.3, 0.55)  # of blurred ink: near a stroke, at its edge, inside it
NEIGHBOUR_COLUMNS = 1  # on each side of a letter; they show whether it is joined
MIN_SPAN = 14  # columns; a narrow letter takes in more of its neighbours, not more stretching
WINDOW_COLUMNS, WINDOW_ROWS = 16, 28  # a window takes every other row
WINDOW_BITS = WINDOW_COLUMNS * WINDOW_ROWS * len(LEVELS)
CORE_HEIGHT = round(0.6 * ALEF)  # of a letter without its ascender


def bit_planes(strip: Coverage) -> Ink:
    """The strip drawn with a fat, a medium and a thin pen, as (columns, rows, 3).

    A stroke that misses the prototype's by a pixel then costs one bit in three, not all three.
    """
    soft = cv2.GaussianBlur(strip, (0, 0), BLUR, borderType=cv2.BORDER_CONSTANT)
    return np.ascontiguousarray(soft.T)[:, :, None] > np.array(LEVELS, np.float32)


def windows(planes: Ink, lefts: ArrayLike, rights: ArrayLike, lift: int = 0) -> Ink:
    """(n, N): the columns between each left and right, stretched to WINDOW_COLUMNS.

    A `lift` of -1 or 1 takes them a row lower or higher.
    """
    own = np.subtract(rights, lefts)
    margins = np.maximum(NEIGHBOUR_COLUMNS, (MIN_SPAN - own) // 2)
    starts, widths = (lefts - margins)[:, None], (own + 2 * margins)[:, None]
    columns = starts + widths * (2 * np.arange(WINDOW_COLUMNS) + 1) // (2 * WINDOW_COLUMNS)
    rows = planes.take(1 - lift + 2 * np.arange(WINDOW_ROWS), axis=1)
    return rows.take(columns, axis=0, mode="clip").reshape(-1, WINDOW_BITS)


def picture(bits: Ink) -> Coverage:
    """Windows or prototypes (..., N) as images (..., rows, columns), with four shades of ink."""
    planes = bits.reshape(*bits.shape[:-1], WINDOW_COLUMNS, WINDOW_ROWS, len(LEVELS))
    return planes.mean(axis=-1, dtype=np.float32).swapaxes(-1, -2)


def ink_span(strip: Coverage) -> tuple[int, int] | None:
    """The columns where the writing ends and begins, not counting a kaf's overhanging stroke."""
    for rows in strip[BASELINE_ROW - CORE_HEIGHT :], strip:
        inked = np.flatnonzero((rows > 0.4).any(axis=0))
        if inked.size:
            return int(inked[0]), int(inked[-1]) + 1
    return None


Strip = Coverage  # The released name.
