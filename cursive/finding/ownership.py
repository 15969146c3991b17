"""Decide which of a strip's ink is its own line's, and which a neighbour's, a rule's or a stamp's.

Ink goes only because something else has a better claim to it, and never for being small.
"""

from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.document import Grey
from cursive.view import Points

INKED = 0.35  # of the darkness of the line's strokes
FAINTEST = 12  # the least darkness, of 255, that strokes are taken to have
BLACK = 0.65  # of the strokes' darkness, that black ink keeps in the brightest channel
# The ground's own grain or stripes: this quantile of a strip is paper, and a margin over it too.
GRAIN_QUANTILE, GRAIN_MARGIN = 0.7, 1.4
FOUND_RUN = 0.7  # of the length of a rule as it was found
# In text sizes.
BODY = 0.25  # from a line's middle; what reaches in here is one of its letters
REACH = 0.45  # beyond a path's end, to the nearer side of a mark that still belongs to it
LARGEST_MARK = 2.0  # the stroke of a Nastaliq kaf is the longest
RULE_RUN = 5.0  # a straight run this long is part of a rule, and not of a word
BASELINE = 0.3  # from the middle; a level run nearer than this joins letters
RULE_SLACK = 0.1  # around the place where a rule was found
_HALO = np.ones((5, 5), np.uint8)  # the grey edge of a stroke goes with it


class Surroundings(NamedTuple):
    """In a strip's pixels: its line's `ends` and `size`, and the boxes of what lies around it."""

    ends: tuple[float, float]
    size: float
    bodies: Points
    rules: Points


def own_ink(dark: Grey, brightest: Grey | None, around: Surroundings) -> tuple[Grey, float]:
    """The line's ink from 0 to 255, and the thickness of its strokes in text sizes.

    `dark` is the strip's darkness in grey, and `brightest` that in the brightest colour channel.
    """
    middle, body = len(dark) // 2, max(round(BODY * around.size), 1)
    core = np.s_[middle - body : middle + body, int(around.ends[0]) : int(around.ends[1]) + 1]
    strokes = np.sort(dark[core].max(axis=0), kind="stable")
    level = max(float(strokes[int(0.75 * len(strokes))]), 0.6 * float(strokes[-1]), FAINTEST)
    grain = np.sort(dark[::3, ::11], axis=None, kind="stable")
    white = min(GRAIN_MARGIN * float(grain[int(GRAIN_QUANTILE * len(grain))]), INKED * level)
    gain = 255 / (level - white)

    def stretched(darkness: Grey) -> Grey:
        return np.asarray(cv2.addWeighted(darkness, gain, darkness, 0, -gain * white), np.uint8)

    dark = stretched(dark)
    if brightest is not None:
        _lift_stamps(dark, stretched(brightest))
    if len(around.rules):
        _erase_rules(dark, around.rules, around.size)

    ink = _inked(dark)
    components: Any = cv2.connectedComponentsWithStats(ink, ltype=cv2.CV_16U)
    _, labels, stats, centres = components
    own = _marks(stats, centres, len(dark), around)
    own[labels[core][::2]] = True
    own[0] = False
    for label in (np.flatnonzero(~own[1:]) + 1).tolist():
        left, top, width, height = stats[label, :4].tolist()
        window = np.s_[max(top - 2, 0) : top + height + 2, max(left - 2, 0) : left + width + 2]
        near = labels[window]
        halo = cv2.dilate((near == label).view(np.uint8), _HALO).view(bool)
        dark[window][halo > own.take(near)] = 0
    lefts, widths = stats[own, cv2.CC_STAT_LEFT], stats[own, cv2.CC_STAT_WIDTH]
    dark[:, : max(lefts.min(initial=dark.shape[1]) - body, 0)] = 0
    dark[:, (lefts + widths).max(initial=0) + body :] = 0
    return dark, _stroke_width(ink[middle - 2 * body : middle + 2 * body]) / around.size


def _stroke_width(ink: Grey) -> float:
    """Twice the area over the perimeter."""
    edges = np.count_nonzero(ink[1:] != ink[:-1]) + np.count_nonzero(ink[:, 1:] != ink[:, :-1])
    return 2 * int(np.count_nonzero(ink)) / max(int(edges), 1)


