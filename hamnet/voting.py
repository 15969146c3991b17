"""From similarities to references, to scores for their classes."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from hamnet.compiled import kernel
from hamnet.patterns import Floats

Indices = NDArray[np.intp]

BLOCK_PAIRS = 2**21
"""How many pairs are scored at a time, which bounds memory whatever the size of the data."""


def blocks(queries: int, references: int) -> Iterator[slice]:
    """Split the queries into runs that each make about BLOCK_PAIRS pairs."""
    step = max(1, BLOCK_PAIRS // references)
    return (slice(start, start + step) for start in range(0, queries, step))


@kernel
def most_similar(similarities: Floats, k: int) -> Indices:
    """(n, k): the columns of each row's k largest values, best first. Of equals the first leads."""
    k = min(k, similarities.shape[1])
    best = np.empty((len(similarities), k), np.intp)
    for q, row in enumerate(similarities):
        last = -np.inf
        for r, value in enumerate(row):
            if r >= k and value <= last:
                continue
            place = min(r, k - 1)
            while place and row[best[q, place - 1]] < value:
                best[q, place] = best[q, place - 1]
                place -= 1
            best[q, place] = r
            last = row[best[q, min(r, k - 1)]]
    return best


def vote(similarities: Floats, owners: Indices, classes: int, k: int) -> Floats:
    """(n, classes): the votes of the k most similar references, whose classes are `owners`.

    A class gets 1 for each of its neighbours, and 2^-rank more for the nearest of them, which
    breaks a tie in favour of the nearer class and never outweighs a vote.
    """
    voters = owners[most_similar(similarities, k)]
    rows = np.arange(len(voters))
    votes, nearness = np.zeros((2, len(voters), classes))
    for rank in range(voters.shape[1], 0, -1):
        votes[rows, voters[:, rank - 1]] += 1
        nearness[rows, voters[:, rank - 1]] = 0.5**rank
    return votes + nearness


@kernel
def best_of_class(similarities: Floats, owners: Indices, classes: int) -> Floats:
    """(n, classes): the greatest similarity to a reference of each class."""
    best = np.full((len(similarities), classes), -np.inf)
    for q, row in enumerate(similarities):
        for r, value in enumerate(row):
            best[q, owners[r]] = max(best[q, owners[r]], value)
    return best
