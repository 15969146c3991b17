"""The puzzle-piece method: a string of strokes, cut into a multiset and matched by its pieces."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from cursive.chars.bitmaps import Picture, find_ink
from cursive.chars.methods import base
from cursive.chars.outline import outline_string
from cursive.chars.strokes import rank_ordered_mean, stroke_string, thinned_edges
from cursive.document import Ink
from cursive.errors import UsageError
from hamnet.multisets import PieceIndex, puzzle_pieces
from hamnet.patterns import Floats
from hamnet.voting import Indices, best_of_class

TIE_BREAK = 1e-9
"""Less than any real difference between two probabilities."""
STRINGS: dict[str, Callable[[Ink], str]] = {
    "skeleton": stroke_string,
    "edges": partial(stroke_string, thin=thinned_edges),
    "outline": outline_string,
}


@dataclass(frozen=True)
class Puzzle(base.Method):
    """`matching` is the paper's "probability" or "exact", or the "symmetric" probability.

    `lines` is what is traced: the "skeleton", which gives the strings of the paper's Table 1;
    Sobel's "edges", as its text says; or the skeleton's "outline".

    Of classes with equal probability, the one whose best references hold more pieces wins.
    Exact matching scores a class by its share of the references that match.
    """

    mask: str = "111"
    matching: str = "probability"
    lines: str = "skeleton"

    IMPLIED: ClassVar[dict[str, Any]] = {"lines": "outline"}

    def __post_init__(self) -> None:
        base.require_choice("matching", self.matching, ("probability", "exact", "symmetric"))
        base.require_choice("lines", self.lines, STRINGS)
        try:
            puzzle_pieces("", self.mask)
        except ValueError as error:
            raise UsageError(str(error)) from error

    @property
    def unit(self) -> str:
        return "probability"

    def ink(self, picture: Picture) -> Ink:
        grey = np.where(picture, 0, 255) if picture.dtype == np.bool_ else picture
        filtered = rank_ordered_mean(grey.astype(np.uint8))
        ink = filtered < 128 if picture.dtype == np.bool_ else find_ink(filtered)
        return ink if ink.any() else find_ink(picture)

    def learn(self, inks: Sequence[Ink], owners: Indices, progress: base.Progress) -> base.Arrays:
        strings = np.array([STRINGS[self.lines](ink) for ink in inks], np.bytes_)
        return {"strings": strings.view(np.uint8).reshape(len(inks), -1), "owners": owners}

    def scorer(self, arrays: base.Arrays, classes: int) -> base.Scorer:
        owners = base.stored_owners(arrays, classes)
        strings = [row.tobytes().rstrip(b"\0").decode("ascii") for row in arrays["strings"]]
        if len(strings) != len(owners):
            raise ValueError("the strings do not match the labels")
        index = PieceIndex(strings, self.mask)

        def of_classes(string: str) -> Floats:
            if self.matching == "exact":
                matches = np.bincount(owners[index.exact(string)], minlength=classes)
                return np.where(matches > 0, matches / max(matches.sum(), 1), -np.inf)
            found = index.probability(string, symmetric=self.matching == "symmetric")
            best = best_of_class(found[None], owners, classes)[0]
            tied = np.flatnonzero(found == best[owners])
            pieces = np.bincount(owners[tied], index.totals[tied], classes)
            return np.where(best > 0, best - TIE_BREAK / pieces, -np.inf)

        return lambda inks: np.array([of_classes(STRINGS[self.lines](ink)) for ink in inks])