def _inked(dark: Grey) -> Grey:
    return np.asarray(cv2.threshold(dark, 255 * INKED, 1, cv2.THRESH_BINARY)[1], np.uint8)


def _marks(
    stats: NDArray[np.int32], centres: Points, rows: int, around: Surroundings
) -> NDArray[np.bool_]:
    """For each connected component, whether it could be a dot, vowel or stop of this line."""
    left, top, width, height = stats[:, :4].T
    right, bottom = left + width, top + height
    body = BODY * around.size
    line = (around.ends[0], rows / 2 - body, around.ends[1], rows / 2 + body)
    x0, y0, x1, y1 = np.concatenate([[line], around.bodies]).T[:, :, None]
    # What the strip's edge cuts off may reach much farther than it is seen to.
    x, y = centres[:, 0], np.where(top == 0, 0, np.where(bottom == rows, rows, centres[:, 1]))
    across, down = (
        np.maximum(np.maximum(a - v, v - b), 0) for a, v, b in ((x0, x, x1), (y0, y, y1))
    )
    nearest = (across**2 + down**2).argmin(axis=0) == 0

    near_ends = np.minimum(right - line[0], line[2] - left) > -REACH * around.size
    small = np.maximum(width, height) < LARGEST_MARK * around.size
    return np.asarray(nearest & near_ends & small)


def _erase_rules(dark: Grey, rules: Points, size: float) -> None:
    rows, columns = dark.shape
    slack = np.array([-1, -1, 1, 1]) * RULE_SLACK * size
    boxes = (rules + slack).clip(0, [columns, rows] * 2).astype(int)
    crossing = (boxes[:, 2:] > boxes[:, :2]).all(axis=1)
    for (left, top, right, bottom), rule in zip(boxes[crossing], rules[crossing], strict=True):
        if rule[2] - rule[0] < rule[3] - rule[1]:
            _erase_level_rule(dark.T[:, top:bottom], left, right, FOUND_RUN * (bottom - top))
        elif abs(rule[1] + rule[3] - rows) / 2 > BASELINE * size:
            # A long rule may go on where it was not seen; a short one could be anything there.
            span = (
                slice(None) if FOUND_RUN * (right - left) > RULE_RUN * size else slice(left, right)
            )
            length = min(RULE_RUN * size, FOUND_RUN * (right - left))
            _erase_level_rule(dark[:, span], top, bottom, length)


def _erase_level_rule(dark: Grey, top: int, bottom: int, length: float) -> None:
    """Erase runs of this length between two rows, except where a stroke crosses or touches them."""
    first = max(top - 2, 0)
    part = dark[first : bottom + 2]
    own = np.ascontiguousarray(part)
    run = np.ones((1, round(length) | 1), np.uint8)
    rule = cv2.morphologyEx(own, cv2.MORPH_OPEN, run, borderValue=0)
    rule[: top - first] = rule[bottom - first :] = 0
    thickness = int(np.count_nonzero(rule > 255 * INKED, axis=0).max())
    strokes = _inked(np.asarray(cv2.subtract(own, rule), np.uint8))
    touched = cv2.dilate(strokes, np.ones((2 * thickness + 1, 1), np.uint8))
    part[(rule > 255 * INKED / 3) & (touched == 0)] = 0


def _lift_stamps(dark: Grey, brightest: Grey) -> None:
    """Where coloured ink runs into black, keep the black. Coloured words stay as they are."""
    ink = _inked(dark)
    count, labels = cv2.connectedComponents(ink, ltype=cv2.CV_16U)
    solid = dark > 255 * BLACK
    black = np.bincount(labels[solid & (brightest > 255 * BLACK)], minlength=count)
    coloured = np.bincount(labels[(ink > 0) & (brightest < dark // 2)], minlength=count)
    mixed = (black > 8) & (coloured > 8)
    mixed[0] = False
    if mixed.any():
        stained = cv2.dilate(
            mixed[np.asarray(labels, np.uint16)].view(np.uint8), np.ones((3, 3), np.uint8)
        )
        np.copyto(dark, brightest, where=stained > 0)
