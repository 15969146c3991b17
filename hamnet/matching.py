"""The lower subnet, which scores an input against every prototype."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet import bits
from hamnet.patterns import Floats, as_bits, bipolar


class LowerSubnet:
    """M nodes, each holding one prototype of N bits.

    With inputs and prototypes written as ±1, node j has weights w_ij = x_i^j / 2 and threshold
    N / 2, so that its matching score counts the bits that agree:

        score_j = sum_i w_ij x_i + N / 2 = N - Hamming distance(x, prototype j)

    The right-hand side is what runs, on packed bits.

    >>> LowerSubnet([[1, 1, 0], [0, 0, 1]]).scores([[1, 0, 0]])
    array([[2, 1]])
    """

    def __init__(self, prototypes: ArrayLike) -> None:
        self.prototypes = as_bits(prototypes, ndim=2).copy()
        if not self.prototypes.size:
            raise ValueError("The net needs at least one prototype of at least one bit.")
        self._words = bits.pack(self.prototypes)

    @property
    def n_bits(self) -> int:
        return self.prototypes.shape[1]

    @property
    def weights(self) -> Floats:
        """(M, N): row j holds the weights into node j."""
        return bipolar(self.prototypes) / 2

    @property
    def thresholds(self) -> Floats:
        """(M,): N / 2 for every node. It is added; the paper's minus sign is a misprint."""
        return np.full(len(self.prototypes), self.n_bits / 2)

    def scores(self, patterns: ArrayLike) -> NDArray[np.int64]:
        """(n, M): the matching score of each of n patterns at each node."""
        return self.n_bits - bits.distances(self._packed(patterns), self._words)

    def winners(self, patterns: ArrayLike) -> NDArray[np.int64]:
        """(n,): the node that MAXNET would pick for each pattern, without keeping the scores."""
        return bits.nearest(self._packed(patterns), self._words)

    def _packed(self, patterns: ArrayLike) -> bits.Words:
        inputs = as_bits(patterns, ndim=2)
        if inputs.shape[1] != self.n_bits:
            raise ValueError(
                f"The patterns have {inputs.shape[1]} bits, and the prototypes {self.n_bits}."
            )
        return bits.pack(inputs)
