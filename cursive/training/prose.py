"""Make up lines of text to draw: running text or loose words, with numbers, signs and guests."""

import re
from bisect import bisect
from collections.abc import Iterator, Mapping
from itertools import accumulate
from random import Random
from string import ascii_letters, ascii_lowercase, punctuation
from string import digits as ascii_digits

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

STRANGE = "αβγδθλμπσφχψωΔΣΩЖДЯбжяю→←↑↓⇒↔∞≈≠≤≥√∑∫∂∈∩¶†‡¥¢½¼™♦★✓♥☎"
"""A sample of the signs that have no label, from which the reader learns to say so."""

_VOWELS = "َ" * 8 + "ِ" * 5 + "ُ" * 4 + "ْ" * 4 + "ّ" * 3
_ENDINGS = "ًٌٍَُِِّْ"
_STOPS = {True: "،،،،،،،،.......::::؛؛؟؟!", False: ",,,,,,,......;;::?!"}
_PAIRS = {
    True: ["()"] * 6 + ["«»"] * 5 + ["[]"] * 3 + ['""', '""', "--", "''", "{}", "”“", "’‘", "<>"],
    False: ["()"] * 4 + ["“”"] * 3 + ['""', '""', "[]", "[]", "''", "‘’", "{}", "<>", "«»"],
}
_SIGNS = punctuation + "€£§©®°•×÷±–—…" * 2 + "----**//==++&&"
_PERSIAN_SUFFIXES = ("ها", "های", "ای", "اند", "تر", "ام", "هایی", "ترین")
_LIGATURES = ("الله", "الله", "لله", "والله", "محمد", HONORIFIC)  # rare in the texts, not in books
_ACCENTED = dict(
    zip(
        "aeioucnszhtdgyrkAEIOUCSHTDZ",
        "āāāáàâäãåæ éééèêëē īīīíîïìı óôöōõòøœ ūūūüüúùû çčć ñńṇ ṣṣšşśß ẓžżẕ ḥḥḫ ṭṭṯ ḍḍḏ ğġǧ ý řṛ ḳ "  # noqa: SIM905
        "ĀĀÁÄÅÀ ÉÈ ĪİÎ ÖŌÓ ÜŪ ÇČ ṢṢŠŞ Ḥ Ṭ Ḍ ẒŽ".split(),
        strict=True,
    )
)
# A # is any digit, and a 0 the zero of the line's digits.
_NUMBERS = ["#", "#", "##", "##", "##", "###", "###", "###", "####", "####", "1###", "######"]
_NUMBERS += ["#00", "#000", "##0000", "#00#", "0##########", "1###/##/##", "##/#/#", "#/###", "#/#"]
_NUMBERS += ["##.#", "0.0##", "#.#.#", "##-##", "###-###", "#-#-#", "##:##", "##%", "#,###", "#-"]
_NUMBERS += ["# -", "#.", "#)", "(#)", "(##)", "[##]", "##,000,000", "0/00#", "-#.##", "#×##"]
_OWN_NUMBERS = ["##٪", "٪##", "#٫##", "##٫#٪", "0٫0#", "#٬###", "#٬##0٬000", "##٬###", "##،###"]
_LATIN_NUMBERS = ["$##", "$#,###.00", "€##", "£##", "##°", "##°C", "§ ##", "© 20##", "##–##", "#th"]
_LATIN_NUMBERS += ["19##", "+## ###", "±#.#"]
_ADDRESSES = ["https://@.com/@", "http://www.@.org/@?@=9", "www.@.ir", "@ⓐ@.com", "@.@9ⓐ@.ac.ir"]
_ADDRESSES += ["@_@.pdf", "/@/@-@/9", "@.net/~@#@", "@&@=9", "C:\\@\\@", "@(@)", "@[9]", "@/@"]


class Vocabulary:
    """Draws words, the rare ones more often than in real text."""

    def __init__(self, counts: Mapping[str, float]) -> None:
        self._words = [word for word in counts if " " not in word]
        self._totals = [
            list(accumulate(counts[word] ** power for word in self._words)) for power in (1.2, 0.6)
        ]

    def draw(self, random: Random) -> str:
        totals = self._totals[random.random() < 0.5]
        return self._words[bisect(totals, random.random() * totals[-1])]


