"""What the wording of a line says of its place: markers, numbers, stops and rhymes."""

import re

_ARABIC = re.compile("[\u0621-\u064a\u066e-\u06d3]")
_LATIN = re.compile("[A-Za-z]")
_NOT_LETTERS = re.compile(r"[\W\d_\u0640]+")

BULLETS = "•●○◦▪■□❑❖◆◇►▶➢✓"
DASHES = "-–—ـ_"
_LABEL = r"(?:\d{1,3}(?:[-.]\d{1,2})*|[ivx]{1,4}|[IVX]{1,4}|[A-Za-z]|الف|[أابجدهوز]ـ?)"
_MARKER = re.compile(
    rf"[{BULLETS}]|\*(?= \w)|[{DASHES}](?![{DASHES}\d])|[(\[] ?{_LABEL} ?[)\]]"
    rf"|\d{{1,3}}(?:[-.]\d{{1,2}})* ?[-–ـ.)/](?!\d)|{_LABEL} ?[-–.)/](?= |$)"
)
_NOTE_MARKER = re.compile(r"[(\[]? ?\d{1,3}(?!\d)(?: ?[-–ـ.)\]])?|\(?[*†‡]+\)?")
_PAGE_NUMBER = re.compile(r"\W*(?:\d{1,4}|[ivxl]{1,6})\W*")
_CAPTION = re.compile(
    r"(?:fig(?:ure)?|table|plate|chart|map|شکل|شكل|الشكل|تصویر|نمودار|جدول|الجدول|صورة|نقشه|عکس)"
    r"\W*(?:(?:شماره|شمارۀ|رقم|نمبر)\W*)?(?:\d|[IVX]+\b)",
    re.IGNORECASE,
)
_STOP = re.compile(r"[.!?؟۔:…][\s\"'”’»)\]]*\d{0,3}\)?$")


def letters(text: str) -> str:
    return _NOT_LETTERS.sub("", text)


def is_latin(text: str) -> bool:
    return bool(_LATIN.search(text)) and not is_arabic(text)


def is_arabic(text: str) -> bool:
    return bool(_ARABIC.search(text))


def is_figure(text: str) -> bool:
    """Whether `text` is a number, perhaps with signs, a unit or a misread digit."""
    return sum(map(str.isdigit, text)) > len(letters(text))


def has_number(text: str) -> bool:
    """Whether `text` has a digit other than the Arabic zero, which any dot resembles."""
    return any(character.isdigit() and character not in "۰٠" for character in text)


def number(text: str) -> int | None:
    """The value of a short whole number that stands alone or among signs."""
    found = re.fullmatch(r"\W*(\d{1,4})\W*", text)
    return int(found[1]) if found else None


def is_page_number(text: str) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(text))


def marker(text: str) -> str:
    """The bullet, dash or label with which `text` begins.

    >>> marker("(a) first"), marker("2.1. Scope"), marker("3.5 metres")
    ('(a)', '2.1.', '')
    """
    return found[0] if (found := _MARKER.match(text)) else ""


def note_marker(text: str) -> str:
    """The number or sign with which a footnote begins. Raised numbers have no stop after them."""
    return found[0] if (found := _NOTE_MARKER.match(text)) else ""


def is_caption(text: str) -> bool:
    return bool(_CAPTION.match(text))


def ends_sentence(text: str) -> bool:
    return bool(_STOP.search(text))


def rhyme(one: str, other: str) -> bool:
    """Whether two lines end in the same letter."""
    return letters(one)[-1:] == letters(other)[-1:] != ""
