"""The default method: a convolutional network of maxout units, trained on distorted examples."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from cursive.chars.distortion import framed, views
from cursive.chars.methods import base
from cursive.document import Ink
from cursive.imaging import Coverage
from hamnet import layers, learning
from hamnet.layers import Plan
from hamnet.patterns import Floats
from hamnet.voting import Indices

HIDDEN = (
    Plan(16, (5, 5), stride=(2, 2), margin=(2, 2)),
    Plan(32, (3, 3), stride=(2, 2), margin=(1, 1)),
    Plan(32, (3, 3), margin=(1, 1), keep=True),
    Plan(48, (3, 3), stride=(2, 2), margin=(1, 1)),
    Plan(64, (3, 3)),
    Plan(96, (2, 2)),
)
BATCH = 64
RATE = 0.005
DECAY = 0.1
SMOOTHING = 0.05
"""The share of each target that is spread over all classes, since some labels are wrong."""
EPOCHS = 60
STEPS = (150, 4000)
"""By default each example is seen EPOCHS times, within these limits on the number of steps."""


@dataclass(frozen=True)
class Stacked(base.Method):
    """`steps` batches of training, where 0 suits them to the data."""

    steps: int = 0
    seed: int = 0

    def __post_init__(self) -> None:
        base.require_range("steps", self.steps, 0, 10**7)
        base.require_range("seed", self.seed, 0, 2**32)

    @property
    def unit(self) -> str:
        return "probability"

    def learn(self, inks: Sequence[Ink], owners: Indices, progress: base.Progress) -> base.Arrays:
        rng = np.random.default_rng(self.seed)
        frames, classes = framed(inks), owners.max() + 1
        net = layers.new_layers(_plans(classes), 1, rng)
        descent = learning.Descent(net, DECAY)
        steps = self.steps or int(np.clip(EPOCHS * len(inks) // BATCH, *STEPS))
        queue = np.empty(0, np.intp)
        for step in range(steps):
            while len(queue) < BATCH:
                queue = np.append(queue, rng.permutation(len(inks)))
            batch, queue = queue[:BATCH], queue[BATCH:]
            traces: list[layers.Trace] = []
            upstream = _probabilities(net, views(frames[batch], rng), traces) - SMOOTHING / classes
            upstream[np.arange(BATCH), owners[batch]] -= 1 - SMOOTHING
            gradients = learning.gradients(net, traces, upstream / BATCH)
            descent.step(gradients, RATE * learning.schedule(step / steps))
            progress((step + 1) / steps)
        return layers.to_arrays(net)[1]

    def scorer(self, arrays: base.Arrays, classes: int) -> base.Scorer:
        net = layers.from_arrays([asdict(plan) for plan in _plans(classes)], arrays, 1)

        def score(inks: Sequence[Ink]) -> Floats:
            seen = views(framed(inks), np.random.default_rng(0), strength=0)
            batches = np.split(seen, range(BATCH, len(seen), BATCH))
            return np.vstack([_probabilities(net, batch) for batch in batches], dtype=np.float64)

        return score


def _plans(classes: int) -> tuple[Plan, ...]:
    return (*HIDDEN, Plan(int(classes), rivals=1))


def _probabilities(
    net: Sequence[layers.Layer], seen: Coverage, traces: list[layers.Trace] | None = None
) -> Coverage:
    return layers.softmax(layers.run(net, seen[..., None], traces).reshape(len(seen), -1))
