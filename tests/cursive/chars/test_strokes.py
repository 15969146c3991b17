from itertools import pairwise

import numpy as np
import pytest

from benchmarks.characters import TABLE_1
from cursive.chars import pen
from cursive.chars.bitmaps import thicken
from cursive.chars.branches import branches
from cursive.chars.outline import outline_string
from cursive.chars.strokes import (
    label,
    memberships,
    rank_ordered_mean,
    stroke_string,
    thinned_edges,
)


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
def test_the_outline_passes_an_open_stroke_twice(points, expected):
    assert outline_string(pen.draw([points])) == expected


# Letters in the shapes that Table 1 describes. Each stroke is the digits x, y of its corners.
SHAPES = {
    "C": "80 30 03 06 39 89",
    "D": "00 50 83 86 59 09 00",
    "E": "80 00 09 89, 04 74",
    "F": "80 00 09, 04 74",
    "G": "80 30 03 06 39 89 85 45",
    "I": "00 80, 40 49, 09 89",
    "J": "00 80, 40 46 19",
    "L": "00 09 79",
    "M": "09 00 45 80 89",
    "N": "09 00 89 80",
    "T": "00 80, 40 49",
    "U": "00 06 39 69 96 90",
    "V": "00 59 a0",
    "W": "00 55 a0 f5 k0",
    "Y": "00 44 80, 44 49",
    "Z": "00 80 09 89",
}


def drawn(shape):
    corners = (stroke.split() for stroke in shape.split(","))
    return pen.draw([[(20 * int(x, 36), 20 * int(y, 36)) for x, y in c] for c in corners])


@pytest.mark.parametrize("letter", SHAPES)
def test_a_letter_drawn_in_straight_lines_gives_the_string_of_table_1(letter):
    assert stroke_string(drawn(SHAPES[letter])) == TABLE_1[letter]


def test_a_steep_v_is_two_upright_strokes():
    assert stroke_string(drawn("00 29 40")) == "vv"


def test_sobels_edges_merge_for_a_fine_pen_and_double_a_thick_one():
    ell = drawn(SHAPES["L"])
    assert stroke_string(ell, thinned_edges) == "vh"
    assert stroke_string(thicken(ell, 50), thinned_edges) == "vhhv"


@pytest.mark.parametrize("seed", range(10))
def test_the_walk_takes_no_step_twice_and_misses_no_figure(seed):
    ink = np.pad(np.random.default_rng(seed).random((12, 12)) < 0.4, ((0, 2), (0, 0)))
    ink[-1] = True
    paths = [list(map(tuple, branch.tolist())) for branch in branches(ink)]
    steps = [frozenset(step) for path in paths for step in pairwise(path)]
    assert len(steps) == len(set(steps))
    assert [(x, 13) for x in range(12)] in paths
