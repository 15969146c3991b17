import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image

import cursive
from cursive.sources import open_source
from cursive.writers import EXTENSIONS


def test_a_folder_is_read_in_natural_order_to_standard_output(cursive_, texts):
    done = cursive_("read scans")
    assert (done.exit_code, done.stdout, done.stderr) == (0, "".join(texts), "")


def test_the_pages_of_a_file_are_parted_by_form_feeds(cursive_, texts):
    assert cursive_("read book.tif --pages 1,3").stdout == texts[0] + "\f" + texts[2]


def test_standard_input_is_read(cursive_, texts, files):
    assert cursive_("read - --out out", input=Path("book.tif").read_bytes()).exit_code == 0
    assert files("out") == {"stdin.txt": "\f".join(texts).encode()}


def test_the_api_reads_paths_arrays_images_and_folders(desk, pages, texts):
    for source in "scans/p1.png", desk / "scans/p1.png", np.array(pages[0]), pages[0]:
        assert [page.text + "\n" for page in cursive.read(source, lang="fa")] == texts[:1]
    assert [page.text + "\n" for page in cursive.read("scans")] == texts
    (page,) = cursive.read("book.tif", pages=2, trace=True)
    assert (page.source, page.number, page.dpi) == ("book.tif", 2, 300)
    assert page.lines[0].words[0].glyphs[0].decision is not None
    with pytest.raises(cursive.CursiveError, match=r"gone\.png: no such file"):
        cursive.read("gone.png")


def test_the_api_exports_what_the_command_writes(cursive_, files):
    cursive_("read book.tif --format txt,json,tsv --format hocr,alto,pdf --out out")
    found = cursive.read("book.tif")
    formats = {
        "txt": "txt",
        "json": "json",
        "tsv": "tsv",
        "hocr": "hocr",
        "xml": "alto",
        "pdf": "pdf",
    }
    assert files("out") == {
        f"book.{suffix}": cursive.export(found, name, "book.tif")
        for suffix, name in formats.items()
    }


def test_a_blank_page_gives_empty_text(cursive_, files):
    Image.new("L", (300, 200), 255).save("blank.png")
    assert cursive_("read blank.png -f txt,pdf --out out").exit_code == 0
    assert files("out")["blank.txt"] == b""
    assert len(pdfium.PdfDocument("out/blank.pdf")) == 1


def test_bad_files_are_named_and_the_rest_are_read(cursive_, files, texts):
    Path("empty.png").touch()
    Path("nothing").mkdir()
    Path("short.png").write_bytes(Path("scans/p1.png").read_bytes()[:900])
    done = cursive_("read gone.png empty.png nothing short.png scans/p1.png --out out")
    assert done.exit_code == 1
    named = sorted(line.split(":")[0] for line in done.stderr.splitlines())
    assert named == ["empty.png", "gone.png", "nothing", "short.png"]
    assert files("out") == {"p1.txt": texts[0].encode()}


def test_a_bad_page_is_named_and_its_file_is_not_finished(cursive_, pages, files, texts):
    pages[0].save("odd.tif", save_all=True, append_images=[pages[1].resize((900, 900)), pages[2]])
    for _ in range(2):
        done = cursive_("read odd.tif --max-megapixels 0.5 --resume --out out")
        assert done.exit_code == 1
        assert "odd.tif, page 2: 900 × 900 pixels is over" in done.stderr
        assert files("out") == {"odd.txt": (texts[0] + "\f" + texts[2]).encode()}


@pytest.mark.parametrize(
    "options",
    ["--format doc", "--format txt,json", "--overlay", "--resume", "--pages x", "--lang de"],
)
def test_wrong_usage_exits_with_2_and_reads_nothing(cursive_, options):
    done = cursive_(f"read scans {options}")
    assert (done.exit_code, done.stdout) == (2, "")
    assert options.split()[0] in done.stderr


def test_inputs_with_one_stem_keep_their_own_results_from_run_to_run(cursive_, pages, files, texts):
    Path("more").mkdir()
    pages[1].save("more/p1.png")
    pages[2].save("more/P1.tif")
    wanted = dict(zip(["p1.txt", "p1-2.txt", "P1-3.txt"], map(str.encode, texts), strict=True))
    cursive_("read scans/p1.png more/p1.png --out out")
    assert "called P1-3" in cursive_("read more/P1.tif --out out").stderr
    assert files("out") == wanted
    cursive_("read more scans/p1.png --out out")
    assert files("out") == wanted


def test_a_name_in_no_known_encoding_is_read_and_written(cursive_, desk):
    shutil.copy("scans/p1.png", name := os.fsdecode(b"\xd5\xdd\xcd\xe5.png"))
    assert cursive_(f"read {name} -f json --out out").exit_code == 0
    (written,) = (desk / "out").glob("*.json")
    assert written.stem == name[:-4]
    assert json.loads(written.read_bytes())["pages"][0]["lines"]


def test_resuming_reads_only_what_is_new_changed_or_missing(cursive_, pages, texts, desk):
    def written():
        return {path.name: path.stat().st_ino for path in desk.glob("out/*.txt")}

    cursive_("read scans --out out")
    before = written()
    pages[2].save("scans/P2.PNG")
    Path("out/p10.txt").rename("p10.kept")
    assert "1 of 4 files are finished" in cursive_("read scans book.tif --resume --out out").stderr
    assert [name for name, inode in written().items() if before.get(name) == inode] == ["p1.txt"]
    assert Path("out/P2.txt").read_text("utf-8") == texts[2]
    assert "0 of 1" in cursive_("read book.tif --pages 2 --resume --out out").stderr


