"""The method of Atanasovska and others: the nearest skeleton by Hausdorff distance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cursive.chars.bitmaps import STRETCH, scale
from cursive.chars.methods import base
from cursive.chars.thinning import hilditch
from cursive.document import Ink
from cursive.imaging import crop
from hamnet import pointsets
from hamnet.patterns import Floats
from hamnet.voting import Indices, best_of_class

BLOCK = 256
"""Shapes are compared this many against this many, so that their fields stay in the cache."""


@dataclass(frozen=True)
class Hausdorff(base.Method):
    """The symmetric distance between skeletons, scaled and centred in `size` pixels a side.

    Each label's median height and width are kept too, as "sizes", for cutting words.
    """

    variant: str = "classic"
    fraction: float = pointsets.FRACTION
    size: int = 36
    stretch: float = STRETCH

    def __post_init__(self) -> None:
        base.require_choice("variant", self.variant, pointsets.VARIANTS)
        base.require_range("fraction", self.fraction, 0.01, 1.0)
        base.require_range("size", self.size, 8, 200)
        base.require_range("stretch", self.stretch, 0, 1.0)

    @property
    def unit(self) -> str:
        return base.DISTANCE

    def skeletons(self, inks: Sequence[Ink]) -> Ink:
        """(n, size, size): the bitmaps that are compared."""
        return np.array([hilditch(scale(ink, self.size, stretch=self.stretch)) for ink in inks])

    def learn(self, inks: Sequence[Ink], owners: Indices, progress: base.Progress) -> base.Arrays:
        shapes = np.array([crop(ink).shape for ink in inks])
        sizes = [np.median(shapes[owners == owner], axis=0) for owner in range(owners.max() + 1)]
        return base.store_references(self.skeletons(inks), owners) | {"sizes": np.array(sizes)}

    def scorer(self, arrays: base.Arrays, classes: int) -> base.Scorer:
        references, owners = base.stored_references(arrays, classes, self.size, self.size)
        if arrays["sizes"].shape != (classes, 2) or not np.all(
            np.abs(np.log(arrays["sizes"])) < 20
        ):
            raise ValueError("the letters' sizes do not match the labels")
        known = _in_blocks(references)

        def of_classes(shapes: pointsets.Shapes) -> Floats:
            found = [
                pointsets.hausdorff_distances(shapes, block, self.variant, self.fraction)
                for block in known
            ]
            return best_of_class(-np.hstack(found, dtype=np.float64), owners, classes)

        return lambda inks: np.vstack([of_classes(s) for s in _in_blocks(self.skeletons(inks))])


def _in_blocks(skeletons: Ink) -> list[pointsets.Shapes]:
    starts = range(0, len(skeletons), BLOCK)
    return [pointsets.shapes_of(skeletons[start : start + BLOCK]) for start in starts]
