"""A page's invisible text alone, in the form that OCRmyPDF lays over its own page.

It takes one content stream and one font, /F1, so all the words have one height above their line.
That font is TrueType, since Ghostscript, which may make the PDF/A, ruins invisible Type 3 text.
"""

import io
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import pikepdf
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pikepdf import Dictionary, Name

from cursive.document import Page
from cursive.script.alphabet import HALF_SPACE
from cursive.writers.pdf import font
from cursive.writers.pdf.font import ADVANCE, BLANKS, CODES, Reach
from cursive.writers.pdf.layer import make_layer
from cursive.writers.pdf.reading import Reading
from cursive.writers.pdf.sheet import ASSUMED_DPI

FONT_NAME = "Invisible"
EM = 1000
SPACE_GLYPH, HALF_SPACE_GLYPH = 1, CODES + 1  # Neither has any width.
NO_DATE = 2_398_377_600  # 1980, in seconds from 1904


def text_only_pdf(page: Page, for_ghostscript: bool) -> bytes:
    """A PDF of one page, or nothing if the page has no text.

    Most versions of Ghostscript spoil a glyph that stands for two characters. So for it, a
    half-space is a glyph of its own, though pdf.js then drops it.
    """
    reading = Reading.of(page, aspect=1.0)
    layer = make_layer(reading, rtl_file=False)
    if not layer.reaches:
        return b""
    width, height = (round(72 * side / (page.dpi or ASSUMED_DPI), 4) for side in reading[:2])
    meanings, glyphs = _glyphs(layer.characters, for_ghostscript)
    with pikepdf.new() as pdf:
        own = pdf.add_blank_page()
        own.MediaBox = [0, 0, width, height]
        steps: Any = pikepdf.parse_content_stream(pdf.make_stream(zlib.decompress(layer.text)))
        used = Counter(str(step.operands[0]) for step in steps if str(step.operator) == "Tf")
        reach = layer.reaches[int(used.most_common(1)[0][0].removeprefix("/F"))]
        own.Resources = Dictionary(Font=Dictionary(F1=_font(pdf, meanings, reach)))
        place = f"q {width} 0 0 {height} 0 0 cm {layer.matrix} cm\n".encode()
        text = pikepdf.unparse_content_stream(list(_in_one_font(steps, glyphs)))
        own.Contents = pdf.make_stream(place + text + b"\nQ")
        pdf.save(content := io.BytesIO())
    return content.getvalue()


def _glyphs(characters: Sequence[str], single: bool) -> tuple[dict[int, str], list[bytes]]:
    """What each glyph stands for, and the glyphs of each of the layer's codes.

    They count from 1, since PDF/A forbids glyph 0.
    """
    meanings, glyphs = {}, []
    for glyph, text in enumerate(characters, 1):
        is_split = single and len(text) > 1
        meanings[glyph] = text[-1] if is_split else text
        before = HALF_SPACE_GLYPH.to_bytes(2) * (is_split and text[0] == HALF_SPACE)
        glyphs.append(before + glyph.to_bytes(2))
    return meanings | {HALF_SPACE_GLYPH: HALF_SPACE}, glyphs


def _in_one_font(steps: Any, glyphs: Sequence[bytes]) -> Iterator[Any]:
    def recoded(operand: Any) -> Any:
        if not isinstance(operand, pikepdf.String):
            return operand
        return pikepdf.String(b"".join(glyphs[code] for code in bytes(operand)))

    for operands, operator in steps:
        if str(operator) == "Tf":
            operands = [Name.F1, operands[1]]
        elif str(operator) == "Tj":
            operands = [recoded(operands[0])]
        elif str(operator) == "TJ":
            operands = [pikepdf.Array(map(recoded, operands[0]))]
        yield operands, operator


def _font(pdf: pikepdf.Pdf, meanings: dict[int, str], reach: Reach) -> pikepdf.Object:
    program = _program(reach)
    descriptor = Dictionary(
        Type=Name.FontDescriptor,
        FontName=Name(f"/{FONT_NAME}"),
        Flags=4,
        FontBBox=[0, reach.bottom, ADVANCE, reach.top],
        ItalicAngle=0,
        Ascent=max(reach.top, 1),
        Descent=min(reach.bottom, -1),
        CapHeight=reach.top,
        StemV=80,
        FontFile2=pdf.make_stream(program, Length1=len(program)),
    )
    glyphs = Dictionary(
        Type=Name.Font,
        Subtype=Name.CIDFontType2,
        BaseFont=descriptor.FontName,
        CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
        CIDToGIDMap=Name.Identity,
        FontDescriptor=pdf.make_indirect(descriptor),
        DW=ADVANCE,
        W=[SPACE_GLYPH, [0], HALF_SPACE_GLYPH, [0]],
    )
    composite = Dictionary(
        Type=Name.Font,
        Subtype=Name.Type0,
        BaseFont=descriptor.FontName,
        Encoding=Name("/Identity-H"),
        DescendantFonts=[pdf.make_indirect(glyphs)],
        # Ghostscript 10.0 loses the high byte of the characters in a range.
        ToUnicode=pdf.make_stream(font.cmap(meanings.items(), 2, ranged=False)),
    )
    return pdf.make_indirect(composite)


@cache
def _program(reach: Reach) -> bytes:
    """The glyphs of the Type 3 fonts. Each has two strokes without width, which give it its box."""
    names = [".notdef", *(f"g{code}" for code in range(1, HALF_SPACE_GLYPH + 1))]
    narrow = [names[SPACE_GLYPH], names[HALF_SPACE_GLYPH]]
    blanks = [*names[: len(BLANKS) + 1], *narrow]
    pen = TTGlyphPen(None)
    blank = pen.glyph()
    for x in 0, ADVANCE:
        pen.moveTo((x, reach.bottom))
        pen.lineTo((x, reach.top))
        pen.closePath()
    builder = FontBuilder(EM, isTTF=True)
    builder.font.recalcTimestamp = False
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({})
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()) | dict.fromkeys(blanks, blank))
    builder.setupHorizontalMetrics(
        dict.fromkeys(names, (ADVANCE, 0)) | dict.fromkeys(narrow, (0, 0))
    )
    builder.setupHorizontalHeader(ascent=max(reach.top, 1), descent=min(reach.bottom, -1))
    builder.setupNameTable({"familyName": FONT_NAME, "styleName": "Regular", "psName": FONT_NAME})
    builder.setupPost(keepGlyphNames=False)
    builder.updateHead(created=NO_DATE, modified=NO_DATE)
    builder.save(program := io.BytesIO())
    return program.getvalue()
