"""Read lines by the paper's method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil, floor
from pathlib import Path

import numpy as np

from cursive.classic.baseline import find_baseline
from cursive.classic.enhance import binarize_finely, stretch_contrast
from cursive.classic.pieces import Components, Piece
from cursive.classic.prototypes import KIND, Prototypes
from cursive.classic.separation import Letter, Separator
from cursive.classic.windows import ALEF
from cursive.document import Box, Glyph, Grey, Line
from cursive.modelfile import ModelFile
from cursive.script.alphabet import (
    HALF_SPACE,
    JOINS_BACKWARD,
    JOINS_BOTH_SIDES,
    KASHIDA,
    alphabet_of,
)
from cursive.script.words import SPELLED_OUT, assemble_line

WORD_GAP = 0.25 * ALEF  # blank columns, beyond the letters' own bearings, that part two words
SIZE_STEP = 1.06  # the ratio between the sizes of type that are tried
MAX_SIZE_STEPS = 8
TRIAL_PIECES = 8  # that are read at each size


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

    def find_pieces(self, image: Grey) -> tuple[list[Piece], int]:
        """The line's pieces from right to left, and how many times it was enlarged for them."""
        ink, enlargement = binarize_finely(stretch_contrast(image))
        if not ink.any():
            return [], enlargement
        components = Components(ink, find_baseline(ink, joined=self._rtl))
        return components.pieces(self._fit_size(components)), enlargement

    def _fit_size(self, components: Components) -> float:
        """The height of alef, near the measured one, at which the first pieces match best."""

        @cache
        def match(step: int) -> float:
            pieces = components.pieces(components.baseline.alef * SIZE_STEP**step, TRIAL_PIECES)
            letters = [letter for piece in pieces for letter in self.separator.separate(piece)]
            widths = [letter.right - letter.left for letter in letters]
            overlaps = [self.separator.overlap(letter) for letter in letters]
            return float(np.average(overlaps, weights=widths)) if letters else 0.0

        step = 0
        while (better := max(step, step - 1, step + 1, key=match)) != step:
            step = better
            if abs(step) == MAX_SIZE_STEPS:
                break
        return components.baseline.alef * SIZE_STEP**step

    def _read_line(self, image: Grey, trace: bool) -> Line:
        whole = Box(0, 0, image.shape[1], image.shape[0])
        pieces, enlargement = self.find_pieces(image)
        glyphs = []
        for gap, piece, letter in self._letters(pieces):
            text = self.prototypes.texts[letter.winner]
            box = _pixels(np.divide(piece.box(letter.left, letter.right), enlargement), whole)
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

    def _letters(self, pieces: Sequence[Piece]) -> Iterator[tuple[str, Piece, Letter]]:
        """Each letter from right to left, after the space or half-space that comes before it."""
        last: tuple[Piece, Letter] | None = None
        for piece in pieces:
            for letter in self.separator.separate(piece):
                if self.prototypes.texts[letter.winner] == KASHIDA:
                    continue
                gap = ""
                if last and last[0] is not piece:
                    gap = self._gap(last[1].winner, letter.winner, last[0].blank_columns(piece))
                yield gap, piece, letter
                last = piece, letter

    def _gap(self, before: int, after: int, blank_columns: float) -> str:
        """What the blank columns between two prototypes stand for."""
        texts, bearings = self.prototypes.texts, self.prototypes.bearings
        spare = blank_columns - bearings[before, 1] - bearings[after, 0]
        could_join = texts[before][-1] in JOINS_BOTH_SIDES and texts[after][0] in JOINS_BACKWARD
        if could_join and not self.prototypes.joins[before, 1]:
            # Only a space or a half-space makes such a letter take its closing form.
            return HALF_SPACE if spare < WORD_GAP / 2 and self.lang == "fa" else " "
        return " " if spare > WORD_GAP else ""


def _pixels(sides: np.ndarray, image: Box) -> Box:
    """Whole pixels around `sides`, at least one and all inside `image`."""
    left = min(max(floor(sides[0]), 0), image.right - 1)
    top = min(max(floor(sides[1]), 0), image.bottom - 1)
    right = max(min(ceil(sides[2]), image.right), left + 1)
    return Box(left, top, right, max(min(ceil(sides[3]), image.bottom), top + 1))
