from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from cursive.document import Box
from cursive.proof.retyping import corrections, retyped
from cursive.proof.sheet import Line, Word
from cursive.proof.upright import Upright

LEVEL = Upright(1000, 300)


def line_of(text, rtl=False, upright=LEVEL, space=10):
    words, start = [], 200
    for word in text.split():
        left = 1000 - start - 20 * len(word) if rtl else start
        words.append((word, Box(left, 100, left + 20 * len(word), 140)))
        start += 20 * len(word) + space
    area = Box.around(box for _, box in words)
    own = tuple(Word(word, upright.on_page(box), 0.5) for word, box in words)
    return Line("a", upright.on_page(area), area, own, rtl)


def typed(line, text, upright=LEVEL):
    return retyped(line, line, text, upright)


def test_a_corrected_word_keeps_its_box_and_alone_is_settled():
    line = line_of("on tbe mat")
    new = typed(line, "on the mat")
    assert [word.box for word in new.words] == [word.box for word in line.words]
    assert [word.settled for word in new.words] == [False, True, False]


def test_joined_words_take_both_boxes():
    line = line_of("او می رفت", rtl=True)
    new = typed(line, "او می\u200cرفت")
    assert new.words[1].box == Box.around(word.box for word in line.words[1:])
    assert list(corrections(line, new)) == [("می رفت", "می\u200cرفت", range(1, 2))]


@pytest.mark.parametrize(("read", "text", "rtl"), [("ab", "a b", False), ("اب", "ا ب", True)])
def test_a_split_word_is_divided_in_the_direction_of_its_line(read, text, rtl):
    line = line_of(read, rtl)
    first, second = (word.box for word in typed(line, text).words)
    assert Box.around([first, second]) == line.words[0].box
    assert second.right <= first.left if rtl else first.right <= second.left


def test_a_latin_phrase_runs_forward_in_a_persian_line():
    _, one, two = typed(line_of("او xxxxxxx", rtl=True), "او one two").words
    assert one.box.right <= two.box.left


def test_a_missed_word_takes_the_gap_or_the_margin():
    line = line_of("one three", space=90)
    zero, one, two, three = (word.box for word in typed(line, "zero one two three").words)
    assert (one, three) == tuple(word.box for word in line.words)
    assert zero.right <= one.left and one.right <= two.left < two.right <= three.left


def test_the_neighbours_of_a_removed_word_are_settled():
    new = typed(line_of("a b ~ c d"), "a b c d")
    assert [word.settled for word in new.words] == [False, True, True, False]


def test_text_is_composed_and_loses_what_no_file_can_hold():
    assert typed(line_of("a"), " e\u0301\x00\ud800  b \t c\n").text == "é b\tc"


@given(st.lists(st.sampled_from(["a", "bb", "ccc", "dddd", "x", "yy"]), max_size=9))
def test_any_text_gets_boxes_on_the_page_in_reading_order(words):
    new = typed(line_of("a bb ccc dddd"), " ".join(words))
    boxes = [word.box for word in new.words]
    assert new.text == " ".join(words)
    assert all(0 <= box.left < box.right <= 1000 and box.height == 40 for box in boxes)
    assert all(one.right <= other.left for one, other in pairwise(boxes))


@pytest.mark.parametrize(("angle", "aspect"), [(3, 1), (-4, 1), (92, 1), (180, 1), (0, 2)])
def test_an_area_comes_back_from_a_turned_page_and_shows_what_lies_there(angle, aspect):
    upright, area = Upright(600, 600, angle, aspect), Box(200, 300, 330, 340)
    box = upright.on_page(area)
    assert np.abs(np.subtract(upright.area_of(box), area)).max() <= 2
    page = Image.new("L", (600, 600), 255)
    page.paste(0, box)
    assert np.mean(upright.picture(page, area, most=60)) < 25
