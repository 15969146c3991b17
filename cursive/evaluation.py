"""Measure recognised text against its transcription: error rates and confusions."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein


def _span(first: str, last: str) -> str:
    return "".join(map(chr, range(ord(first), ord(last) + 1)))


_VOWEL_MARKS = _span("\N{ARABIC FATHATAN}", "\N{ARABIC SUKUN}") + (
    "\N{ARABIC LETTER SUPERSCRIPT ALEF}\N{ARABIC HAMZA ABOVE}"
)
_INVISIBLE = (
    _span("\N{ZERO WIDTH SPACE}", "\N{RIGHT-TO-LEFT MARK}")
    + _span("\N{LEFT-TO-RIGHT EMBEDDING}", "\N{RIGHT-TO-LEFT OVERRIDE}")
    + _span("\N{LEFT-TO-RIGHT ISOLATE}", "\N{POP DIRECTIONAL ISOLATE}")
    + "\N{ZERO WIDTH NO-BREAK SPACE}"
)
_VARIANTS = {
    "": _VOWEL_MARKS + _INVISIBLE + "\N{ARABIC TATWEEL}",
    "\N{ARABIC LETTER FARSI YEH}": "\N{ARABIC LETTER YEH}\N{ARABIC LETTER ALEF MAKSURA}",
    "\N{ARABIC LETTER KEHEH}": "\N{ARABIC LETTER KAF}",
    "\N{ARABIC LETTER HEH}": "\N{ARABIC LETTER HEH WITH YEH ABOVE}",
    "\N{ARABIC COMMA}": ",",
    "\N{ARABIC SEMICOLON}": ";",
    "\N{ARABIC QUESTION MARK}": "?",
    "-": "\N{EN DASH}\N{EM DASH}",
    **{str(digit): chr(0x0660 + digit) + chr(0x06F0 + digit) for digit in range(10)},
}
_FOLDED = {ord(variant): plain for plain, variants in _VARIANTS.items() for variant in variants}
_SPACE_BESIDE_SIGN = re.compile(r"(?<!\w) | (?!\w)")


def fold(text: str) -> str:
    """Remove the differences on which transcribers disagree.

    Vowel marks, kashidas, half-spaces and direction marks go; the forms of yeh and kaf, the digit
    sets and Latin and Arabic punctuation each become one; a space stays only between two words.

    >>> fold("كِتاب ، ۱۲") == fold("کتاب,12")
    True
    """
    plain = unicodedata.normalize("NFKC", text).translate(_FOLDED)
    return _SPACE_BESIDE_SIGN.sub("", " ".join(plain.split()))


class Confusion(NamedTuple):
    """`truth` was read as `output` `times` times. An empty side is an insertion or a deletion."""

    truth: str
    output: str
    times: int


@dataclass(frozen=True)
class Evaluation:
    """Edit distances summed over pairs of texts. `confusions` has the commonest first."""

    texts: int
    characters: int
    character_errors: int
    words: int
    word_errors: int
    confusions: tuple[Confusion, ...]

    @property
    def cer(self) -> float:
        """100 · (insertions + deletions + substitutions) / characters of the truth."""
        return 100 * self.character_errors / max(self.characters, 1)

    @property
    def wer(self) -> float:
        """The same rate over words."""
        return 100 * self.word_errors / max(self.words, 1)


def evaluate(pairs: Iterable[tuple[str, str]], exact: bool = False) -> Evaluation:
    """Score (truth, output) pairs, after `fold` unless `exact`.

    An exact comparison ignores only Unicode composition and the kind and amount of white space,
    and its words are what lies between spaces. Folded words are runs of letters and digits.

    >>> evaluate([("one word", "one ward")]).cer
    12.5
    """
    prepare, split = (_tidy, str.split) if exact else (fold, re.compile(r"\w+").findall)
    texts = [(prepare(truth), prepare(output)) for truth, output in pairs]
    words = [(split(truth), split(output)) for truth, output in texts]
    confusions = Counter(pair for truth, output in texts for pair in _confusions(truth, output))
    return Evaluation(
        texts=len(texts),
        characters=sum(len(truth) for truth, _ in texts),
        character_errors=sum(Levenshtein.distance(*pair) for pair in texts),
        words=sum(len(truth) for truth, _ in words),
        word_errors=sum(Levenshtein.distance(*pair) for pair in words),
        confusions=tuple(Confusion(*pair, times) for pair, times in confusions.most_common()),
    )


def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _confusions(truth: str, output: str) -> Iterator[tuple[str, str]]:
    """Each run of adjacent edits, so that one letter read as two is one confusion."""
    steps = Levenshtein.opcodes(truth, output)
    for equal, group in groupby(steps, key=lambda step: step.tag == "equal"):
        if not equal:
            run = list(group)
            yield (
                truth[run[0].src_start : run[-1].src_end],
                output[run[0].dest_start : run[-1].dest_end],
            )
