import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from sklearn.utils.estimator_checks import check_estimator

import hamnet
from hamnet.measures import MEASURES
from hamnet.voting import best_of_class, most_similar, vote

SCORES = arrays(np.float64, (3, 6), elements=st.sampled_from([-np.inf, -1, 0, 2, np.inf]))


@given(SCORES, st.integers(1, 7))
def test_the_most_similar_are_the_head_of_a_stable_sort(scores, k):
    assert np.array_equal(most_similar(scores, k), np.argsort(-scores, kind="stable")[:, :k])


@given(SCORES)
def test_a_class_scores_as_its_best_reference(scores):
    expected = np.c_[scores[:, ::2].max(axis=1), scores[:, 1::2].max(axis=1)]
    assert np.array_equal(best_of_class(scores, np.arange(6) % 2, 2), expected)


@pytest.mark.parametrize(("k", "winner"), [(1, 1), (2, 1), (3, 0), (4, 1), (9, 1)])
def test_the_majority_wins_and_a_tie_goes_to_the_nearest(k, winner):
    assert vote(np.array([[4.0, 3, 2, 1]]), np.array([1, 0, 0, 1]), 2, k).argmax() == winner


@pytest.mark.parametrize("measure", MEASURES)
def test_the_classifier_follows_its_measure(measure):
    references, queries = np.random.default_rng(0).random((2, 30, 40)) < 0.3
    labels = np.arange(30) % 7
    found = hamnet.NearestNeighbours(1, measure, sigma=0.2).fit(references, labels).predict(queries)
    nearest = hamnet.similarity(queries, references, measure, sigma=0.2).argmax(axis=1)
    assert np.array_equal(found, labels[nearest])


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_the_classifier_passes_scikit_learns_checks():
    results = check_estimator(hamnet.NearestNeighbours(), on_fail=None)
    assert [r["check_name"] for r in results if r["status"] == "failed"] == []
