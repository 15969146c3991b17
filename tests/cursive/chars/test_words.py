from itertools import pairwise

import numpy as np
import pytest
from scipy import ndimage

from cursive.chars.composing import compose_word
from cursive.chars.ideals import ideal_letters
from cursive.chars.recogniser import Recogniser
from cursive.chars.words import read_word
from cursive.errors import InputError, UsageError


@pytest.fixture(scope="module")
def macedonian():
    return Recogniser.train(ideal_letters("macedonian"), "hausdorff")


def written(text, spacing="apart"):
    return compose_word([ideal_letters(letter).pictures[0] for letter in text], spacing)


@pytest.mark.parametrize("spacing", ["apart", "touching"])
@pytest.mark.parametrize("text", ["математика", "хаусдорф"])
def test_the_papers_words_are_cut_and_read(macedonian, text, spacing):
    assert len(macedonian.labels) == 31
    assert "".join(x.label for x in read_word(macedonian, written(text, spacing))) == text


@pytest.mark.parametrize("text", ["математика", "хаусдорф"])
def test_a_word_in_one_component_is_cut_right_and_mostly_read(macedonian, text):
    word = written(text, "joined")
    assert ndimage.label(word, np.ones((3, 3)))[1] == 1
    letters = read_word(macedonian, word)
    assert np.mean([x.label == true for x, true in zip(letters, text, strict=True)]) >= 0.8


def test_boxes_are_in_the_image_as_given(macedonian):
    word = written("шеќер")
    boxes = [x.box for x in read_word(macedonian, np.pad(word, ((7, 0), (30, 9))))]
    assert (boxes[0].left, min(box.top for box in boxes)) == (30, 7)
    assert [a.right <= b.left for a, b in pairwise(boxes)] == [True] * 4


def test_a_persian_word_is_read_from_the_right():
    persian = Recogniser.train(ideal_letters("persian"), "hausdorff")
    assert "".join(x.label for x in read_word(persian, written("درود"[::-1]))) == "درود"


def test_a_rule_is_no_word(macedonian):
    with pytest.raises(InputError, match="too long"):
        read_word(macedonian, np.ones((2, 900), bool))


def test_only_a_hausdorff_model_reads_words():
    with pytest.raises(UsageError, match="--method hausdorff"):
        read_word(Recogniser.train(ideal_letters("ab"), "gsc"), written("ab"))
