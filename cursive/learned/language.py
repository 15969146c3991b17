"""What a language makes of the network's labels: how it spells them, and how likely each is."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from math import exp, log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cursive.learned import ngram
from cursive.learned.network import check_text
from cursive.learned.ngram import Ngram
from cursive.modelfile import ModelFile
from cursive.script.alphabet import ALPHABETS, HALF_SPACE, HONORIFIC
from cursive.script.labels import UNKNOWN

DIGIT, FOREIGN = "0", "*"  # the symbols for any digit, and for any letter of another alphabet
REMEMBERED_WORDS = 5000
BOOK_SHARE = 0.3  # of a letter's probability comes from a book's own text, if there is one

# In nats. The bonus offsets the language model's cost, which alone would favour dropping letters.
LETTER_BONUS = 2.4
DEAREST = 9.0  # that the n-gram may charge for a letter, so that clear print prevails
DEAREST_DIGIT = 3.0  # Books and forms have far more numbers than the running text has.
IDLE_COST = 1.0  # at least, for a space or sign that ends no word
_COSTS = {DIGIT: 2.0, FOREIGN: 3.0}  # of choosing one member of the class
_SIGN_COSTS = dict.fromkeys(".,،۔:()«»-/؛؟", 3.0) | {" ": -0.5, HONORIFIC: 9.0, UNKNOWN: 4.0}
RARE_SIGN_COST = 7.0

State = tuple[bool, ngram.State, ngram.State]
"""Whether a word has just ended, and the states of the language's and the book's n-grams."""

START: State = (True, ngram.START, ngram.START)


@cache
def symbol_of(label: str) -> str:
    """What the n-grams see of a label: its letter, DIGIT, or a space for any sign."""
    category = unicodedata.category(label)
    if label in "'’":
        return "'"
    if category == "Nd":
        return DIGIT
    if label == HALF_SPACE or (category[0] == "L" and label != HONORIFIC):
        return label if label in "أإ" else ngram.simplify(label)[0]
    return " "


def as_symbols(text: str, symbols: str | None = None) -> str:
    """`text` as the n-grams see it, with FOREIGN for what is not among `symbols`."""
    table = {}
    for character in set(text):
        base = unicodedata.normalize("NFD", character)[0]
        symbol = symbol_of(base if base.isascii() else character)
        known = symbol if symbols is None or symbol in symbols else FOREIGN
        table[ord(character)] = "" if unicodedata.combining(character) else known
    plain = text.translate(table)
    return " ".join((re.sub(r"\B'|'\B", " ", plain) if "'" in plain else plain).split())


def learn(counts: Mapping[str, float], symbols: str, least: float = 0) -> Ngram:
    """An n-gram of entries that are already written in `symbols`."""
    return Ngram(symbols, ngram.to_arrays(ngram.build(counts, symbols, least)))


@dataclass(frozen=True, eq=False)
class Language:
    """`weight` scales the costs of `letters`, the n-gram of the language at large.

    `word_list` is the JSON of common words' counts, from which training makes up lines. `book` is
    the text of the lines that the model was trained on.
    """

    lang: str
    letters: Ngram
    weight: float
    word_list: bytes
    book: tuple[str, ...] = ()

    @property
    def words(self) -> dict[str, float]:
        return dict(json.loads(self.word_list))

    def with_book(self, texts: Iterable[str]) -> "Language":
        return replace(self, book=tuple(dict.fromkeys([*self.book, *map(as_symbols, texts)])))

    @cached_property
    def _book_letters(self) -> Ngram | None:
        symbols = f" {FOREIGN}" + "".join(sorted(set("".join(self.book)) - {" ", FOREIGN}))[:250]
        return learn(Counter(self.book), symbols) if self.book else None

    @cached_property
    def _entries(self) -> dict[str, tuple[int, int, float, float]]:
        return {}

    def _entry(self, label: str) -> tuple[int, int, float, float]:
        """The label's place in each n-gram, the most that they may charge, and its own cost."""
        symbol, book = symbol_of(label), self._book_letters or self.letters
        if symbol == "'" and symbol not in self.letters.symbols:
            symbol = " "
        own, books = (
            each.symbols.index(symbol if symbol in each.symbols else FOREIGN)
            for each in (self.letters, book)
        )
        extra = _COSTS.get(
            book.symbols[books] if self.letters.symbols[own] == FOREIGN else symbol, 0
        )
        extra = _SIGN_COSTS.get(label, RARE_SIGN_COST) if symbol == " " else extra
        self._entries[label] = own, books, DEAREST_DIGIT if symbol == DIGIT else DEAREST, extra
        return self._entries[label]

    def follow(self, state: State, label: str) -> tuple[State, float]:
        """The state after `label`, and -log of its probability there."""
        own, books, dearest, extra = self._entries.get(label) or self._entry(label)
        ended, at, book_at = state
        if ended and own == ngram.BOUNDARY:
            return state, max(extra, LETTER_BONUS + IDLE_COST)
        at, cost = self.letters.follow(at, own)
        if (book := self._book_letters) is not None:
            book_at, other = book.follow(book_at, books)
            cost = -log((1 - BOOK_SHARE) * exp(-cost) + BOOK_SHARE * exp(-other) + 1e-30)
        return (own == ngram.BOUNDARY, at, book_at), min(cost, dearest) + extra

    @cached_property
    def costs_alone(self) -> Callable[[str], tuple[tuple[float, ...], State]]:
        """The cost of each label of a word between spaces, and the state after it. Words recur."""

        @lru_cache(REMEMBERED_WORDS)
        def costs(word: str) -> tuple[tuple[float, ...], State]:
            state, found = START, []
            for label in word:
                state, cost = self.follow(state, label)
                found.append(cost)
            state, closing = (state, 0.0) if state[0] else self.follow(state, " ")
            return (*found[:-1], found[-1] + closing), state

        return costs

    def __reduce__(self) -> tuple[Any, ...]:
        return Language, (self.lang, self.letters, self.weight, self.word_list, self.book)

    def to_stored(self) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
        """The settings and the arrays that stand for it in a model file."""
        settings = {"lang": self.lang, "symbols": self.letters.symbols, "weight": self.weight}
        texts = {"words": self.word_list, "book": "\n".join(self.book).encode()}
        arrays = {name: np.frombuffer(text, np.uint8) for name, text in texts.items()}
        return settings, self.letters.arrays | arrays

    @classmethod
    def from_stored(cls, file: ModelFile) -> "Language":
        """Undo `to_stored`. Raises ValueError, or the like, for one that could not be followed."""
        lang, symbols, weight = (file.settings[name] for name in ("lang", "symbols", "weight"))
        if lang not in ALPHABETS or symbols[0] != " " or FOREIGN not in symbols:
            raise ValueError("its language or alphabet is unknown")
        if not 0 <= weight <= 4:
            raise ValueError("its settings are out of range")
        book = tuple(file.arrays["book"].tobytes().decode().splitlines())
        check_text(symbols)
        return cls(lang, Ngram(symbols, file.arrays), weight, file.arrays["words"].tobytes(), book)
