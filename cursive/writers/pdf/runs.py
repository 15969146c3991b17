"""A line's characters as text extractors expect them: from left to right, as printed.

Each extractor undoes that order by its own rough form of the bidirectional algorithm. Poppler and
PDFium misplace signs and spaces beside numbers, and PDFium mirrors brackets; invisible direction
marks, which pdf.js skips, stop both. PDFium also reverses a Latin phrase, so it gets one reversed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple
from unicodedata import bidirectional

from cursive.script.bidi import display_order, embedding_levels, mirror

LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK = MARKS = "\u200e", "\u200f"
LETTERS = ("R", "AL")
SIGNS = ("CS", "ES", "ET")  # Commas, stops, hyphens and such, which both take for digits.
WEAK = (*SIGNS, "AN", "EN", "NSM", "BN")


class Run(NamedTuple):
    """Characters set as one text object, and what PDFium is to find in their place, if anything.

    A run `in_phrase` is part of something left-to-right that is more than a word or a number.
    """

    text: str
    in_phrase: bool = False
    for_pdfium: str | None = None

    @property
    def is_mark(self) -> bool:
        """PDFium skips a text object with nothing to draw, so a lone mark reaches only Poppler."""
        return self.text in MARKS


@dataclass
class _Character:
    text: str
    level: int
    lone: bool = False
    in_phrase: bool = False
    for_pdfium: str | None = None

    @property
    def kind(self) -> str:
        return bidirectional(self.text)

    @property
    def segment(self) -> str:
        """PDFium cuts a line into right-to-left, left-to-right, weak and neutral segments."""
        kind = self.kind
        return "R" if kind in LETTERS else "L" if kind == "L" else "W" if kind in WEAK else "N"


def words_as_printed(cells: list[str], rtl: bool, rtl_file: bool, upright: bool) -> list[list[Run]]:
    """The runs of each word of `cells`, which are texts that stand in a row from left to right.

    In an `rtl_file`, one that asks to be paged from right to left, PDFium reads every line so.
    A phrase changes the order in which runs are set, which only an `upright` page allows.
    """
    line = list(_with_marks(_displayed(cells, rtl), rtl))
    if upright:
        _find_phrases([character for character in line if not character.lone], rtl_file)
    words: list[list[_Character]] = [[]]
    for character in line:
        words[-1].append(character)
        if character.text == " ":
            words.append([])
    return [_runs(word) for word in words]


def _displayed(cells: list[str], rtl: bool) -> Iterator[_Character]:
    for place, text in enumerate(cells):
        if place:
            yield _Character(" ", int(rtl))
        levels = embedding_levels(text, rtl)
        yield from (_Character(text[index], levels[index]) for index in display_order(text, rtl))


def _with_marks(line: Iterator[_Character], rtl: bool) -> Iterator[_Character]:
    left = _Character("", int(rtl))
    for character in line:
        if rtl and character.level == 1 and mirror(character.text) != character.text:
            # Between these marks no extractor mirrors a bracket, and none moves it.
            yield from (_Character(RIGHT_TO_LEFT_MARK, 1), character)
            character = _Character(LEFT_TO_RIGHT_MARK, 1)
        elif rtl and _would_join(left, character):
            pdfium_too = left.text != " " and (left.segment != "N" or character.kind == "L")
            yield _Character(RIGHT_TO_LEFT_MARK, 1, lone=not pdfium_too)
        elif character.level == 0 and left.level == 1:
            yield _Character(LEFT_TO_RIGHT_MARK, 0, lone=True)
        yield character
        left = character
    if rtl and left.text == "-":  # A list's dash, which would be taken for a broken word's hyphen.
        yield _Character(RIGHT_TO_LEFT_MARK, 1)


def _would_join(left: _Character, right: _Character) -> bool:
    """Whether extractors would keep these from left to right, though they belong the other way."""
    if left.text in ("", right.text) or left.kind in LETTERS:
        return False
    if left.level > 1:
        return right.level == 1 and right.kind in SIGNS
    return right.level > 1 or right.kind in SIGNS


def _find_phrases(line: list[_Character], rtl_file: bool) -> None:
    """PDFium takes a right-to-left line's segments from the last to the first, Latin ones too."""
    segments = [segment for segment, _ in groupby(character.segment for character in line)]
    backward = rtl_file or segments.count("R") >= max(segments.count("L"), 1)
    for odd, stretch in groupby(line, lambda character: character.level % 2):
        phrase = list(stretch)
        parts = [list(part) for _, part in groupby(phrase, lambda character: character.segment)]
        if odd or (len(parts) == 1 and all(c.kind not in ("ES", "ET") for c in phrase)):
            continue
        given = [character for part in reversed(parts) for character in part]
        for character, other in zip(phrase, given, strict=True):
            character.in_phrase = True
            character.for_pdfium = other.text if backward and len(parts) > 1 else None


def _runs(word: list[_Character]) -> list[Run]:
    runs = []
    spoken = [character for character in word if character.text != " "]
    for _, group in groupby(spoken, lambda c: (c.lone, c.in_phrase)):
        members = list(group)
        text = "".join(character.text for character in members)
        given = "".join(character.for_pdfium or "" for character in members)
        if given and members[-1] is spoken[-1] and word[-1].text == " ":
            given += word[-1].for_pdfium or " "
        runs.append(Run(text, members[0].in_phrase, given or None))
    return runs
