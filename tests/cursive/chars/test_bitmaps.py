import numpy as np
import pytest
from scipy import ndimage

from cursive.chars import pen
from cursive.chars.bitmaps import deslant, find_ink, pen_width, scale, sobel
from cursive.errors import InputError
from cursive.imaging import crop

ELL = pen.draw([[(0, 0), (0, 30), (20, 30)]])


@pytest.mark.parametrize(("ink", "paper"), [(0, 255), (90, 160), (255, 0)])
def test_otsu_finds_dark_ink_and_light_ink(ink, paper):
    letter = np.pad(ELL, 3)
    assert np.array_equal(find_ink(np.where(letter, ink, paper).astype(np.uint8)), letter)


@pytest.mark.parametrize(("low", "high"), [(0, 1), (255, 256), (235, 250)])
def test_plain_or_grainy_paper_has_no_ink(low, high):
    assert not find_ink(np.random.default_rng(0).integers(low, high, (9, 9), np.uint8)).any()


@pytest.mark.parametrize("interpolation", ["nearest", "bilinear"])
@pytest.mark.parametrize("side", [6, 63, 500])
def test_a_hairline_of_any_size_stays_in_one_component_when_scaled(side, interpolation):
    zigzag = pen.draw([np.array([(0, 0), (0.3, 1), (0.5, 0.2), (1, 0.9)]) * side])
    scaled = scale(zigzag, 100, interpolation)
    assert scaled.shape == (100, 100)
    assert max(crop(scaled).shape) >= 98
    assert ndimage.label(scaled, np.ones((3, 3)))[1] == 1


@pytest.mark.parametrize(("stretch", "width"), [(0, 25), (0.5, 50), (1, 100)])
def test_stretch_moves_the_proportions_towards_a_square(stretch, width):
    assert crop(scale(np.ones((40, 10), bool), 100, stretch=stretch)).shape == (100, width)


def test_a_slanted_bar_is_set_upright():
    bar = np.array([np.roll(np.arange(30) < 5, row // 4) for row in range(40)])
    assert crop(deslant(bar)).shape[1] <= 7


def test_the_pen_width_of_a_long_bar_is_its_thickness():
    assert pen_width(np.ones((5, 500), bool)) == pytest.approx(5, abs=0.1)


def test_sobel_agrees_with_scipy():
    image = np.random.default_rng(0).random((6, 7))
    expected = [ndimage.sobel(image, axis, mode="constant") for axis in (1, 0)]
    assert np.allclose(sobel(image), expected)


def test_a_fast_pen_draws_what_a_slow_one_does():
    slow = [(0, y) for y in range(31)] + [(x, 30) for x in range(21)]
    assert np.array_equal(pen.draw([slow]), ELL)
    assert ELL.sum() == 51


def test_a_huge_drawing_is_shrunk():
    assert pen.draw([[(0, 0), (1e9, 5e8)], []]).shape == (257, 513)


@pytest.mark.parametrize("strokes", [[], [[]], [[1, 2]], [[(1, np.nan)]], [[("a", 1)]], None])
def test_what_is_no_drawing_is_refused(strokes):
    with pytest.raises(InputError, match="drawing"):
        pen.draw(strokes)
