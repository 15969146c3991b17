"""A letter in one of its four forms: the unit that has a prototype."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cursive.script.alphabet import (
    HALF_SPACE,
    JOINS_BACKWARD,
    JOINS_BOTH_SIDES,
    KASHIDA,
    joining_forms,
)

LAM_ALEF = re.compile("ل[اأإآ]")
FORM_NAMES = {
    "isolated": (False, False),
    "initial": (False, True),
    "medial": (True, True),
    "final": (True, False),
}
"""Whether each form is joined on its (right, left)."""
_UNIT = re.compile(f"{LAM_ALEF.pattern}|[^ {HALF_SPACE}]")


class LetterForm(NamedTuple):
    """A letter, lam-alef, digit or sign, and on which sides it is joined."""

    text: str
    joins_right: bool = False
    joins_left: bool = False

    def __str__(self) -> str:
        return KASHIDA * self.joins_right + self.text + KASHIDA * self.joins_left


def would_join(first: LetterForm, second: LetterForm) -> bool:
    """Whether the two letters join when they are typed one after the other."""
    return first.text[-1] in JOINS_BOTH_SIDES and second.text[0] in JOINS_BACKWARD


def kept_apart(first: LetterForm, second: LetterForm) -> bool:
    """Whether it takes a space or a half-space between the two letters to give them these forms."""
    return would_join(first, second) and not first.joins_left and not second.joins_right


def letter_forms(text: str) -> Iterator[tuple[slice, LetterForm]]:
    """Each unit of `text`, which has no vowel marks, with its place.

    >>> [str(form) for _, form in letter_forms("سلام")]
    ['سـ', 'ـلا', 'م']
    """
    forms = joining_forms(text)
    for unit in _UNIT.finditer(text):
        right, left = FORM_NAMES[forms[unit.start()]][0], FORM_NAMES[forms[unit.end() - 1]][1]
        yield slice(*unit.span()), LetterForm(unit[0], right, left)
