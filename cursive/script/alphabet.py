"""Each language's letters, digits and signs, and how the letters join."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from string import ascii_letters
from string import digits as ascii_digits
from typing import Literal

from cursive.errors import UsageError

HALF_SPACE = "\u200c"
JOINER = "\u200d"
KASHIDA = "\u0640"
HONORIFIC = "\ufdfa"
VOWEL_MARKS = "".join(map(chr, [*range(0x64B, 0x653), *range(0x610, 0x616), 0x656, 0x657, 0x670]))

JOINS_BOTH_SIDES = frozenset("بپتٹثجچحخسشصضطظعغفڤقكکڪگلمنںهہھۂيیىئ" + KASHIDA + JOINER)
JOINS_BACKWARD = JOINS_BOTH_SIDES | frozenset("اآأإٱدڈذرڑزژوؤةۃۀےۓ")
NARROW = frozenset("ابپتٹثنيیئلمہ" + "Iijlft.'‘’")
"""Characters that some typefaces set, or stack, within a quarter of an alef's height."""

ARABIC_DIGITS = "٠١٢٣٤٥٦٧٨٩"
PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹"

Form = Literal["isolated", "initial", "medial", "final"]


@dataclass(frozen=True)
class Alphabet:
    """What a language is written with.

    `guests` are the other script's letters and digits that turn up inside its lines. `variants`
    maps look-alikes from neighbouring languages to this language's own characters.
    """

    lang: str
    name: str
    rtl: bool
    letters: str
    digits: str
    punctuation: str
    guests: str = ""
    variants: Mapping[str, str] = field(default_factory=dict)

    def localise(self, text: str) -> str:
        """Spell `text` with this language's own yeh, kaf and digits."""
        return text.translate({ord(other): own for other, own in self.variants.items()})


_SIGNS = "،؛؟.:!()[]«»-/*\"'=+%٪٫{}"
_LATIN = ascii_letters + ascii_digits + ","
_TO_PERSIAN = {"ي": "ی", "ى": "ی", "ك": "ک"} | dict(zip(ARABIC_DIGITS, PERSIAN_DIGITS, strict=True))

ALPHABETS = {
    "fa": Alphabet(
        "fa",
        "Persian",
        rtl=True,
        letters="ابپتثجچحخدذرزژسشصضطظعغفقکگلمنوهیآأإءؤئةۀ",
        digits=PERSIAN_DIGITS,
        punctuation=_SIGNS,
        guests=_LATIN,
        variants=_TO_PERSIAN,
    ),
    "ar": Alphabet(
        "ar",
        "Arabic",
        rtl=True,
        letters="ابتثجحخدذرزسشصضطظعغفقكلمنهويىآأإءؤئة",
        digits=ARABIC_DIGITS,
        punctuation=_SIGNS,
        guests=_LATIN + "پچژگ",
        variants={"ی": "ي", "ک": "ك"} | dict(zip(PERSIAN_DIGITS, ARABIC_DIGITS, strict=True)),
    ),
    "ur": Alphabet(
        "ur",
        "Urdu",
        rtl=True,
        letters="ابپتٹثجچحخدڈذرڑزژسشصضطظعغفقکگلمنںوہھیےآأءؤئۂۃۓ",
        digits=PERSIAN_DIGITS,
        punctuation=_SIGNS + "۔‘’“”",
        guests=_LATIN,
        variants=_TO_PERSIAN | {"ه": "ہ", "ة": "ۃ", "ۀ": "ۂ"},
    ),
    "en": Alphabet(
        "en",
        "English",
        rtl=False,
        letters=ascii_letters,
        digits=ascii_digits,
        punctuation=".,;:!?()[]-—/*\"'=+%&$£@#",
        guests="é",
    ),
}


def alphabet_of(lang: str) -> Alphabet:
    """The alphabet with the code `lang`."""
    if lang not in ALPHABETS:
        raise UsageError(f"there is no language {lang!r}. Give --lang {'|'.join(ALPHABETS)}.")
    return ALPHABETS[lang]


def joining_forms(text: str) -> list[Form]:
    """The form that each character of `text`, which has no vowel marks, takes in print.

    >>> joining_forms("حقا")
    ['initial', 'medial', 'final']
    """
    joined = [
        before in JOINS_BOTH_SIDES and after in JOINS_BACKWARD
        for before, after in zip(f" {text}", f"{text} ", strict=True)
    ]
    forms: tuple[Form, ...] = ("isolated", "initial", "final", "medial")
    return [forms[2 * joined[i] + joined[i + 1]] for i in range(len(text))]
