"""hOCR 1.2, as XHTML that a browser also shows."""

from collections.abc import Iterator

from cursive.document import Block, Box, Cell, Line, Page
from cursive.writers.markup import direction, escape, own_direction, turn
from cursive.writers.plain import TextFormat, columns, worded

CAPABILITIES = (
    "ocr_page ocr_carea ocr_par ocr_line ocrx_word ocr_header ocr_footer ocr_caption ocr_table "
    "ocr_image ocrp_lang ocrp_dir ocrp_wconf"
)
CLASSES = {
    "header": "ocr_header",
    "footer": "ocr_footer",
    "caption": "ocr_caption",
    "picture": "ocr_image",
}


def _head(title: str) -> str:
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title>{escape(title)}</title>
<meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
<meta name="ocr-system" content="cursive"/>
<meta name="ocr-capabilities" content="{CAPABILITIES}"/>
<style>.ocr_line {{ display: block }}</style>
</head>
<body>
"""


def _page(page: Page, ordinal: int) -> str:
    return "\n".join(_elements(page, ordinal)) + "\n"


def _elements(page: Page, ordinal: int) -> Iterator[str]:
    # Readers of hOCR split the title at semicolons and quotes, and know no escape for them.
    image = page.source.replace('"', "%22").replace(";", "%3B")
    title = f'image "{image}"; bbox 0 0 {page.width} {page.height}; ppageno {ordinal - 1}'
    if page.dpi:
        title += f"; scan_res {page.dpi:.0f} {page.dpi:.0f}"
    yield f'<div class="ocr_page" id="page_{ordinal}" title="{escape(title)}">'
    for number, column in enumerate(columns(page), 1):
        key, box = f"{ordinal}_{number}", Box.around(block.box for block in column)
        yield f' <div class="ocr_carea" id="block_{key}" title="{_bbox(box)}">'
        for index, block in enumerate(column, 1):
            yield from _block(block, f"{key}_{index}", page)
        yield " </div>"
    yield "</div>"


def _block(block: Block, key: str, page: Page) -> Iterator[str]:
    kind = f"; x_kind {block.kind}" + (f"; x_level {block.level}" if block.level else "")
    if block.is_table:
        yield from _table(block, key, page)
    elif name := CLASSES.get(block.kind):
        yield f'  <div class="{name}" id="{block.kind}_{key}" title="{_bbox(block.box)}">'
        yield from _paragraph(block, key, page, kind)
        yield "  </div>"
    else:
        yield from _paragraph(block, key, page, kind)


def _table(table: Block, key: str, page: Page) -> Iterator[str]:
    title = f'dir="{direction(page)}" title="{_bbox(table.box)}"'
    yield f'  <table class="ocr_table" id="table_{key}" {title}>'
    for row in table.rows:
        yield "  <tr>"
        for cell in filter(None, row):
            yield f'  <td rowspan="{cell.row_span}" colspan="{cell.column_span}">'
            yield from _paragraph(cell, f"{key}_r{cell.row}_c{cell.column}", page)
            yield "  </td>"
        yield "  </tr>"
    yield "  </table>"


def _paragraph(part: Block | Cell, key: str, page: Page, more: str = "") -> Iterator[str]:
    if lines := worded(part.lines):
        language = f'lang="{page.lang}" dir="{direction(page)}"'
        yield f'  <p class="ocr_par" id="par_{key}" {language} title="{_bbox(part.box)}{more}">'
        for index, line in enumerate(lines, 1):
            yield from _line(line, f"{key}_{index}", turn(page))
        yield "  </p>"


def _line(line: Line, key: str, angle: float) -> Iterator[str]:
    title = _bbox(line.box) + (f"; textangle {angle:g}" if angle else "") + _baseline(line, angle)
    way = own_direction(line, "dir")
    yield f'   <span class="ocr_line" id="line_{key}"{way} title="{title}">'
    for number, word in enumerate(line.words, 1):
        title = f"{_bbox(word.box)}; x_wconf {100 * word.confidence:.0f}"
        opening = f'<span class="ocrx_word" id="word_{key}_{number}" title="{title}">'
        yield f"    {opening}{escape(word.text)}</span>"
    yield "   </span>"


def _baseline(line: Line, angle: float) -> str:
    """The slope and offset from the box's bottom left corner, for text that is not on its side."""
    if not line.baseline or 45 < angle < 315:
        return ""
    (x0, y0), (x1, y1) = line.baseline[0], line.baseline[-1]
    slope = (y1 - y0) / max(x1 - x0, 1)
    return f"; baseline {slope:.3f} {round(y0 + slope * (line.box.left - x0) - line.box.bottom)}"


def _bbox(box: Box) -> str:
    return f"bbox {box.left} {box.top} {box.right} {box.bottom}"


HOCR = TextFormat(_page, _head, tail="</body>\n</html>\n")
