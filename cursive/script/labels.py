"""What the network names: shapes in display order, whatever their language, each with its mark.

Letters that look alike share a label, so a Persian and an Arabic medial yeh are both ي. An accent
or a vowel mark is no label of its own, since it stands in the same columns as its letter.
"""

import unicodedata
from string import ascii_letters, digits, punctuation
from typing import NamedTuple

from cursive.script.alphabet import (
    ARABIC_DIGITS,
    HALF_SPACE,
    HONORIFIC,
    KASHIDA,
    PERSIAN_DIGITS,
    joining_forms,
)
from cursive.script.bidi import display_order, embedding_levels, mirror

UNKNOWN = "\N{REPLACEMENT CHARACTER}"
"""The label of any sign that has none of its own."""

LABELS = (
    f" {HALF_SPACE}اآأإءؤئبپتٹثجچحخدڈذرڑزژسشصضطظعغفقكکگلمنںوهھةۀيىےۓ{HONORIFIC}"
    f"{PERSIAN_DIGITS}٤٥٦،؛؟۔٪٫٬«»{ascii_letters}ßæœøıʿʾ{digits}{punctuation}"
    f"€£§©®°•×÷±–—…‘’“”{UNKNOWN}"
)

TANWIN = "\u064b\u064c\u064d"
SHADDA = "\u0651"
VOWELS = "\u064e\u064f\u0650\u0652\u0670" + SHADDA
"""The marks that are written only when they are asked for."""

ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0323\u0327\u032e\u0331"
MARKS = (
    "",
    *TANWIN,
    *VOWELS,
    *(unicodedata.normalize("NFC", SHADDA + mark) for mark in TANWIN + "\u064e\u064f\u0650\u0670"),
    *ACCENTS,
)

_HAMZA = "\u0654"
_WITH_HAMZA = {"ه": "ۀ", "ی": "ئ", "ى": "ئ"}
_SAME_SHAPE = dict(zip("ٱہەۂۃ", "اههۀة", strict=True)) | {
    arabic: persian
    for arabic, persian in zip(ARABIC_DIGITS, PERSIAN_DIGITS, strict=True)
    if arabic not in LABELS
}


class Shape(NamedTuple):
    """A label with its mark, and the index of its character in the text."""

    place: int
    label: str
    mark: str


def shapes_of(text: str, rtl: bool) -> list[Shape]:
    """The shapes that `text`, in NFC, makes on paper, from left to right.

    >>> "".join(shape.label for shape in shapes_of("(یکی)", rtl=True)) == "(" + "يكى"[::-1] + ")"
    True
    """
    marks: dict[int, str] = {}
    for i, character in enumerate(text):
        if not unicodedata.combining(character):
            marks[last := i] = ""
        elif marks:
            marks[last] += character
    forms = dict(zip(marks, joining_forms("".join(text[i] for i in marks)), strict=True))
    levels = embedding_levels(text, rtl)
    shapes = []
    for i in display_order(text, rtl):
        if i not in marks or text[i] == KASHIDA:
            continue
        label, mark = _SAME_SHAPE.get(text[i], text[i]), marks[i]
        if label in _WITH_HAMZA and _HAMZA in mark:
            label, mark = _WITH_HAMZA[label], mark.replace(_HAMZA, "")
        elif label in "یک":
            joins_on = forms[i] in ("initial", "medial")
            label = ("ي" if joins_on else "ى") if label == "ی" else ("ك" if joins_on else "ک")
        elif label not in LABELS:
            parts = unicodedata.normalize("NFD", label)
            if len(parts) == 2 and parts[0] in LABELS and parts[1] in ACCENTS:
                label, mark = parts[0], parts[1]
        shapes.append(Shape(i, mirror(label) if levels[i] % 2 else label, mark))
    return shapes
