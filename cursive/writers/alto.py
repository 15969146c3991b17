"""ALTO 4.3, down to the glyph."""

from collections.abc import Iterator
from typing import get_args

from cursive.document import Block, Box, Cell, Kind, Line, Page
from cursive.writers.markup import direction, escape, own_direction, turn
from cursive.writers.plain import TextFormat, worded

NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
LEVELS = range(1, 7)
TAGS = "\n".join(
    [
        *(f' <LayoutTag ID="{kind}" LABEL="{kind}"/>' for kind in (*get_args(Kind), "cell")),
        *(f' <StructureTag ID="level_{n}" TYPE="level" LABEL="{n}"/>' for n in LEVELS),
    ]
)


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
<Tags>
{TAGS}
</Tags>
<Layout>
"""


def _page(page: Page, ordinal: int) -> str:
    return "\n".join(_elements(page, ordinal)) + "\n"


def _elements(page: Page, ordinal: int) -> Iterator[str]:
    size = f'WIDTH="{page.width}" HEIGHT="{page.height}"'
    yield f'<Page ID="page_{ordinal}" PHYSICAL_IMG_NR="{ordinal}" {size}>'
    yield f' <PrintSpace HPOS="0" VPOS="0" {size}>'
    manner = f'LANG="{page.lang}" BASEDIRECTION="{direction(page)}" ROTATION="{turn(page):g}"'
    for number, block in enumerate(page.structure, 1):
        yield from _block(block, f"{ordinal}_{number}", manner)
    yield " </PrintSpace>\n</Page>"


def _block(block: Block, key: str, manner: str) -> Iterator[str]:
    tags = block.kind + (f" level_{block.level}" if block.level in LEVELS else "")
    common = f'ID="{block.kind}_{key}" {_place(block.box)} TAGREFS="{tags}"'
    if block.is_table:
        yield f'  <ComposedBlock {common} TYPE="table">'
        for cell in block.cells:
            place = f"r{cell.row}_c{cell.column}_{cell.row_span}x{cell.column_span}"
            yield from _text_block(cell, f"{key}_{place}", "cell", manner)
        yield "  </ComposedBlock>"
        return
    if block.kind == "picture":
        yield f"  <Illustration {common}/>"
    if worded(block.lines):
        yield from _text_block(block, key, tags, manner)


def _text_block(part: Block | Cell, key: str, tags: str, manner: str) -> Iterator[str]:
    yield f'  <TextBlock ID="block_{key}" {_place(part.box)} TAGREFS="{tags}" {manner}>'
    for index, line in enumerate(worded(part.lines), 1):
        yield from _line(line, f"{key}_{index}")
    yield "  </TextBlock>"


def _line(line: Line, key: str) -> Iterator[str]:
    points = " ".join(f"{x},{y}" for x, y in line.baseline)
    baseline = f' BASELINE="{points}"' if points else ""
    way = own_direction(line, "BASEDIRECTION")
    yield f'   <TextLine ID="line_{key}" {_place(line.box)}{baseline}{way}>'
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
