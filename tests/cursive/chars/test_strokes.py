import numpy as np
import pytest

from cursive.chars import pen
from cursive.chars.strokes import label, memberships, rank_ordered_mean, stroke_string


def test_the_filter_removes_specks_and_pinholes_and_keeps_a_hairline():
    clean = np.full((16, 16), 220, np.uint8)
    clean[:5], clean[9] = 30, 30
    noisy = clean.copy()
    noisy[2, 4], noisy[13, 3], noisy[13, 8:10] = 255, 0, 0
    assert np.array_equal(rank_ordered_mean(noisy), clean)


def test_memberships_follow_the_papers_equations():
    assert memberships(0.25) == pytest.approx({"h": 0.75, "v": 0, "r": 0.312}, abs=1e-3)
    assert memberships(-4) == pytest.approx({"h": 0, "v": 0.75, "l": 0.312}, abs=1e-3)


@pytest.mark.parametrize(
    ("end", "expected"),
    [((9, 0), "h"), ((9, 2), "h"), ((0, 9), "v"), ((-2, 9), "v"), ((9, 8), "r"), ((9, -8), "l")],
)
def test_a_stroke_is_labelled_by_its_slope(end, expected):
    assert label(pen.interpolate(np.array([(0, 0), end]))) == expected


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([(0, 0), (0, 90), (60, 90)], "vhhv"),
        ([(0, 0), (90, 0), (0, 90), (90, 90)], "hlhhlh"),
        ([(0, 0), (90, 0), (0, 90), (0, 0)], "hlv"),
        ([(5, 5)], ""),
    ],
)
def test_strokes_are_listed_clockwise_round_the_figure(points, expected):
    assert stroke_string(pen.draw([points])) == expected
