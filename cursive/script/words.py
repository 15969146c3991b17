"""From glyphs in the order they were read to a line of words in logical order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from cursive.document import Box, Glyph, Line, Word
from cursive.script.alphabet import HALF_SPACE, HONORIFIC
from cursive.script.bidi import to_logical_order

SPELLED_OUT = {HONORIFIC: "صلى الله عليه وسلم", "ۀ": "ه\u0654"}
"""Glyphs that are read as one and written as several ordinary characters."""

OPENING, CLOSING = "([{«", ")]}»،؛؟.,:;!?۔"
_OPENING, _CLOSING = frozenset(OPENING), frozenset(CLOSING)


def assemble_line(glyphs: Sequence[Glyph], rtl: bool, box: Box, close_up: bool = False) -> Line:
    """Group `glyphs`, given in scan order with a " " glyph for each space, into words.

    A word is as sure as its least sure glyph. A line with no words keeps `box`. With
    `close_up`, stops and brackets stay with their word even if the printer set them apart.
    """
    logical = [
        glyphs[i] if glyphs[i].text == text else replace(glyphs[i], text=text)
        for i, text in to_logical_order([glyph.text for glyph in glyphs], rtl)
    ]
    if close_up:
        logical = [
            glyph
            for i, glyph in enumerate(logical)
            if glyph.text != " " or not _is_loose(logical, i)
        ]
    words = []
    for is_space, run in groupby(logical, lambda glyph: glyph.text == " "):
        members = list(run)
        while members and members[-1].text == HALF_SPACE:
            members.pop()
        while members and members[0].text == HALF_SPACE:
            members.pop(0)
        if members and not is_space:
            confidence = min([glyph.confidence for glyph in members])
            words.append(Word(tuple(members), Box.around([g.box for g in members]), confidence))
    return Line(tuple(words), Box.around(word.box for word in words) if words else box)


def _is_loose(glyphs: Sequence[Glyph], i: int) -> bool:
    """Whether the space at i is on the inner side of a sign."""
    if not 0 < i < len(glyphs) - 1:
        return False
    before, after = glyphs[i - 1], glyphs[i + 1]
    return before.text in _OPENING or after.text in _CLOSING
