import pytest

from benchmarks.scoring import DocumentScore, paired_texts, score_document, summarise


def test_leaders_bullets_and_digit_sets_make_no_difference():
    score = score_document("• فصل اول ........ ۱۲٫۵", "فصل اول\t12.5")
    assert score == DocumentScore(0, 0, 0, 1, 1)


def test_reading_order_counts_in_the_cer_alone():
    score = score_document("one two\nthree four", "three four\none two")
    assert score.cer > 50
    assert (score.missed, score.extra) == (0, 0)


def test_a_word_is_missed_as_often_as_it_is_lacking():
    score = score_document("a a a b", "a b c")
    assert (score.missed, score.extra) == (50, 25)


def test_a_number_is_exact_only_as_a_whole_and_one_digit_is_no_number():
    score = score_document("7 on 1402/7/1 at 10:30", "7 on 1402/7/2 at 10:30")
    assert (score.exact_numbers, score.numbers) == (1, 2)


def test_rates_are_capped_and_averaged_and_numbers_pooled():
    total = summarise([score_document("11 22 33", "11 22 33"), score_document("44", "x " * 9)])
    assert (total.cer, total.extra, total.exact) == pytest.approx((50, 50, 75))


def test_a_missing_output_is_empty(tmp_path):
    (tmp_path / "a.b.gt.txt").write_text("text")
    assert paired_texts(tmp_path, tmp_path) == {"a.b": ("text", "")}
