"""Lanctot and Ezzadeen's method: scale, thin, and take the least fuzzy Hamming distance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cursive.chars.bitmaps import INTERPOLATIONS, STRETCH, scale
from cursive.chars.methods import base
from cursive.chars.thinning import hilditch
from cursive.document import Ink
from cursive.imaging import Coverage
from hamnet import fuzzy
from hamnet.patterns import Floats
from hamnet.voting import Indices, blocks, most_similar

PAPER_SIZE = 100
FEW_REFERENCES = 128
"""Up to this many references are all measured. Of more, only a shortlist is."""
CELLS = 10
"""The shortlist compares the ink in this many blurred cells a side."""


@dataclass(frozen=True)
class Fuzzy(base.Method):
    """The exact two-dimensional distance, or FlatCross, between skeletons `size` pixels a side.

    In the paper's 100 pixels a bit moves at most 13% of the side, too little for handwriting.
    """

    distance: str = "exact"
    size: int = 40
    shift: float = fuzzy.SHIFT
    scaling: str = "bilinear"
    stretch: float = STRETCH
    shortlist: int = 16

    def __post_init__(self) -> None:
        base.require_choice("distance", self.distance, ("exact", "flat-cross"))
        base.require_choice("scaling", self.scaling, INTERPOLATIONS)
        base.require_range("size", self.size, 8, 200)
        base.require_range("shift", self.shift, 0, 2.0)
        base.require_range("stretch", self.stretch, 0, 1.0)
        base.require_range("shortlist", self.shortlist, 1, 100_000)

    @property
    def unit(self) -> str:
        return base.DISTANCE

    def scaled(self, ink: Ink) -> Ink:
        """The character in its square, before thinning."""
        return scale(ink, self.size, self.scaling, self.stretch)

    def skeletons(self, inks: Sequence[Ink]) -> Ink:
        """(n, size, size): the bitmaps that are compared."""
        return np.array([hilditch(self.scaled(ink)) for ink in inks])

    def learn(self, inks: Sequence[Ink], owners: Indices, progress: base.Progress) -> base.Arrays:
        return base.store_references(self.skeletons(inks), owners)

    def scorer(self, arrays: base.Arrays, classes: int) -> base.Scorer:
        references, owners = base.stored_references(arrays, classes, self.size, self.size)
        cells = _cells(references)
        lines = fuzzy.lines_of(references) if self.distance == "flat-cross" else None
        count = len(owners) if len(owners) <= FEW_REFERENCES else self.shortlist

        def distances(skeletons: Ink, chosen: Indices) -> Floats:
            if lines is not None:
                return fuzzy.flat_cross_among(
                    *fuzzy.lines_of(skeletons), *lines, chosen, self.shift
                )
            pairs = zip(skeletons, chosen, strict=True)
            return np.array([fuzzy.exact_distances(s, references[c], self.shift) for s, c in pairs])

        def score(inks: Sequence[Ink]) -> Floats:
            scores = np.full((len(inks), classes), -np.inf)
            halves = (cells**2).sum(axis=1) / 2
            for block in blocks(len(inks), len(owners)):
                skeletons = self.skeletons(inks[block])
                chosen = most_similar(_cells(skeletons) @ cells.T - halves, count)
                places = (np.arange(len(chosen))[:, None], owners[chosen])
                np.maximum.at(scores[block], places, -distances(skeletons, chosen))
            return scores

        return score


def _cells(skeletons: Ink) -> Coverage:
    """Blurred ink, which changes little when bits shift a little, as the fuzzy distance does."""
    centres = (np.arange(CELLS) + 0.5) / CELLS
    pixels = (np.arange(skeletons.shape[1]) + 0.5) / skeletons.shape[1]
    blur = np.exp(-(((centres[:, None] - pixels) * CELLS) ** 2) / 2).astype(np.float32)
    return np.array([(blur @ skeleton @ blur.T).ravel() for skeleton in skeletons])
