import numpy as np
import pytest

import hamnet
from hamnet.genetic import evolve
from hamnet.patterns import add_noise
from hamnet.tuning import accuracy_weights, evolve_weights, sigma_sweep

LABELS = np.arange(120) % 4


@pytest.fixture(scope="module")
def sets():
    """References, tuning and test sets whose first 8 bits tell the class; 40 are noise."""
    rng = np.random.default_rng(0)
    signal = add_noise([np.repeat(np.eye(4), 2, axis=1)[LABELS]] * 3, 0.03, rng)
    return np.concatenate([signal, rng.random((3, 120, 40)) < 0.5], axis=2)


def accuracy(sets, **options):
    return hamnet.NearestNeighbours(**options).fit(sets[0], LABELS).score(sets[2], LABELS)


def test_evolution_nears_the_minimum_and_never_loses_ground():
    evolution = evolve(lambda w: np.abs(w - [3, 0.2]).sum(), np.ones(2))
    assert evolution.weights == pytest.approx([3, 0.2], abs=0.05)
    assert (np.diff(evolution.costs) <= 0).all()


@pytest.mark.parametrize("measure", ["hamming", "inner-product", "azzoo"])
def test_evolved_weights_help_on_examples_that_they_never_saw(sets, measure):
    weights = evolve_weights(sets[0], LABELS, sets[1], LABELS, measure, generations=30)
    assert accuracy(sets, measure=measure, weights=weights) > accuracy(sets, measure=measure) + 0.1


def test_a_group_of_bits_shares_its_two_weights(sets):
    weights = evolve_weights(sets[0], LABELS, sets[1], LABELS, groups=(8, 20, 20), generations=20)
    assert len(np.unique(weights)) == 6
    assert weights[:, :8].mean() > 3 * weights[:, 8:].mean()


def test_the_sweep_gives_the_classifiers_accuracy_at_each_sigma(sets):
    expected = [accuracy(sets, k=3, sigma=sigma) for sigma in (0, 0.5, 1)]
    assert sigma_sweep(sets[0], LABELS, sets[2], LABELS, (0, 0.5, 1), k=3).tolist() == expected


def test_a_bit_weighs_as_much_as_it_classifies_alone():
    bits = [[1, 1, 1], [1, 0, 1], [0, 1, 1], [0, 0, 0]]
    assert accuracy_weights(bits, list("aabb"), power=2).tolist() == [1, 0.25, 0.5625]


def test_groups_must_cover_the_bits(sets):
    with pytest.raises(ValueError, match="all 48 bits"):
        evolve_weights(sets[0], LABELS, sets[1], LABELS, groups=(8, 8))
