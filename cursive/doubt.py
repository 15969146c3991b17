"""What the reader's confidence tells of a page: which lines are junk, and if it went badly."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat
from statistics import fmean, median
from typing import TypeVar

from cursive.document import Line
from cursive.script.alphabet import alphabet_of
from cursive.stages import Fragment, LineImage

# Mean confidences. Print reads at 0.85 to 1, and at 0.5 to 0.7 upside down.
SURE = 0.8
LEGIBLE = 0.72

SHORT_LINE = 8  # glyphs
LEAST_ODDS = 4.0  # for a line against its being a scrap
SIGNS_ALONE = 0.1  # how much less likely a line is that has no letter or digit
CLEAR = 0.95  # the confidence of a page of clear print
USUAL_SCORE = 0.8

SQUARES_A_GLYPH = 0.7  # of the text size
UNREAD_SHARE, UNREAD_GLYPHS = 0.1, 30  # unread text is reported if it reaches both
DOUBTFUL = 0.63  # mean confidence of words; hard print has 0.65 to 0.85, and handwriting less
SMALL_TEXT = 9  # pixels

Place = TypeVar("Place")


def confidence(lines: Iterable[Line]) -> float:
    """The mean over all glyphs, or 0 without any."""
    values = [glyph.confidence for line in lines for word in line.words for glyph in word.glyphs]
    return sum(values) / max(len(values), 1)


def glyph_count(lines: Iterable[Line]) -> int:
    return sum(len(word.glyphs) for line in lines for word in line.words)


def without_junk(
    lines: list[tuple[Place, Line]], scores: Sequence[float] | None = None
) -> list[tuple[Place, Line]]:
    """Drop what the finder and the reader together doubt: bits of pictures, ornaments, dirt.

    A line's odds are the finder's times the reader's, so a lone page number that is barely found
    but surely read stays. On a page that is hard throughout, less is asked of the reader.
    """
    read = [line for _, line in lines]
    prose = [line for line in read if glyph_count([line]) >= SHORT_LINE]
    least = LEAST_ODDS * _odds(min(confidence(prose), CLEAR) if prose else CLEAR) / _odds(CLEAR)
    return [
        pair
        for pair, line, score in zip(lines, read, scores or repeat(USUAL_SCORE), strict=False)
        if _odds(score) * _odds(confidence([line])) * _prior(line) >= least
    ]


def _prior(line: Line) -> float:
    return 1 if any(sign.isalnum() for sign in line.text) else SIGNS_ALONE


def _odds(probability: float) -> float:
    return probability / (1.001 - probability)


def amount_dropped(
    lines: Sequence[tuple[LineImage, Line]], kept: Sequence[tuple[LineImage, Line]]
) -> float:
    """How much that the finder took for text is not among `kept`, in squares of its size."""
    seen, left = (
        glyph_count(line for strip, line in each if strip.score > USUAL_SCORE)
        for each in (lines, kept)
    )
    return SQUARES_A_GLYPH * (seen - left)


def warnings(fragments: Sequence[Fragment], unread: float, lang: str) -> tuple[str, ...]:
    """Why a page may have been read badly. `unread` is in squares of the text's size."""
    lines = [fragment.line for fragment in fragments]
    read, missed = glyph_count(lines), unread / SQUARES_A_GLYPH
    words = (word.confidence for line in lines for word in line.words)
    doubtful = read >= SHORT_LINE and fmean(words) < DOUBTFUL
    if not doubtful and missed <= max(UNREAD_GLYPHS, UNREAD_SHARE * (read + missed)):
        return ()
    trouble = "most of the text is doubtful" if doubtful else "some text was left unread"
    if fragments and (size := median(fragment.size for fragment in fragments)) < SMALL_TEXT:
        cause = f"its letters are only {size:.0f} pixels tall. Scan it at a higher resolution."
    elif not doubtful:
        cause = "it may be too small, sideways, handwritten or in another language."
    else:
        cause = (
            f"it may be handwriting, or not {alphabet_of(lang).name}. "
            "Give another --lang, or teach it with cursive train."
        )
    return (f"{trouble}: {cause}",)
