"""Weigh a page's own visible text against what was read there, so that each word is found once.

Many Persian and Arabic PDFs show the right letters and extract as nonsense, since their fonts have
encodings of their own. Such text has to give way to the reading. Sound text is better than ours.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from contextlib import closing
from statistics import median
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray
from pikepdf import Matrix

from cursive.script.alphabet import KASHIDA
from cursive.writers.pdf.reading import Reading, ReadLine, ReadWord

MARGIN = 0.25  # Of a word's usual thickness: how far a font's boxes may stand out from the ink.
SURE = 0.9  # The confidence from which a word is seldom misread.
EVIDENCE_LETTERS = 3
EVIDENCE_WORDS = 10  # Fewer, as in a stamp, are too few to condemn a page's text.
SOUND_SHARES = {SURE: 0.8, 0.0: 0.2}  # Of the words this sure, sound text spells so many alike.
LOOK_ALIKES = str.maketrans("يىےكڪہھۃةە", "یییککههههه", KASHIDA)


class OwnText(NamedTuple):
    """A page's characters, and their boxes in the reading's pixels: left, top, right, bottom."""

    characters: list[str]
    boxes: NDArray[np.float64]


class _Finding(NamedTuple):
    """Whether the page's own text lies on a word, and spells it alike, if the word can tell."""

    covered: bool
    agrees: bool | None = None
    confidence: float = 0.0


def own_text(page: pdfium.PdfPage, placing: Matrix, reading: Reading) -> OwnText:
    """`placing` takes a unit square to the page as it is shown."""
    to_pixels = placing.inverse() @ Matrix(reading.width, 0, 0, -reading.height, 0, reading.height)
    characters, corners = [], []
    with closing(page.get_textpage()) as text:
        for index in range(text.count_chars()):
            character = chr(min(raw.FPDFText_GetUnicode(text, index), 0x10FFFF))
            if not character.isspace():
                left, bottom, right, top = text.get_charbox(index)
                characters.append(character)
                corners.append([to_pixels.transform(at) for at in [(left, top), (right, bottom)]])
    return OwnText(characters, np.sort(np.reshape(corners, (-1, 2, 2)), axis=1).reshape(-1, 4))


def still_missing(reading: Reading, own: OwnText) -> Reading | None:
    """The words that the page's own text lacks, or None if that text is nonsense."""
    boxes = [word.box for line in reading.lines for word in line.words]
    margin = MARGIN * median([min(box.width, box.height) for box in boxes] or [0])
    findings = [[_find(w, own, margin, reading.rtl) for w in line.words] for line in reading.lines]
    evidence = [finding for line in findings for finding in line if finding.agrees is not None]
    for confidence, share in SOUND_SHARES.items():
        votes = [finding.agrees for finding in evidence if finding.confidence >= confidence]
        if len(votes) >= EVIDENCE_WORDS and votes.count(True) < share * len(votes):
            return None
    lines = [_missing(line, found) for line, found in zip(reading.lines, findings, strict=True)]
    return reading._replace(lines=lines)


def _missing(line: ReadLine, findings: list[_Finding]) -> ReadLine:
    """A sound page may still have a heading in a font that is not."""
    belied = any(finding.agrees is False and finding.confidence >= SURE for finding in findings)
    if belied and not any(finding.agrees for finding in findings):
        return line
    pairs = zip(line.words, findings, strict=True)
    return line._replace(words=[word for word, finding in pairs if not finding.covered])


def _find(word: ReadWord, own: OwnText, margin: float, rtl: bool) -> _Finding:
    """Only characters that lie mostly within the word count, which a watermark's do not."""
    start, end = np.subtract(word.box[:2], margin), np.add(word.box[2:], margin)
    starts, ends = own.boxes[:, :2], own.boxes[:, 2:]
    shared = np.minimum(ends, end) - np.maximum(starts, start)
    within = (shared >= 0).all(axis=1) & (2 * shared.prod(axis=1) >= (ends - starts).prod(axis=1))
    if not within.any():
        return _Finding(False)
    along = int(word.box.height > word.box.width)
    span = ends[within, along].max() - starts[within, along].min()
    read = _letters(word.text)
    alike = read <= _letters("".join(own.characters[index] for index in np.flatnonzero(within)))
    if 2 * span < max(word.box.width, word.box.height):
        return _Finding(bool(read) and alike)
    # A model reads the other script too poorly for a difference there to mean anything.
    native = any((unicodedata.bidirectional(letter) == "AL") == rtl for letter in read)
    tells = read.total() >= EVIDENCE_LETTERS and (alike or native)
    return _Finding(True, alike if tells else None, word.confidence)


def _letters(text: str) -> Counter[str]:
    """In no order, since PDFs have many, and whatever their forms or marks."""
    plain = unicodedata.normalize("NFKD", text).casefold().translate(LOOK_ALIKES)
    return Counter(filter(str.isalpha, plain))
