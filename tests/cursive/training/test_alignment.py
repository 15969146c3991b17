from itertools import groupby, product

import numpy as np
import pytest

from cursive.training.alignment import line_loss
from cursive.training.example import Example
from hamnet.layers import softmax

LABELS, MARKS = "abc", ("", "\u0301")


def loss_of(scores, text, marks=()):
    gradient = np.empty_like(scores)
    return line_loss(scores, Example(None, text, marks=marks), LABELS, MARKS, gradient), gradient


def random_scores(seed):
    return np.random.default_rng(seed).normal(0, 2, (5, 6)).astype(np.float32)


@pytest.mark.parametrize("text", ["a", "bb", "aca"])
def test_the_loss_sums_every_path(text):
    frames = softmax(random_scores(0)[:, :4])
    total = sum(
        frames[range(5), path].prod()
        for path in product(range(4), repeat=5)
        if "".join(LABELS[label - 1] for label, _ in groupby(path) if label) == text
    )
    assert loss_of(random_scores(0), text)[0] == pytest.approx(-np.log(total), rel=1e-4)


@pytest.mark.parametrize(("marks", "nudged"), [((), slice(4)), (MARKS, slice(4, None))])
def test_the_gradient_matches_finite_differences(marks, nudged):
    scores, nudge = random_scores(1), np.zeros((5, 6), np.float32)
    nudge[:, nudged] = random_scores(2)[:, nudged] / 200
    up, down = (loss_of(scores + sign * nudge, "ab", marks)[0] for sign in (1, -1))
    gradient = loss_of(scores, "ab", marks)[1]
    assert up - down == pytest.approx(2 * (gradient * nudge).sum(), rel=0.02)


def test_a_mark_that_is_not_known_is_not_taught():
    assert not loss_of(random_scores(0), "ab", (None, None))[1][:, 4:].any()


def test_a_text_too_long_for_its_frames_cannot_be_aligned():
    loss, gradient = loss_of(random_scores(0), "aaaa")
    assert loss == np.inf
    assert not gradient.any()
