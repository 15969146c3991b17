import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hamnet import maxnet


def test_the_history_follows_the_papers_weights():
    run = maxnet([7, 5, 2, 6], epsilon=0.2)
    weights = np.where(np.eye(4), 1, -0.2)
    assert run.history[0].tolist() == [7, 5, 2, 6]
    assert np.allclose(run.history[1:], np.maximum(0, run.history[:-1] @ weights))
    assert np.count_nonzero(run.history[-2]) > 1
    assert np.flatnonzero(run.history[-1]).tolist() == [0]
    assert run.converged


def test_adaptive_epsilon_is_one_over_the_active_nodes():
    scores = np.random.default_rng(0).random(100)
    run = maxnet(scores)
    assert np.allclose(run.epsilons, 1 / np.count_nonzero(run.history[:-1], axis=1))
    assert run.iterations < maxnet(scores, 1 / 101).iterations / 5


@given(st.lists(st.integers(1, 60), min_size=1, max_size=30), st.booleans())
def test_only_the_largest_scores_survive(scores, adaptive):
    run = maxnet(scores, None if adaptive else 1 / (len(scores) + 1))
    leaders = [node for node, score in enumerate(scores) if score == max(scores)]
    assert np.flatnonzero(run.history[-1]).tolist() == leaders
    assert run.winner == leaders[0]
    assert run.converged == (len(leaders) == 1)


def test_the_winner_is_whichever_node_the_recurrence_leaves(monkeypatch):
    monkeypatch.setattr("hamnet.competition.inhibit", lambda outputs, _: outputs * [0, 0, 1])
    assert maxnet([7, 5, 2]).winner == 2


def test_a_tie_is_reported_and_goes_to_the_first():
    run = maxnet([3, 8, 1, 8], epsilon=0.2)
    assert (run.winner, run.outcome, run.tied, run.converged) == (1, "tie", (1, 3), False)


def test_running_out_of_iterations_is_reported():
    run = maxnet([99, 100], epsilon=1e-6, max_iterations=20)
    assert (run.winner, run.outcome, run.iterations, run.converged) == (1, "limit", 20, False)


def test_scores_that_excite_no_node_are_reported():
    run = maxnet([-3, -1, -2])
    assert (run.winner, run.outcome, run.iterations) == (1, "silent", 0)


def test_a_negative_score_excites_no_rival():
    assert np.array_equal(maxnet([4, 3, -9], 0.3).history[1:], maxnet([4, 3, 0], 0.3).history[1:])


@pytest.mark.parametrize("scale", [1e-310, 1e307])
def test_the_size_of_the_scores_changes_nothing(scale):
    scores = np.array([7.0, 9.5, 8.0, 6.0])
    run = maxnet(scores * scale)
    assert (run.outcome, run.iterations) == ("converged", maxnet(scores).iterations)


@pytest.mark.parametrize("epsilon", [0, -0.1, 0.25, 1, np.nan, np.inf, "fast"])
def test_an_epsilon_out_of_range_is_refused(epsilon):
    with pytest.raises(ValueError, match=r"between 0 and 1/M = 0\.25"):
        maxnet([1, 2, 3, 4], epsilon)


@pytest.mark.parametrize("scores", [[], 3, [[1, 2]], [1, np.nan], [1, np.inf], ["a"], [1j]])
def test_anything_but_a_row_of_finite_numbers_is_refused(scores):
    with pytest.raises(ValueError, match="scores must be"):
        maxnet(scores)


def test_the_two_subnets_load_no_scikit_learn():
    code = "import sys, hamnet.matching; hamnet.maxnet([1, 2]); print('sklearn' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