class Author:
    """Writes lines in one language.

    `guests` supplies the words of the other script. `variety` multiplies the share of lines that
    are full of such words, of numbers or of signs. Most lines are taken from `running` text, if
    there is any, so that letters and spaces follow each other as they do in print.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        words: Vocabulary,
        guests: Vocabulary,
        variety: float = 1,
        running: str = "",
    ) -> None:
        self.alphabet, self._words, self._guests = alphabet, words, guests
        self._variety, self._running = variety, running
        self._stops = _STOPS[alphabet.rtl] + "۔" * 12 * ("۔" in alphabet.punctuation)

    def line(self, length: int, random: Random) -> str:
        """About `length` characters. A line keeps to one habit of digits and of spacing signs."""
        rtl = self.alphabet.rtl
        sets = [self.alphabet.digits, ascii_digits, ARABIC_DIGITS, PERSIAN_DIGITS]
        digits = random.choices(sets, [9, 1.5, rtl, rtl])[0]
        pad = " " if random.random() < (0.3 if rtl else 0.05) else ""
        numbers, signs, guests = (
            rich if random.random() < share * self._variety else usual
            for usual, rich, share in ((0.02, 0.5, 0.06), (0.016, 0.3, 0.02), (0, 0.4, 0.03))
        )
        numbers = 0.6 if length < 5 else numbers
        capitals = random.choices([0.1, 0.8, 2], [11, 2, 1.6])[0]
        accents = 0.3 if random.random() < 0.05 * self._variety else 0.002
        running = bool(self._running) and random.random() < (0.7 if rtl else 0.45)
        words = self._running_words(digits, random) if running else self._loose_words(random)
        text = "• " * (random.random() < 0.012)
        while len(text) < length:
            chance = random.random()
            if chance < numbers:
                token = self._number(digits, random)
            elif random.random() < signs:
                token = self._sign(random)
            elif random.random() < (guests if rtl else guests / 3):
                token = self._guests.draw(random)
                token = self._latin(token, capitals + 0.3, accents, random) if rtl else token
            else:
                token = next(words)
                token = token if rtl else self._latin(token, capitals, accents, random)
            if token[-1] in self._stops:
                token = (token[:-1] + pad + token[-1]).strip()
            elif not running or random.random() < 0.4:
                token = self._punctuate(token, digits, pad, random)
            text += token + " "
        # Arabic faces draw an ellipsis as they draw three stops, and people type the stops.
        return " ".join((text.replace("…", "...") if rtl else text).split())

    def _running_words(self, digits: str, random: Random) -> Iterator[str]:
        own = str.maketrans(ascii_digits + ARABIC_DIGITS + PERSIAN_DIGITS, digits * 3)
        while True:
            start = random.randrange(len(self._running))
            for word in self._running[start : start + 200].split()[1:-1] or ["-"]:
                yield word.translate(own)

    def _loose_words(self, random: Random) -> Iterator[str]:
        letters = self.alphabet.letters if self.alphabet.rtl else ascii_lowercase
        while True:
            word = self._words.draw(random)
            if self.alphabet.lang == "ar" and random.random() < 0.03:
                word = random.choice(_LIGATURES)
            elif random.random() < 0.1:
                word = "".join(random.choices(letters, k=random.randint(1, 5)))
            elif self.alphabet.lang == "fa" and len(word) > 2:
                if word[-1] == "ه" and random.random() < 0.2:
                    word = word[:-1] + random.choice(["ۀ", "ه\u0654"])
                elif word[-1] in JOINS_BOTH_SIDES and random.random() < 0.08:
                    word += HALF_SPACE + random.choice(_PERSIAN_SUFFIXES)
            yield word

    def _latin(self, word: str, capitals: float, accents: float, random: Random) -> str:
        """A Latin word as it might be written: in capitals, with accents, or in an address."""
        if random.random() < (0.12 if self.alphabet.rtl else 0.02):
            return self._address(random)
        if random.random() < 0.02:
            return "".join(c + "." for c in random.choices(ascii_letters[26:], k=len(word) % 3 + 1))
        if capitals > 1.5 or random.random() < 0.02:
            word = word.upper()
        elif random.random() < capitals:
            word = word[0].upper() + word[1:]
        if accents > 0.1 and random.random() < 0.25:
            place = random.randrange(len(word))
            word = word[:place] + random.choice("ʿʾ") + word[place:]
        if "'" in word and random.random() < 0.6:
            word = word.replace("'", "’")
        return "".join(
            random.choice(_ACCENTED[c]) if c in _ACCENTED and random.random() < accents else c
            for c in word
        )

    def _address(self, random: Random) -> str:
        latin = self._guests if self.alphabet.rtl else self._words
        parts = (
            latin.draw(random)[:7] if c == "@" else str(random.randrange(120)) if c == "9" else c
            for c in random.choice(_ADDRESSES)
        )
        return "".join(parts).replace("ⓐ", "@")

    def _sign(self, random: Random) -> str:
        chance = random.random()
        if chance < 0.1:
            return random.choice(STRANGE)
        if chance < 0.22 and self.alphabet.rtl:
            return HONORIFIC
        return random.choice(_SIGNS)

    def _number(self, digits: str, random: Random) -> str:
        shapes = _NUMBERS + (_LATIN_NUMBERS if digits == ascii_digits else _OWN_NUMBERS)
        values = "0" * random.choice([0, 0, 1, 5]) + ascii_digits
        number = "".join(random.choice(values) if c == "#" else c for c in random.choice(shapes))
        if random.random() < 0.04:
            name = "".join(random.choices(ascii_letters, k=random.randint(1, 3)))
            number = (
                random.choice([name, name.upper()]) + random.choice(["=", "= ", " = "]) + number
            )
        elif digits == ascii_digits and random.random() < 0.08:
            number = random.choice(["#", *ascii_letters[26:]]) + number
        return number.translate(str.maketrans(ascii_digits, digits))

    def _punctuate(self, token: str, digits: str, pad: str, random: Random) -> str:
        rtl = self.alphabet.rtl
        if random.random() < 0.1:
            opening, closing = tuple(random.choice(_PAIRS[rtl]))
            sides = random.random()
            token = (opening + pad) * (sides < 0.7) + token + (pad + closing) * (sides > 0.3)
        if self.alphabet.lang == "ar" and not token[0].isalpha() and random.random() < 0.15:
            token = "و" + token
        if random.random() < (0.06 if rtl else 0.01):
            note = "".join(random.choices(digits, k=random.choice([1, 1, 2])))
            bracketed = random.random() < (0.8 if self.alphabet.lang == "ar" else 0.25)
            note = note if random.random() < 0.93 else "*"
            token += RAISE + (f"({note})" if bracketed else note) + LOWER
        if random.random() < 0.17:
            token += (
                pad + random.choices([random.choice(self._stops), "...", "…"], [40, 1.4, 0.8])[0]
            )
        elif not rtl and random.random() < 0.04:
            token += random.choice("----——–/") + self._words.draw(random) * (random.random() < 0.8)
        return token


def embellish(text: str, vowels: float, kashidas: float, random: Random) -> str:
    """Add vowel marks to a share of the Arabic letters, and lengthen a share of the joins."""
    parts = []
    for letter, after in zip(text, text[1:] + " ", strict=True):
        parts.append(letter)
        if letter not in JOINS_BACKWARD or "\u064b" <= after <= "\u0657" or after == "\u0670":
            continue
        last = after not in JOINS_BACKWARD
        if letter == "ا":
            if last and random.random() < 0.08 + 0.2 * vowels:
                parts.append("ً")
            elif len(parts) < 2 or parts[-2] == " ":
                parts.append(random.choice("َُِ") * (random.random() < 0.25 * vowels))
        elif ((letter in "ىی" and last) or after == "ا") and random.random() < 0.1 * vowels**0.5:
            parts.append("\u0670")
        elif letter not in "آىۀ" and random.random() < vowels:
            mark = random.choice(_ENDINGS if last else _VOWELS)
            second = random.choice(_ENDINGS[:6] if last else "َُِ")
            parts.append(second * (mark == "ّ" and random.random() < vowels) + mark)
        joins = letter in JOINS_BOTH_SIDES and not last
        if joins and random.random() < kashidas and not re.match("ل[اأإآ]", letter + after):
            parts.append(KASHIDA * random.choice([1, 1, 1, 1, 1, 2, 2, 4]))
    return "".join(parts)
