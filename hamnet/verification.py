"""Verification: are two patterns of one class? Say yes when their similarity reaches a threshold.

FAR = Pr(S >= T | classes differ)        FRR = Pr(S < T | one class)
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.measures import HALF_CREDIT, check_measure, paired_agreements
from hamnet.patterns import Floats, as_bits

MIN_VARIANCE = 1e-12
"""Keeps the normal density defined when all of a distribution's scores are equal."""


class Rates(NamedTuple):
    """Shares from 0 to 1. `accuracy` is over all pairs."""

    false_accept: float
    false_reject: float
    accuracy: float


class Roc(NamedTuple):
    """The error rates at every threshold that changes them, from the lowest threshold up."""

    thresholds: Floats
    false_accept: Floats
    false_reject: Floats

    @property
    def area(self) -> float:
        """The chance that a same-class pair scores above a different-class pair; ties count ½."""
        return float(-np.trapezoid(1 - self.false_reject, self.false_accept))


@dataclass(frozen=True, eq=False)
class Distributions:
    """The similarities of pairs of one class, and of pairs of two classes."""

    same: Floats
    different: Floats

    def bayes_threshold(self) -> float:
        """The T that gives the least FAR + FRR if both distributions are normal.

        There the two densities cross: (T - μ₀)²/σ₀² + ln σ₀² = (T - μ₁)²/σ₁² + ln σ₁².
        Infinite scores, which Kulzinsky's measure gives to equal vectors, are left out.
        """
        finite = [scores[np.isfinite(scores)] for scores in (self.different, self.same)]
        if not all(map(len, finite)):
            raise ValueError("A normal distribution cannot be fitted without finite scores.")
        (m0, v0), (m1, v1) = ((s.mean(), max(s.var(), MIN_VARIANCE)) for s in finite)
        # With t = T - μ₀: a t² + 2 b t + c = 0, and the root wanted is the one where it rises.
        a, b, c = v1 - v0, v0 * (m1 - m0), v0 * v1 * np.log(v0 / v1) - v0 * (m1 - m0) ** 2
        divisor = b + np.sqrt(max(b * b - a * c, 0))
        return float(m0 - c / divisor if divisor > 0 else (m0 + m1) / 2)

    def rates(self, threshold: float) -> Rates:
        """The errors made by accepting each pair whose similarity is at least `threshold`."""
        accepted, rejected = self.different >= threshold, self.same < threshold
        errors = (accepted.sum() + rejected.sum()) / (len(accepted) + len(rejected))
        return Rates(float(accepted.mean()), float(rejected.mean()), float(1 - errors))

    def roc(self) -> Roc:
        """The receiver operating characteristic. Its last point, at infinity, accepts nothing."""
        thresholds = np.unique(np.concatenate([self.same, self.different]))
        below_same, below_different = (
            np.append(np.searchsorted(np.sort(scores), thresholds) / len(scores), 1)
            for scores in (self.same, self.different)
        )
        return Roc(np.append(thresholds, np.inf), 1 - below_different, below_same)


def sample_pairs(
    labels: ArrayLike, count: int, seed: int = 0
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Draw `count` pairs of distinct examples of one class, and `count` of two: (count, 2) each."""
    _, classes, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    if count < 1 or len(sizes) < 2 or sizes.max() < 2:
        raise ValueError("Pairs need a count above 0, two classes, and a class with two examples.")
    rng = np.random.default_rng(seed)
    order = np.argsort(classes, kind="stable")
    size = np.repeat(sizes, sizes)
    start = np.repeat(np.cumsum(sizes) - sizes, sizes)

    first = rng.choice(np.flatnonzero(size > 1), count)
    mate = start[first] + (first - start[first] + rng.integers(1, size[first])) % size[first]
    second = rng.integers(len(order), size=count)
    stranger = (start[second] + rng.integers(size[second], len(order))) % len(order)
    return order[np.stack([first, mate], 1)], order[np.stack([second, stranger], 1)]


def distributions(
    X: ArrayLike,
    y: ArrayLike,
    measure: str = "azzoo",
    *,
    sigma: float = HALF_CREDIT,
    pairs: int = 500,
    seed: int = 0,
) -> Distributions:
    """Score `pairs` random same-class pairs of the rows of X, and as many different-class pairs.

    Take the threshold from one set of examples and the rates from another:

        distributions(X_test, y_test).rates(distributions(X_train, y_train).bayes_threshold())
    """
    x, formula = as_bits(X, ndim=2), check_measure(measure, sigma)
    if np.shape(y) != (len(x),):
        raise ValueError(f"Expected {len(x)} labels, one a row; got shape {np.shape(y)}.")
    return Distributions(
        *(
            formula.of(paired_agreements(x[chosen[:, 0]], x[chosen[:, 1]]), sigma)
            for chosen in sample_pairs(y, pairs, seed)
        )
    )
