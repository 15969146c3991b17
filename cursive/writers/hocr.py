"""hOCR 1.2, as XHTML that a browser also shows."""

from collections.abc import Iterator

from cursive.document import Box, Line, Page
from cursive.writers.markup import direction, escape, turn
from cursive.writers.plain import TextFormat, blocks

CAPABILITIES = "ocr_page ocr_carea ocr_par ocr_line ocrx_word ocrp_lang ocrp_dir ocrp_wconf"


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
    for number, lines in enumerate(blocks(page), 1):
        key, box = f"{ordinal}_{number}", _bbox(Box.around(line.box for line in lines))
        language = f'lang="{page.lang}" dir="{direction(page)}"'
        yield f' <div class="ocr_carea" id="block_{key}" title="{box}">'
        yield f'  <p class="ocr_par" id="par_{key}" {language} title="{box}">'
        for index, line in enumerate(lines, 1):
            yield from _line(line, f"{key}_{index}", turn(page))
        yield "  </p>\n </div>"
    yield "</div>"


def _line(line: Line, key: str, angle: float) -> Iterator[str]:
    title = _bbox(line.box) + (f"; textangle {angle:g}" if angle else "")
    yield f'   <span class="ocr_line" id="line_{key}" title="{title}">'
    for number, word in enumerate(line.words, 1):
        title = f"{_bbox(word.box)}; x_wconf {100 * word.confidence:.0f}"
        opening = f'<span class="ocrx_word" id="word_{key}_{number}" title="{title}">'
        yield f"    {opening}{escape(word.text)}</span>"
    yield "   </span>"


def _bbox(box: Box) -> str:
    return f"bbox {box.left} {box.top} {box.right} {box.bottom}"


HOCR = TextFormat(_page, _head, tail="</body>\n</html>\n")
