import json
from dataclasses import replace

import numpy as np
import pytest
from lxml import etree, html
from PIL import Image

import cursive
from cursive.document import Block, Box, Cell
from cursive.writers.overlay import OTHER_COLOUR, TABLE_COLOUR, draw_overlay

PICTURE = Box(100, 1500, 700, 1900)


@pytest.fixture
def page(laid_out):
    plain = laid_out([["12", "Goods", "wide", "a", "<b>", "Index 7"]], "en")
    number, title, wide, a, b, entry = plain.lines
    cells = (
        Cell((wide,), wide.box, 0, 0, column_span=2),
        Cell((a, b), Box.around([a.box, b.box]), 1, 0),
        Cell((), Box(900, 830, 1000, 960), 1, 1),
    )
    blocks = [
        Block("header", (number,), number.box),
        Block("heading", (title,), title.box, level=2),
        Block("table", (wide, a, b), Box.around(cell.box for cell in cells), cells=cells),
        Block("picture", (), PICTURE),
        Block("contents", (replace(entry, tabs=(1,)),), entry.box),
    ]
    return replace(plain.with_blocks(blocks), warnings=("The text is small.",))


def test_txt_has_a_row_on_a_line_and_a_tab_for_a_leader(page):
    assert cursive.export([page], "txt") == b"12\nGoods\nwide\t\na <b>\t\nIndex\t7\n"


def test_a_page_whose_lines_were_replaced_exports_those_lines(page):
    changed = replace(page, lines=page.lines[:2])
    assert cursive.export([changed], "txt") == b"12\nGoods\n"
    assert b"wide" not in cursive.export([changed], "alto")


def test_blocks_can_be_reordered_and_a_table_made_a_paragraph(page):
    edited = page.with_blocks([replace(page.blocks[2], kind="paragraph"), page.blocks[1]])
    assert (
        edited.text_lines == [line.text for line in edited.lines] == ["wide", "a", "<b>", "Goods"]
    )


def test_json_blocks_and_cells_point_at_their_lines(page):
    (found,) = json.loads(cursive.export([page], "json"))["pages"]
    assert found["warnings"] == ["The text is small."]
    assert [block["lines"] for block in found["blocks"]] == [[0], [1], [2, 3, 4], [], [5]]
    cells = found["blocks"][2]["cells"]
    assert [(cell["lines"], cell["column_span"]) for cell in cells] == [
        ([2], 2),
        ([3, 4], 1),
        ([], 1),
    ]
    assert found["lines"][5]["tabs"] == [1]


def test_tsv_numbers_each_block_and_cell_as_a_paragraph(page):
    rows = [row.split("\t") for row in cursive.export([page], "tsv").decode().splitlines()]
    assert [(row[2], row[3]) for row in rows if row[0] == "5"] == [("1", p) for p in "1234477"]


@pytest.mark.parametrize("parse", [etree.fromstring, html.fromstring])
def test_hocr_has_floats_and_an_html_table(page, parse):
    root = parse(cursive.export([page], "hocr"))
    (area,) = root.xpath("//*[@class='ocr_carea']")
    classes = ["ocr_header", "ocr_par", "ocr_table", "ocr_image", "ocr_par"]
    assert [child.get("class") for child in area] == classes
    assert area[1].get("title").endswith("x_kind heading; x_level 2")
    assert [[cell.get("colspan") for cell in row] for row in area[2]] == [["2"], ["1", "1"]]
    (declared,) = root.xpath("//*[@name='ocr-capabilities']/@content")
    assert set(root.xpath("//@class")) <= set(declared.split())


def test_alto_tags_its_blocks_with_tags_that_it_declares(page):
    root = etree.fromstring(cursive.export([page], "alto"))
    assert [
        (etree.QName(b).localname, b.get("TAGREFS")) for b in root.find(".//{*}PrintSpace")
    ] == [
        ("TextBlock", "header"),
        ("TextBlock", "heading level_2"),
        ("ComposedBlock", "table"),
        ("Illustration", "picture"),
        ("TextBlock", "contents"),
    ]
    declared = {tag.get("ID") for tag in root.find("{*}Tags")}
    assert set(" ".join(root.xpath("//@TAGREFS")).split()) <= declared


def test_a_baseline_is_written_in_each_formats_own_way(page):
    line = replace(page.lines[0], box=Box(100, 50, 300, 90), baseline=((100, 80), (300, 84)))
    page = replace(page, lines=(line,))
    assert b'BASELINE="100,80 300,84"' in cursive.export([page], "alto")
    assert b"bbox 100 50 300 90; baseline 0.020 -10" in cursive.export([page], "hocr")
    assert b'"baseline": [[100, 80], [300, 84]]' in cursive.export([page], "json")


def test_a_line_may_run_against_its_page(page):
    page = replace(page, lines=(replace(page.lines[0], rtl=True), page.lines[1]))
    for format, written in ("alto", b'BASEDIRECTION="rtl"'), ("hocr", b'dir="rtl"'):
        assert cursive.export([page], format).count(written) == 1
    assert cursive.export([page], "json").count(b'"rtl": true') == 1


def test_the_overlay_frames_pictures_and_cells(page):
    drawn = np.array(draw_overlay(page, Image.new("L", (page.width, page.height), 255)))
    assert (drawn[1700, PICTURE.left - 12 : PICTURE.left] == OTHER_COLOUR).all(axis=1).any()
    assert (drawn[900, 898:903] == TABLE_COLOUR).all(axis=1).any()
