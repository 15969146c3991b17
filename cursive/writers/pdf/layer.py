"""The operators that set a page's words as invisible text."""

import math
import re
import zlib
from collections.abc import Iterator
from itertools import groupby
from statistics import median
from typing import NamedTuple
from unicodedata import bidirectional, category

from cursive.script.alphabet import HALF_SPACE, JOINS_BOTH_SIDES, alphabet_of
from cursive.writers.pdf.font import ADVANCE, BLANKS, BREAK, CODES, Reach, reach_of
from cursive.writers.pdf.placement import PlacedLine, PlacedWord, place_lines, quarter_turn
from cursive.writers.pdf.reading import Reading
from cursive.writers.pdf.runs import Run

UNITS_PER_EM = 20  # Places are whole units, which keeps the file small.
LEAST_EM_UNITS = 10
STEP_GRAIN = 0.02  # Of a glyph's natural advance.
MARK_EM = 0.11  # Poppler takes a character under 0.1 for an overprint.
SPACE_EM = (0.106, 0.59)  # pdf.js sees a space in a gap of 0.102 to 0.6, and cuts the line at more.
NO_SPACE_EM = 0.06
ZOOMS = (1, 1.25, 1.6, 2, 2.5, 4, 5)  # Dividing by these gives short decimals.
RTL_SHARE = 0.35  # Of a stretch's characters; under 0.3 pdf.js reads it from left to right.
UNKNOWN = "\ufffd"
ESCAPES = str.maketrans({"\\": "\\\\", "(": "\\(", ")": "\\)", "\r": "\\r"})


class Layer(NamedTuple):
    """`text` is a deflated content stream, upright and within `extent` of its origin.

    `matrix` turns it onto a page one unit square: PDFium finds the lines of a turned form, but not
    those of turned text. `characters` are listed by their codes, and `reaches` by their fonts.
    """

    text: bytes
    matrix: str
    extent: int
    characters: tuple[str, ...]
    reaches: tuple[Reach, ...]


def make_layer(reading: Reading, rtl_file: bool, followed: bool = False) -> Layer:
    """The layer for a file that is or is not right-to-left, and that other text may follow."""
    lines = list(place_lines(reading, rtl_file))
    ems = [line.em for line in lines] or [UNITS_PER_EM]
    scale = max(UNITS_PER_EM / median(ems), LEAST_EM_UNITS / min(ems))
    width, height = scale * reading.width, scale * reading.height * reading.aspect
    cos, sin = quarter_turn(reading.angle)
    # PDFium joins lines whose boxes overlap, unless they lie left of the origin.
    shift = math.ceil(2 * max(width, height))
    setter = _Setter(
        _characters(reading), scale, shift, cut=reading.rtl and cos > 0, upside_down=cos < 0
    )
    text = "".join(part for line in lines for part in setter.line(line))
    if followed and lines:
        text += setter.space()
    turn = cos / width, sin / height, -sin / width, cos / height
    return Layer(
        zlib.compress(f"BT 3 Tr {text}ET".encode("latin-1"), 9),
        " ".join(f"{n:.10f}" if n else "0" for n in (*turn, turn[0] * shift, turn[1] * shift)),
        2 * shift,
        tuple(setter.codes),
        tuple(setter.fonts),
    )


def _characters(reading: Reading) -> list[str]:
    """The alphabet comes first whether used or not, so that pages can share their fonts.

    pdf.js drops a half-space that is a glyph of its own, so it shares one with its letter.
    """
    alphabet = alphabet_of(reading.lang)
    usual = alphabet.letters + alphabet.digits + alphabet.punctuation + alphabet.guests
    parted = [HALF_SPACE + letter for letter in sorted(JOINS_BOTH_SIDES & set(alphabet.letters))]
    found = {c for line in reading.lines for word in line.words for c in "".join(word.text.split())}
    characters = [*BLANKS, UNKNOWN, HALF_SPACE, *sorted(usual), *parted, *sorted(found)]
    return list(dict.fromkeys(characters))[:CODES]


