"""Find where a line of text stands and how tall it is."""

from dataclasses import dataclass

import cv2
import numpy as np

from cursive.classic.enhance import pen_width
from cursive.document import Ink

SLOPES = sorted(np.linspace(-0.02, 0.02, 21), key=abs)  # rows a column; level wins a tie
TALL_QUANTILE = 0.8  # about one subword in five holds an alef or a lam
ALEF_PER_ASCENT = 1.11  # an alef's height from the foot of the line, over its rise from the middle
MIN_ALEF_PENS = 2.0  # pen widths; it keeps a blot from being read as a long row of letters


@dataclass(frozen=True)
class Baseline:
    """The line row = `row` + `slope` · column, on which stand alefs `alef` pixels tall."""

    row: float
    slope: float
    alef: float


def find_baseline(ink: Ink, joined: bool) -> Baseline:
    """The peak of the histogram of rows, at the slope that makes the histogram sharpest.

    That is the stroke which joins the letters. Letters that are not `joined` have no such stroke,
    and their baseline is where most of them end.
    """
    rows, columns = np.nonzero(ink)
    pen = pen_width(ink)
    lift = ink.shape[1] * max(SLOPES) + pen
    histograms = [
        np.convolve(np.bincount((rows - slope * columns + lift).astype(int)), np.ones(round(pen)))
        for slope in SLOPES
    ]
    best = int(np.argmax([histogram @ histogram for histogram in histograms]))
    slope, row = SLOPES[best], histograms[best].argmax() - lift - pen / 2 + 1

    _, _, stats, centres = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    tops = stats[1:, cv2.CC_STAT_TOP] - slope * centres[1:, 0]
    bottoms = tops + stats[1:, cv2.CC_STAT_HEIGHT]
    if not joined:
        row = np.median(bottoms) - pen / 2
    ascents = row - tops[(tops < row) & (bottoms > row - pen)]
    if not ascents.size:
        return Baseline(float(row), slope, max(len(ink) / 2, MIN_ALEF_PENS * pen))
    tall = ascents[ascents > 0.8 * np.quantile(ascents, TALL_QUANTILE)]
    alef = ALEF_PER_ASCENT * float(np.median(tall))
    return Baseline(float(row), slope, max(alef, MIN_ALEF_PENS * pen))
