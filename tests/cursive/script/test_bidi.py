import pytest
from bidi import get_display
from hypothesis import given
from hypothesis import strategies as st

from cursive.script.alphabet import joining_forms
from cursive.script.bidi import display_order, to_logical_order, to_scan_order

TOKENS = ["کتاب", "می‌رود", "۱۴۰۲/۰۷/۱۵", "٣٫٥", "12", "۱۲-۱۵", "Python", "New York", "«سخن»", "،"]
lines = st.lists(st.sampled_from(TOKENS), min_size=1, max_size=6).map(" ".join)


def displayed(text, rtl=True):
    return "".join(text[i] for i in display_order(text, rtl))


def read_back(text, rtl=True):
    labels = [label for _, label in to_scan_order(text, rtl)]
    return "".join(label for _, label in to_logical_order(labels, rtl))


@given(lines)
def test_display_order_agrees_with_another_implementation(text):
    text = text.replace("\u200c", "")
    assert displayed(text) == get_display(text, base_dir="R")


@given(lines)
def test_text_read_back_is_displayed_as_it_was_printed(text):
    text = f"در {text}".replace("Python", "Python را").replace("York", "York را")
    assert displayed(read_back(text)) == displayed(text)


@pytest.mark.parametrize(
    "text",
    [
        "در تاریخ ۱۴۰۲/۰۷/۱۵ ساعت ۱۰:۳۰",
        "۱۴۰۲-۰۷-۱۵ روز",
        "ص ١٢-١٥ (٣) و ٥٠٪",
        "با Windows 10 و Python 3.11 کار",
        "نام (New York) و «Paris» است",
        "به www.example.org بروید",
        "کتاب The (old) Man را",
        "در اینجا GFI= ۰/۹۴ و x=۲ است",
    ],
)
def test_numbers_phrases_and_brackets_come_back_in_logical_order(text):
    assert read_back(text) == text


def test_an_arabic_phrase_in_an_english_line_comes_back():
    assert read_back("the word کتاب خوب (book)", rtl=False) == "the word کتاب خوب (book)"


def test_a_half_space_and_a_letter_that_does_not_join_break_the_word():
    assert joining_forms("می‌رو") == ["initial", "final", "isolated", "isolated", "isolated"]