class _Piece(NamedTuple):
    """A run where it is set, in units: from `x`, with `step` from one glyph to the next."""

    run: Run
    glyphs: list[str]
    x: int
    step: float
    font: int
    ends_word: bool


class _Setter:
    """Writes lines as text operators, and notes the fonts that they use.

    pdf.js puts text in logical order only as far as it runs unbroken from left to right. Where
    that will not do, a line is `cut` into stretches, which are set in logical order. PDFium sorts
    them back, but only on an upright page.
    """

    def __init__(
        self, characters: list[str], scale: float, shift: int, cut: bool, upside_down: bool
    ) -> None:
        self.codes = {character: chr(code) for code, character in enumerate(characters)}
        self.fonts: dict[Reach, int] = {}
        self._scale, self._shift, self._cut, self._upside_down = scale, shift, cut, upside_down
        self._font = ""
        self._em = self._baseline = 0
        self._origin, self._zoom = (0, 0), 1.0

    def line(self, line: PlacedLine) -> Iterator[str]:
        self._em, self._baseline = round(self._scale * line.em), round(self._scale * line.baseline)
        pieces = [piece for word in line.words for piece in self._pieces(word, line)]
        stretches = list(_stretches(pieces))[::-1] if self._cut else [pieces]
        for stretch in stretches:
            spoken = [piece for piece in stretch if not piece.run.is_mark]
            if stretch is not stretches[0] and spoken and spoken[-1].ends_word:
                yield self.space()
            for piece, zoom in zip(stretch, self._zooms(stretch), strict=True):
                yield self._select(piece.font)
                yield self._show(piece, zoom, pieces[0].x, last=piece is pieces[-1])

    def space(self) -> str:
        """For pdf.js alone, which finds none where text steps back or a form ends."""
        return f"/Span<</ActualText()>>BDC{self._string([BREAK])}Tj EMC "

    def _pieces(self, word: PlacedWord, line: PlacedLine) -> Iterator[_Piece]:
        bottom, top = ((y - line.baseline) / line.em for y in (word.place.bottom, word.place.top))
        font = self.fonts.setdefault(reach_of(bottom, top), len(self.fonts))
        runs, x, right = word.runs, self._x(word.place.left), self._x(word.place.right)
        if all(run.is_mark for run in runs):
            yield _Piece(runs[0], [runs[0].text], round(x), right - x, font, True)
            return
        runs, mark = _as_one_run(runs) if self._upside_down else runs, math.ceil(MARK_EM * self._em)
        x = math.ceil(x + mark if runs[0].is_mark else x)
        count = sum(len(self._glyphs(run)) for run in runs if not run.is_mark)
        step = self._rounded(max((right - x) / count, MARK_EM * self._em))
        last = next(run for run in reversed(runs) if not run.is_mark)
        for run in runs:
            glyphs = self._glyphs(run)
            if run.is_mark:
                yield _Piece(run, glyphs, x - mark, mark, font, False)
            else:
                yield _Piece(run, glyphs, x, step, font, run is last)
                x += math.floor(step * len(glyphs))

    def _select(self, font: int) -> str:
        before, self._font = self._font, f"/F{font} {self._em} Tf "
        return "" if self._font == before else self._font

    def _show(self, piece: _Piece, zoom: float, line_start: int, last: bool) -> str:
        run, glyphs, x, step, _, spaced = piece
        if run.is_mark:
            return f"{self._move(x, step, zoom)}{self._string(glyphs)}Tj "
        start = x
        if self._upside_down and x > line_start:
            # PDFium sorts a line's text objects by where they start on the page, which would
            # reverse them. So each starts with a space, in the opposite order, and jumps.
            start = 2 * line_start - x
            jump = -ADVANCE * (x - start) / step
            show = f"[{self._string([' '])}{jump:.0f}{self._string(glyphs)}]TJ "
        else:
            spaced = spaced and not self._upside_down
            if spaced and last:
                # PDFium may miss the end of a line whose last object is one narrow glyph.
                spaced = len(glyphs) == 1
                step = max(step, spaced * self._em * ADVANCE / 1000)
            show = f"{self._string(glyphs + [' '] * spaced)}Tj "
        if run.for_pdfium:  # Poppler heeds ActualText only in a Span, and pdf.js never.
            actual = run.for_pdfium.encode("utf-16-be", "replace").hex()
            show = f"/Phrase<</ActualText<feff{actual}>>>BDC{show}EMC "
        return self._move(start, step, zoom) + show

    def _x(self, x: float) -> float:
        return self._scale * x - self._shift

    def _zooms(self, stretch: list[_Piece]) -> Iterator[float]:
        """Each piece's scale across, in which pdf.js measures the gap before it: so any is a space.

        Its older versions break the text where the scale changes, so one serves as far as it can.
        """
        gaps, end = [], math.inf
        for run, glyphs, x, step, *_ in stretch:
            gaps.append(0 if run.is_mark else max(x - end, 0) / self._em)
            if not run.is_mark:
                end = x + step * sum(category(glyph[-1]) not in ("Cf", "Mn") for glyph in glyphs)
        least, most = SPACE_EM
        spaces = [gap for gap in gaps if gap >= least]
        usual = max(ZOOMS, key=lambda zoom: sum(least <= gap / zoom <= most for gap in spaces))
        for piece, gap in zip(stretch, gaps, strict=True):
            if gap >= least and category(piece.glyphs[0][-1]) == "Mn":  # It has had its space.
                yield math.ceil(gap / NO_SPACE_EM)
            elif gap >= least and not least <= gap / usual <= most:
                yield math.ceil(gap / most)
            else:
                yield usual

    def _rounded(self, advance: float) -> float:
        """Down, to one of few values, which pack well."""
        grain = self._em * ADVANCE / 1000 * STEP_GRAIN
        return math.floor(advance / grain + 1e-6) * grain

    def _move(self, x: int, advance: float, zoom: float) -> str:
        (old_x, old_y), self._origin = self._origin, (x, self._baseline)
        if zoom == self._zoom and zoom in ZOOMS:
            move = f"{(x - old_x) / zoom:.9g} {self._baseline - old_y} Td"
        else:
            move, self._zoom = f"{zoom:g} 0 0 1 {x} {self._baseline} Tm", zoom
        return f"{move} {round(100_000 * advance / (ADVANCE * self._em * zoom), 2):g} Tz"

    def _glyphs(self, run: Run) -> list[str]:
        pairs = re.findall(f"{HALF_SPACE}?.", run.text)
        return [glyph for pair in pairs for glyph in ([pair] if pair in self.codes else pair)]

    def _string(self, glyphs: list[str]) -> str:
        codes = "".join(self.codes.get(glyph, self.codes[UNKNOWN]) for glyph in glyphs)
        return f"({codes.translate(ESCAPES)})"


def _stretches(pieces: list[_Piece]) -> Iterator[list[_Piece]]:
    """A right-to-left line's phrases and what lies between them, from left to right."""
    for in_phrase, group in groupby(pieces, lambda piece: piece.run.in_phrase):
        stretch = list(group)
        text = " ".join(piece.run.text for piece in stretch if not piece.run.is_mark)
        if in_phrase or sum(bidirectional(c) == "AL" for c in text) >= RTL_SHARE * len(text):
            yield stretch
        else:
            yield from ([piece] for piece in stretch)


def _as_one_run(runs: list[Run]) -> list[Run]:
    marks = runs[:1] if runs[0].is_mark else []
    rest = runs[len(marks) :]
    return [*marks, Run("".join(run.text for run in rest))]
