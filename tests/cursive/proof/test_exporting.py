import io
import json
import re
import zipfile
from dataclasses import replace

import pypdfium2
import pytest

import cursive
from cursive import writers
from cursive.batch.job import Job
from cursive.errors import OutputError
from cursive.proof.book import Book
from cursive.proof.exporting import export, export_path


def exported(book, format):
    export(book, format, lambda *progress: None)
    return export_path(book, format).read_bytes()


def text_in(content):
    if content.startswith(b"%PDF"):
        return pypdfium2.PdfDocument(content)[0].get_textpage().get_text_range()
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        return "".join(archive.read(name).decode(errors="replace") for name in archive.namelist())
    return content.decode()


@pytest.mark.parametrize("format", writers.EXTENSIONS)
def test_every_format_holds_the_corrections(book, change, format):
    change(book, 0, 1, text="Once thirteen cats sat")
    change(book, 0, 0, deleted=True)
    text = text_in(exported(book, format))
    assert "thirteen" in text and "short" not in text


def test_a_corrected_word_lies_where_it_is_printed(book, change):
    box = book.page(0).lines[1].words[1].box
    change(book, 0, 1, text="Once the cat sat")
    word = json.loads(exported(book, "json"))["pages"][0]["lines"][1]["words"][1]
    assert (word["text"], word["box"], word["confidence"]) == ("the", list(box), 1)
    found = pypdfium2.PdfDocument(exported(book, "pdf"))[0].get_textpage()
    left = found.get_charbox(found.search("the").get_next()[0])[0]
    assert left * 200 / 72 == pytest.approx(box.left, abs=4)


def test_a_book_without_edits_is_exported_as_it_is_read(samples, tmp_path):
    def with_direction(block):
        return replace(block, lines=tuple(replace(x, lang="en", rtl=False) for x in block.lines))

    path = samples / "pages" / "english.png"
    with Book([path], tmp_path, Job("en")) as book:
        (page,) = cursive.read(path, "en")
        pages = [page.with_blocks(map(with_direction, page.blocks))]
        for format in "txt", "json":
            assert exported(book, format) == cursive.export(pages, format)


@pytest.mark.parametrize("names", [["two-pages.pdf"], ["persian.png", "two-pages.pdf"]])
def test_a_pdf_keeps_its_pages_and_gains_the_corrections(samples, tmp_path, change, names):
    with Book([samples / "pages" / name for name in names], tmp_path, Job("fa")) as book:
        change(book, len(names), 0, text="Corrected")
        pdf = pypdfium2.PdfDocument(exported(book, "pdf"))
    found = ["Corrected" in page.get_textpage().get_text_range() for page in pdf]
    assert found == [False] * len(names) + [True]


def test_a_damaged_page_is_named_and_the_rest_are_written(book, script):
    path = script.folder / "2.png"
    path.write_bytes(path.read_bytes()[:200])
    result = export(book, "txt", lambda *progress: None)
    assert result.pages == 2 and re.search(r"2\.png.*damaged", result.warnings[0])


def test_an_export_that_the_user_changed_is_kept(book, change):
    exported(book, "txt")
    (path := export_path(book, "txt")).write_text("mine")
    exported(book, "txt")
    assert path.with_name("story.txt.~1~").read_text() == "mine"


def test_an_input_is_never_written_over(samples, tmp_path):
    (tmp_path / "export").mkdir()
    (path := tmp_path / "export" / "b.pdf").write_bytes(
        (samples / "pages/two-pages.pdf").read_bytes()
    )
    with Book([path], tmp_path, Job()) as book, pytest.raises(OutputError, match="inputs"):
        exported(book, "pdf")
