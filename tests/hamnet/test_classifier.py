import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import Binarizer
from sklearn.utils.estimator_checks import check_estimator

from hamnet import HammingNet, HopfieldNet
from hamnet.measures import MEASURES, similarity
from hamnet.patterns import add_noise


def random_bits(seed, *shape):
    return np.random.default_rng(seed).random(shape) < 0.5


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize(
    "net", [HammingNet(), HammingNet(3, measure="azzoo"), HopfieldNet()], ids=repr
)
def test_the_nets_pass_scikit_learns_checks(net):
    results = check_estimator(net, on_fail=None)
    assert [result["check_name"] for result in results if result["status"] == "failed"] == []


def test_the_weights_and_thresholds_give_the_matching_scores():
    net = HammingNet().fit(random_bits(0, 7, 70), range(7))
    inputs = np.where(random_bits(1, 5, 70), 1, -1)
    assert np.array_equal(inputs @ net.weights_.T + net.thresholds_, net.matching_scores(inputs))
    assert net.matching_scores(net.prototypes_).diagonal().tolist() == [70] * 7


@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([None, 0.1]))
def test_predict_names_the_winner_of_the_real_recurrence(seed, n_bits, epsilon):
    net = HammingNet("all", epsilon=epsilon).fit(random_bits(seed, 8, n_bits), list("dcbaabcd"))
    inputs = random_bits(seed + 1, 3, n_bits)
    for pattern, label in zip(inputs, net.predict(inputs), strict=True):
        trace = net.trace(pattern)
        assert trace.labels[trace.competition.history[-1].argmax()] == trace.label == label


@pytest.mark.filterwarnings("error")
def test_one_example_a_class_raises_no_warning():
    examples = random_bits(0, 40, 64)
    assert HammingNet().fit(examples, range(40)).predict(examples).tolist() == list(range(40))


def test_averaging_recovers_a_pattern_from_noisy_copies():
    clean = random_bits(0, 3, 100)
    noisy = add_noise(np.repeat(clean, 41, axis=0), 0.15, np.random.default_rng(0))
    assert np.array_equal(HammingNet().fit(noisy, np.repeat([0, 1, 2], 41)).prototypes_, clean)


def test_several_prototypes_find_the_shapes_within_a_class():
    shapes = random_bits(0, 4, 100)
    noisy = add_noise(np.repeat(shapes, 31, axis=0), 0.05, np.random.default_rng(0))
    net = HammingNet(2).fit(noisy, np.repeat(list("abab"), 31))
    assert net.prototype_labels_.tolist() == list("aabb")
    assert net.matching_scores(shapes).max(axis=1).tolist() == [100] * 4


def test_it_works_in_a_pipeline():
    greys = [[200, 220, 10, 30], [20, 5, 190, 250]]
    pipeline = make_pipeline(Binarizer(threshold=128), HammingNet()).fit(greys, ["left", "right"])
    assert pipeline.predict([[90, 100, 140, 10]]).tolist() == ["right"]


def test_predict_keeps_no_table_of_queries_by_prototypes():
    patterns = random_bits(0, 3000, 64)
    net = HammingNet("all").fit(patterns, np.arange(3000) % 10)
    net.predict(patterns[:1])
    tracemalloc.start()
    net.predict(patterns)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3000 * 3000 / 8


@pytest.mark.parametrize(
    "setting",
    [
        {"prototypes_per_class": 0},
        {"prototypes_per_class": "few"},
        {"epsilon": 0.5},
        {"measure": "cubits"},
    ],
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        HammingNet(**setting).fit([[0, 1], [1, 0]], [0, 1])


@pytest.mark.parametrize("measure", MEASURES)
def test_any_measure_scores_the_prototypes_and_maxnet_leaves_its_best(measure):
    prototypes = np.array([[1, 1, 0, 0], [1, 1, 1, 0], [1, 0, 0, 0]])
    inputs = np.array(list(np.ndindex(2, 2, 2, 2)))
    net = HammingNet(measure=measure, sigma=0.25).fit(prototypes, range(3))
    expected = similarity(inputs, prototypes, measure, sigma=0.25)
    assert np.array_equal(net.matching_scores(inputs), expected)
    assert np.array_equal(net.predict(inputs), expected.argmax(axis=1))
    survivors = np.array([net.trace(row).competition.history[-1] > 0 for row in inputs])
    assert np.array_equal(survivors, expected == expected.max(axis=1, keepdims=True))


def test_bit_weights_can_overturn_a_decision():
    examples, query = [[1, 0, 0], [0, 1, 1]], [[1, 1, 1]]
    assert HammingNet().fit(examples, [0, 1]).predict(query) == 1
    assert HammingNet(bit_weights=[3, 1, 1]).fit(examples, [0, 1]).predict(query) == 0
