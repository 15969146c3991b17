import numpy as np
import pytest

from hamnet import maxnet
from hamnet.layers import Plan, from_arrays, new_layers, run, softmax, take_winners, to_arrays
from hamnet.learning import Descent, gradients, schedule

PLANS = [
    Plan(4, window=(4, 4), stride=(2, 2), margin=(1, 1)),
    Plan(4, window=(1, 3), margin=(0, 2), spacing=(1, 2), rivals=3, keep=True),
    Plan(3, window=(4, 5), rivals=1),
]


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def plainly(layer, images):
    plan = layer.plan
    padded = np.pad(images, ((0, 0), *((m, m) for m in plan.margin), (0, 0)))
    reach = [(w - 1) * s + 1 for w, s in zip(plan.window, plan.spacing, strict=True)]
    windows = np.lib.stride_tricks.sliding_window_view(padded, reach, axis=(1, 2))
    windows = windows[:, :: plan.stride[0], :: plan.stride[1]]
    windows = np.moveaxis(windows[..., :: plan.spacing[0], :: plan.spacing[1]], 3, -1)
    scores = windows.reshape(*windows.shape[:3], -1) @ layer.weights[:-1] + layer.weights[-1]
    best = scores.reshape(*scores.shape[:3], plan.rivals, plan.groups).max(axis=3)
    return best + images if plan.keep else best


def test_layers_agree_with_plain_numpy(rng):
    layers = new_layers(PLANS, 2, rng)
    expected = images = rng.normal(size=(3, 8, 14, 2)).astype(np.float32)
    for layer in layers:
        layer.weights[-1] = rng.normal(size=layer.weights.shape[1])
        expected = plainly(layer, expected)
    np.testing.assert_allclose(run(layers, images), expected, atol=1e-5)


def test_a_groups_winner_is_the_one_maxnet_settles_on(rng):
    scores = rng.random((20, 5)).astype(np.float32)
    _, winners = take_winners(scores, np.zeros(5, np.float32), 5)
    assert winners[:, 0].tolist() == [maxnet(row).winner for row in scores]


def test_gradients_match_finite_differences(rng):
    layers = new_layers(PLANS, 2, rng)
    images = rng.normal(size=(2, 8, 12, 2)).astype(np.float32)
    traces = []
    upstream = rng.normal(size=run(layers, images, traces).shape).astype(np.float32)
    for layer, gradient in zip(layers, gradients(layers, traces, upstream), strict=True):
        nudge = (2e-4 * rng.normal(size=gradient.shape)).astype(np.float32)
        losses = []
        for sign in (1, -2):
            layer.weights[:] += sign * nudge
            losses.append((run(layers, images) * upstream).sum(dtype=np.float64))
        layer.weights[:] += nudge
        assert losses[0] - losses[1] == pytest.approx(2 * (gradient * nudge).sum(), rel=0.05)


def test_descent_learns_where_a_bar_lies(rng):
    labels = rng.integers(3, size=90)
    images = rng.normal(0, 0.3, size=(90, 8, 10, 1)).astype(np.float32)
    images[np.arange(90), 2 * labels + 1] += 1
    layers = new_layers(PLANS, 1, rng)
    descent = Descent(layers)
    for step in range(40):
        traces = []
        upstream = softmax(run(layers, images[:60], traces))[:, 0, 0] - np.eye(3)[labels[:60]]
        descent.step(gradients(layers, traces, upstream / 60), 0.02 * schedule(step / 40))
    assert (run(layers, images[60:])[:, 0, 0].argmax(axis=1) == labels[60:]).all()


def test_saved_layers_score_as_before(rng):
    layers = new_layers(PLANS, 1, rng)
    images = rng.random((1, 8, 10, 1))
    restored = from_arrays(*to_arrays(layers), channels=1)
    np.testing.assert_allclose(run(restored, images), run(layers, images), atol=5e-3)


@pytest.mark.parametrize("change", [{"stride": (0, 1)}, {"groups": 5}, {"keep": True}])
def test_plans_that_do_not_fit_their_weights_are_refused(rng, change):
    plans, arrays = to_arrays(new_layers(PLANS, 1, rng))
    plans[0] |= change
    with pytest.raises(ValueError, match="layer 0"):
        from_arrays(plans, arrays, channels=1)
