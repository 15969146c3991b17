"""Turn the frames at which letters were found into cuts and boxes."""

import numpy as np
from numpy.typing import NDArray

from cursive.document import Box
from cursive.learned.normalise import Strip
from cursive.learned.search import Indices
from hamnet.compiled import kernel
from hamnet.layers import Floats

INKED = 0.35  # the coverage at which a pixel of a strip counts as ink
REACH = 22  # columns from a letter's centre, beyond which ink is not its own


def letter_boxes(
    strip: Strip, centres: Indices, blank: NDArray[np.bool_], shape: tuple[int, ...]
) -> list[Box]:
    """A box in an image of `shape` for each letter, from its centre column, left to right.

    `blank` marks spaces and half-spaces, which own no ink.
    """
    left, top, right, bottom = (_bound(strip.ink, centres, blank) - 0.5).T
    (across, _, first), (tilt, down, start) = strip.to_image
    rise = tilt * (left + right) / 2 + start + 0.5
    rows, columns = shape
    lefts = np.clip(np.round(across * left + first + 0.5), 0, columns - 1)
    tops = np.clip(np.round(down * top + rise), 0, rows - 1)
    rights = np.clip(np.round(across * right + first + 0.5), lefts + 1, columns)
    bottoms = np.clip(np.round(down * bottom + rise), tops + 1, rows)
    return list(map(Box._make, np.stack([lefts, tops, rights, bottoms], 1).astype(int).tolist()))


@kernel
def _bound(ink: Floats, centres: Indices, blank: NDArray[np.bool_]) -> Indices:
    """Cut between neighbours where the ink is thinnest, and shrink each slice to its ink."""
    rows, columns = ink.shape
    thickness = np.zeros(columns, np.float32)
    for row in range(rows):
        for column in range(columns):
            thickness[column] += ink[row, column]

    boxes = np.empty((len(centres), 4), np.int32)
    cut = 0
    for i in range(len(centres)):
        centre = centres[i]
        if blank[i]:
            boxes[i, 0], boxes[i, 1], boxes[i, 2], boxes[i, 3] = cut, rows // 2, cut, rows // 2
            continue
        following = i + 1
        while following < len(centres) and blank[following]:
            following += 1
        start, cut = cut, columns
        if following < len(centres):
            # A space's own centre is the best guess at the gap; between letters, halfway is.
            guess = centres[i + 1] if blank[i + 1] else (centre + centres[following] + 1) / 2
            cut, least = centre + 1, np.inf
            for column in range(centre + 1, centres[following] + 1):
                price = thickness[column] + 0.4 * abs(column - guess) * (thickness[column] > 0.2)
                if price < least:
                    cut, least = column, price
        left, top, right, bottom = columns, rows, 0, 0
        for row in range(rows):
            for column in range(max(start, centre - REACH), min(cut, centre + REACH)):
                if ink[row, column] > INKED:
                    left, right = min(left, column), max(right, column + 1)
                    top, bottom = min(top, row), row + 1
        if right == 0:
            left, top, right, bottom = centre, rows // 4, centre + 1, rows - rows // 4
        boxes[i, 0], boxes[i, 1], boxes[i, 2], boxes[i, 3] = left, top, right, bottom
    return boxes
