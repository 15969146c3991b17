"""The similarity measures of Cha, Tappert and Yoon, all from one count of four bit agreements.

For bit vectors x and y of d bits, with x̄ the complement of x:

    both = x·y     only_x = x·ȳ     only_y = x̄·y     neither = x̄·ȳ

The formulas shown to users call these a, b, c and n.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hamnet import bits
from hamnet.patterns import Bits, Floats, as_bits

HALF_CREDIT = 0.5
"""The default σ: AZZOO is then the half-credit measure from which it grew."""


class Agreements(NamedTuple):
    """The four counts for pairs of vectors, as arrays of one shape."""

    both: Floats
    only_x: Floats
    only_y: Floats
    neither: Floats

    @property
    def matches(self) -> Floats:
        return self.both + self.neither

    @property
    def mismatches(self) -> Floats:
        return self.only_x + self.only_y

    @property
    def length(self) -> Floats:
        return self.matches + self.mismatches


def agreements(X: ArrayLike, Y: ArrayLike, weights: ArrayLike | None = None) -> Agreements:
    """Count the agreements of each of n rows of X with each of m rows of Y: four (n, m) arrays.

    With `weights`, bit i counts w_i times.
    """
    x, y = _comparable(X, Y)
    if weights is None:
        ones_x, ones_y = x.sum(axis=1)[:, None], y.sum(axis=1)[None, :]
        both = (ones_x + ones_y - bits.distances(bits.pack(x), bits.pack(y))) / 2
        return Agreements(both, ones_x - both, ones_y - both, x.shape[1] - ones_x - ones_y + both)
    w = _checked_weights(weights, (x.shape[1],))
    # Four products, since a difference of sums would not be exactly zero where it should.
    return Agreements(*((p * w) @ q.T for p in (x, ~x) for q in (y, ~y)))


def paired_agreements(X: ArrayLike, Y: ArrayLike) -> Agreements:
    """Count the agreements of row i of X with row i of Y: four (n,) arrays."""
    x, y = _comparable(X, Y)
    if len(x) != len(y):
        raise ValueError(f"Pairs need as many rows in X as in Y; got {len(x)} and {len(y)}.")
    return Agreements(*((p & q).sum(axis=1, dtype=np.float64) for p in (x, ~x) for q in (y, ~y)))


def _ratio(top: Floats, bottom: Floats, n: Agreements, best: float = 1.0) -> Floats:
    """top / bottom. Where bottom is zero, equal vectors get `best` and all others get 0."""
    return np.divide(top, bottom, out=np.where(n.mismatches == 0, best, 0.0), where=bottom != 0)


def _generalized_jaccard(n: Agreements, sigma: float) -> Floats:
    return _ratio(n.both, sigma * n.both + n.mismatches, n, 1 / sigma if sigma else np.inf)


def _cosine(n: Agreements, _sigma: float) -> Floats:
    return _ratio(n.both, np.sqrt((n.both + n.only_x) * (n.both + n.only_y)), n)


def _correlation(n: Agreements, _sigma: float) -> Floats:
    a, b, c, d = n
    return _ratio(a * d - b * c, np.sqrt((a + b) * (c + d) * (a + c) * (b + d)), n)


def _yule(n: Agreements, _sigma: float) -> Floats:
    a, b, c, d = n
    return _ratio(a * d - b * c, a * d + b * c, n)


@dataclass(frozen=True)
class Measure:
    """`of(agreements, sigma)` is the similarity; `family` is its place in the paper's taxonomy."""

    family: str
    formula: str
    of: Callable[[Agreements, float], Floats]


MEASURES = {
    "hamming": Measure("hamming", "a + n", lambda n, _: n.matches),
    "sokal-michener": Measure("hamming", "(a + n) / d", lambda n, _: n.matches / n.length),
    "rogers-tanimoto": Measure(
        "hamming", "(a + n) / (a + n + 2b + 2c)", lambda n, _: n.matches / (n.length + n.mismatches)
    ),
    "azzoo": Measure("hamming", "a + σn", lambda n, sigma: n.both + sigma * n.neither),
    "half-credit": Measure("hamming", "a + n/2", lambda n, _: n.both + HALF_CREDIT * n.neither),
    "inner-product": Measure("inner product", "a", lambda n, _: n.both),
    "normalized-inner-product": Measure("inner product", "a / √((a + b)(a + c))", _cosine),
    "russell-rao": Measure("inner product", "a / d", lambda n, _: n.both / n.length),
    "jaccard": Measure("inner product", "a / (a + b + c)", lambda n, _: _generalized_jaccard(n, 1)),
    "dice": Measure(
        "inner product", "2a / (2a + b + c)", lambda n, _: 2 * _generalized_jaccard(n, 2)
    ),
    "kulzinsky": Measure("inner product", "a / (b + c)", lambda n, _: _generalized_jaccard(n, 0)),
    "generalized-jaccard": Measure("inner product", "a / (σa + b + c)", _generalized_jaccard),
    "tanimoto": Measure(
        "inner product", "a / ((a + b) + (a + c) - a)", lambda n, _: _generalized_jaccard(n, 1)
    ),
    "correlation": Measure(
        "correlation", "(an - bc) / √((a + b)(c + n)(a + c)(b + n))", _correlation
    ),
    "yule": Measure("correlation", "(an - bc) / (an + bc)", _yule),
}


