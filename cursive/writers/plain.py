"""Plain text, JSON, and TSV with Tesseract's columns."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from cursive.document import Box, Glyph, Line, Page, Word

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


def blocks(page: Page) -> list[list[Line]]:
    """The lines that have words, in runs that share a block."""
    lines = (line for line in page.lines if line.words)
    return [list(run) for _, run in groupby(lines, lambda line: line.block)]


def _text(page: Page, ordinal: int) -> str:
    return "".join(text + "\n" for text in page.text_lines)


def _json(page: Page, ordinal: int) -> str:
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
        "lines": [
            _found(line) | {"block": int(line.block), "words": list(map(_word, line.words))}
            for line in page.lines
        ],
    }
    return json.dumps(described, ensure_ascii=False)


def _found(item: Line | Word | Glyph) -> dict[str, Any]:
    confidence = round(float(item.confidence), 4)
    return {"text": item.text, "box": list(map(int, item.box)), "confidence": confidence}


def _word(word: Word) -> dict[str, Any]:
    return _found(word) | {"glyphs": list(map(_glyph, word.glyphs))}


def _glyph(glyph: Glyph) -> dict[str, Any]:
    return _found(glyph) | {
        "score": None if glyph.score is None else round(float(glyph.score), 4),
        "iterations": None if glyph.iterations is None else int(glyph.iterations),
    }


def _tsv(page: Page, ordinal: int) -> str:
    return "".join(_tsv_rows(page, ordinal))


def _tsv_rows(page: Page, ordinal: int) -> Iterator[str]:
    yield _tsv_row([ordinal], Box(0, 0, page.width, page.height))
    for b, lines in enumerate(blocks(page), 1):
        around = Box.around(line.box for line in lines)
        yield _tsv_row([ordinal, b], around)
        yield _tsv_row([ordinal, b, 1], around)
        for n, line in enumerate(lines, 1):
            yield _tsv_row([ordinal, b, 1, n], line.box)
            for w, word in enumerate(line.words, 1):
                yield _tsv_row([ordinal, b, 1, n, w], word.box, word)


def _tsv_row(place: list[int], box: Box, word: Word | None = None) -> str:
    """The level is the length of `place`: page, block, paragraph, line, word."""
    found = (f"{100 * word.confidence:.2f}", " ".join(word.text.split())) if word else (-1, "")
    numbers = [*place, 0, 0, 0, 0][:5]
    cells = (len(place), *numbers, box.left, box.top, box.width, box.height, *found)
    return "\t".join(map(str, cells)) + "\n"


TXT = TextFormat(_text, separator="\f")
JSON = TextFormat(_json, lambda title: '{"pages": [\n', separator=",\n", tail="\n]}\n")
TSV = TextFormat(_tsv, lambda title: TSV_HEADER)
