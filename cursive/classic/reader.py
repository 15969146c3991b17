"""Read lines by the improved version of the paper's method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from cursive.boxes import pixels_around
from cursive.classic.enhance import binarize_finely
from cursive.classic.fitting import fit_subwords
from cursive.classic.prototypes import KIND, Prototypes
from cursive.classic.separation import Letter, Separator
from cursive.classic.subwords import Subword
from cursive.classic.windows import ALEF
from cursive.document import Box, Glyph, Grey, Line
from cursive.imaging import stretch_contrast
from cursive.modelfile import ModelFile
from cursive.script.alphabet import (
    HALF_SPACE,
    JOINS_BACKWARD,
    JOINS_BOTH_SIDES,
    KASHIDA,
    alphabet_of,
)
from cursive.script.words import SPELLED_OUT, assemble_line

WORD_GAPS = 0.2 * ALEF, 0.7 * ALEF  # the least and most blank columns asked of a space
SPACE_QUANTILE = 0.8  # of the gaps between a line's subwords; that one is surely a space


class ClassicReader:
    """A LineReader that finds each letter by one run of the Hamming net."""

    method = KIND

    def __init__(self, prototypes: Prototypes) -> None:
        self.prototypes = prototypes
        self.lang = prototypes.lang
        self.separator = Separator(prototypes)
        self._rtl = alphabet_of(self.lang).rtl

    @classmethod
    def from_file(cls, model: ModelFile, path: Path) -> ClassicReader:
        """The reader for `model`, which came from `path`."""
        return cls(Prototypes.from_file(model, path))

    def read_lines(self, images: Sequence[Grey], trace: bool = False) -> list[Line]:
        """One Line an image, with boxes in that image's pixels."""
        return [self._read_line(image, trace) for image in images]

    def find_subwords(self, image: Grey) -> tuple[list[Subword], int]:
        """The line's subwords from right to left, and how many times it was enlarged for them."""
        ink, enlargement = binarize_finely(stretch_contrast(image))
        subwords = fit_subwords(ink, self.separator, joined=self._rtl) if ink.any() else []
        return subwords, enlargement

    find_pieces = find_subwords  # The released name.

    def _read_line(self, image: Grey, trace: bool) -> Line:
        whole = Box(0, 0, image.shape[1], image.shape[0])
        subwords, enlargement = self.find_subwords(image)
        glyphs = []
        for gap, subword, letter in self._letters(subwords):
            text = self.prototypes.texts[letter.winner]
            box = pixels_around(
                np.divide(subword.box(letter.left, letter.right), enlargement), whole
            )
            if gap:
                glyphs.append(Glyph(gap, box._replace(left=box.right - 1), 1.0))
            glyphs.append(
                Glyph(
                    SPELLED_OUT.get(text, text),
                    box,
                    self.separator.overlap(letter),
                    letter.score,
                    letter.competition.iterations,
                    self.separator.explain(letter) if trace else None,
                )
            )
        return assemble_line(glyphs if self._rtl else glyphs[::-1], self._rtl, whole)

    def _letters(self, subwords: Sequence[Subword]) -> Iterator[tuple[str, Subword, Letter]]:
        """Each letter from right to left, after the space or half-space that comes before it."""
        texts, bearings = self.prototypes.texts, self.prototypes.bearings
        found = [
            (subword, letter)
            for subword in subwords
            for letter in self.separator.separate(subword)
            if texts[letter.winner] != KASHIDA
        ]
        # The blank columns before each subword, less those that belong to the letters themselves.
        blanks = {
            after: last.blank_columns(subword)
            - bearings[before.winner, 1]
            - bearings[after.winner, 0]
            for (last, before), (subword, after) in pairwise(found)
            if subword is not last
        }
        space = np.quantile(list(blanks.values()) or [0], SPACE_QUANTILE)
        word_gap = np.clip(space / 2, *WORD_GAPS)
        for i, (subword, letter) in enumerate(found):
            gap = ""
            if letter in blanks:
                gap = self._gap(found[i - 1][1].winner, letter.winner, blanks[letter] / word_gap)
            yield gap, subword, letter

    def _gap(self, before: int, after: int, width: float) -> str:
        """What a gap between two prototypes stands for, if `width` is 1 for the least space."""
        texts = self.prototypes.texts
        could_join = texts[before][-1] in JOINS_BOTH_SIDES and texts[after][0] in JOINS_BACKWARD
        if could_join and not self.prototypes.joins[before, 1]:
            # Only a space or a half-space makes such a letter take its closing form.
            return HALF_SPACE if width < 0.7 and self.lang == "fa" else " "
        return " " if width > 1 else ""
