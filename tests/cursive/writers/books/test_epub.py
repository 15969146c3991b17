import io
import subprocess
import zipfile
from pathlib import Path

import pytest
from lxml import etree
from PIL import Image

import cursive
from cursive import writers
from cursive.sources.source import Scan


def illustrated(pages):
    scan = Scan(Image.new("RGB", (800, 1000), "red"))
    with writers.document("epub", content := io.BytesIO(), "a <tale>.pdf") as add:
        for page in pages:
            add(writers.render("epub", page, page.number, scan))
    return content.getvalue()


@pytest.fixture
def part(persian):
    files = zipfile.ZipFile(io.BytesIO(illustrated(persian)))
    return lambda name: etree.fromstring(files.read(f"EPUB/{name}"))


def test_the_contents_nest_and_lead_to_the_chapters(part):
    nav = part("nav.xhtml").find(".//{*}nav")
    assert [a.text for a in nav.iterfind("{*}ol/{*}li/{*}a")] == ["فصل یکم", "فصل دوم"]
    assert [a.text for a in nav.iterfind("{*}ol/{*}li/{*}ol//{*}a")] == ["بهای میوه"]
    for link in nav.iter("{*}a"):
        name, key = link.get("href").split("#")
        assert part(name).xpath(f"string(//*[@id='{key}'])") == link.text
    spine = part("package.opf").find("{*}spine")
    assert (len(spine), spine.get("page-progression-direction")) == (2, "rtl")


def test_a_chapter_holds_its_notes_pictures_and_merged_cells(part, markup):
    root = part("text-0001.xhtml")
    assert (root.get("lang"), root.get("dir")) == ("fa", "rtl")
    assert root.findtext(".//{*}span[@lang='en']") == "Hamming net"
    call, note = root.find(".//{*}sup/{*}a"), root.find(".//{*}aside")
    assert call.get("href") == "#" + note.get("id") and "نخستین یادداشت" in note.xpath("string()")
    assert root.find(".//{*}figure/{*}img").get("src").endswith(".jpeg")
    cells = root.findall(".//{*}table")[1].findall(".//{*}td")
    assert [dict(cell.attrib) for cell in cells] == [{"rowspan": "2"}, {"colspan": "2"}, {}, {}]
    assert cells[2].xpath("string()") == markup


def test_epubcheck_finds_no_fault(persian, block, pages, program, tmp_path):
    odd = pages([block("heading", "\x00<x>", level=3), block("heading", "up", level=1)])
    (book := tmp_path / "book.epub").write_bytes(illustrated([*odd, *persian, persian[1]]))
    checker = program("epubcheck")
    # Debian's command is the bare JAR.
    command = ["java", "-jar", checker] if Path(checker).resolve().suffix == ".jar" else [checker]
    done = subprocess.run([*command, "--failonwarnings", book], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_book_without_text_still_has_contents():
    files = zipfile.ZipFile(io.BytesIO(cursive.export([], "epub")))
    assert etree.fromstring(files.read("EPUB/nav.xhtml")).findtext(".//{*}a") == "Untitled"
