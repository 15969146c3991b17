from dataclasses import replace

import pytest

from cursive.document import Box
from cursive.errors import UsageError
from cursive.proof import blocks
from cursive.proof.pages import page_of
from cursive.proof.sheet import Block, Cell, Line, Sheet, Word
from cursive.proof.upright import Upright


def line(id, left, top, right):
    box = Box(left, top, right, top + 20)
    return Line(id, box, box, (Word(id, box),), rtl=False)


def holding(old, *lines):
    return blocks.holding(old, {each.id: each for each in lines})


def page(own, *lines):
    sheet = Sheet(Upright(500, 500), "en", None, (), {each.id: each for each in lines}, tuple(own))
    return page_of(sheet, {}, "", 1)


A, B, C, D = (
    line("a", 0, 0, 90),
    line("b", 0, 60, 90),
    line("c", 200, 0, 290),
    line("d", 200, 60, 290),
)
COLUMNS = [Block("paragraph", ("a", "b"), A.box), Block("paragraph", ("c", "d"), C.box, 1)]


def test_a_new_line_joins_its_own_column_or_stands_apart():
    found = holding(COLUMNS, A, B, C, D, line("in", 200, 30, 290), line("far", 0, 300, 90))
    assert [block.lines for block in found] == [("a", "b"), ("far",), ("c", "in", "d")]


def test_a_new_line_fills_an_empty_cell():
    cells = Cell(("a",), Box(0, 0, 150, 30), 0, 0, 1, 1), Cell((), Box(150, 0, 300, 30), 0, 1, 1, 1)
    table = Block("table", ("a",), Box(0, 0, 300, 30), cells=cells)
    assert page(holding([table], A, C), A, C).text == "a\tc"
    as_text = blocks.with_kind(holding([table], A, C), 0, "paragraph", 0)
    assert page(as_text, A, C).text == "a\nc"
    assert page(blocks.with_kind(as_text, 0, "table", 0), A, C).text == "a\tc"


def test_joining_undoes_a_split():
    assert blocks.joined(blocks.split(COLUMNS, 0, "b"), 1, 0) == COLUMNS
    with pytest.raises(UsageError):
        blocks.split(COLUMNS, 0, "a")


def test_markers_and_caesuras_follow_the_corrected_text():
    item = replace(A, words=(Word("2.", A.box), Word("one", A.box, tab=True)))
    (listed,) = page([Block("list_item", ("a",), A.box, level=1)], item).blocks
    (verse,) = page([Block("verse", ("a",), A.box)], item).lines
    assert (listed.marker, listed.lines[0].tabs) == ("2.", (1,))
    assert (verse.caesura, verse.tabs) == (1, ())
