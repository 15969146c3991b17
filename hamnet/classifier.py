"""Lippmann's Hamming net as a scikit-learn classifier."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.competition import Competition, check_epsilon, maxnet
from hamnet.estimator import BitClassifier
from hamnet.matching import LowerSubnet
from hamnet.measures import HALF_CREDIT, similarity
from hamnet.patterns import Bits, Floats
from hamnet.prototypes import choose_prototypes
from hamnet.voting import blocks


@dataclass(frozen=True, eq=False)
class Trace:
    """One decision in full: node j has class `labels[j]` and matching score `scores[j]`."""

    pattern: Bits
    labels: NDArray[Any]
    scores: Floats
    competition: Competition

    @property
    def label(self) -> Any:
        """The class of the node that won."""
        return self.labels[self.competition.winner]


class HammingNet(BitClassifier):
    """A lower subnet that scores the input against prototypes, under a MAXNET that picks one.

    Parameters
    ----------
    prototypes_per_class : int or "all"
        1 averages each class into one prototype, as the paper does. A larger number groups a
        class's examples and averages each group. "all" keeps every example.
    measure, sigma, bit_weights
        How an input is scored against a prototype: the `measure`, `sigma` and `weights` of
        `hamnet.similarity`. The default is the paper's N minus the Hamming distance.
    epsilon : float or None
        MAXNET's inhibition in `trace`: fixed, below 1 / (number of prototypes), or adaptive.
    binarize : float
        A value above this is a set bit. The default suits 0/1, ±1 and bool alike.

    Attributes
    ----------
    prototypes_ : (M, N) bool, in the order of `classes_`. Of equal scores the first wins.
    prototype_labels_ : (M,) the class of each prototype.
    weights_, thresholds_ : (M, N) and (M,). For ±1 inputs the paper's scores are
        x @ weights_.T + thresholds_; `measure` does not change them.

    >>> net = HammingNet().fit([[1, 1, 0, 0], [0, 0, 1, 1]], ["left", "right"])
    >>> net.matching_scores([[1, 0, 0, 0]]), net.predict([[1, 0, 0, 0]]).tolist()
    (array([[3., 1.]]), ['left'])
    """

    def __init__(
        self,
        prototypes_per_class: int | Literal["all"] = 1,
        *,
        measure: str = "hamming",
        sigma: float = HALF_CREDIT,
        bit_weights: ArrayLike | None = None,
        epsilon: float | None = None,
        binarize: float = 0.0,
    ) -> None:
        self.prototypes_per_class = prototypes_per_class
        self.measure = measure
        self.sigma = sigma
        self.bit_weights = bit_weights
        self.epsilon = epsilon
        self.binarize = binarize

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Set the weights from the (n, N) examples `X` of the classes `y`."""
        count = self.prototypes_per_class
        if count != "all" and not (isinstance(count, Integral) and count >= 1):
            raise ValueError(f"prototypes_per_class must be 1 or more, or 'all'; got {count!r}.")
        examples, classes = self._examples(X, y)
        prototypes, owners = choose_prototypes(examples, classes, None if count == "all" else count)
        check_epsilon(self.epsilon, len(prototypes))
        self.lower_subnet_ = LowerSubnet(prototypes)
        self.prototype_labels_ = self.classes_[owners]
        self._similarities(prototypes[:1])  # A bad measure, σ or weight fails now, not in predict.
        return self

    @property
    def prototypes_(self) -> Bits:
        return self.lower_subnet_.prototypes

    @property
    def weights_(self) -> Floats:
        return self.lower_subnet_.weights

    @property
    def thresholds_(self) -> Floats:
        return self.lower_subnet_.thresholds

    def matching_scores(self, X: ArrayLike) -> Floats:
        """(n, M): the lower subnet's outputs, by default N minus each Hamming distance."""
        return self._similarities(self._bits(X))

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """The class of each row's largest score, which is the one that MAXNET would leave."""
        patterns = self._bits(X)
        if self.measure == "hamming" and self.bit_weights is None:
            return self.prototype_labels_[self.lower_subnet_.winners(patterns)]
        runs = blocks(len(patterns), len(self.prototypes_))
        winners = [self._similarities(patterns[rows]).argmax(axis=1) for rows in runs]
        return self.prototype_labels_[np.concatenate(winners)]

    def trace(self, x: ArrayLike) -> Trace:
        """Decide one pattern of N bits by the real recurrence, and keep every step."""
        row = self._bits(np.reshape(x, (1, -1)))
        scores = self._similarities(row)[0]
        return Trace(row[0], self.prototype_labels_, scores, maxnet(_inputs(scores), self.epsilon))

    def _similarities(self, patterns: Bits) -> Floats:
        return similarity(
            patterns, self.prototypes_, self.measure, sigma=self.sigma, weights=self.bit_weights
        )


def _inputs(scores: Floats) -> Floats:
    """MAXNET needs a finite, positive leader, which Kulzinsky's or Yule's measure may not give."""
    if 0 < scores.max() < np.inf:
        return scores
    return np.isinf(scores).astype(np.float64) if scores.max() > 0 else scores - scores.min() + 1
