import pytest

from cursive.script.bidi import direction_of_line, from_display_order
from cursive.script.labels import LABELS, MARKS, shapes_of


def labels(text, rtl=True):
    return "".join(shape.label for shape in shapes_of(text, rtl))


def test_no_label_or_mark_is_there_twice():
    assert len(set(LABELS)) == len(LABELS) and len(set(MARKS)) == len(MARKS)


def test_what_looks_the_same_in_two_languages_has_the_same_labels():
    assert labels("کتیبه ۱۲") == labels("كتيبه ١٢") == labels("کتیبہ ۱۲")
    assert labels("یک") != labels("يك")


def test_marks_and_accents_ride_on_their_letters():
    assert [shape[1:] for shape in shapes_of("بَـدّ", True)] == [("د", "ّ"), ("ب", "َ")]
    assert [shape[1:] for shape in shapes_of("ḥé", False)] == [("h", "\u0323"), ("e", "\u0301")]
    assert labels("خانه\u0654") == labels("خانۀ")


@pytest.mark.parametrize(
    ("text", "rtl"),
    [
        ("در (سال ۱۴۰۲/۰۷) با Visual Studio رفت.", True),
        ("به https://a.org/b?id=42 برو.", True),
        ("نرخ ۱۲٫۵٪ و ۱٬۲۵۰ بود", True),
        ("He wrote (in صفحه ۱۲ از دفتر) a note.", False),
    ],
)
def test_a_text_comes_back_from_its_shapes(text, rtl):
    assert from_display_order(labels(text, rtl), rtl) == text


@pytest.mark.parametrize(
    ("text", "rtl", "page"),
    [
        ("Members must bring cards.", False, True),
        ("The word قلم means a pen.", False, True),
        ("به info@example.org", True, True),
        ("Python.", True, True),
        ("۱۲", True, True),
        ("هر روز باز است.", True, False),
        ("The word قلم", False, False),
    ],
)
def test_each_line_has_its_own_direction(text, rtl, page):
    assert direction_of_line(labels(text, rtl), page) == rtl
