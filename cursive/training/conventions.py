"""Reconcile what a transcriber typed with what is printed, and learn the book's words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cursive.learned import ngram
from cursive.learned.format1 import model as format1
from cursive.learned.model import AnyModel, Model
from cursive.script.alphabet import HONORIFIC, alphabet_of
from cursive.script.bidi import to_scan_order
from cursive.training.fit import loss_of
from cursive.training.transcribed import Transcribed

BOOK_SHARE = 0.3  # of all word counts, at most, goes to the book's words, in format 1
MAX_COUNT = 100  # what one word in the book counts for, at most; the list's rarest counts for 1

_TYPED_HONORIFIC = re.compile(r"صل[ىيی] الل[هہ] عل[يی][هہ] و ?سلم|\bصلعم\b")


def as_printed(line: Transcribed, model: AnyModel) -> Transcribed:
    """The line with whichever reading of its transcription the model finds on the paper.

    Transcribers type 12 for ۱۲, and spell out or abbreviate the one-glyph honorific.
    """
    digits = str.maketrans("0123456789", alphabet_of(model.lang).digits)
    texts = [line.printed, _TYPED_HONORIFIC.sub(HONORIFIC, line.printed)]
    texts += [text.translate(digits) for text in texts]
    readings = [replace(line, printed=text) for text in dict.fromkeys(texts)]
    if len(readings) < 2:
        return line
    examples = {reading: reading.example(model) for reading in readings}
    known = [reading for reading in readings if set(examples[reading].labels) <= set(model.labels)]
    return min(known, key=lambda reading: loss_of(model.network, examples[reading]), default=line)


def with_conventions(model: AnyModel, lines: Sequence[Transcribed]) -> AnyModel:
    """`model` with the book's words and phrases, and its way of writing the honorific."""
    honorifics = Counter(
        typed
        for line in lines
        if HONORIFIC in line.printed
        for typed in _TYPED_HONORIFIC.findall(line.text)
    )
    honorific = honorifics.most_common(1)[0][0] if honorifics else model.honorific
    if isinstance(model, Model):
        language = model.language.with_book(line.printed for line in lines)
        return replace(model, language=language, honorific=honorific)
    return replace(_with_words(model, lines), honorific=honorific)


def _with_words(model: format1.Model, lines: Sequence[Transcribed]) -> format1.Model:
    """Format 1 has one n-gram, which is built again from its counts and the book's."""
    counts = Counter(model.words)
    symbols = ngram.symbols_of([model.symbols, *(line.printed for line in lines)])
    word = re.compile(f"[{re.escape(symbols[1:])}]+")
    scanned = ("".join(c for _, c in to_scan_order(line.printed, model.rtl)) for line in lines)
    phrases = [word.findall(ngram.simplify(text)) for text in scanned]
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
        word_list=format1.encode_words(counts),
    )
