import math

import pytest

from cursive.document import Box, Glyph, Line, Page, Word
from cursive.script.bidi import display_order

SIDE, LETTER, SPACE, THICKNESS, PITCH = 2000, 24, 20, 56, 76


def lay_out(columns, lang="fa", angle=0.0):
    """A Page with the boxes that these columns of lines would have; a tab is a verse's gap."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    rtl = lang != "en"

    def turned(left, top, right):
        corners = [(u, v) for u in (left, right) for v in (top, top + THICKNESS)]
        xs = [round(SIDE / 2 + u * cos + v * sin) for u, v in corners]
        ys = [round(SIDE / 2 - u * sin + v * cos) for u, v in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def line(text, edge, top, block):
        lefts, x = {}, 0
        for index in display_order(text.replace("\t", " "), rtl):
            lefts[index] = x
            x += {" ": SPACE, "\t": 10 * SPACE}.get(text[index], LETTER)
        shift, words, start = edge - x if rtl else -edge, [], 0
        for token in text.split():
            xs = [lefts[start + n] + shift for n in range(len(token))]
            glyphs = (
                Glyph(c, turned(x, top, x + LETTER), 0.9, 12.5, 3)
                for c, x in zip(token, xs, strict=True)
            )
            words.append(Word(tuple(glyphs), turned(min(xs), top, max(xs) + LETTER), 0.875))
            start += len(token) + 1
        return Line(tuple(words), Box.around(word.box for word in words), block)

    lines = [
        line(text, 750 - block * 1600 / len(columns), row * PITCH - 400, block)
        for block, column in enumerate(columns)
        for row, text in enumerate(column)
        if text
    ]
    return Page(SIDE, SIDE, tuple(lines), lang, angle, 300.0, "scan.png")


@pytest.fixture
def laid_out():
    return lay_out
