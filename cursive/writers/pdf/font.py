"""Type 3 fonts that draw nothing. A glyph has only a character, an advance and a box.

Lengths are in thousandths of an em. There is a font for each height at which words stand.
"""

import math
from typing import NamedTuple

from cursive.writers.pdf.runs import MARKS

CODES = 256
BLANKS = (" ", *MARKS)  # The first codes, whose glyphs have no box.
ADVANCE = 500
REACH_STEP = 200
EXTENT = range(1, 3000)  # Poppler ignores any other ascent or descent.
PAIRS_PER_SECTION = 100  # The most that a CMap allows.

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
    return f"<</Type/Encoding/Differences[0/space/mark/mark{'/g' * (CODES - len(BLANKS))}]>>"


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


def to_unicode(characters: str) -> bytes:
    """The CMap by which code n stands for `characters[n]`."""
    pairs = [f"<{n:02x}> <{c.encode('utf-16-be').hex()}>\n" for n, c in enumerate(characters)]
    sections = (pairs[n : n + PAIRS_PER_SECTION] for n in range(0, len(pairs), PAIRS_PER_SECTION))
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        "1 begincodespacerange <00> <ff> endcodespacerange\n"
        + "".join(f"{len(part)} beginbfchar\n{''.join(part)}endbfchar\n" for part in sections)
        + "endcmap CMapName currentdict /CMap defineresource pop end end"
    ).encode()
