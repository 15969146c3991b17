import numpy as np
import pytest
from scipy.spatial.distance import cdist, directed_hausdorff

import hamnet
from hamnet.pointsets import VARIANTS, hausdorff_distances, shapes_of

BITMAPS = np.random.default_rng(1).random((5, 14, 17)) < 0.12
A, B = BITMAPS[:2]


def test_the_directed_and_symmetric_distances_agree_with_scipy():
    forward = directed_hausdorff(np.argwhere(A), np.argwhere(B))[0]
    backward = directed_hausdorff(np.argwhere(B), np.argwhere(A))[0]
    assert forward != backward
    assert hamnet.hausdorff(A, B, directed=True) == pytest.approx(forward)
    assert hamnet.hausdorff(A, B) == pytest.approx(max(forward, backward))


def test_the_modified_and_partial_distances_are_a_mean_and_a_quantile():
    gaps = cdist(np.argwhere(A), np.argwhere(B)).min(axis=1)
    assert hamnet.hausdorff(A, B, "modified", directed=True) == pytest.approx(gaps.mean())
    partial = hamnet.hausdorff(A, B, "partial", directed=True, fraction=0.7)
    assert partial == pytest.approx(np.quantile(gaps, 0.7, method="inverted_cdf"))


def test_the_partial_distance_overlooks_a_stray_point():
    stroke = np.zeros((20, 20), bool)
    stroke[0] = True
    specked = stroke.copy()
    specked[19, 0] = True
    assert hamnet.hausdorff(stroke, specked) == 19
    assert hamnet.hausdorff(stroke, specked, "partial") == 0


@pytest.mark.parametrize("variant", VARIANTS)
def test_bulk_distances_equal_single_ones(variant):
    expected = [[hamnet.hausdorff(a, b, variant) for b in BITMAPS[1:]] for a in BITMAPS[:3]]
    found = hausdorff_distances(shapes_of(BITMAPS[:3]), shapes_of(BITMAPS[1:]), variant)
    assert np.allclose(found, expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((A, 0 * A), "without ink"), ((A, A[0]), "2-dimensional"), ((A, B, "mean"), "Choose from")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        hamnet.hausdorff(*arguments)
