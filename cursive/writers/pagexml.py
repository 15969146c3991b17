"""PAGE XML 2019, down to the word. A file holds one page."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import PurePath
from typing import BinaryIO

import cv2
import numpy as np

from cursive.document import Block, Box, Cell, Line, Page
from cursive.script.alphabet import alphabet_of
from cursive.writers.archive import NO_DATE, archive
from cursive.writers.languages import language_of
from cursive.writers.markup import escape
from cursive.writers.plain import worded

NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
TYPES = {"list_item": "paragraph", "contents": "TOC-entry", "verse": "other", "picture": "floating"}
BASELINE_DROP = 0.25  # of a word's height, from its middle


def page_xml(page: Page, ordinal: int) -> bytes:
    """A line with the ordinal, then the file."""
    return "\n".join([str(ordinal), *_elements(page), ""]).encode()


@contextmanager
def page_document(stream: BinaryIO, title: str) -> Iterator[Callable[[bytes], None]]:
    """One page's file, or else a ZIP of the pages' files, as eScriptorium imports them."""
    waiting: list[bytes] = []
    with ExitStack() as stack:
        put = None

        def add(part: bytes) -> None:
            nonlocal put
            waiting.append(part)
            if put or len(waiting) > 1:
                put = put or stack.enter_context(archive(stream))
                while waiting:
                    ordinal, _, content = waiting.pop(0).partition(b"\n")
                    put(f"{PurePath(title).stem or 'pages'}.p{int(ordinal):04}.page.xml", content)

        yield add
        if waiting:
            stream.write(waiting[0].partition(b"\n")[2])
        elif not put:
            stack.enter_context(archive(stream))


def _elements(page: Page) -> Iterator[str]:
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<PcGts xmlns="{NAMESPACE}">'
    yield "<Metadata>\n <Creator>cursive</Creator>"
    yield f" <Created>{NO_DATE}</Created>\n <LastChange>{NO_DATE}</LastChange>"
    yield f' <MetadataItem type="other" name="pageNumber" value="{page.number}"/>\n</Metadata>'
    image = f'imageFilename="{escape(PurePath(page.source).name)}"'
    size = f'imageWidth="{page.width}" imageHeight="{page.height}"'
    yield f"<Page {image} {size} {_turn(page)} {_manner(page.lang)}>"
    blocks = [b for b in page.structure if b.kind == "picture" or b.is_table or worded(b.lines)]
    if blocks:
        yield ' <ReadingOrder>\n  <OrderedGroup id="order">'
        for index in range(len(blocks)):
            yield f'   <RegionRefIndexed index="{index}" regionRef="r{index + 1}"/>'
        yield "  </OrderedGroup>\n </ReadingOrder>"
    for number, block in enumerate(blocks, 1):
        yield from _region(block, f"r{number}", page)
    yield "</Page>\n</PcGts>"


def _region(block: Block, key: str, page: Page) -> Iterator[str]:
    place = _points("Coords", _corners(block.box), page)
    if block.is_table:
        rows = block.rows
        yield f' <TableRegion id="{key}" rows="{len(rows)}" columns="{len(rows[0])}">{place}'
        for cell in block.cells:
            role = (
                f'<Roles><TableCellRole rowIndex="{cell.row}" columnIndex="{cell.column}" '
                f'rowSpan="{cell.row_span}" colSpan="{cell.column_span}"/></Roles>'
            )
            yield from _text_region(cell, f"{key}_{cell.row}_{cell.column}", "", role, page)
        yield " </TableRegion>"
        return
    kind = "paragraph" if block.kind == "table" else block.kind
    level = f" level:{block.level};" * bool(block.level)
    typed = f' type="{TYPES.get(kind, kind)}" custom="structure {{type:{kind};{level}}}"'
    if kind != "picture":
        yield from _text_region(block, key, typed, "", page)
        return
    yield f' <ImageRegion id="{key}">{place}'
    if worded(block.lines):
        yield from _text_region(block, f"{key}_labels", typed, "", page)
    yield " </ImageRegion>"


def _text_region(part: Block | Cell, key: str, typed: str, role: str, page: Page) -> Iterator[str]:
    lines = worded(part.lines)
    yield f' <TextRegion id="{key}"{typed} {_turn(page)} {_manner(language_of(lines, page))}>'
    yield f"  {_points('Coords', _corners(part.box), page)}{role}"
    for number, line in enumerate(lines, 1):
        yield from _line(line, f"{key}_l{number}", page)
    text = "\n".join(escape(line.text) for line in lines)
    yield f"  <TextEquiv><Unicode>{text}</Unicode></TextEquiv>\n </TextRegion>"


def _line(line: Line, key: str, page: Page) -> Iterator[str]:
    corners = np.array([point for word in line.words for point in _corners(word.box)], np.int32)
    baseline = line.baseline if len(line.baseline) > 1 else _straight_baseline(line, page.angle)
    hull = cv2.convexHull(corners)[:, 0].tolist()
    yield f'  <TextLine id="{key}" {_manner(language_of([line], page))}>'
    yield f"   {_points('Coords', hull if len(hull) > 2 else _corners(line.box), page)}"
    yield f"   {_points('Baseline', baseline, page)}"
    for number, word in enumerate(line.words, 1):
        place = _points("Coords", _corners(word.box), page)
        yield f'   <Word id="{key}_w{number}">{place}{_text(word.text, word.confidence)}</Word>'
    yield f"   {_text(line.text, line.confidence)}\n  </TextLine>"


def _straight_baseline(line: Line, angle: float) -> list[list[float]]:
    """From the upright text's left to its right, a little below the middle of its words."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    axes = np.array([[cos, -sin], [sin, cos]])
    boxes = np.array([word.box for word in line.words], float)
    along, down = axes @ (boxes[:, :2] + boxes[:, 2:]).T / 2
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T[:: 1 if abs(cos) > abs(sin) else -1]
    level = np.median(down + BASELINE_DROP * heights)
    ends = np.array([[min(along - widths / 2), level], [max(along + widths / 2), level]])
    return list((ends @ axes).tolist())


def _text(text: str, confidence: float) -> str:
    sure = min(max(confidence, 0), 1)
    return f'<TextEquiv conf="{sure:.3f}"><Unicode>{escape(text)}</Unicode></TextEquiv>'


def _corners(box: Box) -> list[tuple[int, int]]:
    left, top, right, bottom = box
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _points(tag: str, points: Iterable[Sequence[float]], page: Page) -> str:
    """The schema has no points off the page."""
    inside = ((min(max(x, 0), page.width), min(max(y, 0), page.height)) for x, y in points)
    listed = " ".join(f"{round(x)},{round(y)}" for x, y in inside)
    return f'<{tag} points="{listed}"/>'


def _turn(page: Page) -> str:
    """The clockwise turn that would set the text upright, above -180 and up to 180."""
    return f'orientation="{round(180 - (180 - round(page.angle, 1)) % 360, 1):g}"'


def _manner(lang: str) -> str:
    alphabet = alphabet_of(lang)
    direction = "right-to-left" if alphabet.rtl else "left-to-right"
    return f'primaryLanguage="{alphabet.name}" readingDirection="{direction}"'
