"""Plain text, JSON, and TSV with Tesseract's columns."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from cursive.document import Block, Box, Cell, Glyph, Line, Page, Word

TSV_HEADER = (
    "level\tpage_num\tblock_num\tpar_num\tline_num\tword_num\t"
    "left\ttop\twidth\theight\tconf\ttext\n"
)


@dataclass(frozen=True)
class TextFormat:
    """A document is `head(title)`, each `page(page, ordinal)` with `separator` between, `tail`."""

    page: Callable[[Page, int], str]
    head: Callable[[str], str] = lambda title: ""
    separator: str = ""
    tail: str = ""


def columns(page: Page) -> list[list[Block]]:
    """The blocks of each column or band. A picture without labels goes with what precedes it."""
    found: list[list[Block]] = []
    number = None
    for block in page.structure:
        own = block.lines[0].block if block.lines else number
        if not found or number not in (own, None):
            found.append([])
        found[-1].append(block)
        number = own
    return found


def worded(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if line.words]


def _text(page: Page, ordinal: int) -> str:
    return "".join(text + "\n" for text in page.text_lines)


def _json(page: Page, ordinal: int) -> str:
    indices = count()
    described = {
        "source": page.source,
        "number": page.number,
        "width": int(page.width),
        "height": int(page.height),
        "dpi": page.dpi and round(page.dpi, 2),
        "angle": round(float(page.angle), 2),
        "lang": page.lang,
        "warnings": list(page.warnings),
        "text": page.text,
        "blocks": [_block(b, list(islice(indices, len(b.lines)))) for b in page.structure],
        "lines": list(map(_line, page.lines)),
    }
    return json.dumps(described, ensure_ascii=False)


def _block(block: Block, indices: list[int]) -> dict[str, Any]:
    """`indices` are the places of the block's lines among the page's."""
    rest = iter(indices)
    return {
        "kind": block.kind,
        "text": block.text,
        "box": list(map(int, block.box)),
        "lines": indices,
        "level": block.level,
        "marker": block.marker,
        "runs_on": bool(block.runs_on),
        "cells": [_cell(cell, list(islice(rest, len(cell.lines)))) for cell in block.cells],
    }


def _cell(cell: Cell, indices: list[int]) -> dict[str, Any]:
    return {
        "text": cell.text,
        "box": list(map(int, cell.box)),
        "lines": indices,
        "row": cell.row,
        "column": cell.column,
        "row_span": cell.row_span,
        "column_span": cell.column_span,
    }


def _line(line: Line) -> dict[str, Any]:
    return _found(line) | {
        "block": int(line.block),
        "rtl": None if line.rtl is None else bool(line.rtl),
        "tabs": list(line.tabs),
        "caesura": line.caesura,
        "baseline": [list(map(int, point)) for point in line.baseline],
        "words": list(map(_word, line.words)),
    }


def _found(item: Line | Word | Glyph) -> dict[str, Any]:
    confidence = round(float(item.confidence), 4)
    return {"text": item.text, "box": list(map(int, item.box)), "confidence": confidence}


def _word(word: Word) -> dict[str, Any]:
    others = {"alternatives": list(word.alternatives)} if word.alternatives else {}
    return _found(word) | others | {"glyphs": list(map(_glyph, word.glyphs))}


def _glyph(glyph: Glyph) -> dict[str, Any]:
    return _found(glyph) | {
        "score": None if glyph.score is None else round(float(glyph.score), 4),
        "iterations": None if glyph.iterations is None else int(glyph.iterations),
    }


def _tsv(page: Page, ordinal: int) -> str:
    return "".join(_tsv_rows(page, ordinal))


def _tsv_rows(page: Page, ordinal: int) -> Iterator[str]:
    yield _tsv_row([ordinal], Box(0, 0, page.width, page.height))
    for b, column in enumerate(columns(page), 1):
        yield _tsv_row([ordinal, b], Box.around(block.box for block in column))
        paragraphs = (part for block in column for part in parts(block))
        for p, part in enumerate(paragraphs, 1):
            yield _tsv_row([ordinal, b, p], part.box)
            for n, line in enumerate(worded(part.lines), 1):
                yield _tsv_row([ordinal, b, p, n], line.box)
                for w, word in enumerate(line.words, 1):
                    yield _tsv_row([ordinal, b, p, n, w], word.box, word)


def parts(block: Block) -> Sequence[Block | Cell]:
    """A table's cells, or else the block itself."""
    return block.cells if block.is_table else [block]


def _tsv_row(place: list[int], box: Box, word: Word | None = None) -> str:
    """The level is the length of `place`: page, block, paragraph, line, word."""
    found = (f"{100 * word.confidence:.2f}", " ".join(word.text.split())) if word else (-1, "")
    numbers = [*place, 0, 0, 0, 0][:5]
    cells = (len(place), *numbers, box.left, box.top, box.width, box.height, *found)
    return "\t".join(map(str, cells)) + "\n"


TXT = TextFormat(_text, separator="\f")
JSON = TextFormat(_json, lambda title: '{"pages": [\n', separator=",\n", tail="\n]}\n")
TSV = TextFormat(_tsv, lambda title: TSV_HEADER)
