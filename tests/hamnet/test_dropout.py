import numpy as np
import pytest

from hamnet.layers import Plan, new_layers
from hamnet.learning import drop_out, gradients


def test_the_gradient_is_that_of_the_units_that_were_kept():
    rng = np.random.default_rng(0)
    (layer,) = new_layers([Plan(40, rivals=1, rectify=True)], 3, rng)
    images = rng.random((1, 1, 50, 3), np.float32)

    def dropped():
        cells, trace = layer(images)
        return cells, drop_out(cells, trace, 0.25, np.random.default_rng(1))

    whole, (cells, trace) = layer(images)[0], dropped()
    assert np.mean(cells[whole > 0] == 0) == pytest.approx(0.25, abs=0.05)
    assert cells.sum() == pytest.approx(whole.sum(), rel=0.1)
    (gradient,) = gradients([layer], [trace], np.ones_like(cells))
    layer.weights[1] += 1e-3
    assert (dropped()[0].sum() - cells.sum()) / 1e-3 == pytest.approx(gradient[1].sum(), rel=0.02)
