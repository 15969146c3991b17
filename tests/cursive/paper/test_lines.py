import numpy as np
import pytest

from cursive.document import Box
from cursive.paper.lines import find_lines
from cursive.paper.words import alef_height, find_baseline, find_words
from cursive.sources import load_image


def page_with(*boxes):
    page = np.full((200, 400), 200, np.uint8)
    for left, top, right, bottom in boxes:
        page[top:bottom, left:right] = 120
    return page


def test_paper_grain_is_not_stretched_into_ink():
    assert find_lines(np.random.default_rng(0).normal(220, 6, (80, 200)).astype(np.uint8)) == []


def test_dots_stay_with_the_nearer_line_and_far_dirt_with_none():
    lines, dots = [(20, 20, 300, 50), (20, 90, 300, 120)], [(40, 54, 52, 66), (60, 74, 72, 86)]
    page = page_with(*lines, *dots, (5, 190, 8, 193))
    assert find_lines(page) == [Box(20, 20, 300, 66), Box(20, 74, 300, 120)]


@pytest.mark.parametrize("name", ["persian.png", "arabic.png", "typewritten.tif"])
def test_a_sample_page_gives_its_lines(samples, name):
    path = samples / "pages" / name
    truth = path.with_suffix(".gt.txt").read_text("utf-8").splitlines()
    assert len(find_lines(load_image(path))) == len(truth)


def test_the_size_of_type_is_the_height_of_its_upright_strokes():
    alefs = [(x, 60, x + 4, 104) for x in (20, 120)]
    teeth = [(x, 88, x + 4, 104) for x in (220, 260, 300, 340)]
    strokes = [(left, 100, left + 30, 104) for left, *_ in alefs + teeth]
    ink = page_with(*alefs, *teeth, *strokes) < 200
    assert (find_baseline(ink), alef_height(ink)) == (102, 42)


@pytest.mark.parametrize(("inner", "space"), [(2, 10), (18, 36)])
def test_words_are_parted_by_the_wider_gaps_of_print_and_of_typing(inner, space):
    word = [True] * 8 + [False] * inner + [True] * 8
    line = np.array([word + [False] * space + word])
    assert find_words(line) == [(len(word) + space, line.size), (0, len(word))]
