"""As much of a Page as its text layer needs, in values that JSON can hold."""

from __future__ import annotations

from typing import Any, NamedTuple

from cursive.document import Box, Page
from cursive.script.alphabet import alphabet_of


class ReadWord(NamedTuple):
    text: str
    box: Box
    confidence: float


class ReadLine(NamedTuple):
    words: list[ReadWord]
    block: int


class Reading(NamedTuple):
    """`aspect` is a pixel's height over its width. The rest is as in a Page."""

    width: int
    height: int
    aspect: float
    angle: float
    lang: str
    lines: list[ReadLine]

    @property
    def rtl(self) -> bool:
        return alphabet_of(self.lang).rtl

    @staticmethod
    def of(page: Page, aspect: float) -> Reading:
        lines = [
            ReadLine(
                [
                    ReadWord(word.text, Box(*map(int, word.box)), float(word.confidence))
                    for word in line.words
                    if word.text.strip()
                ],
                int(line.block),
            )
            for line in page.lines
        ]
        return Reading(page.width, page.height, aspect, float(page.angle), page.lang, lines)

    @staticmethod
    def from_json(values: list[Any]) -> Reading:
        lines = [
            ReadLine([ReadWord(text, Box(*box), sure) for text, box, sure in words], block)
            for words, block in values[-1]
        ]
        return Reading(*values)._replace(lines=lines)
