"""Build each language's n-gram, and the bigrams that tell the languages apart."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from cursive import modelfile
from cursive.learned import identify
from cursive.learned.language import DIGIT, FOREIGN, Language, as_symbols, learn, symbol_of
from cursive.learned.model import FORMAT, KIND, encode_words
from cursive.script.alphabet import ALPHABETS, HALF_SPACE, JOINS_BOTH_SIDES
from cursive.script.labels import shapes_of
from recipes.learned.text import sentences, word_counts

WEIGHTS = {"fa": 0.45, "ar": 0.45, "ur": 0.55, "en": 0.4}
LEAST = {"fa": 3, "ar": 4, "ur": 2, "en": 2}  # times that a long n-gram must have been seen
LISTED = {"fa": 0.3, "ar": 0.5, "ur": 1, "en": 1}  # what the word list's rarest word counts for
KEPT_WORDS = 20_000
BIGRAM_LINES = 2000
STRAY = 0.003  # the share of shapes that are misread, and so may be anything
_LOOSE_AFFIX = re.compile(
    r"(?:(?<=\bمی)|(?<=\bنمی)) (?=\w\w)"
    rf"|(?<=[{''.join(JOINS_BOTH_SIDES)}]) (?=(?:ها|های|هایی|ترین|ای|اند|ام)\b)"
)
_OTHER_KEYBOARD = {"fa": str.maketrans("یک", "يك"), "ar": str.maketrans("ي", "ی"), "ur": {}}


def build_language(lang: str, texts: Path) -> Language:
    extras = {"fa": HALF_SPACE, "en": "'"}.get(lang, "")
    letters = sorted(set(map(symbol_of, ALPHABETS[lang].letters)))
    symbols = f" {DIGIT}{FOREIGN}{extras}" + "".join(letters)
    counts: Counter[str] = Counter(
        {as_symbols(line, symbols): 1 for line in _as_printed(lang, texts)}
    )
    words = word_counts(lang)
    for word, count in words.items():
        counts[as_symbols(word, symbols)] += max(LISTED[lang] * count, LEAST[lang])
    common = encode_words(dict(islice(words.items(), KEPT_WORDS)))
    return Language(lang, learn(counts, symbols, LEAST[lang]), WEIGHTS[lang], common)


def _as_printed(lang: str, texts: Path) -> Iterator[str]:
    """Typists put a space where most printers set a half-space, so most lines are closed up."""
    for i, line in enumerate(sentences(lang, texts)):
        yield _LOOSE_AFFIX.sub(HALF_SPACE, line) if lang == "fa" and i % 8 else line


def save_language(language: Language, folder: Path) -> None:
    file = modelfile.ModelFile(KIND, *language.to_stored(), FORMAT)
    modelfile.save(file, folder / f"{KIND}-{language.lang}.model", compressed=False)


def save_bigrams(texts: Path, folder: Path) -> None:
    """A third of the lines have the other language's yeh and kaf, as much real print does."""
    size = len(identify.LETTERS)
    counts = np.full((len(identify.LANGS), size, size), 0.1)
    for lang, own in zip(identify.LANGS, counts, strict=True):
        lines = sentences(lang, texts)
        for i, line in enumerate(lines[:: len(lines) // BIGRAM_LINES]):
            line = line[:200].translate(_OTHER_KEYBOARD[lang] if i % 3 == 0 else {})
            at = identify.places(" " + "".join(s.label for s in shapes_of(line, True)) + " ")
            np.add.at(own, (at[:-1], at[1:]), 1)
    counts[:, 0, 0] = 0
    costs = -np.log(counts / counts.sum(axis=2, keepdims=True) + STRAY / size)
    costs[:, 0, 0] = 0  # Numbers, signs and Latin words say nothing.
    file = modelfile.ModelFile(identify.KIND, {}, {"costs": costs.astype(np.float16)}, FORMAT)
    modelfile.save(file, folder / f"{identify.KIND}.model")
