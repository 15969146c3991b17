"""Turn the frames at which letters were found into cuts and boxes."""

import numpy as np
from numpy.typing import NDArray

from cursive.document import Box
from cursive.learned.normalise import Strip
from hamnet.layers import Floats

Indices = NDArray[np.integer]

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


def _bound(ink: Floats, centres: Indices, blank: NDArray[np.bool_]) -> NDArray[np.int_]:
    """Cut between neighbours where the ink is thinnest, and shrink each slice to its ink."""
    rows, columns = ink.shape
    boxes = np.full((len(centres), 4), rows // 2)
    boxes[:, 0] = boxes[:, 2] = centres
    letters = np.flatnonzero(~blank)
    if not len(letters):
        return boxes
    own = centres[letters]
    cuts = _cuts(ink.sum(axis=0), own, np.where(blank, centres, -1)[letters[:-1] + 1])
    starts = np.maximum(np.append(0, cuts), own - REACH)
    stops = np.minimum(np.append(cuts, columns), own + REACH)

    # Each side is the farthest that the ink reaches from the opposite one, or 0 without ink.
    inked, down = (ink > INKED).view(np.uint8), np.arange(1, rows + 1, dtype=np.uint8)[:, None]
    reaches = np.zeros((4, columns + 1), int)
    reaches[1, :-1], reaches[3, :-1] = (inked * down[::-1]).max(axis=0), (inked * down).max(axis=0)
    across = np.flatnonzero(reaches[1])
    reaches[0, across], reaches[2, across] = columns - across, across + 1
    found = np.maximum.reduceat(reaches, np.stack([starts, stops], 1).ravel(), axis=1)[:, ::2].T
    has_ink = (found[:, 2:3] > 0) & (starts < stops)[:, None]
    found[:, :2] = (columns, rows) - found[:, :2]
    stroke = own[:, None] * [1, 0, 1, 0] + [0, rows // 4, 1, rows - rows // 4]
    boxes[letters] = np.where(has_ink, found, stroke)
    return boxes


def _cuts(thickness: Floats, centres: Indices, spaces: Indices) -> Indices:
    """The column between each two letters. `spaces` has the centre of a space there, or -1."""
    before, after = centres[:-1, None], centres[1:, None]
    # A space's own centre is the best guess at the gap; between letters, halfway is.
    guess = np.where(spaces[:, None] >= 0, spaces[:, None], (before + after + 1) / 2)
    tried = (guess.astype(int) + np.arange(-REACH, REACH)).clip(before + 1, after)
    prices = thickness[tried] + 0.4 * np.abs(tried - guess) * (thickness[tried] > 0.2)
    return np.asarray(tried[np.arange(len(tried)), prices.argmin(axis=1)])
