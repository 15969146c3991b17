import io
import subprocess
import zipfile
from dataclasses import replace

import pytest
from lxml import etree
from PIL import Image

import cursive
from cursive import writers
from cursive.sources.source import Scan

W = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}


@pytest.fixture
def opened(persian, block, pages, program, tmp_path):
    """A Persian book and an English page, as LibreOffice understands them."""
    marks = ["a)", "b)", "(i)", "(ii)", "7."]
    english = pages([block("list_item", f"{m} item", level=1, marker=m) for m in marks])
    scan = Scan(Image.new("1", (800, 1000)))
    with (tmp_path / "a.docx").open("wb") as stream, writers.document("docx", stream) as add:
        for page in persian + english:
            add(writers.render("docx", page, page.number, scan))
    command = [program("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
    for kind in "fodt", "txt:Text (encoded):UTF8":
        arguments = ["--headless", "--convert-to", kind, "a.docx"]
        subprocess.run(command + arguments, cwd=tmp_path, check=True, capture_output=True)
    root = etree.parse(tmp_path / "a.fodt").getroot()
    body = root.find("{*}body")
    text = (tmp_path / "a.txt").read_text("utf-8-sig")
    return lambda path: body.xpath(path, namespaces=root.nsmap), text


def test_libreoffice_finds_the_structure(opened, markup):
    find, text = opened
    assert find("//text:h/@text:outline-level") == ["1", "2", "1"]
    assert find("normalize-space(//text:note-body)") == "نخستین یادداشت"
    assert len(find("//table:table")) == 2 and len(find("//draw:image")) == 1
    assert find("//@table:number-rows-spanned") == find("//@table:number-columns-spanned") == ["2"]
    assert find("normalize-space(//text:list//text:list)") == "سرخ"
    lines = [line.strip() for line in text.splitlines()]
    assert {"3. سیب", "4. به", "الف) انار", "دیباچه\t۵", markup} <= set(lines)
    assert lines[-5:] == ["a) item", "b) item", "(i) item", "(ii) item", "7. item"]
    assert "در این صفحه می‌بینیم." in text and "سربرگ" not in text


def test_paragraphs_runs_and_tables_carry_their_direction_and_language(persian):
    files = zipfile.ZipFile(io.BytesIO(cursive.export(persian, "docx")))
    parts = {name: etree.fromstring(files.read(name)) for name in files.namelist()}

    def find(path):
        return parts["word/document.xml"].xpath(path, namespaces=W)

    assert find("//w:p[not(w:pPr/w:bidi[not(@w:val)])] | //w:tblPr[not(w:bidiVisual)]") == []
    assert set(find("//w:rPr[w:rtl]/w:lang/@w:bidi")) == {"fa-IR"}
    assert find("//w:r[not(w:rPr/w:rtl)]/w:t/text()")[0] == "Hamming net"
    declared = parts["word/styles.xml"].xpath("//@w:styleId", namespaces=W)
    assert set(find("(//w:pStyle | //w:rStyle | //w:tblStyle)/@w:val")) <= set(declared)


def test_an_english_paragraph_in_a_persian_book_runs_from_left_to_right(block, pages):
    guest = block("paragraph", "See کتاب here.")
    guest = replace(guest, lines=(replace(guest.lines[0], rtl=False),))
    files = zipfile.ZipFile(io.BytesIO(cursive.export(pages([guest], lang="fa"), "docx")))
    root = etree.fromstring(files.read("word/document.xml"))
    assert root.xpath("//w:pPr/w:bidi/@w:val", namespaces=W) == ["0"]
    assert root.xpath("//w:r[w:rPr/w:rtl]/w:t/text()", namespaces=W) == ["کتاب"]
