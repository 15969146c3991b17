import io
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from lxml import etree
from typer.testing import CliRunner

import cursive
from cursive.cli import app
from cursive.document import Block, Box, Cell


def written(page):
    return etree.fromstring(cursive.export([page], "page"))


def points(element):
    return np.array([pair.split(",") for pair in element.get("points").split()], int)


def test_regions_come_in_reading_order_with_their_kinds_and_text(laid_out):
    plain = laid_out([["Title", "<a>&", "cell"]], "en")
    title, text, cell = plain.lines
    page = plain.with_blocks(
        [
            Block("heading", (title,), title.box, level=1),
            Block("picture", (text,), Box(-5, -5, 3000, 90)),
            Block("table", (cell,), cell.box, cells=(Cell((cell,), cell.box, 0, 0, 1, 2),)),
        ]
    )
    root = written(page)
    regions = [root.find(f".//*[@id='{key}']") for key in root.xpath("//@regionRef")]
    assert [etree.QName(r).localname for r in regions] == [
        "TextRegion",
        "ImageRegion",
        "TableRegion",
    ]
    assert regions[0].get("type") == "heading"
    assert points(regions[1][0]).tolist() == [[0, 0], [2000, 0], [2000, 90], [0, 90]]
    assert regions[2].find(".//{*}TableCellRole").get("colSpan") == "2"
    assert regions[1].findtext(".//{*}TextLine/{*}TextEquiv/{*}Unicode") == "<a>&"


def test_a_found_baseline_is_written_as_it_is(laid_out):
    page = laid_out([["یک دو"]])
    page = replace(page, lines=(replace(page.lines[0], baseline=((1, 2), (5, 3), (9, 2))),))
    assert written(page).find(".//{*}Baseline").get("points") == "1,2 5,3 9,2"


@pytest.mark.parametrize("angle", [0, 4, 90, 180, -90])
def test_without_one_a_baseline_runs_along_the_lower_half_of_the_words(laid_out, angle):
    root = written(laid_out([["یک دو سه چهار"]], angle=angle))
    assert float(root.find("{*}Page").get("orientation")) == angle
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    (left, y0), (right, y1) = (points(root.find(".//{*}Baseline")) - 1000) @ [
        [cos, sin],
        [-sin, cos],
    ]
    assert (left, right) == pytest.approx((750 - 10 * 24 - 3 * 20, 750), abs=4)
    assert -400 + 28 < y0 < -400 + 56 and y1 == pytest.approx(y0, abs=2)


def test_several_pages_in_one_document_are_a_zip_of_their_files(laid_out):
    pages = [replace(laid_out([["یک"]]), number=number) for number in (2, 3, 5)]
    files = zipfile.ZipFile(io.BytesIO(cursive.export(pages, "page")))
    assert files.namelist() == [f"scan.p000{n}.page.xml" for n in (2, 3, 5)]
    assert files.read("scan.p0005.page.xml") == cursive.export(pages[2:], "page")


def test_a_book_gives_a_file_a_page_from_which_its_lines_can_be_cut_again(samples, tmp_path):
    (book := tmp_path / "book.pdf").write_bytes((samples / "pages" / "two-pages.pdf").read_bytes())
    refused = CliRunner().invoke(app, ["read", str(book), "-f", "page"])
    assert refused.exit_code == 2 and "--out" in refused.stderr
    done = CliRunner().invoke(app, ["read", str(book), "-f", "page", "-j1", "-o", str(tmp_path)])
    assert done.exit_code == 0
    assert sorted(path.name for path in tmp_path.glob("*.xml")) == [
        "book.p0001.page.xml",
        "book.p0002.page.xml",
    ]
    result = cursive.evaluate(tmp_path / "book.p0002.page.xml")
    assert result.texts > 2 and result.cer < 2
