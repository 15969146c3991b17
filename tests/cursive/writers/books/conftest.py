import os
import shutil
from dataclasses import replace

import pytest

from cursive.document import Block, Box, Cell, Glyph, Line, Page, Word

MARKUP = "<b>&amp; *a* _b_ `c` [d](e) ~~f~~ \\ | $x$ ]]> \"'"


def line_of(text, size=20):
    """A tab is a leader, two bars a caesura, and a caret before a word raises it."""
    words, marks, x = [], {"\t": [], "||": [0]}, 0
    for token in text.replace("\t", " \t ").split(" "):
        if token in marks:
            marks[token].append(len(words))
            continue
        bottom = size // 3 if token[0] == "^" else size
        box = Box(x, 0, x + len(token) * size // 2, bottom)
        words.append(Word((Glyph(token.removeprefix("^"), box, 0.9),), box, 0.9))
        x = box.right + size // 2
    return Line(tuple(words), Box(0, 0, x, size), tabs=tuple(marks["\t"]), caesura=marks["||"][-1])


def block_of(kind, text, size=20, **fields):
    """A table's `text` is a list of (text, row, column, row span, column span)."""
    if kind == "table":
        box = Box(0, 0, 200, 30)
        cells = [Cell((line_of(own),) if own else (), box, *place) for own, *place in text]
        return Block(kind, tuple(c.lines[0] for c in cells if c.lines), box, cells=tuple(cells))
    lines = tuple(line_of(line, size) for line in text.split("\n") if line)
    return Block(kind, lines, Box(10, 10, 410, 210), **fields)


def pages_of(*pages, lang="en"):
    blank = Page(800, 1000, (), lang, source="scans/tale.pdf")
    return [replace(blank, number=n).with_blocks(page) for n, page in enumerate(pages, 1)]


@pytest.fixture
def block():
    return block_of


@pytest.fixture
def pages():
    return pages_of


@pytest.fixture
def markup():
    return MARKUP


@pytest.fixture
def persian():
    """Two pages with a block of every kind."""
    cells = [("سال", 0, 0, 2, 1), ("بها", 0, 1, 1, 2), (MARKUP, 1, 1, 1, 1), ("", 1, 2, 1, 1)]
    return pages_of(
        [
            block_of("header", "سربرگ"),
            block_of("heading", "فصل یکم", level=1),
            block_of("verse", "توانا بود || هر که دانا\nز دانش دل || پیر برنا"),
            block_of("list_item", "۳. سیب", level=1, marker="۳."),
            block_of("list_item", "• سرخ", level=2, marker="•"),
            block_of("list_item", "۴. به", level=1, marker="۴."),
            block_of("list_item", "الف) انار", level=1, marker="الف)"),
            block_of("paragraph", "شبکه Hamming net را(۱) در\nاین صفحه", runs_on=True),
            block_of("footnote", "(۱) نخستین یادداشت", marker="(۱)"),
            block_of("footer", "۷۷"),
        ],
        [
            block_of("picture", ""),
            block_of("caption", "شکل ۱"),
            block_of("paragraph", "می‌بینیم."),
            block_of("heading", "بهای میوه", level=2),
            block_of("table", cells),
            block_of("heading", "فصل دوم", level=1),
            block_of("contents", "دیباچه\t۵"),
        ],
        lang="fa",
    )


@pytest.fixture
def program():
    """The path of an outside program. Without it a test is skipped, or fails under CI."""

    def find(name):
        if not (path := shutil.which(name)):
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"No {name} on PATH.")
        return path

    return find
