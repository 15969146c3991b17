import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.spatial.distance import cdist

import hamnet
from hamnet.measures import MEASURES, agreements, distance, paired_agreements

RNG = np.random.default_rng(0)
X, Y = RNG.random((7, 131)) < 0.4, RNG.random((5, 131)) < 0.3
WEIGHTS = RNG.random((2, 131))


def test_agreements_are_the_four_inner_products():
    x, y = X.astype(int), Y.astype(int)
    expected = [x @ y.T, x @ (1 - y).T, (1 - x) @ y.T, (1 - x) @ (1 - y).T]
    assert np.array_equal(agreements(X, Y), expected)
    assert np.array_equal(paired_agreements(X[:5], Y), [np.diag(e) for e in expected])


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("sokal-michener", "hamming"),
        ("rogers-tanimoto", "rogerstanimoto"),
        ("normalized-inner-product", "cosine"),
        ("russell-rao", "russellrao"),
        ("jaccard", "jaccard"),
        ("tanimoto", "jaccard"),
        ("dice", "dice"),
        ("correlation", "correlation"),
        ("yule", "yule"),
    ],
)
def test_a_measure_is_one_minus_scipys_distance(ours, theirs):
    assert np.allclose(hamnet.similarity(X, Y, ours), 1 - cdist(X, Y, theirs))
    weighted = hamnet.similarity(X, Y, ours, weights=WEIGHTS[0])
    assert np.allclose(weighted, 1 - cdist(X, Y, theirs, w=WEIGHTS[0]))


@pytest.mark.parametrize(
    ("measure", "sigma", "expected"),
    [
        ("hamming", 0.5, 7),
        ("inner-product", 0.5, 3),
        ("half-credit", 9, 5),
        ("azzoo", 0, 3),
        ("azzoo", 0.44, 4.76),
        ("azzoo", 1, 7),
        ("kulzinsky", 0.5, 1),
        ("generalized-jaccard", 2, 1 / 3),
    ],
)
def test_the_measures_that_scipy_lacks_match_a_worked_pair(measure, sigma, expected):
    x, y = [1, 1, 1, 1, 1, 0, 0, 0, 0, 0], [1, 1, 1, 0, 0, 1, 0, 0, 0, 0]
    assert hamnet.similarity(x, y, measure, sigma=sigma) == pytest.approx(expected)


def test_weighted_azzoo_credits_ones_and_zeros_apart():
    expected = (X * WEIGHTS[0]) @ Y.T + (~X * WEIGHTS[1]) @ ~Y.T
    assert np.allclose(hamnet.similarity(X, Y, weights=WEIGHTS), expected)


@pytest.mark.parametrize(("measure", "credit"), [("hamming", 1), ("inner-product", 0)])
def test_weighted_azzoo_holds_the_other_weighted_measures(measure, credit):
    w = WEIGHTS[0]
    expected = hamnet.similarity(X, Y, measure, weights=w)
    assert np.allclose(hamnet.similarity(X, Y, weights=[w, credit * w]), expected)


@pytest.mark.parametrize(
    ("measure", "with_itself"),
    [
        *((name, 1) for name in ("jaccard", "dice", "tanimoto", "correlation", "yule")),
        ("normalized-inner-product", 1),
        ("generalized-jaccard", 2),
        ("kulzinsky", np.inf),
        ("russell-rao", 0),
    ],
)
def test_an_empty_vector_has_the_stated_results(measure, with_itself):
    found = hamnet.similarity([0, 0, 0], [[0, 0, 0], [1, 0, 1]], measure)
    assert found.tolist() == [with_itself, 0]


@given(arrays(bool, (4, 5)), st.sampled_from(list(MEASURES)))
def test_every_measure_is_symmetric_defined_and_greatest_for_the_vector_itself(vectors, measure):
    found = hamnet.similarity(vectors, vectors, measure)
    assert np.allclose(found, found.T)
    assert (found <= np.diag(found)[:, None] + 1e-12).all()


@given(arrays(bool, (3, 9)), st.sampled_from(["hamming", "tanimoto", "inner-product", "azzoo"]))
def test_distances_obey_the_triangle_inequality(vectors, measure):
    d = distance(vectors, vectors, measure)
    assert 0 <= d[0, 2] <= d[0, 1] + d[1, 2] + 1e-12


def test_the_weighted_hamming_distance_sums_the_weights_of_the_mismatches():
    expected = (X[:, None] != Y[None]) @ WEIGHTS[0]
    assert np.allclose(distance(X, Y, weights=WEIGHTS[0]), expected)


def test_bipolar_input_means_the_same_as_bool():
    assert np.array_equal(hamnet.similarity(2 * X - 1, 2 * Y - 1), hamnet.similarity(X, Y))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"Y": Y[:, 1:]}, "one length"),
        ({"Y": Y[None]}, "2-dimensional"),
        ({"Y": Y * 3}, "Bits must be"),
        ({"measure": "cosine"}, "Choose from"),
        ({"sigma": -1}, "sigma"),
        ({"weights": WEIGHTS[0, 1:]}, "shape"),
        ({"weights": -WEIGHTS}, "negative"),
        ({"weights": WEIGHTS, "measure": "jaccard"}, "shape"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        hamnet.similarity(**{"X": X, "Y": Y, **arguments})
