"""Split running text at its calls, and where its script changes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cursive.script.alphabet import alphabet_of
from cursive.writers.books.calls import CALL
from cursive.writers.languages import guest_language

_LATIN, _ARABIC = "A-Za-zÀ-ÖØ-öø-ɏ", "\u0600-\u06ff\u0750-\u077f\ufb50-\ufdff\ufe70-\ufefc"
_LATIN_PHRASE = re.compile(f"([{_LATIN}](?:[^{_ARABIC}\t]*[{_LATIN}])?[0-9]*)")
_ARABIC_PHRASE = re.compile(f"([{_ARABIC}](?:[^{_LATIN}\t]*[{_ARABIC}])?)")


class Span(NamedTuple):
    text: str
    lang: str


def spans(text: str, lang: str) -> Iterator[Span | int]:
    """The stretches of a text in `lang`, and the number of each note that it calls."""
    guests = _LATIN_PHRASE if alphabet_of(lang).rtl else _ARABIC_PHRASE
    for index, piece in enumerate(CALL.split(text)):
        if index % 2:
            yield int(piece)
            continue
        for place, part in enumerate(guests.split(piece)):
            if part:
                yield Span(part, guest_language(part, lang) if place % 2 else lang)
