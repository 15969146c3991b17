import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra.numpy import arrays
from scipy import ndimage

from cursive.chars.thinning import hilditch


def components_and_holes(ink):
    return ndimage.label(ink, np.ones((3, 3)))[1], ndimage.label(~np.pad(ink, 1))[1] - 1


@pytest.mark.parametrize("density", [0.3, 0.5, 0.7, 0.9])
def test_thinning_keeps_every_component_and_hole(density):
    for ink in np.random.default_rng(0).random((60, 14, 14)) < density:
        assert components_and_holes(hilditch(ink)) == components_and_holes(ink)


@given(arrays(bool, (7, 9)))
def test_a_skeleton_lies_in_the_ink_and_cannot_be_thinned_again(ink):
    skeleton = hilditch(ink)
    assert not (skeleton & ~ink).any()
    assert np.array_equal(hilditch(skeleton), skeleton)


@pytest.mark.parametrize("thickness", [1, 2, 3, 8])
def test_a_bar_thins_to_a_line_along_it(thickness):
    bar = np.ones((thickness, 40), bool)
    for skeleton in (hilditch(bar), hilditch(bar.T).T):
        assert skeleton.sum(axis=0).max() == 1
        assert skeleton.sum() >= 40 - thickness - 1
