import numpy as np
import pytest

from cursive.classic.enhance import find_ink, pen_width
from cursive.classic.segment import split_lines
from cursive.document import Box
from cursive.imaging import ink_box, stretch_contrast
from cursive.sources import load_image


def page_with(*boxes):
    page = np.full((200, 400), 255, np.uint8)
    for left, top, right, bottom in boxes:
        page[top:bottom, left:right] = 0
    return page


def test_stretching_uses_the_whole_range_of_greys():
    assert stretch_contrast(np.uint8([[100, 120, 200]])).tolist() == [[0, 51, 255]]


def test_paper_grain_is_not_stretched_into_ink():
    grain = np.random.default_rng(0).normal(220, 6, (80, 200)).astype(np.uint8)
    assert split_lines(grain) == []


def test_binarising_drops_specks_and_rules_but_keeps_dots():
    stroke, dot = (20, 50, 380, 70), (50, 20, 65, 35)
    ink = find_ink(page_with(stroke, dot, (100, 100, 102, 102), (20, 150, 200, 152)))
    assert np.array_equal(ink, page_with(stroke, dot) == 0)
    assert pen_width(ink) == 20


def test_registration_cancels_the_margins():
    assert ink_box(page_with((30, 40, 50, 45), (90, 60, 95, 80)) == 0) == Box(30, 40, 95, 80)


def test_dots_beyond_a_blank_row_stay_with_the_nearer_line():
    lines, dots = [(20, 20, 300, 50), (20, 90, 300, 120)], [(40, 54, 52, 66), (60, 74, 72, 86)]
    assert split_lines(page_with(*lines, *dots)) == [Box(20, 20, 300, 66), Box(20, 74, 300, 120)]


def test_a_tail_that_reaches_the_next_line_does_not_join_the_two():
    words = [(left, top, left + 60, top + 30) for left in range(20, 380, 70) for top in (20, 70)]
    assert len(split_lines(page_with(*words, (30, 50, 34, 70)))) == 2


@pytest.mark.parametrize("name", ["persian.png", "arabic.png", "typewritten.tif"])
def test_a_sample_page_gives_its_lines(samples, name):
    path = samples / "pages" / name
    truth = path.with_suffix(".gt.txt").read_text("utf-8").splitlines()
    assert len(split_lines(load_image(path))) == len(truth)
