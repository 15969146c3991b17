from itertools import product

import numpy as np
import pytest

from hamnet.patterns import add_noise, average


def test_no_pattern_is_nearer_to_the_examples_than_their_average():
    examples = np.random.default_rng(0).random((8, 6)) < 0.5
    least = min((examples != pattern).sum() for pattern in product([False, True], repeat=6))
    assert (examples != average(examples)).sum() == least


def test_noise_flips_ink_and_paper_at_the_given_rate():
    noisy = add_noise([[0] * 5000, [1] * 5000], 0.2, np.random.default_rng(0))
    assert noisy.mean(axis=1) == pytest.approx([0.2, 0.8], abs=0.02)


def test_a_probability_above_one_is_refused():
    with pytest.raises(ValueError, match="from 0 to 1"):
        add_noise([0, 1], 10, np.random.default_rng(0))
