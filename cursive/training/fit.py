"""The training loop: show the layers lines with their texts, and move the prototypes."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from cursive.learned.network import Network
from cursive.training.alignment import line_loss
from cursive.training.example import Example
from hamnet.layers import Floats, Layer
from hamnet.learning import Descent, drop_out, gradients, schedule

NEW_LABEL_HANDICAP = 4.0  # nats
WARM_UP = 15  # steps, at least, whenever the optimiser starts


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
    scores = network.score(example.ink)
    return line_loss(scores, example, network.labels, network.marks, np.empty_like(scores))


def fit(
    network: Network,
    examples: Iterator[Example],
    steps: int,
    rate: float,
    columns: int,
    *,
    first: int = 0,
    decay: float = 0.01,
    dropout: float = 0.0,
    threads: int = 1,
) -> Iterator[float]:
    """Train `network` in place on some `columns` columns a step, yielding the loss a letter.

    It begins at step `first` of the schedule. The result does not depend on `threads`.
    """
    descent, batch = Descent(network.layers, decay), _batch(examples, columns)
    with ThreadPoolExecutor(threads) as pool:
        for step in range(first, steps):
            seeds = [(step, i) for i in range(len(batch))]
            found = pool.map(partial(_learn_from, network, dropout), batch, seeds)
            letters = 1 + sum(len(example.labels) for example in batch)
            batch = _batch(examples, columns)  # while the others work
            loss, total = next(found)
            for more, parts in found:
                loss += more
                for whole, part in zip(total, parts, strict=True):
                    whole += part
            share = min(schedule(step / steps), (step - first + 1) / WARM_UP)
            descent.step(unit_length(total), rate * share, pool.map)
            yield loss / letters


def _batch(examples: Iterator[Example], columns: int) -> list[Example]:
    """The longest come first, so that the threads finish together."""
    batch = []
    while columns > 0:
        batch.append(next(examples))
        columns -= batch[-1].ink.shape[1]
    return sorted(batch, key=lambda example: -example.ink.shape[1])


def _learn_from(
    network: Network, dropout: float, example: Example, seed: tuple[int, int]
) -> tuple[float, list[Floats]]:
    """The example's loss, or 0 if that is infinite, and its gradient."""
    cells, traces = np.ascontiguousarray(example.ink[None, :, :, None], np.float32), []
    rng = np.random.default_rng(seed)
    for layer in network.layers:
        cells, trace = layer(cells)
        if dropout and cells.shape[1] == 1:  # Early layers have too few units to spare any.
            trace = drop_out(cells, trace, dropout, rng)
        traces.append(trace)
    scores = cells.reshape(-1, network.outputs)
    loss = line_loss(
        scores, example, network.labels, network.marks, upstream := np.empty_like(scores)
    )
    return loss if np.isfinite(loss) else 0, gradients(network.layers, traces, upstream)


def unit_length(parts: list[Floats]) -> list[Floats]:
    """The gradient's direction alone, so that one badly labelled line cannot throw the weights."""
    length = np.float32(np.sqrt(sum(float(np.vdot(part, part)) for part in parts)) + 1e-3)
    return [part / length for part in parts]
