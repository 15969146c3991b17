"""The Hopfield net, the associative memory that the Hamming net is compared with."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.compiled import kernel
from hamnet.estimator import BitClassifier
from hamnet.matching import LowerSubnet
from hamnet.patterns import Bits, Floats, bipolar
from hamnet.prototypes import choose_prototypes

ZERO_FIELD = 1e-9
"""A weighted sum this near zero is rounding error, and leaves its node as it is."""


@dataclass(frozen=True, eq=False)
class Recall:
    """`states[t]` and `energies[t]` after t sweeps over the nodes; row 0 is the input.

    `converged` is False if the last sweep allowed still changed a node.
    """

    states: Bits
    energies: Floats
    converged: bool

    @property
    def pattern(self) -> Bits:
        return self.states[-1]

    @property
    def iterations(self) -> int:
        return len(self.states) - 1


class HopfieldNet(BitClassifier):
    """N hard-limiting nodes, each joined to all the others, that store one prototype a class.

    Nodes are updated one at a time, in order, so the energy never rises and recall ends.

    Parameters
    ----------
    rule : "hebb" or "projection"
        With the ±1 prototypes as the rows of P, Hopfield's own rule is W = PᵀP. It holds about
        0.14 N random patterns, but very few that resemble each other, as letters do. The
        projection rule, W = P⁺P, holds those too. Both set the diagonal to zero.
    max_iterations : int
        The most sweeps in one recall.
    binarize : float
        A value above this is a set bit. The default suits 0/1, ±1 and bool alike.

    >>> net = HopfieldNet().fit([[1, 1, 1, 0, 0, 0]], ["left"])
    >>> recall = net.recall([1, 0, 1, 0, 0, 0])
    >>> recall.pattern.astype(int), recall.energies
    (array([1, 1, 1, 0, 0, 0]), array([ -5., -15.]))
    """

    def __init__(
        self,
        rule: Literal["hebb", "projection"] = "hebb",
        *,
        max_iterations: int = 100,
        binarize: float = 0.0,
    ) -> None:
        self.rule = rule
        self.max_iterations = max_iterations
        self.binarize = binarize

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Store the average of each class's examples in the weights."""
        if self.rule not in ("hebb", "projection"):
            raise ValueError(f"rule must be 'hebb' or 'projection', not {self.rule!r}.")
        examples, classes = self._examples(X, y)
        self.prototypes_, _ = choose_prototypes(examples, classes, per_class=1)
        stored = bipolar(self.prototypes_)
        self.weights_ = (stored.T if self.rule == "hebb" else np.linalg.pinv(stored)) @ stored
        np.fill_diagonal(self.weights_, 0)
        return self

    def energy(self, X: ArrayLike) -> Floats:
        """E = -1/2 sum_ij w_ij x_i x_j, for each row of `X` written as ±1."""
        return _energies(bipolar(self._bits(X)), self.weights_)

    def recall(self, x: ArrayLike) -> Recall:
        """Let one pattern of N bits settle, and keep every sweep."""
        states, converged = self._settle(self._bits(np.reshape(x, (1, -1)))[0])
        return Recall(states > 0, _energies(states, self.weights_), converged)

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """Let each row settle, then name the prototype nearest to where it came to rest."""
        settled = [self._settle(pattern)[0][-1] for pattern in self._bits(X)]
        return self.classes_[LowerSubnet(self.prototypes_).winners(settled)]

    def _settle(self, pattern: Bits) -> tuple[Floats, bool]:
        states = [bipolar(pattern)]
        for _ in range(self.max_iterations):
            state = sweep(states[-1], self.weights_)
            if np.array_equal(state, states[-1]):
                return np.array(states), True
            states.append(state)
        return np.array(states), False


@kernel
def sweep(before: Floats, weights: Floats) -> Floats:
    """Update each node in turn: x_j <- sign(sum_i w_ji x_i)."""
    state = before.copy()
    for j in range(len(state)):
        field = 0.0
        for i in range(len(state)):
            field += weights[j, i] * state[i]
        if abs(field) > ZERO_FIELD:
            state[j] = np.sign(field)
    return state


def _energies(states: Floats, weights: Floats) -> Floats:
    return -0.5 * np.sum(states @ weights * states, axis=1)
