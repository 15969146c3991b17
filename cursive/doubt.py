"""What the reader's confidence tells of a page: which lines are junk, and if it went badly."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from statistics import median
from typing import TypeVar

from cursive.document import Line
from cursive.script.alphabet import alphabet_of
from cursive.stages import Fragment

# Mean confidences. Print reads at 0.8 to 0.95, and at 0.35 to 0.6 upside down.
SURE = 0.8
LEGIBLE = 0.65

SHORT_LINE = 8  # glyphs
JUNK_IF_SHORT = 0.5  # of the page's confidence
JUNK_IF_LONG = 0.4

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


def without_junk(lines: list[tuple[Place, Line]]) -> list[tuple[Place, Line]]:
    """Drop the lines that read far worse than their page: bits of pictures, ornaments, dirt."""
    page = confidence(line for _, line in lines)
    only_scraps = page < LEGIBLE and glyph_count(line for _, line in lines) < SHORT_LINE * len(
        lines
    )

    def is_text(line: Line) -> bool:
        if only_scraps:
            return glyph_count([line]) > 2 and confidence([line]) > SURE
        if glyph_count([line]) == 1 and not line.text.isalnum():
            return False
        share = JUNK_IF_SHORT if glyph_count([line]) < SHORT_LINE else JUNK_IF_LONG
        return confidence([line]) >= share * page

    return [(place, line) for place, line in lines if is_text(line)]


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
