"""A line's characters as text extractors expect them: from left to right, as printed.

Each extractor undoes that order by its own rough form of the bidirectional algorithm. Poppler and
PDFium both misplace signs and spaces beside numbers, and invisible direction marks stop that.
"""

from typing import NamedTuple
from unicodedata import bidirectional

from cursive.document import Line
from cursive.script.bidi import display_order, embedding_levels, mirror

LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK = MARKS = "\u200e", "\u200f"
LETTERS = ("R", "AL")
SIGNS = ("CS", "ES", "ET")  # Commas, stops, hyphens and such, which both take for digits.


class Run(NamedTuple):
    """Characters set as one text object. A `mirrored` one is a bracket in right-to-left text."""

    text: str
    mirrored: bool = False

    @property
    def is_mark(self) -> bool:
        """PDFium skips a text object with nothing to draw, so a lone mark reaches only Poppler."""
        return self.text in MARKS


def words_as_printed(line: Line, rtl: bool) -> list[list[Run]]:
    """As many lists of runs as the line has words."""
    text = " ".join("".join(word.text.split()) for word in line.words)
    levels = embedding_levels(text, rtl)
    words: list[list[Run]] = [[]]
    left_kind, left_level = "R", int(rtl)
    for index in display_order(text, rtl):
        character, level, runs = text[index], levels[index], words[-1]
        kind = bidirectional(character)
        if rtl and left_level == 1 and left_kind not in LETTERS and (level > 1 or kind in SIGNS):
            if runs and (left_kind in SIGNS or kind == "L"):  # Here PDFium needs it too.
                character = RIGHT_TO_LEFT_MARK + character
            else:
                runs.append(Run(RIGHT_TO_LEFT_MARK))
        elif level == 0 and left_level == 1:
            runs.append(Run(LEFT_TO_RIGHT_MARK))
        left_kind, left_level = kind, level
        if character == " ":
            words.append([])
        elif level % 2 and mirror(character) != character:
            runs.append(Run(character, mirrored=True))
        elif runs and not (runs[-1].is_mark or runs[-1].mirrored):
            runs[-1] = Run(runs[-1].text + character)
        else:
            runs.append(Run(character))
    return words
