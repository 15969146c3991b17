"""The 8-bit runtime against the NumPy layers that define it."""

import numpy as np
import pytest

from hamnet.layers import Plan, new_layers, run
from hamnet.runtime import Exact, Quantised, in_series, measure_ranges

HEAD = Plan(5, rivals=1)
STACKS = {
    "rectified": [Plan(16, (4, 6), (2, 2), (0, 2), rivals=1, rectify=True)],
    "maxout": [Plan(8, (3, 3), margin=(1, 1), rivals=3)],
    "keeping": [Plan(8), Plan(8, (1, 3), margin=(0, 2), spacing=(1, 2), keep=True, rectify=True)],
    "unfolding": [Plan(12, (2, 2), (2, 2), rivals=1, rectify=True, unfold=2)],
}


def noisy_layers(plans, rng):
    layers = new_layers(plans, 2, rng)
    for layer in layers:
        layer.weights[-1] = rng.normal(0, 0.3, layer.weights.shape[1])
    return layers


def assert_close(found, wanted):
    assert found.shape == wanted.shape
    assert np.std(found - wanted) < 0.04 * (wanted - wanted.mean(axis=(0, 1, 2))).std()


@pytest.mark.parametrize("name", STACKS)
def test_eight_bits_give_nearly_the_scores_of_the_layers(name):
    rng = np.random.default_rng(0)
    layers = noisy_layers([*STACKS[name], HEAD], rng)
    wiring = in_series(layers)
    fast = Quantised(wiring, measure_ranges(wiring, rng.normal(size=(3, 2, 12, 40, 2))))
    for width in 8, 30:
        images = rng.normal(size=(2, 12, width, 2)).astype(np.float32)
        assert_close(fast(images), run(layers, images))
        assert np.allclose(wiring(Exact(), images), run(layers, images), atol=1e-5)


def test_coarse_cells_are_added_to_the_finer_ones_they_cover():
    rng = np.random.default_rng(0)
    first, halving, last = noisy_layers([Plan(8), Plan(8, (2, 2), (2, 2), rivals=1), HEAD], rng)

    def wiring(circuit, cells):
        finer = circuit.apply(first, cells)
        return circuit.finish(last, circuit.merge(circuit.apply(halving, finer), finer))

    images = rng.normal(size=(2, 8, 12, 2)).astype(np.float32)
    assert_close(
        Quantised(wiring, measure_ranges(wiring, [images]))(images), wiring(Exact(), images)
    )


def test_too_few_ranges_are_refused():
    layers = noisy_layers([Plan(8), HEAD], np.random.default_rng(0))
    with pytest.raises(ValueError, match="ranges"):
        Quantised(in_series(layers), np.ones((1, 2), np.float32))
