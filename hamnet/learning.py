"""Learn the prototypes of stacked layers by gradient descent, in which only winners learn.

traces = []
scores = run(layers, images, traces)
upstream = softmax(scores) - one_hot_labels  # the cross-entropy's gradient by the scores
descent.step(gradients(layers, traces, upstream / len(images)), rate)
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hamnet.aliases import former_keywords
from hamnet.compiled import kernel
from hamnet.layers import Floats, Layer, Pair, Trace

MOMENTUM = 0.9
MEMORY = 0.99  # of squared gradients, a step
STEPS_PER_SAMPLE = 3  # between looks at how gradients correlate
STEPS_PER_BASIS = 30  # between eigendecompositions
SETTLED = 600  # steps, after which the bases change so slowly that a quarter of those will do

Product = Callable[[Floats, Floats, Floats], Floats]
Map = Callable[..., Iterable[Any]]


@former_keywords(slope="upstream")
def gradients(layers: Sequence[Layer], traces: Sequence[Trace], upstream: Floats) -> list[Floats]:
    """d loss / d weights for each layer, from `upstream` = d loss / d (the last layer's scores).

    A group's output is its winner's score, so the group's gradient goes to that prototype alone.
    """
    found = []
    upstream = np.ascontiguousarray(upstream, np.float32)
    for layer, trace in zip(layers[::-1], traces[::-1], strict=True):
        plan = layer.plan
        if trace.active is not None:
            upstream = upstream.reshape(trace.active.shape) * trace.active
        gradient = np.empty_like(layer.weights)
        credit = _credit_winners(upstream.reshape(-1, plan.groups), trace.winners, gradient[-1])
        np.matmul(trace.windows.T, credit, out=gradient[:-1])
        found.append(gradient)
        if layer is not layers[0]:
            places = plan.places(*trace.shape[1:3])
            windows = (credit @ layer.weights[:-1].T).reshape(trace.shape[0], *places, -1)
            upstream = (
                upstream.reshape(trace.shape).copy() if plan.keep else np.zeros(trace.shape, "f")
            )
            _scatter(windows, upstream, plan.window, plan.stride, plan.margin, plan.spacing)
    return found[::-1]


def drop_out(cells: Floats, trace: Trace, share: float, rng: np.random.Generator) -> Trace:
    """Silence a random `share` of a rectified layer's `cells`, in place, and scale up the rest.

    This is dropout: no unit can then rely on another. Give `gradients` the trace that is returned.
    """
    if trace.active is None:
        return trace
    least = round(256 * share)
    luck = np.frombuffer(rng.bytes(cells.size), np.uint8).reshape(cells.shape)
    gains = (luck >= least) * np.float32(256 / (256 - least))
    cells *= gains
    return trace._replace(active=trace.active * gains.reshape(trace.active.shape))


def schedule(progress: float, warm_up: float = 0.03) -> float:
    """The share of the full learning rate at `progress` (0 to 1): up, level, then down to 0."""
    return max(0.0, min((progress + 1e-3) / warm_up, 1.0, (1 - progress) / 0.7))


def _product(first: Floats, second: Floats, third: Floats) -> Floats:
    return first @ second @ third


class Descent:
    """Adam, run in the eigenbases of each layer's gradient covariances (the SOAP method).

    Neighbouring inputs are strongly correlated. Stepping along uncorrelated axes takes several
    times fewer examples to reach the same error, for a few small matrix products a step.
    A rate near 0.002 suits most stacks. `decay` shrinks the weights by rate * decay a step.
    `product` multiplies three matrices; it may be a faster and rougher way than NumPy's.
    """

    def __init__(
        self, layers: Sequence[Layer], decay: float = 0.01, product: Product = _product
    ) -> None:
        self._axes = [_Axes(layer.weights) for layer in layers]
        self._product = product
        self._decay = decay
        self._steps = 0

    def step(self, gradients: Sequence[Floats], rate: float, each: Map = map) -> None:
        """Move the layers' weights, in place. With a pool's map as `each`, several at once."""
        self._steps += 1
        young = self._steps < STEPS_PER_BASIS
        per_basis = STEPS_PER_BASIS * (4 if self._steps > SETTLED else 1)
        unbias = (1 - MEMORY**self._steps) ** 0.5 / (1 - MOMENTUM**self._steps)

        def move(pair: tuple[_Axes, Floats]) -> None:
            axes, gradient = pair
            if young or self._steps % STEPS_PER_SAMPLE == 0:
                axes.observe(gradient)
            if self._steps in (1, 4, 12) or self._steps % per_basis == 0:
                axes.turn()
            axes.weights *= np.float32(1 - rate * self._decay)
            axes.weights -= np.float32(rate * unbias) * axes.direction(gradient, self._product)

        list(each(move, zip(self._axes, gradients, strict=True)))


class _Axes:
    """One layer's running statistics. `mean` and `square` are in the turned coordinates."""

    def __init__(self, weights: Floats) -> None:
        self.weights = weights
        self.covariances = [np.zeros((size, size), np.float32) for size in weights.shape]
        self.left, self.right = (np.eye(size, dtype=np.float32) for size in weights.shape)
        self.mean, self.square = np.zeros_like(weights), np.zeros_like(weights)

    def observe(self, gradient: Floats) -> None:
        for covariance, rows in zip(self.covariances, (gradient, gradient.T), strict=True):
            covariance *= np.float32(MEMORY**STEPS_PER_SAMPLE)
            covariance += rows @ rows.T

    def turn(self) -> None:
        left, right = (np.linalg.eigh(covariance)[1] for covariance in self.covariances)
        from_left, from_right = left.T @ self.left, self.right.T @ right
        self.mean = from_left @ self.mean @ from_right
        self.square = from_left**2 @ self.square @ from_right**2
        self.left, self.right = left, right

    def direction(self, gradient: Floats, product: Product) -> Floats:
        turned = product(self.left.T, gradient, self.right)
        self.mean += np.float32(1 - MOMENTUM) * (turned - self.mean)
        self.square += np.float32(1 - MEMORY) * (turned * turned - self.square)
        scaled = self.mean / (np.sqrt(self.square) + np.float32(1e-8))
        return product(self.left, np.asarray(scaled, np.float32), self.right.T)


@kernel
def _credit_winners(upstream: Floats, winners: NDArray[np.uint8], totals: Floats) -> Floats:
    """Each prototype's gradient at each window, 0 where it lost; `totals` gets the column sums."""
    count, groups = upstream.shape
    credit = np.empty((count, len(totals)), np.float32)
    totals[:] = 0
    for i in range(count):
        for rival in range(len(totals) // groups):
            first = np.uint64(rival * groups)
            for group in range(groups):
                share = upstream[i, group] * np.float32(winners[i, group] == np.uint8(rival))
                credit[i, first + np.uint64(group)] = share
                totals[first + np.uint64(group)] += share
    return credit


@kernel
def _scatter(
    windows: Floats, images: Floats, window: Pair, stride: Pair, margin: Pair, spacing: Pair
) -> None:
    """Add each row of `windows` to the cells of `images` that it was gathered from."""
    count, rows, columns, channels = images.shape
    source, target = windows.reshape(-1), images.reshape(-1)
    at, cell, span = np.uint64(0), np.uint64(channels), np.uint64(window[1] * channels)
    for image in range(count):
        for down in range(windows.shape[1]):
            for across in range(windows.shape[2]):
                left = across * stride[1] - margin[1]
                whole = spacing[1] == 1 and left >= 0 and left + window[1] <= columns
                for i in range(window[0]):
                    row = down * stride[0] - margin[0] + i * spacing[0]
                    for j in range(1 if whole else window[1]):
                        column = left + j * spacing[1]
                        length = span if whole else cell
                        if 0 <= row < rows and 0 <= column < columns:
                            start = np.uint64(((image * rows + row) * columns + column) * channels)
                            for k in range(length):
                                target[start + k] += source[at + k]
                        at += length
