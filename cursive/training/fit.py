"""The training loop: show the layers lines with their texts, and move the prototypes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cursive.learned.model import FRAME, FRAMES_PER_WINDOW, Model
from cursive.training.alignment import align
from hamnet.layers import Floats, Layer, Trace, softmax
from hamnet.learning import Descent, gradients, schedule

CHUNK = 1800  # columns scored at once; more would fall out of the processor's cache
NEW_LABEL_HANDICAP = 4.0  # nats


@dataclass(frozen=True)
class Example:
    """A strip and its labels in scan order; for drawn lines, also each label's columns."""

    ink: Floats
    text: str
    spans: Floats | None = None


def with_labels(model: Model, labels: str, like: dict[str, str] | None = None) -> Model:
    """A copy of `model` that scores `labels`.

    A new label starts from the prototype of the one that it is `like`, or else from the average.
    """
    *stack, last = model.layers
    known = last.weights.reshape(len(last.weights), FRAMES_PER_WINDOW, -1)
    average = known[..., 1:].mean(axis=-1)
    average[-1] -= NEW_LABEL_HANDICAP
    columns = [known[..., 0]]
    for label in labels:
        source = label if label in model.labels else (like or {}).get(label, label)
        place = model.labels.find(source)
        columns.append(known[..., place + 1] if place >= 0 else average)
    weights = np.stack(columns, axis=-1).reshape(len(known), -1)
    layers = [Layer(layer.plan, layer.weights.copy()) for layer in stack]
    layers.append(Layer(replace(last.plan, groups=weights.shape[1]), weights))
    return replace(model, labels=labels, layers=tuple(layers))


def losses(
    model: Model, examples: Sequence[Example], traces: list[Trace] | None = None
) -> tuple[list[float], Floats]:
    """Each example's loss, and the gradient of their sum, with the strips laid end to end."""
    frames = softmax(model.score(np.hstack([example.ink for example in examples]), traces))
    upstream, found, start = np.empty_like(frames), [], 0
    step = -1 if model.rtl else 1
    for example in examples:
        stop = start + example.ink.shape[1] // FRAME
        labels = np.array([model.labels.index(c) + 1 for c in example.text[::step]], np.int32)
        places = _places(example)[::step].copy()
        found.append(align(frames[start:stop], labels, places, upstream[start:stop]))
        start = stop
    return found, upstream


def _places(example: Example) -> Floats:
    """The frames at which each label may be named: the middle of its span, with some slack."""
    if example.spans is None:
        return np.tile(np.array([0, np.inf], np.float32), (len(example.text), 1))
    left, right = example.spans.T
    centre, reach = (left + right) / 2, np.maximum(0.25 * (right - left), 3.5)
    return (np.stack([centre - reach, centre + reach], 1) / FRAME - 0.25).astype(np.float32)


def fit(
    model: Model,
    examples: Iterator[Example],
    steps: int,
    rate: float,
    chunks: int,
) -> Iterator[float]:
    """Train `model` in place on `chunks` chunks a step, yielding each step's loss a letter."""
    descent = Descent(model.layers)
    for step in range(steps):
        total = [np.zeros_like(layer.weights) for layer in model.layers]
        loss, letters = 0.0, 1
        for _ in range(chunks):
            chunk = [next(examples)]
            while sum(example.ink.shape[1] for example in chunk) < CHUNK:
                chunk.append(next(examples))
            traces: list[Trace] = []
            found, upstream = losses(model, chunk, traces)
            for sum_so_far, part in zip(
                total, gradients(model.layers, traces, upstream), strict=True
            ):
                sum_so_far += part
            loss += sum(filter(np.isfinite, found))
            letters += sum(len(example.text) for example in chunk)
        # Only the direction is kept, so that one badly labelled line cannot throw the weights.
        length = np.sqrt(sum(float(np.vdot(part, part)) for part in total)) + 1e-3
        descent.step([part / np.float32(length) for part in total], rate * schedule(step / steps))
        yield loss / letters
