import numpy as np
import pytest
from scipy.stats import norm
from sklearn.metrics import roc_auc_score

from hamnet.patterns import add_noise
from hamnet.verification import Distributions, distributions, sample_pairs


@pytest.mark.parametrize("spread", [0.3, 1, 2.5])
def test_the_bayes_threshold_gives_the_least_error_between_two_normals(spread):
    scores = Distributions(same=4 + spread * np.array([-1, 1]), different=np.array([-1.0, 1]))
    grid = np.linspace(0, 4, 4001)
    best = grid[np.argmin(norm.sf(grid) + norm.cdf(grid, 4, spread))]
    assert scores.bayes_threshold() == pytest.approx(best, abs=1e-3)


def test_constant_scores_are_split_halfway():
    assert Distributions(np.array([3.0, 3]), np.array([1.0, 1])).bayes_threshold() == pytest.approx(
        2
    )


def test_a_score_on_the_threshold_is_accepted():
    scores = Distributions(same=np.array([1.0, 2, 3, 4]), different=np.array([0.0, 0, 2, 2]))
    assert scores.rates(2) == (0.5, 0.25, 0.625)


def test_the_roc_lists_the_rates_and_has_scikit_learns_area():
    rng = np.random.default_rng(0)
    scores = Distributions(rng.integers(3, 12, 50) * 1.0, rng.integers(0, 8, 70) * 1.0)
    roc = scores.roc()
    assert np.allclose(np.transpose(roc[1:]), [scores.rates(t)[:2] for t in roc.thresholds])
    expected = roc_auc_score([1] * 50 + [0] * 70, np.r_[scores.same, scores.different])
    assert roc.area == pytest.approx(expected)


def test_pairs_are_of_one_class_or_of_two_and_never_one_example_twice():
    labels = np.array(list("abcabab"))
    same, different = sample_pairs(labels, 200)
    assert (labels[same[:, 0]] == labels[same[:, 1]]).all()
    assert (same[:, 0] != same[:, 1]).all()
    assert (labels[different[:, 0]] != labels[different[:, 1]]).all()


@pytest.mark.parametrize("measure", ["azzoo", "kulzinsky", "yule"])
def test_noisy_copies_are_verified_with_a_threshold_from_other_pairs(measure):
    rng = np.random.default_rng(0)
    labels = np.arange(60) % 6
    train, test = add_noise([(rng.random((6, 256)) < 0.5)[labels]] * 2, 0.1, rng)
    threshold = distributions(train, labels, measure).bayes_threshold()
    assert distributions(test, labels, measure).rates(threshold).accuracy > 0.98


def test_one_class_gives_no_pairs():
    with pytest.raises(ValueError, match="two classes"):
        sample_pairs([1, 1, 1], 5)
