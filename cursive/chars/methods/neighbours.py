"""Bit vectors compared by a binary similarity measure: pixels, or GSC-style features."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cursive.chars import gsc
from cursive.chars.bitmaps import STRETCH, scale
from cursive.chars.methods import base
from cursive.document import Ink
from cursive.errors import UsageError
from hamnet import tuning
from hamnet.measures import HALF_CREDIT, MEASURES, similarity
from hamnet.patterns import Floats
from hamnet.prototypes import choose_prototypes
from hamnet.voting import Indices, best_of_class, blocks, vote

BITMAP = 32
"""Pixels: the side of the square that is compared bit by bit."""
TUNING_SHARE = 1 / 3
MAX_TUNING = 2600
"""That share of the training examples, up to this many, is held out to tune on."""
TUNABLE = {"sigma": ["azzoo"], "groups": ["azzoo"], "bits": ["azzoo", "hamming", "inner-product"]}


@dataclass(frozen=True)
class Neighbours(base.Method):
    """The k most similar references vote.

    With `prototypes`, a class is averaged into that many references: the Hamming net. `tune`
    chooses σ by a sweep, or evolves weights for the three feature groups or for all bits.
    """

    features: str = "gsc"
    measure: str = "azzoo"
    sigma: float = HALF_CREDIT
    neighbours: int = 1
    prototypes: int = 0
    tune: str = "none"
    stretch: float = STRETCH

    def __post_init__(self) -> None:
        base.require_choice("features", self.features, ("pixels", "gsc"))
        base.require_choice("measure", self.measure, MEASURES)
        base.require_choice("tune", self.tune, ("none", *TUNABLE))
        base.require_range("sigma", self.sigma, 0, 100.0)
        base.require_range("neighbours", self.neighbours, 1, 50)
        base.require_range("prototypes", self.prototypes, 0, 1000)
        base.require_range("stretch", self.stretch, 0, 1.0)
        if self.measure not in TUNABLE.get(self.tune, MEASURES):
            raise UsageError(f"tune={self.tune} needs measure={' or '.join(TUNABLE[self.tune])}.")
        if self.tune == "groups" and self.features != "gsc":
            raise UsageError("tune=groups needs features=gsc.")

    @property
    def unit(self) -> str:
        return "similarity" if self.neighbours == 1 else "votes"

    def vectors(self, inks: Sequence[Ink]) -> Ink:
        """(n, d): the bits that are compared."""
        if self.features == "gsc":
            return gsc.gsc_features(inks, self.stretch)
        return np.array([scale(ink, BITMAP, stretch=self.stretch).ravel() for ink in inks])

    def learn(self, inks: Sequence[Ink], owners: Indices, progress: base.Progress) -> base.Arrays:
        vectors = self.vectors(inks)
        tuned = {} if self.tune == "none" else {"weights": self.tuned_weights(vectors, owners)}
        return base.store_references(*self._references(vectors, owners)) | tuned

    def _references(self, vectors: Ink, owners: Indices) -> tuple[Ink, Indices]:
        return choose_prototypes(vectors, owners, self.prototypes or None)

    def tuned_weights(self, vectors: Ink, owners: Indices) -> Floats:
        """(2, d): AZZOO's w⁺ and w⁻, a form that holds every tuned measure."""
        order = np.random.default_rng(0).permutation(len(owners))
        spare = np.delete(order, np.unique(owners[order], return_index=True)[1])
        held = spare[: min(MAX_TUNING, round(TUNING_SHARE * len(owners)))]
        if not len(held) or not owners.any():
            warnings.warn("There are too few images to tune on, so nothing is tuned.", stacklevel=2)
            zeros = {"hamming": 1, "inner-product": 0, "azzoo": self.sigma}[self.measure]
            return np.outer([1.0, zeros], np.ones(vectors.shape[1]))
        references = self._references(np.delete(vectors, held, axis=0), np.delete(owners, held))
        sets = (*references, vectors[held], owners[held])
        if self.tune == "sigma":
            best = tuning.SIGMAS[tuning.sigma_sweep(*sets, k=self.neighbours).argmax()]
            return np.outer([1, best], np.ones(vectors.shape[1]))
        groups = gsc.GROUPS if self.tune == "groups" else None
        found = tuning.evolve_weights(*sets, self.measure, sigma=self.sigma, groups=groups)
        return found if found.ndim == 2 else np.outer([1, self.measure == "hamming"], found)

    def scorer(self, arrays: base.Arrays, classes: int) -> base.Scorer:
        length = sum(gsc.GROUPS) if self.features == "gsc" else BITMAP**2
        references, owners = base.stored_references(arrays, classes, length)
        weights = None if self.tune == "none" else arrays["weights"]
        measure = self.measure if weights is None else "azzoo"
        # More voters than a class has references would let others outvote a perfect match.
        k = min(self.neighbours, np.bincount(owners).min())

        def of_classes(vectors: Ink) -> Floats:
            found = similarity(vectors, references, measure, sigma=self.sigma, weights=weights)
            if self.neighbours == 1:
                return best_of_class(found, owners, classes)
            votes = vote(found, owners, classes, k)
            return np.where(votes > 0, votes, -np.inf)

        def score(inks: Sequence[Ink]) -> Floats:
            vectors = self.vectors(inks)
            return np.concatenate([of_classes(vectors[b]) for b in blocks(len(inks), len(owners))])

        return score
