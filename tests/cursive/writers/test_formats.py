import csv
import io
import json
from dataclasses import replace

import pytest
from lxml import etree, html

import cursive

LINES = ["سال ۱۳۵۰ بود", '<b>&amp; "x" ]]>']
NAME = 'a"; <bbox> & \x01.png'


@pytest.fixture
def pages(laid_out):
    page = replace(laid_out([LINES, ["ستون دوم"]], angle=2), source=NAME)
    return [page, replace(page, number=2, lines=()), replace(page, number=5)]


def words_of(pages):
    return [word for page in pages for line in page.lines for word in line.words]


def test_json_gives_each_glyph_its_box_confidence_score_and_iterations(pages):
    found = json.loads(cursive.export(pages, "json"))["pages"]
    assert [(page["source"], page["number"]) for page in found] == [(NAME, n) for n in (1, 2, 5)]
    assert found[0]["lines"][0]["words"][0]["glyphs"][0] == {
        "text": "س",
        "box": list(words_of(pages)[0].glyphs[0].box),
        "confidence": 0.9,
        "score": 12.5,
        "iterations": 3,
    }


def test_tsv_has_tesseracts_columns_and_levels(pages):
    text = io.StringIO(cursive.export(pages, "tsv").decode())
    header, *rows = csv.reader(text, delimiter="\t", quoting=csv.QUOTE_NONE)
    assert " ".join(header) == (
        "level page_num block_num par_num line_num word_num left top width height conf text"
    )
    assert rows[0] == [*"11000000", "2000", "2000", "-1", ""]
    assert "".join(row[0] for row in rows) == "1234555455523455" + "1" + "1234555455523455"
    box = words_of(pages)[-1].box
    place = map(str, (box.left, box.top, box.width, box.height))
    assert rows[-1] == [*"552112", *place, "87.50", "دوم"]
    assert [row[-1] for row in rows if row[0] == "5"] == [word.text for word in words_of(pages)]


@pytest.mark.parametrize("parse", [etree.fromstring, html.fromstring])
def test_hocr_is_both_xml_and_html_and_keeps_text_as_text(pages, parse):
    root = parse(cursive.export(pages, "hocr"))
    assert [(word.text, word.get("title")) for word in root.xpath("//*[@class='ocrx_word']")] == [
        (word.text, "bbox {} {} {} {}; x_wconf 88".format(*word.box)) for word in words_of(pages)
    ]
    title = root.xpath("//*[@class='ocr_page']/@title")[0]
    assert [part.split()[0] for part in title.split(";")] == [
        "image",
        "bbox",
        "ppageno",
        "scan_res",
    ]
    assert set(root.xpath("//*[@class='ocr_par']/@dir")) == {"rtl"}


def test_alto_keeps_text_as_text_and_places_each_word(pages):
    strings = etree.fromstring(cursive.export(pages, "alto")).findall(".//{*}String")
    assert [[s.get(key) for key in ("CONTENT", "HPOS", "HEIGHT")] for s in strings] == [
        [word.text, str(word.box.left), str(word.box.height)] for word in words_of(pages)
    ]


@pytest.mark.parametrize("format", ["hocr", "alto"])
def test_ids_stay_unique_when_files_are_joined(pages, format):
    joined = [pages[0], replace(pages[0], source="other.png")]
    ids = etree.fromstring(cursive.export(joined, format)).xpath("//@id | //@ID")
    assert len(set(ids)) == len(ids) > 20
