"""One page of the PDF: its picture, and the operators that lay invisible text over it."""

import json
import math
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from cursive.document import Page
from cursive.script.alphabet import HALF_SPACE, alphabet_of
from cursive.script.bidi import mirror
from cursive.sources.source import Scan
from cursive.writers.pdf.font import ADVANCE, BLANKS, CODES, Reach, reach_of
from cursive.writers.pdf.picture import Picture, encode
from cursive.writers.pdf.placement import (
    PlacedLine,
    PlacedWord,
    place_lines,
    quarter_turn,
)
from cursive.writers.pdf.runs import Run

ASSUMED_DPI = 300.0
MAX_POINTS = 14_400  # The longest side that Acrobat opens.
MARK_EM = 0.11  # Poppler takes a character under 0.1 for an overprint.
UNKNOWN = "\ufffd"


@dataclass(frozen=True)
class Sheet:
    """`size` is in points, and `characters` are listed by their codes.

    `text` is a deflated content stream, upright and within `extent` of its origin. `matrix` turns
    it onto the page: PDFium finds the lines of a turned form, but not those of turned text.
    """

    number: int
    size: tuple[float, float]
    picture: Picture | None
    text: bytes
    matrix: str
    extent: int
    characters: str
    reaches: tuple[Reach, ...]
    rtl: bool

    def pack(self) -> bytes:
        """A line of JSON, then the text and the picture."""
        entries, data = self.picture or ("", b"")
        head = vars(self) | {"picture": entries, "text": len(self.text)}
        return b"%b\n%b%b" % (json.dumps(head).encode(), self.text, data)

    @staticmethod
    def unpack(part: bytes) -> "Sheet":
        line, _, data = part.partition(b"\n")
        head = json.loads(line)
        head["picture"] = (
            Picture(head["picture"], data[head["text"] :]) if head["picture"] else None
        )
        head["text"] = data[: head["text"]]
        head["reaches"] = tuple(Reach(*reach) for reach in head["reaches"])
        return Sheet(**head)


def make_sheet(page: Page, scan: Scan, with_picture: bool) -> Sheet:
    across, down = (72 / dpi for dpi in scan.dpi or (ASSUMED_DPI, ASSUMED_DPI))
    shrink = min(1, MAX_POINTS / max(page.width * across, page.height * down))
    across, down = across * shrink, down * shrink
    width, height = round(page.width * across, 4), round(page.height * down, 4)
    rtl = alphabet_of(page.lang).rtl
    cos, sin = quarter_turn(page)
    layer = _TextLayer(page, across, upside_down=cos < 0)
    text = "\n".join(part for line in place_lines(page, rtl, across) for part in layer.line(line))
    turn = cos, sin * down / across, -sin, cos * down / across
    matrix = *turn, turn[0] * layer.shift, turn[1] * layer.shift
    return Sheet(
        page.number,
        (width, height),
        encode(scan) if with_picture else None,
        zlib.compress(f"BT 3 Tr\n{text}\nET".encode()),
        " ".join(f"{value:.8f}" for value in matrix),
        2 * layer.shift,
        "".join(layer.codes),
        tuple(layer.fonts),
        rtl,
    )


class _TextLayer:
    """Writes words as text operators, and notes the codes and the fonts that they use."""

    def __init__(self, page: Page, scale: float, upside_down: bool) -> None:
        # The alphabet comes first whether used or not, so that pages can share their fonts.
        alphabet = alphabet_of(page.lang)
        usual = alphabet.letters + alphabet.digits + alphabet.punctuation + alphabet.guests
        found = sorted(set(page.text + mirror(page.text)) - {"\n"})
        characters = list(dict.fromkeys([*BLANKS, UNKNOWN, HALF_SPACE, *usual, *found]))[:CODES]
        self.codes = {character: f"{code:02x}" for code, character in enumerate(characters)}
        self.fonts: dict[Reach, int] = {}
        self.upside_down = upside_down
        # PDFium joins lines whose boxes overlap, unless they lie left of the origin.
        self.shift = math.ceil(2 * scale * max(page.width, page.height))

    def line(self, line: PlacedLine) -> Iterator[str]:
        for word in line.words:
            bottom, top = (y - line.baseline for y in (word.place.bottom, word.place.top))
            font = self.fonts.setdefault(reach_of(bottom / line.em, top / line.em), len(self.fonts))
            yield f"/F{font} {line.em:.2f} Tf"
            yield from self._word(word, line)

    def _word(self, word: PlacedWord, line: PlacedLine) -> Iterator[str]:
        runs, (x, _, right, _) = word

        def at(x: float, advance: float) -> str:
            stretch = 1000 * advance / (ADVANCE * line.em)
            return f"{stretch:.4f} 0 0 1 {x - self.shift:.2f} {line.baseline:.2f} Tm"

        if all(run.is_mark for run in runs):
            yield f"{at(x, right - x)} {self._string(runs[0].text)} Tj"
            return
        runs, mark = _as_one_run(runs) if self.upside_down else runs, MARK_EM * line.em
        x += mark if runs[0].is_mark else 0
        step = max((right - x) / sum(len(run.text) for run in runs if not run.is_mark), mark / 2)
        last = next(run for run in reversed(runs) if not run.is_mark)
        for run in runs:
            if run.is_mark:
                yield f"{at(x - mark, mark)} {self._string(run.text)} Tj"
                continue
            if self.upside_down and word is not line.words[0]:
                start = _sorting_position(x, line)
                jump = f"{self._string(' ')} {-ADVANCE * (x - start) / step:.1f}"
                yield f"{at(start, step)} [{jump} {self._string(run.text)}] TJ"
            else:
                spaced = run is last and not self.upside_down
                if spaced and word is line.words[-1]:
                    # PDFium may miss the end of a line whose last object is one narrow glyph.
                    spaced = len(run.text) == 1
                    step = max(step, spaced * line.em * ADVANCE / 1000)
                yield f"{at(x, step)} {self._show(run, ' ' if spaced else '')}"
            x += step * len(run.text)

    def _show(self, run: Run, space: str) -> str:
        """PDFium expects a bracket's shape and Poppler its meaning.

        The meaning goes in ActualText, and an empty one inside sends PDFium back to the glyph.
        """
        if not run.mirrored:
            return f"{self._string(run.text + space)} Tj"
        return (
            f"/Span <</ActualText <feff{run.text.encode('utf-16-be').hex()}>>> BDC "
            f"/Shape <</ActualText ()>> BDC {self._string(mirror(run.text) + space)} Tj EMC EMC"
        )

    def _string(self, text: str) -> str:
        unknown = self.codes[UNKNOWN]
        return "<" + "".join(self.codes.get(character, unknown) for character in text) + ">"


def _as_one_run(runs: list[Run]) -> list[Run]:
    marks = runs[:1] if runs[0].is_mark else []
    return [*marks, Run("".join(run.text for run in runs[len(marks) :]))]


def _sorting_position(x: float, line: PlacedLine) -> float:
    """Where an upside-down word puts its leading space, before it jumps to `x`.

    PDFium sorts a line's text objects by where they start on the page, which would reverse them.
    """
    first, last = line.words[0].place.left, line.words[-1].place.right
    return first - line.em * (x - first) / (last - first)
