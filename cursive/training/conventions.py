"""Reconcile what a transcriber typed with what is printed, and learn the book's words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cursive.learned import ngram
from cursive.learned.model import Model, encode_words
from cursive.script.alphabet import HONORIFIC, alphabet_of
from cursive.training.fit import losses
from cursive.training.transcribed import Transcribed

BOOK_SHARE = 0.3  # of all word counts, at most, goes to the book's words
MAX_COUNT = 100  # what one word in the book counts for, at most; the list's rarest counts for 1

_TYPED_HONORIFIC = re.compile(r"صل[ىيی] الل[هہ] عل[يی][هہ] و ?سلم|\bصلعم\b")


def as_printed(line: Transcribed, model: Model) -> Transcribed:
    """The line with whichever reading of its transcription the model finds on the paper.

    Transcribers type 12 for ۱۲, and spell out or abbreviate the one-glyph honorific.
    """
    digits = str.maketrans("0123456789", alphabet_of(model.lang).digits)
    texts = [line.printed, _TYPED_HONORIFIC.sub(HONORIFIC, line.printed)]
    texts += [text.translate(digits) for text in texts]
    known = [text for text in dict.fromkeys(texts) if set(text) <= set(model.labels)]
    if len(known) < 2:
        return line
    readings = [replace(line, printed=text) for text in known]
    return min(readings, key=lambda reading: losses(model, [reading.example(model)])[0][0])


def with_conventions(model: Model, lines: Sequence[Transcribed]) -> Model:
    """`model` with the book's words and phrases, and its way of writing the honorific."""
    honorifics = Counter(
        typed
        for line in lines
        if HONORIFIC in line.printed
        for typed in _TYPED_HONORIFIC.findall(line.text)
    )
    counts = Counter(model.words)
    symbols = ngram.symbols_of([model.symbols, *(line.printed for line in lines)])
    word = re.compile(f"[{re.escape(symbols[1:])}]+")
    phrases = [word.findall(ngram.simplify(line.labels(model.rtl))) for line in lines]
    total = sum(map(len, phrases))
    each = round(min(max(BOOK_SHARE * counts.total() / max(total, 1), 1), MAX_COUNT))
    for phrase in filter(None, phrases):
        counts[" ".join(phrase)] += 1
        for entry in phrase:
            counts[entry] += each
    return replace(
        model,
        symbols=symbols,
        trie=ngram.build(counts, symbols),
        word_list=encode_words(counts),
        honorific=honorifics.most_common(1)[0][0] if honorifics else model.honorific,
    )
