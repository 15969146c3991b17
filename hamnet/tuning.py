"""Choose AZZOO's σ, and weights for the bits, on tuning examples kept apart from the test."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.compiled import kernel
from hamnet.genetic import evolve
from hamnet.measures import HALF_CREDIT, agreements, check_measure, similarity
from hamnet.patterns import Bits, Floats, as_bits
from hamnet.voting import Indices, blocks, most_similar, vote

SIGMAS = tuple(step / 10 for step in range(16))
"""The default sweep, from the inner product (0) to beyond the Hamming similarity (1)."""
RIVALS = 4
"""The genetic algorithm scores a tuning example against this many of the most similar references
of its own class, and as many of other classes. The rest are too far away to win."""
SOFTNESS = 0.25
"""The width of the step from right to wrong, as a share of the mean margin between the two."""


def sigma_sweep(
    references: ArrayLike,
    reference_labels: ArrayLike,
    X: ArrayLike,
    y: ArrayLike,
    sigmas: Sequence[float] = SIGMAS,
    k: int = 1,
) -> Floats:
    """The accuracy on X and y of k nearest neighbours under AZZOO, for each σ."""
    known, owners, x, classes = _encoded(references, reference_labels, X, y)
    right = np.zeros(len(sigmas))
    for rows in blocks(len(x), len(known)):
        counts = agreements(x[rows], known)
        for place, sigma in enumerate(sigmas):
            scores = check_measure("azzoo", sigma).of(counts, sigma)
            winners = vote(scores, owners, owners.max() + 1, k).argmax(axis=1)
            right[place] += (winners == classes[rows]).sum()
    return right / len(x)


def accuracy_weights(X: ArrayLike, y: ArrayLike, power: float = 1.0) -> Floats:
    """w_i = P(correct | bit i alone)^power: the weights of the weighted Minkowski distance."""
    x, labels = as_bits(X, ndim=2), np.asarray(y)
    by_class = [x[labels == label] for label in np.unique(labels)]
    ones = np.max([rows.sum(axis=0) for rows in by_class], axis=0)
    zeros = np.max([(~rows).sum(axis=0) for rows in by_class], axis=0)
    return np.asarray(((ones + zeros) / len(x)) ** power)


def evolve_weights(
    references: ArrayLike,
    reference_labels: ArrayLike,
    X: ArrayLike,
    y: ArrayLike,
    measure: str = "azzoo",
    *,
    sigma: float = HALF_CREDIT,
    groups: Sequence[int] | None = None,
    generations: int = 60,
    seed: int = 0,
) -> Floats:
    """Weights for `similarity` with which the nearest reference classifies X and y better.

    The result is (d,) for "hamming" and "inner-product", and (2, d) for "azzoo". `groups` are the
    lengths of runs of bits that share a weight: three runs give AZZOO its six group weights.
    Evolution starts from the unweighted measure. Its cost is a smoothed count of errors, since a
    plain count gives most mutations no credit at all.
    """
    starts = {"hamming": [1.0], "inner-product": [1.0], "azzoo": [1.0, sigma]}
    if measure not in starts:
        raise ValueError(f"Weights are evolved for {', '.join(starts)}; not for {measure!r}.")
    known, owners, x, classes = _encoded(references, reference_labels, X, y)
    runs = np.ones(x.shape[1], np.intp) if groups is None else np.asarray(groups, np.intp)
    if runs.sum() != x.shape[1] or runs.min() < 1:
        raise ValueError(f"The groups must share out all {x.shape[1]} bits; got {groups}.")
    learnable = np.isin(classes, owners)
    if owners.max() == 0 or not learnable.any():
        raise ValueError("Tuning needs references of two classes, and examples of one of them.")
    x, classes = x[learnable], classes[learnable]
    rivals = _rivals(known, owners, x, classes, measure, sigma)

    def margins(genes: Floats) -> Floats:
        w = np.repeat(genes, runs, axis=1)
        zeros = 0 * w[0] if measure == "inner-product" else w[-1]
        # Of w⁺xy + w⁻x̄ȳ, the part that differs between references is y (w⁺x - w⁻x̄).
        scores = _sums(x, known, rivals, w[0].astype(np.float32), -zeros.astype(np.float32))
        return scores[:, 0].max(axis=1) - scores[:, 1].max(axis=1)

    def cost(genes: Floats) -> float:
        margin = margins(genes)
        width = SOFTNESS * np.abs(margin).mean() or 1.0
        return float((1 - np.tanh(margin / width / 2)).mean() / 2)

    start = np.outer(starts[measure], np.ones(len(runs)))
    weights = np.repeat(evolve(cost, start, generations, seed=seed).weights, runs, axis=1)
    return weights if measure == "azzoo" else weights[0]


def _rivals(
    known: Bits, owners: Indices, x: Bits, classes: Indices, measure: str, sigma: float
) -> Indices:
    """(n, 2, RIVALS): each example's most similar references, of its class and of others."""
    found = []
    for rows in blocks(len(x), len(known)):
        scores = similarity(x[rows], known, measure, sigma=sigma)
        own = owners == classes[rows, None]
        sides = []
        for side in (own, ~own):
            best = most_similar(np.where(side, scores, -np.inf), RIVALS)
            sides.append(np.where(np.take_along_axis(side, best, 1), best, best[:, :1]))
        found.append(np.stack(sides, axis=1))
    return np.concatenate(found)


@kernel
def _sums(
    x: Bits, known: Bits, rivals: Indices, if_set: NDArray[np.float32], if_not: NDArray[np.float32]
) -> Floats:
    """Over the set bits of each rival, add `if_set` or `if_not`, as the example has that bit."""
    sums = np.empty(rivals.shape)
    credit = np.empty(x.shape[1], np.float32)
    for q in range(len(x)):
        for i in range(x.shape[1]):
            credit[i] = if_not[i] + np.float32(x[q, i]) * (if_set[i] - if_not[i])
        for side in range(2):
            for place in range(rivals.shape[2]):
                rival, total = known[rivals[q, side, place]], np.float32(0)
                for i in range(x.shape[1]):
                    total += credit[i] * np.float32(rival[i])
                sums[q, side, place] = total
    return sums


def _encoded(
    references: ArrayLike, reference_labels: ArrayLike, X: ArrayLike, y: ArrayLike
) -> tuple[Bits, Indices, Bits, Indices]:
    """Both sets as bits and class numbers; a class without references is numbered -1."""
    known, x = as_bits(references, ndim=2), as_bits(X, ndim=2)
    for rows, labels in ((known, reference_labels), (x, y)):
        if not len(rows) or np.shape(labels) != (len(rows),):
            raise ValueError(f"Expected a label for each of {len(rows)} rows, and a row or more.")
    names, owners = np.unique(reference_labels, return_inverse=True)
    return known, owners, x, np.where(np.isin(y, names), np.searchsorted(names, np.asarray(y)), -1)
