"""One page of the PDF: its picture, and the operators that lay invisible text over it."""

import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from cursive.document import Page
from cursive.script.alphabet import alphabet_of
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
from cursive.writers.pdf.runs import LONE_MARK, Run

ASSUMED_DPI = 300.0
MAX_POINTS = 14_400  # The longest side that Acrobat opens.
MARK_EM = 0.11  # Poppler takes a character under 0.1 for an overprint.
UNKNOWN = "\ufffd"


@dataclass(frozen=True)
class Sheet:
    """`size` is in points, `content` is deflated, and `characters` are listed by their codes."""

    number: int
    size: tuple[float, float]
    picture: Picture | None
    content: bytes
    characters: str
    reaches: tuple[Reach, ...]
    rtl: bool


def make_sheet(page: Page, scan: Scan, with_picture: bool) -> Sheet:
    across, down = (72 / dpi for dpi in scan.dpi or (ASSUMED_DPI, ASSUMED_DPI))
    shrink = min(1, MAX_POINTS / max(page.width * across, page.height * down))
    across, down = across * shrink, down * shrink
    width, height = round(page.width * across, 4), round(page.height * down, 4)
    rtl = alphabet_of(page.lang).rtl
    cos, sin = quarter_turn(page)
    layer = _TextLayer(page, upside_down=cos < 0)
    text = "\n".join(part for line in place_lines(page, rtl) for part in layer.line(line))
    upright = f"{cos * across:.6f} {sin * down:.6f} {-sin * across:.6f} {cos * down:.6f} 0 0 cm"
    return Sheet(
        page.number,
        (width, height),
        encode(scan) if with_picture else None,
        zlib.compress(f"{upright}\nBT 3 Tr\n{text}\nET".encode()),
        "".join(layer.codes),
        tuple(layer.fonts),
        rtl,
    )


class _TextLayer:
    """Writes words as text operators, and notes the codes and the fonts that they use."""

    def __init__(self, page: Page, upside_down: bool) -> None:
        commonest = (character for character, _ in Counter(page.text).most_common())
        characters = list(dict.fromkeys([*BLANKS, UNKNOWN, *commonest]))[:CODES]
        self.codes = {character: f"{code:02x}" for code, character in enumerate(characters)}
        self.fonts: dict[Reach, int] = {}
        self.upside_down = upside_down

    def line(self, line: PlacedLine) -> Iterator[str]:
        for word in line.words:
            bottom, top = (y - line.baseline for y in (word.place.bottom, word.place.top))
            font = self.fonts.setdefault(reach_of(bottom / line.em, top / line.em), len(self.fonts))
            yield f"/F{font} {line.em:.2f} Tf"
            yield from self._word(word, line)

    def _word(self, word: PlacedWord, line: PlacedLine) -> Iterator[str]:
        runs, (x, _, right, _) = word
        if self.upside_down:
            runs = _as_one_run(runs)
        mark, marks = MARK_EM * line.em, runs.count(LONE_MARK)
        letters = max(sum(len(run.text) for run in runs) - marks, 1)
        step = max((right - x - marks * mark) / letters, mark / 2)
        for index, run in enumerate(runs, 1):
            advance, string = mark if run == LONE_MARK else step, self._string(run.text)
            start, show = x, f"{string} Tj"
            if self.upside_down and run != LONE_MARK and word is not line.words[0]:
                start = _sorting_position(x, line)
                show = f"[{self._string(' ')} {-ADVANCE * (x - start) / step:.1f} {string}] TJ"
            elif run.mirrored:
                # PDFium swaps such a bracket and Poppler does not. Only PDFium reads this tag.
                swapped = mirror(run.text).encode("utf-16-be").hex()
                show = f"/Mirrored <</ActualText <feff{swapped}>>> BDC {show} EMC"
            elif index == len(runs) and not self.upside_down and word is not line.words[-1]:
                show = f"{self._string(run.text + ' ')} Tj"
            stretch = 1000 * advance / (ADVANCE * line.em)
            yield f"{stretch:.4f} 0 0 1 {start:.2f} {line.baseline:.2f} Tm {show}"
            x += advance * len(run.text)

    def _string(self, text: str) -> str:
        unknown = self.codes[UNKNOWN]
        return "<" + "".join(self.codes.get(character, unknown) for character in text) + ">"


def _as_one_run(runs: list[Run]) -> list[Run]:
    marks = runs[:1] if runs[0] == LONE_MARK and len(runs) > 1 else []
    return [*marks, Run("".join(run.text for run in runs[len(marks) :]))]


def _sorting_position(x: float, line: PlacedLine) -> float:
    """Where an upside-down word puts its leading space, before it jumps to `x`.

    PDFium sorts a line's text objects by where they start on the page, which would reverse them.
    """
    first, last = line.words[0].place.left, line.words[-1].place.right
    return first - line.em * (x - first) / (last - first)
