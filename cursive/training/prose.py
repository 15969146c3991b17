"""Make up lines of text to draw: real words in random order, with numbers and punctuation."""

import re
from bisect import bisect
from collections.abc import Mapping
from itertools import accumulate
from random import Random

from cursive.script.alphabet import (
    ARABIC_DIGITS,
    HALF_SPACE,
    HONORIFIC,
    JOINS_BACKWARD,
    JOINS_BOTH_SIDES,
    KASHIDA,
    PERSIAN_DIGITS,
    Alphabet,
)

RAISE, LOWER = "\x01", "\x02"
"""Put around the characters of a superscript."""

_VOWELS = "َ" * 8 + "ِ" * 4 + "ُ" * 4 + "ْ" * 4 + "ّ" * 2
_ENDINGS = "ًًٌٍَُِ"
_STOPS = {"rtl": "،،،،،،،،....::::؛؛؟؟!", "ltr": ",,,,,,,......;:?!"}
_PAIRS = ["()"] * 4 + ["«»"] * 4 + ["[]"] * 3 + ['""', '""', "--", "''", "{}", "”“", "’‘"]
_PERSIAN_SUFFIXES = ("ها", "های", "ای", "اند", "تر", "ام", "هایی", "ترین")
_ASCII = "0123456789"


class Vocabulary:
    """Draws words, the rare ones more often than in real text."""

    def __init__(self, counts: Mapping[str, float]) -> None:
        self._words = [word for word in counts if " " not in word]
        self._totals = [
            list(accumulate(counts[word] ** power for word in self._words)) for power in (1.2, 0.6)
        ]

    def draw(self, random: Random) -> str:
        totals = self._totals[random.random() < 0.4]
        return self._words[bisect(totals, random.random() * totals[-1])]


class Author:
    """Writes lines in one language.

    `latin` supplies the foreign words of a right-to-left one. `variety` multiplies the share of
    lines that are full of such words, or of numbers.
    """

    def __init__(
        self, alphabet: Alphabet, words: Vocabulary, latin: Vocabulary, variety: float = 1
    ) -> None:
        self._variety = variety
        self.alphabet, self._words, self._latin = alphabet, words, latin
        known = set(alphabet.punctuation)
        self._pairs = [pair for pair in _PAIRS if known.issuperset(pair)]
        self._stops = _STOPS["rtl" if alphabet.rtl else "ltr"] + "۔" * 8 * ("۔" in known)

    def line(self, length: int, random: Random) -> str:
        """About `length` characters. A line keeps to one habit of digits and of spacing signs."""
        rtl = self.alphabet.rtl
        own = self.alphabet.digits
        digits = random.choices([own, _ASCII, ARABIC_DIGITS, PERSIAN_DIGITS], [7, 2, rtl, rtl])[0]
        pad = " " if random.random() < (0.4 if rtl else 0.05) else ""
        numbers = random.choices([0.03, 0.4], [12, self._variety])[0]
        foreign = random.random() < 0.06 * self._variety * rtl
        capitals = random.choices([0.15, 0.8, 2], [12, 2, 1])[0]
        text = ""
        while len(text) < length:
            chance = random.random()
            if chance < numbers or (length < 5 and chance < 0.4):
                token = self._number(digits, random)
            elif not rtl or (foreign and random.random() < 0.5):
                token = self._latin_word(capitals, random)
            elif chance > 0.985:
                token = random.choice(self.alphabet.punctuation + "--*" + HONORIFIC * 12)
            else:
                token = self._word(random)
            text += self._punctuate(token, digits, pad, random) + " "
        return " ".join(text.split())

    def _word(self, random: Random) -> str:
        if random.random() < 0.04:
            letters = self.alphabet.letters
            return "".join(random.choices(letters, k=random.randint(1, 5)))
        word = self._words.draw(random)
        if self.alphabet.lang == "fa" and len(word) > 2:
            if word[-1] == "ه" and random.random() < 0.12:
                return word[:-1] + random.choice(["ۀ", "ه\u0654"])
            if word[-1] in JOINS_BOTH_SIDES and random.random() < 0.05:
                return word + HALF_SPACE + random.choice(_PERSIAN_SUFFIXES)
        return word

    def _latin_word(self, capitals: float, random: Random) -> str:
        word = self._latin.draw(random)
        if random.random() < 0.04:
            word = "".join(random.choices("abcdefghijklmnopqrstuvwxyz", k=random.randint(1, 6)))
        if not self.alphabet.rtl and random.random() < 0.03:
            sign = random.choice(self.alphabet.punctuation + "---é")
            word = random.choice([sign, sign + word, word + sign + self._latin.draw(random)])
        if capitals > 1 or random.random() < 0.02:
            return word.upper()
        return word.capitalize() if random.random() < capitals + 0.2 * self.alphabet.rtl else word

    def _number(self, digits: str, random: Random) -> str:
        shapes = ["#", "##", "##", "###", "###", "####", "####/##/##", "#/###", "##.#", "##-##"]
        shapes += ["##:##", "######", "##%", "# -"] + (
            ["##٪", "#٫###", "##,###"] if self.alphabet.rtl else ["$#,###"]
        )
        return "".join(random.choice(digits) if c == "#" else c for c in random.choice(shapes))

    def _punctuate(self, token: str, digits: str, pad: str, random: Random) -> str:
        if random.random() < 0.09:
            opening, closing = tuple(random.choice(self._pairs))
            sides = random.random()
            token = (opening + pad) * (sides < 0.7) + token + (pad + closing) * (sides > 0.3)
        if self.alphabet.lang == "ar" and not token[0].isalpha() and random.random() < 0.15:
            token = "و" + token
        if random.random() < (0.03 if self.alphabet.rtl else 0.003):
            note = "".join(random.choices(digits, k=random.choice([1, 1, 1, 2])))
            token += RAISE + (f"({note})" if random.random() < 0.85 else note) + LOWER
        if random.random() < 0.17:
            token += pad + (random.choice(self._stops) if random.random() < 0.97 else "...")
        return token


def embellish(text: str, vowels: float, kashidas: float, random: Random) -> str:
    """Add vowel marks to a share of the Arabic letters, and lengthen a share of the joins."""
    parts = []
    for letter, after in zip(text, text[1:] + " ", strict=True):
        parts.append(letter)
        if letter not in JOINS_BACKWARD or after == "\u0654":
            continue
        last = after not in JOINS_BACKWARD
        if letter == "ا":
            if last and random.random() < 0.2:
                parts.append("ً")
            elif len(parts) < 2 or parts[-2] == " ":
                parts.append(random.choice("َُِ") * (random.random() < 0.25 * vowels))
        elif (letter == "ى" or after == "ا") and random.random() < 0.15 * vowels**0.5:
            parts.append("\u0670")
        elif letter not in "آىۀ" and random.random() < vowels:
            mark = random.choice(_ENDINGS if last else _VOWELS)
            parts.append(mark + random.choice("َُِ") * (mark == "ّ" and random.random() < vowels))
        joins = letter in JOINS_BOTH_SIDES and not last
        if joins and random.random() < kashidas and not re.match("ل[اأإآ]", letter + after):
            parts.append(KASHIDA * random.choice([1, 1, 1, 2, 2, 3, 5]))
    return "".join(parts)
