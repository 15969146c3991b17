"""MAXNET, the upper subnet: nodes inhibit each other until one is left."""

from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from hamnet.patterns import Floats

Outcome = Literal["converged", "tie", "limit", "silent"]
MAX_ITERATIONS = 10_000


@dataclass(frozen=True, eq=False)
class Competition:
    """One run of MAXNET. `history[t]` holds the outputs after t iterations; row 0 is the input.

    `winner` is the node that is left active; of several, the first with the largest output.
    `outcome` says how the run ended:

    - "converged": one node is active.
    - "tie": the nodes in `tied` are left with equal outputs, which no iteration can part.
    - "limit": several nodes were still active after `max_iterations`.
    - "silent": no score was positive, so no node was ever active. MAXNET then decides nothing, and
      `winner` is the node with the largest score.
    """

    winner: int
    outcome: Outcome
    tied: tuple[int, ...]
    history: Floats = field(repr=False)
    epsilons: Floats = field(repr=False)
    """The inhibition used in each iteration."""

    @property
    def iterations(self) -> int:
        return len(self.history) - 1

    @property
    def converged(self) -> bool:
        return self.outcome == "converged"


def inhibit(outputs: Floats, epsilon: float) -> Floats:
    """One MAXNET step: y_j <- max(0, y_j - epsilon * sum of the other y_k)."""
    return np.maximum(0, outputs - epsilon * (outputs.sum() - outputs))


def maxnet(
    scores: ArrayLike, epsilon: float | None = None, *, max_iterations: int = MAX_ITERATIONS
) -> Competition:
    """Find the largest of M scores by mutual inhibition.

    A number for `epsilon` is the paper's fixed inhibition, and needs 0 < ε < 1/M. None adapts it
    at each step to 1 / (nodes still active), which needs far fewer iterations. A node whose score
    is not positive is inactive from the start.

    >>> run = maxnet([7, 5, 2], epsilon=0.25)
    >>> run.winner, run.iterations, run.history[1]
    (0, 4, array([5.25, 2.75, 0.  ]))
    """
    inputs = _checked_scores(scores)
    check_epsilon(epsilon, len(inputs))
    if not isinstance(max_iterations, Integral) or max_iterations < 0:
        raise ValueError(f"max_iterations must be a whole number, not {max_iterations!r}.")

    # Scaling by a power of two changes no digit, and keeps the sum of huge scores finite.
    exponent = np.frexp(inputs.max())[1]
    outputs = np.ldexp(np.maximum(0, inputs), -exponent)
    history, epsilons = [inputs], []
    while (outcome := _outcome(outputs)) is None and len(epsilons) < max_iterations:
        epsilons.append(1 / np.count_nonzero(outputs) if epsilon is None else float(epsilon))
        outputs = inhibit(outputs, epsilons[-1])
        history.append(np.ldexp(outputs, exponent))

    last = inputs if outcome == "silent" else outputs
    leaders = np.flatnonzero(last == last.max()).tolist()
    return Competition(
        winner=leaders[0],
        outcome=outcome or "limit",
        tied=tuple(leaders) if len(leaders) > 1 else (),
        history=np.array(history),
        epsilons=np.array(epsilons),
    )


def check_epsilon(epsilon: float | None, nodes: int) -> None:
    """Refuse an inhibition that could silence the winner, or that would inhibit nothing."""
    if epsilon is not None and not (isinstance(epsilon, Real) and 0 < epsilon < 1 / nodes):
        raise ValueError(
            f"epsilon must lie strictly between 0 and 1/M = {1 / nodes:.4g} for M = {nodes} nodes, "
            f"or be None to adapt; got {epsilon!r}."
        )


def _checked_scores(scores: ArrayLike) -> Floats:
    inputs = np.asarray(scores)
    if inputs.dtype.kind not in "biuf":
        raise ValueError(f"scores must be real numbers, not {inputs.dtype}.")
    if inputs.ndim != 1 or not inputs.size:
        raise ValueError(f"scores must be one row of one number or more, not shape {inputs.shape}.")
    if not np.isfinite(inputs).all():
        raise ValueError("scores must be finite, and these hold NaN or infinity.")
    return inputs.astype(np.float64)


def _outcome(outputs: Floats) -> Outcome | None:
    """How the competition has ended, or None while it goes on."""
    active = outputs[outputs > 0]
    if len(active) < 2:
        return "converged" if len(active) else "silent"
    return "tie" if active.min() == active.max() else None
