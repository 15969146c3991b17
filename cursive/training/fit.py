"""The training loop: show the layers lines with their texts, and move the prototypes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cursive.learned.network import Network
from cursive.training.alignment import line_loss
from cursive.training.example import Example
from hamnet.layers import Floats, Layer, Trace
from hamnet.learning import Descent, gradients, schedule

NEW_LABEL_HANDICAP = 4.0  # nats


def with_labels(network: Network, new: str) -> Network:
    """A copy of `network`, to be trained, that also scores the labels `new`.

    Each starts from the average label's prototype.
    """
    *stack, last = network.layers
    known = last.weights.reshape(len(last.weights), -1, network.outputs)
    count = 1 + len(network.labels)
    average = known[..., 1:count].mean(axis=-1, keepdims=True)
    average[-1] -= NEW_LABEL_HANDICAP
    parts = known[..., :count], *[average] * len(new), known[..., count:]
    weights = np.concatenate(parts, axis=-1).reshape(len(known), -1)
    layers = [Layer(layer.plan, layer.weights.copy()) for layer in stack]
    layers.append(Layer(replace(last.plan, groups=weights.shape[1]), weights))
    return replace(network, layers=tuple(layers), labels=network.labels + new, ranges=None)


def loss_of(network: Network, example: Example) -> float:
    """-log P(the example's labels and marks | its strip), infinite if they cannot fit in it."""
    return _loss(network, example, None)[0]


def _loss(network: Network, example: Example, traces: list[Trace] | None) -> tuple[float, Floats]:
    scores = network.score(example.ink, traces)
    upstream = np.empty_like(scores)
    return line_loss(scores, example, network.labels, network.marks, upstream), upstream


def fit(
    network: Network, examples: Iterator[Example], steps: int, rate: float, columns: int
) -> Iterator[float]:
    """Train `network` in place on some `columns` columns a step, yielding the loss a letter."""
    descent = Descent(network.layers)
    for step in range(steps):
        total = [np.zeros_like(layer.weights) for layer in network.layers]
        loss, letters, seen = 0.0, 1, 0
        while seen < columns:
            example = next(examples)
            traces: list[Trace] = []
            found, upstream = _loss(network, example, traces)
            for whole, part in zip(total, gradients(network.layers, traces, upstream), strict=True):
                whole += part
            loss += found if np.isfinite(found) else 0
            letters, seen = letters + len(example.labels), seen + example.ink.shape[1]
        descent.step(unit_length(total), rate * schedule(step / steps))
        yield loss / letters


def unit_length(parts: list[Floats]) -> list[Floats]:
    """The gradient's direction alone, so that one badly labelled line cannot throw the weights."""
    length = np.float32(np.sqrt(sum(float(np.vdot(part, part)) for part in parts)) + 1e-3)
    return [part / length for part in parts]
