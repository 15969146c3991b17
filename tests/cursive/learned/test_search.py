from itertools import groupby, product

import numpy as np
import pytest

from cursive.learned import ngram
from cursive.learned.search import Guide, beam_search, weigh
from cursive.training.alignment import align
from hamnet.layers import softmax

SYMBOLS = " abc"
TRIE = ngram.build({"abc": 50, "cab": 5, "ba": 1, "ab ca": 1}, SYMBOLS)


def guide(weight):
    return Guide(TRIE, np.array([0, 1, 2, 3], np.int32), np.zeros(4, np.float32), weight)


def texts_by_brute_force(frames):
    chances = {}
    for path in product(range(frames.shape[1]), repeat=len(frames)):
        text = tuple(label for label, _ in groupby(path) if label)
        chances[text] = chances.get(text, 0) + frames[range(len(frames)), path].prod()
    return chances


def random_frames(seed):
    return softmax(np.random.default_rng(seed).normal(0, 2, (5, 4)).astype(np.float32))


def loss_of(frames, labels):
    gradient = np.empty_like(frames)
    anywhere = np.tile(np.float32([0, np.inf]), (len(labels), 1))
    return align(frames, np.array(labels, np.int32), anywhere, gradient), gradient


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_the_likeliest_text(seed):
    chances = texts_by_brute_force(random_frames(seed))
    labels, _ = beam_search(random_frames(seed), guide(0.0))
    assert tuple(labels) == max(chances, key=chances.get)


@pytest.mark.parametrize("labels", [(1,), (2, 2), (1, 3, 1)])
def test_the_alignment_loss_sums_every_path(labels):
    frames = random_frames(0)
    assert loss_of(frames, labels)[0] == pytest.approx(
        -np.log(texts_by_brute_force(frames)[labels]), rel=1e-4
    )


def test_the_alignment_gradient_matches_finite_differences():
    scores = np.log(random_frames(1))
    nudge = np.random.default_rng(2).normal(0, 0.01, scores.shape).astype(np.float32)
    up, down = (loss_of(softmax(scores + s * nudge), (1, 2))[0] for s in (1, -1))
    gradient = loss_of(softmax(scores), (1, 2))[1]
    assert up - down == pytest.approx(2 * (gradient * nudge).sum(), rel=0.02)


def test_a_text_too_long_for_its_frames_cannot_be_aligned():
    loss, gradient = loss_of(random_frames(0), (1, 1, 1, 1))
    assert loss == np.inf
    assert not gradient.any()


@pytest.mark.parametrize("context", ["", "a", "ab", "cc", "ab c"])
def test_the_language_models_probabilities_sum_to_one(context):
    node = 1 + ngram.BOUNDARY
    for letter in context:
        node, _ = ngram.follow(TRIE, node, SYMBOLS.index(letter))
    total = sum(np.exp(-ngram.follow(TRIE, node, s)[1]) for s in range(len(SYMBOLS)))
    assert total == pytest.approx(1, abs=0.1)  # Costs are stored to a tenth of a nat.


def frames_with_last(a, c):
    return np.float32([[0, 1, 0, 0], [0, 0, 1, 0], [0, a, 0, c]])


def test_the_language_model_settles_a_doubt_but_does_not_overrule_the_page():
    assert beam_search(frames_with_last(0.6, 0.4), guide(0.4))[0].tolist() == [1, 2, 3]
    assert beam_search(frames_with_last(0.999, 0.001), guide(0.4))[0].tolist() == [1, 2, 1]


def test_confidence_is_low_only_at_the_doubtful_letter():
    frames = frames_with_last(0.6, 0.4)
    peaks, confidences = weigh(frames, *beam_search(frames, guide(0.4)))
    assert peaks.tolist() == [0, 1, 2]
    assert confidences == pytest.approx([1, 1, 0.4])
