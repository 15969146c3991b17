import pytest
from hypothesis import given
from hypothesis import strategies as st

from cursive.evaluation import Confusion, evaluate, fold


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("كِتَابٌ", "کتاب"),
        ("عــلي على", "علی علی"),
        ("می\u200cرود", "میرود"),
        ("۱۲ ٣٤", "12 34"),
        ("ﻻ", "لا"),
        ("خانۀ خانه\u0654", "خانه خانه"),
        (" a , b\n( c ) ? ", "a،b(c)؟"),
    ],
)
def test_folding_removes_what_transcribers_disagree_on(text, folded):
    assert fold(text) == folded


def test_rates_are_summed_over_texts_not_averaged():
    result = evaluate([("ab", "xb"), ("cdef ghi", "cdef ghi")])
    assert (result.texts, result.cer, result.words, result.word_errors) == (2, 10, 3, 1)


def test_an_exact_comparison_counts_vowel_marks_but_not_composition():
    assert evaluate([("بَب", "بب")]).cer == 0
    assert evaluate([("بَب", "بب")], exact=True).character_errors == 1
    assert evaluate([("ا\u0653ب\n", "آب")], exact=True).cer == 0


def test_adjacent_edits_are_one_confusion_and_the_commonest_comes_first():
    result = evaluate([("a b", "ab"), ("corn", "com"), ("barn", "bam")])
    assert result.confusions == (Confusion("rn", "m", 2), Confusion(" ", "", 1))


def test_output_for_an_empty_truth_counts_as_errors():
    assert evaluate([("", "")]).cer == 0
    assert evaluate([("", "ab")]).character_errors == 2


@given(st.text("ابپ .۱", min_size=1))
def test_missing_output_loses_every_character(text):
    result = evaluate([(text, "")])
    assert result.character_errors == result.characters
