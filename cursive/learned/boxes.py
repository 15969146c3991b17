"""Turn the frames at which letters were found into cuts and boxes."""

from collections.abc import Sequence
from itertools import accumulate, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cursive.document import Box
from cursive.learned.normalise import ROWS, Strip
from hamnet.layers import Floats

Indices = NDArray[np.integer]

INKED = 0.35  # the coverage at which a pixel of a strip counts as ink
REACH = 22  # columns from a letter's centre, beyond which ink is not its own
GAP = 4 * REACH  # columns between lines, so that the cut between two takes ink from neither
_DOWN = np.arange(1, ROWS + 1, dtype=np.uint8)[:, None]


class Letters(NamedTuple):
    """The centre columns of a strip's letters from left to right, and the `shape` of its image.

    `blank` marks spaces and half-spaces, which own no ink.
    """

    strip: Strip
    centres: Indices
    blank: NDArray[np.bool_]
    shape: tuple[int, ...]


def letter_boxes(
    strip: Strip, centres: Indices, blank: NDArray[np.bool_], shape: tuple[int, ...]
) -> list[Box]:
    """A box in its image for each of one line's `Letters`."""
    return boxes_by_line([Letters(strip, centres, blank, shape)])[0]


def boxes_by_line(lines: Sequence[Letters]) -> list[list[Box]]:
    """A box in its image for each letter. The lines are laid end to end, and cut all at once."""
    if not lines:
        return []
    counts = [len(line.centres) for line in lines]
    *firsts, width = accumulate((line.strip.ink.shape[1] + GAP for line in lines), initial=0)
    profiles = np.zeros((3, width), np.float32)
    for first, line in zip(firsts, lines, strict=True):
        _profile(line.strip.ink, profiles[:, first : first + line.strip.ink.shape[1]])
    offsets = np.repeat(firsts, counts)
    centres = np.concatenate([line.centres for line in lines]) + offsets
    bounds = _bound(profiles, centres, np.concatenate([line.blank for line in lines])) - 0.5
    left, top, right, bottom = bounds[0] - offsets, bounds[1], bounds[2] - offsets, bounds[3]

    frames = [(*line.strip.to_image.flat, *line.shape) for line in lines]
    across, _, first, tilt, down, start, rows, columns = np.transpose(frames).repeat(counts, 1)
    rise = tilt * (left + right) / 2 + start + 0.5
    lefts = np.clip(np.round(across * left + first + 0.5), 0, columns - 1)
    tops = np.clip(np.round(down * top + rise), 0, rows - 1)
    rights = np.clip(np.round(across * right + first + 0.5), lefts + 1, columns)
    bottoms = np.clip(np.round(down * bottom + rise), tops + 1, rows)
    boxes = iter(Box.from_sides(np.array([lefts, tops, rights, bottoms], int)))
    return [list(islice(boxes, count)) for count in counts]


def _profile(ink: Floats, into: Floats) -> None:
    """Each column's ink, and how far that reaches from the strip's foot and from its head."""
    inked = (ink > INKED).view(np.uint8)
    into[:] = ink.sum(axis=0), (inked * _DOWN[::-1]).max(axis=0), (inked * _DOWN).max(axis=0)


def _bound(profiles: Floats, centres: Indices, blank: NDArray[np.bool_]) -> NDArray[np.int_]:
    """Cut between neighbours where the ink is thinnest, and shrink each slice to its ink."""
    columns = profiles.shape[1]
    sides = np.full((4, len(centres)), ROWS // 2)
    sides[::2] = centres
    letters = np.flatnonzero(~blank)
    if not len(letters):
        return sides
    own = centres[letters]
    cuts = _cuts(profiles[0], own, np.where(blank, centres, -1)[letters[:-1] + 1])
    starts = np.maximum(np.append(0, cuts), own - REACH)
    stops = np.minimum(np.append(cuts, columns), own + REACH)

    # Each side is the farthest that the ink reaches from the opposite one, or 0 without ink.
    reaches = np.zeros((4, columns), np.int32)
    reaches[1::2] = profiles[1:]
    across = np.flatnonzero(reaches[1])
    reaches[0, across], reaches[2, across] = columns - across, across + 1
    found = np.maximum.reduceat(reaches, np.stack([starts, stops], 1).ravel(), axis=1)[:, ::2]
    has_ink = (found[2] > 0) & (starts < stops)
    found[:2] = [[columns], [ROWS]] - found[:2]
    stroke = own * [[1], [0], [1], [0]] + [[0], [ROWS // 4], [1], [ROWS - ROWS // 4]]
    sides[:, letters] = np.where(has_ink, found, stroke)
    return sides


def _cuts(thickness: Floats, centres: Indices, spaces: Indices) -> Indices:
    """The column between each two letters. `spaces` has the centre of a space there, or -1."""
    before, after = centres[:-1], centres[1:]
    # A space's own centre is the best guess at the gap; between letters, halfway is.
    guess = np.where(spaces >= 0, spaces, (before + after + 1) / 2)
    firsts = np.clip(guess.astype(int) - REACH, before + 1, after)
    counts = np.clip(guess.astype(int) + REACH - 1, before + 1, after) - firsts + 1
    starts = np.cumsum(counts) - counts
    tried = np.repeat(firsts - starts, counts) + np.arange(counts.sum())
    ink = thickness[tried]
    prices = ink + 0.4 * np.abs(tried - np.repeat(guess, counts)) * (ink > 0.2)
    cheapest = np.flatnonzero(prices == np.repeat(np.minimum.reduceat(prices, starts), counts))
    return np.asarray(tried[cheapest[np.searchsorted(cheapest, starts)]])