def test_several_inputs_make_one_document_on_standard_output(cursive_, texts):
    found = json.loads(cursive_("read scans -f json").stdout)["pages"]
    assert [page["text"] + "\n" for page in found] == texts
    assert len(pdfium.PdfDocument(cursive_("read scans book.tif -f pdf").stdout_bytes)) == 6


def test_pdfs_bound_on_standard_output_keep_their_own_pages(cursive_, pages):
    names = [os.fsdecode(name) for name in (b"\xd5.pdf", b"\xdd.pdf")]  # They print alike.
    for name, page in zip(names, pages[1:], strict=True):
        page.save("scan.pdf", resolution=300, quality=95)
        Path("scan.pdf").rename(name)
    with pikepdf.open(io.BytesIO(Path(names[0]).read_bytes())) as pdf:
        jpeg = next(iter(pdf.pages[0].Resources.XObject.values())).read_raw_bytes()
    bound = cursive_(f"read scans/p1.png {' '.join(names)} -f pdf").stdout_bytes
    assert jpeg in bound
    alone = [cursive.read(name)[0].text for name in names]
    assert [page.text for page in cursive.read(bound, pages="2-")] == alone


def test_an_overlay_colours_the_words_and_leaves_the_margin(cursive_, files):
    cursive_("read book.tif scans/p1.png --pages 1 --overlay --out out")
    drawn = {name for name in files("out") if name.endswith(".png")}
    assert drawn == {"book.p0001.overlay.png", "p1.overlay.png"}
    colourful = np.ptp(np.array(Image.open("out/p1.overlay.png")), axis=2) > 0
    for line in cursive.read("scans/p1.png")[0].lines:
        for left, top, right, bottom in (word.box for word in line.words):
            assert colourful[top:bottom, left:right].mean() > 0.3
    assert not colourful[:, :50].any()


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_pdf_keeps_its_pictures_and_bookmarks_and_gains_text(cursive_, pages, rotate):
    stored = [page.rotate(rotate, expand=True) for page in pages]
    stored[0].save(
        content := io.BytesIO(), "PDF", save_all=True, append_images=stored[1:], quality=95
    )
    with pikepdf.open(content) as pdf:
        for page in pdf.pages:
            page.Rotate = rotate
            page.CropBox = [9, 5, *list(page.mediabox)[2:]]
        with pdf.open_outline() as outline:
            outline.root.append(pikepdf.OutlineItem("فصل", 2))
        jpeg = next(iter(pdf.pages[2].Resources.XObject.values())).read_raw_bytes()
        pdf.save("locked.pdf", encryption=pikepdf.Encryption(user="key", owner="key"))
    original = Path("locked.pdf").read_bytes()

    assert cursive_("read locked.pdf --password key --pages 2- -f pdf,json --out .").exit_code == 0

    assert Path("locked.pdf").read_bytes() == original
    assert jpeg in Path("locked-2.pdf").read_bytes()
    result = pdfium.PdfDocument("locked-2.pdf")
    assert [mark.get_dest().get_index() for mark in result.get_toc()] == [1]
    found = json.loads(Path("locked-2.json").read_bytes())["pages"]
    extracted = [page.get_textpage().get_text_range().split() for page in result]
    assert extracted == [page["text"].split() for page in found]
    with open_source("locked.pdf", "key") as before, open_source("locked-2.pdf") as after:
        assert np.array_equal(before.scan(2).grey(), after.scan(1).grey())
    word = found[0]["lines"][0]["words"][0]
    page = result[0]
    text = page.get_textpage()
    left, bottom, right, top = text.get_charbox(1)
    shown = pdfium.PdfPosConv(page, (0, 0, *map(round, page.get_size()), 0))
    x, y = shown.to_bitmap((left + right) / 2, (bottom + top) / 2)
    assert word["box"][0] < x < word["box"][2] and word["box"][1] < y < word["box"][3]


def test_reading_a_searchable_pdf_replaces_its_text(cursive_, texts):
    cursive_("read scans/p1.png -f pdf --out once")
    cursive_("read once -f pdf --out twice")
    text = pdfium.PdfDocument("twice/p1.pdf")[0].get_textpage().get_text_range()
    assert text.split() == texts[0].split()


def test_help_loads_no_numeric_library():
    command = [sys.executable, "-X", "importtime", "-m", "cursive", "read", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert loaded.isdisjoint({"numpy", "numba", "cv2", "PIL", "scipy"})


def test_a_pdf_with_a_name_in_no_known_encoding_is_written_in_every_format(cursive_, pages, files):
    pages[0].save("scan.pdf", resolution=300)
    Path("scan.pdf").rename(name := os.fsdecode(b"\xd5\xdd.pdf"))
    done = cursive_(f"read {name} -f {','.join(EXTENSIONS)} --out {name[:2]}")
    assert (done.exit_code, done.stderr) == (0, "")
    assert len(files(name[:2])) == len(EXTENSIONS)


def test_redirected_output_is_utf_8_under_a_code_page(desk):
    Path("scans/p1.gt.txt").write_text("ݨ", "utf-8")
    command = [sys.executable, "-m", "cursive", "eval", "scans", "--json", "-j1"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "ݨ" in str(json.loads(printed.decode())["confusions"])
