"""Choose the prototypes that stand for each class."""

import numpy as np
from numpy.typing import NDArray

from hamnet import bits
from hamnet.patterns import Bits, average

MAX_ROUNDS = 20
"""Rounds of regrouping; groups of letters have all but stopped moving by then."""


def choose_prototypes(
    examples: Bits, classes: NDArray[np.intp], per_class: int | None
) -> tuple[Bits, NDArray[np.intp]]:
    """Up to `per_class` prototypes for each class 0, 1, ..., and the class of each prototype.

    None keeps every example.
    """
    order = np.argsort(classes, kind="stable")
    if per_class is None:
        return examples[order], classes[order]
    members = np.split(examples[order], np.cumsum(np.bincount(classes))[:-1])
    chosen = [group_averages(group, per_class) for group in members]
    return np.concatenate(chosen), np.repeat(np.arange(len(chosen)), [len(c) for c in chosen])


def group_averages(examples: Bits, count: int) -> Bits:
    """k-means for bits: give each example to its nearest prototype, average, and repeat."""
    if len(examples) <= count:
        return examples
    if count == 1:
        return average(examples)[None]
    words = bits.pack(examples)
    prototypes = examples[_spread_seeds(words, count)]
    for _ in range(MAX_ROUNDS):
        groups = bits.nearest(words, bits.pack(prototypes))
        averages = np.array([average(examples[groups == group]) for group in np.unique(groups)])
        if np.array_equal(averages, prototypes):
            break
        prototypes = averages
    return prototypes


def _spread_seeds(words: bits.Words, count: int) -> list[int]:
    """k-means++: draw each seed with a chance that grows with its distance from the others."""
    rng = np.random.default_rng(0)
    seeds = [int(rng.integers(len(words)))]
    gaps = bits.distances(words, words[seeds])[:, 0]
    while len(seeds) < count and gaps.any():
        seeds.append(int(rng.choice(len(words), p=gaps**2 / np.sum(gaps**2))))
        gaps = np.minimum(gaps, bits.distances(words, words[seeds[-1:]])[:, 0])
    return seeds
