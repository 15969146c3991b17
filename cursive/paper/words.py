"""Bring a line to the size of the prototypes, and break it into words at blank columns."""

from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np
from scipy import ndimage

from cursive.document import Ink
from cursive.imaging import Span, otsu_threshold, runs
from cursive.paper import choices

SLANT = 0.1  # columns a row, by which an upright stroke may lean
UPRIGHTNESS = 4  # a stroke's vote is this power of its length
MIN_ALEF = 6  # pixels; no legible type is smaller


@dataclass(frozen=True, eq=False)
class ScaledLine:
    """A line as ROWS rows of `bits`, which are `zoom` times its image from the row `top` down."""

    bits: Ink
    zoom: float
    top: float


def find_baseline(ink: Ink) -> float:
    """The middle of the stroke that joins the letters: the peak of the histogram of rows."""
    histogram = ink.sum(axis=1)
    peaks = runs(histogram >= choices.BASELINE_INK * histogram.max())
    top, bottom = max(peaks, key=lambda rows: histogram[slice(*rows)].sum())
    return float(np.average(np.arange(top, bottom) + 0.5, weights=histogram[top:bottom]))


def alef_height(ink: Ink) -> float:
    """How far above the baseline the upright strokes reach, in pixels.

    Each subword votes for the height of its fullest column, so that an alef outvotes many teeth.
    """
    baseline = find_baseline(ink)
    labels, _ = ndimage.label(ink, np.ones((3, 3)))
    standing = []
    for label, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        height = baseline - rows.start
        if height > 1 and rows.stop > baseline - height / 4:
            upper = labels[rows.start : int(baseline), columns] == label
            histogram = upper.sum(axis=0)
            near_peak = abs(np.arange(len(histogram)) - histogram.argmax()) <= SLANT * height + 0.5
            top = upper[:, near_peak].any(axis=1).argmax()
            standing.append((height - top, float(histogram.max()) ** UPRIGHTNESS))
    if not standing:
        return MIN_ALEF
    heights, votes = np.transpose(standing)
    tally = [votes[abs(heights / height - 1) < choices.SAME_HEIGHT].sum() for height in heights]
    chosen = abs(heights / heights[np.argmax(tally)] - 1) < choices.SAME_HEIGHT
    return max(float(heights[chosen].mean()), MIN_ALEF)


def scale_line(ink: Ink, alef: float) -> ScaledLine:
    """The line whose alefs are `alef` pixels tall, with its baseline on BASELINE_ROW."""
    zoom = choices.ALEF / alef
    top = find_baseline(ink) - choices.BASELINE_ROW / zoom
    blur = choices.CELL_BLUR / zoom
    soft = cv2.GaussianBlur(ink.astype(np.float32), (0, 0), blur, borderType=cv2.BORDER_CONSTANT)
    corner = np.array([top, 0]) + (1 / zoom - 1) / 2  # SciPy counts from the centre of a pixel.
    shape = choices.ROWS, int(ink.shape[1] * zoom) + 1
    scaled = ndimage.affine_transform(soft, np.eye(2) / zoom, corner, shape, order=1)
    return ScaledLine(scaled > choices.CELL_INK, zoom, top)


def find_words(line: Ink) -> list[Span]:
    """The (left, right) columns of each word, from right to left."""
    inked = runs(line.sum(axis=0) > 0)
    gaps = np.array([after[0] - before[1] for before, after in pairwise(inked)], int)
    if not gaps.size:
        return inked
    least, most = choices.WORD_GAP
    inner = np.clip(otsu_threshold(gaps.clip(max=2 * most).astype(np.uint8)), least, most)
    starts = [0, *np.flatnonzero(gaps > inner) + 1, len(inked)]
    return [(inked[first][0], inked[stop - 1][1]) for first, stop in pairwise(starts)][::-1]
