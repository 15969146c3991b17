"""What the reader's confidence tells of a page: which lines are junk, and if it went badly."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat
from statistics import median
from typing import TypeVar

from cursive.document import Line
from cursive.script.alphabet import alphabet_of
from cursive.stages import Fragment

# Mean confidences. Print reads at 0.85 to 1, and at 0.5 to 0.7 upside down.
SURE = 0.8
LEGIBLE = 0.72

SHORT_LINE = 8  # glyphs
LEAST_EVIDENCE = 0.57  # a real line has 0.6 to 0.95; a scrap of a picture or a frame, under 0.55
USUAL_SCORE = 0.8

SQUARES_A_GLYPH = 0.7  # of the text size
UNREAD_SHARE, UNREAD_GLYPHS = 0.1, 30  # unread text is reported if it reaches both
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

    The evidence for a line is the finder's score times the root of its confidence as a share of
    its page's, so that a page which is hard throughout keeps its lines.
    """
    read = [line for _, line in lines]
    prose = [line for line in read if glyph_count([line]) >= SHORT_LINE]
    usual = confidence(prose) if prose else 1.0
    return [
        pair
        for pair, line, score in zip(lines, read, scores or repeat(USUAL_SCORE), strict=False)
        if score**2 * min(confidence([line]), usual) >= LEAST_EVIDENCE**2 * usual
    ]


def warnings(fragments: Sequence[Fragment], unread: float, lang: str) -> tuple[str, ...]:
    """Why a page may have been read badly. `unread` is in squares of the text's size."""
    lines = [fragment.line for fragment in fragments]
    read, missed = glyph_count(lines), unread / SQUARES_A_GLYPH
    if read >= SHORT_LINE and confidence(lines) < LEGIBLE:
        trouble = "most of the text is doubtful"
    elif missed > max(UNREAD_GLYPHS, UNREAD_SHARE * (read + missed)):
        trouble = "some text was left unread"
    else:
        return ()
    if fragments and (size := median(fragment.size for fragment in fragments)) < SMALL_TEXT:
        cause = f"its letters are only {size:.0f} pixels tall. Scan it at a higher resolution."
    elif trouble.endswith("unread"):
        cause = "it may be too small, sideways, handwritten or in another language."
    else:
        cause = (
            f"it may be handwriting, or not {alphabet_of(lang).name}. "
            "Give another --lang, or teach it with cursive train."
        )
    return (f"{trouble}: {cause}",)
