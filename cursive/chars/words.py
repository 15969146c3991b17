"""Read a handwritten word by Hausdorff distance, and find the cuts between its letters.

Every run of columns between two possible cuts is matched against the alphabet. The word is the
chain of runs with the least total cost, so recognition decides the cuts, even through ink.
"""

import unicodedata
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from cursive.chars.bitmaps import crop, pen_width
from cursive.chars.methods.hausdorff import Hausdorff
from cursive.chars.recogniser import Recogniser
from cursive.document import Box, Ink
from cursive.errors import InputError, UsageError

# Lengths are in heights of the word's ink.
CUT_STEP = 0.09
"""Within ink, one possible cut is taken from each stretch of this length."""
MAX_WIDTH = 1.8
MIN_SIDE = 0.25
"""Ink that is smaller than this both ways is no letter."""
MAX_LENGTH = 40

# Costs are in shares of a letter's side, times the ink that they concern in heights of stroke.
CUT_COST = 0.0
"""For each pen's width of ink that a cut goes through."""
JOIN_COST = 0.2
"""For leaving out a stroke that joins two letters."""
STRAY_COST = 1.0
"""For leaving out any other ink."""
LETTER_COST = 0.05


@dataclass(frozen=True)
class Letter:
    """A letter of a word, its box in the image as given, and its distance from its reference."""

    label: str
    box: Box
    distance: float


def read_word(recogniser: Recogniser, image: ArrayLike, name: str = "image") -> list[Letter]:
    """The letters of one level word in reading order, which follows the alphabet's direction."""
    method = recogniser.method
    if not isinstance(method, Hausdorff):
        raise UsageError(
            f"--word cannot use a {recogniser.name} model. Train one with --method hausdorff."
        )
    ink = recogniser.ink(image, name)
    height, width = crop(ink).shape
    if width > MAX_LENGTH * height:
        raise InputError(f"{name}: the ink is too long and flat for a word. Give a single word.")
    profile = ink.sum(axis=0)
    pen = pen_width(ink)
    cuts = possible_cuts(profile, max(1, round(CUT_STEP * height)))
    runs = [
        (start, end)
        for place, start in enumerate(cuts)
        for end in cuts[place + 1 :]
        if end - start <= MAX_WIDTH * height
        and profile[start] * profile[end - 1]
        and max(crop(ink[:, start:end]).shape) >= MIN_SIDE * height
    ]
    scores = recogniser.scores([ink[:, start:end] for start, end in runs])

    def stroke(start: int, end: int) -> float:
        return float(profile[start:end].sum() / (pen * height))

    steps: list[tuple[int, int, float, Letter | None]] = []
    for start, end in pairwise(cuts):
        joins = profile[start:end].max() <= 1.5 * pen
        steps.append((start, end, (JOIN_COST if joins else STRAY_COST) * stroke(start, end), None))
    crossed = np.pad((ink[:, :-1] & ink[:, 1:]).sum(axis=0) / pen, 1)
    for (start, end), row in zip(runs, scores, strict=True):
        label, distance = recogniser.ranked(row)[0]
        cost = distance / method.size * stroke(start, end) + LETTER_COST
        cost += CUT_COST * (crossed[start] + crossed[end])
        steps.append((start, end, cost, Letter(label, _box(ink, start, end), distance)))

    best: dict[int, tuple[float, list[Letter]]] = {cuts[0]: (0.0, [])}
    for start, end, cost, letter in sorted(steps, key=lambda step: step[0]):
        total, letters = best[start]
        if end not in best or total + cost < best[end][0]:
            best[end] = (total + cost, [*letters, letter] if letter else letters)
    letters = best[cuts[-1]][1]
    if not letters:
        raise InputError(f"{name}: nothing in it is like a letter. Give the image of one word.")
    leftwards = any(unicodedata.bidirectional(x[0]) in ("R", "AL") for x in recogniser.labels)
    return letters[::-1] if leftwards else letters


def possible_cuts(profile: NDArray[np.int64], step: int) -> list[int]:
    """The edges of each run of inked columns, and its thinnest column in every `step`."""
    edges = np.flatnonzero(np.diff(profile > 0, prepend=False, append=False)).tolist()
    thinnest = (
        at + int(profile[at : min(at + step, end)].argmin())
        for start, end in zip(edges[::2], edges[1::2], strict=True)
        for at in range(start + step, end - step, step)
    )
    return sorted({*edges, *thinnest})


def _box(ink: Ink, start: int, end: int) -> Box:
    _, top, _, height = cv2.boundingRect(ink[:, start:end].astype(np.uint8))
    return Box(start, top, end, top + height)
