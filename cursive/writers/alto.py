"""ALTO 4.3, down to the glyph."""

from collections.abc import Iterator

from cursive.document import Box, Line, Page
from cursive.writers.markup import direction, escape, turn
from cursive.writers.plain import TextFormat, blocks

NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"


def _head(title: str) -> str:
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="{NAMESPACE}" SCHEMAVERSION="4.3">
<Description>
 <MeasurementUnit>pixel</MeasurementUnit>
 <sourceImageInformation><fileName>{escape(title)}</fileName></sourceImageInformation>
 <Processing ID="reading">
  <processingSoftware><softwareName>cursive</softwareName></processingSoftware>
 </Processing>
</Description>
<Layout>
"""


def _page(page: Page, ordinal: int) -> str:
    return "\n".join(_elements(page, ordinal)) + "\n"


def _elements(page: Page, ordinal: int) -> Iterator[str]:
    size = f'WIDTH="{page.width}" HEIGHT="{page.height}"'
    yield f'<Page ID="page_{ordinal}" PHYSICAL_IMG_NR="{ordinal}" {size}>'
    yield f' <PrintSpace HPOS="0" VPOS="0" {size}>'
    manner = f'LANG="{page.lang}" BASEDIRECTION="{direction(page)}" ROTATION="{turn(page):g}"'
    for number, lines in enumerate(blocks(page), 1):
        key, box = f"{ordinal}_{number}", Box.around(line.box for line in lines)
        yield f'  <TextBlock ID="block_{key}" {_place(box)} {manner}>'
        for index, line in enumerate(lines, 1):
            yield from _line(line, f"{key}_{index}")
        yield "  </TextBlock>"
    yield " </PrintSpace>\n</Page>"


def _line(line: Line, key: str) -> Iterator[str]:
    yield f'   <TextLine ID="line_{key}" {_place(line.box)}>'
    for number, word in enumerate(line.words, 1):
        if number > 1:
            yield "    <SP/>"
        found = f'CONTENT="{escape(word.text)}" WC="{word.confidence:.3f}"'
        yield f'    <String ID="word_{key}_{number}" {_place(word.box)} {found}>'
        for glyph in word.glyphs:
            # A Glyph holds one character, so the letters of a ligature share its box.
            for character in glyph.text:
                found = f'CONTENT="{escape(character)}" GC="{glyph.confidence:.3f}"'
                yield f"     <Glyph {_place(glyph.box)} {found}/>"
        yield "    </String>"
    yield "   </TextLine>"


def _place(box: Box) -> str:
    return f'HPOS="{box.left}" VPOS="{box.top}" WIDTH="{box.width}" HEIGHT="{box.height}"'


ALTO = TextFormat(_page, _head, tail="</Layout>\n</alto>\n")
