import numpy as np
import pytest

from hamnet import HopfieldNet
from hamnet.hopfield import sweep
from hamnet.patterns import add_noise


@pytest.fixture
def stored():
    return np.random.default_rng(0).random((5, 120)) < 0.5


def test_the_weights_are_hebbs_sums_with_no_self_connection():
    net = HopfieldNet().fit([[1, 1, 0], [1, 0, 1]], [0, 1])
    assert net.weights_.tolist() == [[0, 0, 0], [0, 0, -2], [0, -2, 0]]


def test_a_sweep_updates_each_node_from_the_newest_state(stored):
    weights = HopfieldNet().fit(stored, range(5)).weights_
    start = np.random.default_rng(1).choice([-1.0, 1.0], 120)
    state = start.copy()
    for node in range(120):
        state[node] = np.sign(weights[node] @ state) or state[node]
    assert np.array_equal(sweep(start, weights), state)


@pytest.mark.parametrize("rule", ["hebb", "projection"])
def test_recall_runs_downhill_to_the_stored_pattern(stored, rule):
    net = HopfieldNet(rule).fit(stored, list("abcde"))
    noisy = add_noise(stored, 0.2, np.random.default_rng(1))
    recall = net.recall(noisy[2])
    assert recall.converged
    assert np.array_equal(recall.states[[0, -1]], [noisy[2], stored[2]])
    assert np.all(np.diff(recall.energies) < 0)
    assert np.allclose(recall.energies, net.energy(recall.states))
    assert net.predict(noisy).tolist() == list("abcde")


def test_only_the_projection_rule_holds_patterns_that_resemble_each_other(stored):
    alike = add_noise(np.repeat(stored[:1], 6, axis=0), 0.1, np.random.default_rng(2))
    assert HopfieldNet("projection").fit(alike, range(6)).score(alike, range(6)) == 1
    assert HopfieldNet("hebb").fit(alike, range(6)).score(alike, range(6)) < 0.5


def test_a_recall_cut_short_says_so(stored):
    net = HopfieldNet(max_iterations=1).fit(stored, range(5))
    assert not net.recall(add_noise(stored[0], 0.2, np.random.default_rng(1))).converged


def test_an_unknown_rule_is_refused(stored):
    with pytest.raises(ValueError, match="'hebb' or 'projection'"):
        HopfieldNet("oja").fit(stored, range(5))
