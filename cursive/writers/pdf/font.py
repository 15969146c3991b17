"""Type 3 fonts that draw nothing. A glyph has only a character, an advance and a box.

Lengths are in thousandths of an em. There is a font for each height at which words stand.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cursive.writers.pdf.runs import MARKS

CODES = 256
BREAK = MARKS[0] + " "  # A space that pdf.js passes on wherever it stands.
BLANKS = (" ", *MARKS, BREAK)  # The first codes, whose glyphs have no box.
ADVANCE = 500
REACH_STEP = 200
EXTENT = range(1, 3000)  # Poppler ignores any other ascent or descent.
SECTION_ENTRIES = 100  # The most that a CMap allows.

SPACE_PROCEDURE = b"0 0 0 0 0 0 d1"
MARK_PROCEDURE = b"%d 0 0 0 0 0 d1" % ADVANCE


class Reach(NamedTuple):
    """How far a font's glyphs lie above the baseline; both ends may be on one side of it."""

    bottom: int
    top: int


def reach_of(bottom_em: float, top_em: float) -> Reach:
    """Rounded outward, so that many words share a font."""
    bottom = math.floor(1000 * bottom_em / REACH_STEP)
    top = max(math.ceil(1000 * top_em / REACH_STEP), bottom + 1)
    return Reach(bottom * REACH_STEP, top * REACH_STEP)


def glyph_procedure(reach: Reach) -> bytes:
    return b"%d 0 0 %d %d %d d1" % (ADVANCE, reach.bottom, ADVANCE, reach.top)


def descriptor(reach: Reach) -> str:
    ascent, descent = (min(max(end, EXTENT[0]), EXTENT[-1]) for end in (reach.top, -reach.bottom))
    return (
        "<</Type/FontDescriptor/FontName/Invisible/Flags 4/ItalicAngle 0"
        f"/Ascent {ascent}/Descent {-descent}>>"
    )


def encoding() -> str:
    return f"<</Type/Encoding/Differences[0/space/mark/mark/mark{'/g' * (CODES - len(BLANKS))}]>>"


def widths() -> str:
    return f"[0{f' {ADVANCE}' * (CODES - 1)}]"


def dictionary(reach: Reach, parts: dict[str, int]) -> str:
    """The font, given the object numbers of its parts."""
    glyphs = "".join(f"/{name} {parts[name]} 0 R" for name in ("space", "mark", "g"))
    links = "".join(
        f"/{key} {parts[key]} 0 R" for key in ("Encoding", "Widths", "FontDescriptor", "ToUnicode")
    )
    return (
        "<</Type/Font/Subtype/Type3/FontMatrix[.001 0 0 .001 0 0]"
        f"/FontBBox[0 {reach.bottom} {ADVANCE} {reach.top}]/CharProcs<<{glyphs}>>"
        f"/FirstChar 0/LastChar {CODES - 1}{links}>>"
    )


def to_unicode(characters: Sequence[str]) -> bytes:
    """The CMap by which code n stands for `characters[n]`."""
    return cmap(enumerate(characters), code_bytes=1)


def cmap(meanings: Iterable[tuple[int, str]], code_bytes: int, ranged: bool = True) -> bytes:
    """A ToUnicode CMap, from codes in rising order and their texts."""
    spans: list[list[int]] = []  # The first code, the last, and the first's text as a number.
    for code, text in meanings:
        value = int.from_bytes(text.encode("utf-16-be", "replace"))
        first, last, start = spans[-1] if spans else (code, code, value)
        follows = code == last + 1 and value - start == code - first
        if ranged and follows and code % 256 and value % 256:
            spans[-1][1] = code
        else:
            spans.append([code, code, value])
    digits = 2 * code_bytes
    entries = [
        f"<{first:0{digits}x}><{last:0{digits}x}><{start:0{8 if start >> 16 else 4}x}>\n"
        for first, last, start in spans
    ]
    ranges = [entry for entry, span in zip(entries, spans, strict=True) if span[0] < span[1]]
    singles = [
        e[digits + 2 :] for e, span in zip(entries, spans, strict=True) if span[0] == span[1]
    ]
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        f"1 begincodespacerange <{'0' * digits}> <{'f' * digits}> endcodespacerange\n"
        f"{_sections('bfchar', singles)}{_sections('bfrange', ranges)}"
        "endcmap CMapName currentdict /CMap defineresource pop end end"
    ).encode()


def _sections(kind: str, entries: list[str]) -> str:
    parts = (entries[n : n + SECTION_ENTRIES] for n in range(0, len(entries), SECTION_ENTRIES))
    return "".join(f"{len(part)} begin{kind}\n{''.join(part)}end{kind}\n" for part in parts)
