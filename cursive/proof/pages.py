"""Between a `Page`, which readers give and writers take, and the editor's `Sheet`."""

from collections.abc import Iterator, Mapping
from itertools import islice

from cursive import document
from cursive.arranging import cues
from cursive.document import Box, Glyph, Page
from cursive.proof.sheet import Block, Cell, Line, Sheet, Word
from cursive.proof.upright import Upright
from cursive.script.alphabet import alphabet_of
from cursive.script.bidi import display_order

Glyphs = Mapping[tuple[str, Box], tuple[Glyph, ...]]
"""The glyphs that were read, under their word's text and box."""


def sheet_of(page: Page, aspect: float, ids: list[str]) -> Sheet:
    """`ids` name the page's lines, in order."""
    upright = Upright(int(page.width), int(page.height), float(page.angle), aspect)
    rtl = alphabet_of(page.lang).rtl
    lines = {id: line_of(id, line, upright, rtl) for id, line in zip(ids, page.lines, strict=True)}
    rest = iter(ids)
    blocks = (_named(block, tuple(islice(rest, len(block.lines)))) for block in page.structure)
    return Sheet(upright, page.lang, page.dpi, page.warnings, lines, tuple(blocks))


def line_of(id: str, line: document.Line, upright: Upright, rtl: bool) -> Line:
    gaps = {*line.tabs, line.caesura} - {0}
    words = tuple(
        Word(w.text, _whole(w.box), float(w.confidence), w.alternatives, tab=i in gaps)
        for i, w in enumerate(line.words)
    )
    area = Box.around(map(upright.area_of, [word.box for word in words] or [_whole(line.box)]))
    baseline = tuple((int(x), int(y)) for x, y in line.baseline)
    return Line(id, _whole(line.box), area, words, rtl if line.rtl is None else line.rtl, baseline)


def glyphs_of(page: Page) -> Glyphs:
    return {(w.text, _whole(w.box)): w.glyphs for line in page.lines for w in line.words}


def _named(block: document.Block, ids: tuple[str, ...]) -> Block:
    rest = iter(ids)
    cells = tuple(
        Cell(
            tuple(islice(rest, len(cell.lines))),
            _whole(cell.box),
            *map(int, (cell.row, cell.column, cell.row_span, cell.column_span)),
        )
        for cell in block.cells
    )
    column = int(block.lines[0].block) if block.lines else 0
    runs_on = bool(block.runs_on)
    return Block(block.kind, ids, _whole(block.box), column, int(block.level), runs_on, cells)


def _whole(box: Box) -> Box:
    return Box(*map(int, box))


def page_of(sheet: Sheet, glyphs: Glyphs, source: str, number: int) -> Page:
    """The corrected page. What a person has settled or checked has a confidence of 1."""
    upright = sheet.upright
    page = Page(
        upright.width,
        upright.height,
        (),
        sheet.lang,
        upright.angle,
        sheet.dpi,
        source,
        number,
        warnings=sheet.warnings,
    )
    return page.with_blocks(_blocks(sheet, glyphs))


def _blocks(sheet: Sheet, glyphs: Glyphs) -> Iterator[document.Block]:
    for block in sheet.blocks:
        worded = (line for line in sheet.lines_of(block) if line.words)
        lines = {line.id: _line(line, block, sheet, glyphs) for line in worded}
        if not lines and block.kind != "picture":
            continue
        cells = tuple(
            document.Cell(
                tuple(lines[id] for id in cell.lines if id in lines),
                cell.box,
                cell.row,
                cell.column,
                cell.row_span,
                cell.column_span,
            )
            for cell in (block.cells if block.kind == "table" else ())
        )
        own = tuple(lines.values())
        frame = [block.box] if cells or block.kind == "picture" else []
        box = Box.around([*frame, *(line.box for line in own)])
        find = {"list_item": cues.marker, "footnote": cues.note_marker}.get(block.kind)
        marker = find(own[0].text) if find else ""
        yield document.Block(block.kind, own, box, block.level, marker, block.runs_on, cells)


def _line(line: Line, block: Block, sheet: Sheet, glyphs: Glyphs) -> document.Line:
    words = []
    for word in line.words:
        own = glyphs.get((word.text, word.box)) or _even_glyphs(word, line.rtl, sheet.upright)
        if word.settled or line.checked:
            words.append(document.Word(own, word.box, 1.0))
        else:
            words.append(document.Word(own, word.box, word.confidence, word.alternatives))
    gaps = tuple(i for i, word in enumerate(line.words) if word.tab)
    caesura = gaps[0] if gaps and block.kind == "verse" else 0
    box = Box.around(word.box for word in words)
    tabs = tuple(i for i in gaps if i != caesura)
    return document.Line(
        tuple(words), box, block.column, tabs, caesura, line.baseline, sheet.lang, line.rtl
    )


def _even_glyphs(word: Word, rtl: bool, upright: Upright) -> tuple[Glyph, ...]:
    """A typed word's characters, which share its box equally."""
    area, count = upright.area_of(word.box), len(word.text)
    glyphs = {}
    for place, i in enumerate(display_order(word.text, rtl)):
        left, right = (area.left + area.width * n // count for n in (place, place + 1))
        box = _within(upright.on_page(Box(left, area.top, right, area.bottom)), word.box)
        glyphs[i] = Glyph(word.text[i], box, word.confidence)
    return tuple(glyphs[i] for i in range(count))


def _within(box: Box, bounds: Box) -> Box:
    left = min(max(box.left, bounds.left), bounds.right - 1)
    top = min(max(box.top, bounds.top), bounds.bottom - 1)
    right, bottom = min(box.right, bounds.right), min(box.bottom, bounds.bottom)
    return Box(left, top, max(right, left + 1), max(bottom, top + 1))
