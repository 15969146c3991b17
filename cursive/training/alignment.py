"""Match a text to a line's frames without being told where its letters are."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cursive.learned.network import FRAME
from cursive.training.example import Example
from hamnet.compiled import kernel
from hamnet.layers import Floats, softmax

OFF_CENTRE = 0.03  # what a label's probability is multiplied by outside the frames it is drawn at
MARK_WEIGHT = 0.7  # of a mark's loss, against a label's


def line_loss(
    scores: Floats, example: Example, labels: str, marks: Sequence[str], gradient: Floats
) -> float:
    """The loss of one line's frames. `gradient` gets its derivative by `scores`.

    A frame scores the blank, each of `labels` and each of `marks`. A letter's mark is learned at
    the frames where the letter is named, each in proportion to the paths that name it there.
    """
    count = len(labels) + 1
    wanted = np.array([labels.index(label) + 1 for label in example.labels], np.int32)
    shares = np.zeros((len(scores), len(wanted)), np.float32)
    gradient[:] = 0
    loss = align(softmax(scores[:, :count]), wanted, _places(example), gradient[:, :count], shares)
    known = [i for i, mark in enumerate(example.marks) if mark in marks]
    if known and np.isfinite(loss):
        own = np.eye(len(marks), dtype="f")[[marks.index(example.marks[i]) for i in known]]
        target, chances = MARK_WEIGHT * shares[:, known] @ own, softmax(scores[:, count:])
        gradient[:, count:] = chances * target.sum(axis=1, keepdims=True) - target
        loss -= float(np.vdot(target, np.log(chances)))
    return loss


def _places(example: Example) -> Floats:
    """The frames at which each label may be named: the middle of its span, with some slack."""
    if example.spans is None:
        return np.tile(np.array([0, np.inf], np.float32), (len(example.labels), 1))
    left, right = example.spans.T
    centre, reach = (left + right) / 2, np.maximum(0.25 * (right - left), 3.5)
    return (np.stack([centre - reach, centre + reach], 1) / FRAME - 0.25).astype(np.float32)


@kernel
def align(
    frames: Floats, labels: NDArray[np.int32], places: Floats, gradient: Floats, shares: Floats
) -> float:
    """-log P(labels | frames), summed over every path that spells them; infinite if none does.

    `gradient` gets that loss's derivative by the scores behind `frames`: each label's probability
    less the share of paths that take it there. `places[i]` is the first and last frame where
    label i is expected, which teaches the net to name a letter at its centre. `shares[t, i]`
    gets the share of paths that name label i at frame t.
    """
    count, states = len(frames), 2 * len(labels) + 1
    # State 2i + 1 is label i; even states are the blanks around them. Two spare states on each
    # side of the tables save the tests at the ends.
    emitted = np.empty((count, states))
    skips = np.zeros(states + 2)
    for i in range(1, len(labels)):
        skips[2 * i + 1] = labels[i] != labels[i - 1]
    for t in range(count):
        for i in range(len(labels)):
            expected = places[i, 0] <= t <= places[i, 1]
            emitted[t, 2 * i] = frames[t, 0]
            emitted[t, 2 * i + 1] = frames[t, labels[i]] * (1.0 if expected else OFF_CENTRE)
        emitted[t, states - 1] = frames[t, 0]

    forward = np.zeros((count + 1, states + 2))
    forward[0, 2], loss = 1.0, 0.0
    for t in range(count):
        before, now, total = forward[t], forward[t + 1], 0.0
        for s in range(states):
            now[s + 2] = (before[s + 2] + before[s + 1] + skips[s] * before[s]) * emitted[t, s]
            total += now[s + 2]
        for s in range(states):
            now[s + 2] = now[s + 2] / total if now[s + 2] > 1e-250 else 0.0
        loss -= np.log(total)
    finished = forward[count, states + 1] + forward[count, states]
    gradient[:] = 0
    if not finished > 0:
        return np.inf

    backward = np.zeros(states + 2)
    backward[max(states - 2, 0) : states] = 1.0
    for t in range(count - 1, -1, -1):
        total = 0.0
        for s in range(states):
            total += forward[t + 1, s + 2] * backward[s]
        if not total > 0:
            gradient[:] = 0
            return np.inf
        for label in range(frames.shape[1]):
            gradient[t, label] = frames[t, label] if frames[t, label] > 1e-7 else 0
        largest = 0.0
        for s in range(states):
            share = forward[t + 1, s + 2] * backward[s] / total
            if share > 1e-7:
                gradient[t, labels[s // 2] if s % 2 else 0] -= share
                if s % 2:
                    shares[t, s // 2] = share
            backward[s] *= emitted[t, s]
            largest = max(largest, backward[s])
        for s in range(states):
            onward = backward[s] + backward[s + 1] + skips[s + 2] * backward[s + 2]
            backward[s] = onward / largest if onward > 1e-250 else 0.0
    return loss - np.log(finished)