def check_measure(measure: str, sigma: float = HALF_CREDIT) -> Measure:
    """The measure of that name, or a ValueError if the name or σ is not valid."""
    if measure not in MEASURES:
        raise ValueError(f"There is no measure {measure!r}. Choose from {', '.join(MEASURES)}.")
    if not 0 <= sigma < np.inf:
        raise ValueError(f"sigma must be finite and not negative; got {sigma}.")
    return MEASURES[measure]


def similarity(
    X: ArrayLike,
    Y: ArrayLike,
    measure: str = "azzoo",
    *,
    sigma: float = HALF_CREDIT,
    weights: ArrayLike | None = None,
) -> Floats:
    """The similarity of every row of X, (n, d), to every row of Y, (m, d): an (n, m) array.

    Bits are 0/1, ±1 or bool. A single vector may stand for X or Y, and its axis is then dropped.
    `sigma` is used by "azzoo", x·y + σ x̄·ȳ, and by "generalized-jaccard".

    `weights` of shape (d,) weigh each bit in any measure. "azzoo" also takes (2, d), w⁺ and w⁻,
    which stand in for σ:  Σ w⁺_i x_i y_i + Σ w⁻_i x̄_i ȳ_i.

    Where a formula divides by zero, as for vectors without a set bit, equal vectors get the
    measure's greatest value (infinity for "kulzinsky") and unequal vectors get 0.

    >>> similarity([[1, 1, 0, 0]], [[1, 0, 0, 0], [0, 0, 1, 1]], "azzoo", sigma=0.5)
    array([[2., 0.]])
    """
    formula = check_measure(measure, sigma)
    x, y = _comparable(np.atleast_2d(X), np.atleast_2d(Y))
    if measure == "azzoo" and weights is not None and np.ndim(weights) == 2:
        ones, zeros = _checked_weights(weights, (2, x.shape[1]))
        # x̄·w⁻·ȳ = Σw⁻ - x·w⁻ - y·w⁻ + x·w⁻·y leaves a single matrix product.
        found = (x * (ones + zeros) - zeros) @ y.T + (zeros.sum() - x @ zeros)[:, None]
    else:
        found = formula.of(agreements(x, y, weights), sigma)
    return found[0 if np.ndim(X) < 2 else slice(None), 0 if np.ndim(Y) < 2 else slice(None)]


def distance(
    X: ArrayLike,
    Y: ArrayLike,
    measure: str = "hamming",
    *,
    sigma: float = HALF_CREDIT,
    weights: ArrayLike | None = None,
) -> Floats:
    """The paper's distances between all rows of X and Y.

    "tanimoto" is 1 - S. "hamming", "inner-product" and "azzoo" are d - S, where d is the sum of
    the (d,) `weights` if there are any. Only the first two are zero between equal vectors.
    """
    names = ("hamming", "tanimoto", "inner-product", "azzoo")
    if measure not in names:
        raise ValueError(f"There is no distance {measure!r}. Choose from {', '.join(names)}.")
    counts = agreements(X, Y, weights)
    greatest = 1 if measure == "tanimoto" else counts.length
    return greatest - check_measure(measure, sigma).of(counts, sigma)


def _comparable(X: ArrayLike, Y: ArrayLike) -> tuple[Bits, Bits]:
    x, y = as_bits(X, ndim=2), as_bits(Y, ndim=2)
    if x.shape[1] != y.shape[1] or not x.shape[1]:
        raise ValueError(
            f"Vectors must have one length, of a bit or more; got {x.shape[1]} and {y.shape[1]}."
        )
    return x, y


def _checked_weights(weights: ArrayLike, shape: tuple[int, ...]) -> Floats:
    w = np.asarray(weights, np.float64)
    if w.shape != shape:
        raise ValueError(f"Expected weights of shape {shape}, got {w.shape}.")
    if not (np.isfinite(w).all() and (w >= 0).all() and w.any()):
        raise ValueError("Weights must be finite, not negative, and not all zero.")
    return w
