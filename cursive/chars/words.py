"""Read a handwritten word by Hausdorff distance, and find the cuts between its letters.

Every run of columns between two possible cuts is matched against the alphabet. The word is the
chain of runs with the least total cost, so recognition decides the cuts, even through ink.
"""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from cursive.chars.bitmaps import pen_width
from cursive.chars.methods.hausdorff import Hausdorff
from cursive.chars.recogniser import Recogniser
from cursive.document import Box, Ink
from cursive.errors import InputError, UsageError
from cursive.imaging import crop

# Lengths are in heights of the word's ink.
CUT_STEP = 0.09
"""Within ink, one possible cut is taken from each stretch of this length."""
MAX_WIDTH = 1.8
MIN_SIDE = 0.25
"""Ink that is smaller than this both ways is no letter."""
MAX_LENGTH = 40
MAX_JOIN = 2.5
"""Pen widths. A column with more ink than this holds more than a joining stroke."""

# Costs are in shares of a letter's side, times the ink that they concern in heights of stroke.
CUT_COST = 0.015
"""For each pen's width of ink that a cut goes through."""
JOIN_COST = 0.18
"""For leaving out a stroke that joins two letters."""
STRAY_COST = 1.0
"""For leaving out any other ink."""
SIZE_COST = 1.0
SIZE_TOLERANCE = 0.25
"""A letter pays SIZE_COST for each unit by which the logarithm of its height or width strays
further than this from its label's. Without it, scraps and pairs of letters pass as letters."""
ZOOMS = 6
"""How many sizes of writing are tried."""
VARIANT_SCALES = {"classic": 1.0, "partial": 1.7, "modified": 3.5}
"""Bring each variant's distances to about the size of the classic one's."""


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
    runs = _Runs(recogniser, ink, height, VARIANT_SCALES[method.variant] / method.size)
    # The word's height is that of its common letters, or more with an ascender or a descender.
    heights = recogniser.arrays["sizes"][:, 0]
    zooms = height / np.geomspace(np.quantile(heights, 0.25), 1.3 * heights.max(), ZOOMS)
    letters = min((cheapest_chain(runs.steps(zoom)) for zoom in zooms), key=lambda c: c[0])[1]
    if not letters:
        raise InputError(f"{name}: nothing in it is like a letter. Give the image of one word.")
    leftwards = any(unicodedata.bidirectional(x[0]) in ("R", "AL") for x in recogniser.labels)
    return letters[::-1] if leftwards else letters


class Step(NamedTuple):
    """One way to account for the columns from `start` to `end`: as a letter, or as none."""

    start: int
    end: int
    cost: float
    letter: Letter | None = None


def cheapest_chain(steps: Iterable[Step]) -> tuple[float, list[Letter]]:
    """The cost of the cheapest way from the first column to the last, and the letters on it."""
    best: dict[int, tuple[float, list[Letter]]] = {}
    for start, end, cost, letter in sorted(steps, key=lambda step: step.start):
        total, letters = best.get(start, (0.0, []))
        if end not in best or total + cost < best[end][0]:
            best[end] = (total + cost, [*letters, letter] if letter else letters)
    return best[max(best)]


class _Runs:
    """Every run of columns that could be a letter, with its distance from each label."""

    def __init__(self, recogniser: Recogniser, ink: Ink, height: int, distance_cost: float) -> None:
        profile, pen = ink.sum(axis=0), pen_width(ink)
        crossed = np.pad((ink[:, :-1] & ink[:, 1:]).sum(axis=0), 1)
        cuts = possible_cuts(profile, crossed, max(1, round(CUT_STEP * height)))
        stroke = np.append(0, profile.cumsum()) / (pen * height)

        self.skips = []
        for start, end in pairwise(cuts):
            rate = JOIN_COST if profile[start:end].max() <= MAX_JOIN * pen else STRAY_COST
            self.skips.append(Step(start, end, rate * (stroke[end] - stroke[start])))

        boxes = (
            _box(ink, start, end)
            for start, end in combinations(cuts, 2)
            if end - start <= MAX_WIDTH * height and profile[start] and profile[end - 1]
        )
        self.boxes = [box for box in boxes if max(box.width, box.height) >= MIN_SIDE * height]
        self.labels = recogniser.labels
        self.distances = -recogniser.scores([ink[:, box.left : box.right] for box in self.boxes])
        lefts, tops, rights, bottoms = np.array(self.boxes, np.intp).reshape(-1, 4).T
        fixed = CUT_COST * (crossed[lefts] + crossed[rights]) / pen
        rates = distance_cost * (stroke[rights] - stroke[lefts])
        self.costs = fixed[:, None] + rates[:, None] * self.distances
        sizes = np.column_stack([bottoms - tops, rights - lefts])
        self.log_zooms = np.log(sizes[:, None] / recogniser.arrays["sizes"])

    def steps(self, zoom: float) -> Iterator[Step]:
        """The steps for a word written `zoom` times as large as the alphabet."""
        misfits = (np.abs(self.log_zooms - np.log(zoom)) - SIZE_TOLERANCE).clip(0).sum(axis=2)
        costs = self.costs + SIZE_COST * misfits
        yield from self.skips
        for run, (box, best) in enumerate(zip(self.boxes, costs.argmin(axis=1), strict=True)):
            letter = Letter(self.labels[best], box, float(self.distances[run, best]))
            yield Step(box.left, box.right, costs[run, best], letter)


def possible_cuts(profile: NDArray[np.int64], crossed: NDArray[np.int64], step: int) -> list[int]:
    """The edges of each run of inked columns, and in every `step` the cut that crosses least."""
    edges = np.flatnonzero(np.diff(profile > 0, prepend=False, append=False)).tolist()
    thinnest = (
        at + int(crossed[at : min(at + step, end)].argmin())
        for start, end in zip(edges[::2], edges[1::2], strict=True)
        for at in range(start + step, end - step, step)
    )
    return sorted({*edges, *thinnest})


def _box(ink: Ink, start: int, end: int) -> Box:
    _, top, _, height = cv2.boundingRect(ink[:, start:end].astype(np.uint8))
    return Box(start, top, end, top + height)
