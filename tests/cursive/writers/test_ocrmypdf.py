"""The plug-in inside the real OCRmyPDF. It is here for the fixtures that extract a PDF's text."""

import os
import shutil
import subprocess
import sys

import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image

import cursive
from cursive.evaluation import evaluate
from cursive.readers import bundled_model

ocrmypdf = pytest.importorskip("ocrmypdf")
HALF_SPACE = "\u200c"


@pytest.fixture(scope="module")
def ocr(samples, tmp_path_factory):
    """Read a PDF of these samples, or images, giving the new PDF and the sidecar's text."""

    def run(*pages, **options):
        folder = tmp_path_factory.mktemp("ocrmypdf")
        first, *rest = (sample(samples, page) if isinstance(page, str) else page for page in pages)
        first.save(folder / "in.pdf", save_all=True, append_images=rest, resolution=300)
        fixed = {"jobs": 1, "optimize": 0, "progress_bar": False, "sidecar": folder / "out.txt"}
        paths = folder / "in.pdf", folder / "out.pdf"
        assert ocrmypdf.ocr(*paths, plugins=["cursive.ocrmypdf"], **fixed, **options) == 0
        return paths[1].read_bytes(), (folder / "out.txt").read_text("utf-8")

    return run


def sample(samples, name):
    return Image.open(samples / "pages" / f"{name}.png").convert("L")


def error(samples, name, text):
    return evaluate([((samples / "pages" / f"{name}.gt.txt").read_text("utf-8"), text)]).cer


def lines_of(text):
    return [line for line in text.splitlines() if line]


@pytest.fixture(scope="module")
def bilingual(ocr):
    blank = Image.new("L", (600, 400), 255)
    return ocr("persian", blank, "english", language=["fas", "eng"], pdfa_backend="internal")


def test_each_page_is_read_in_its_own_language(bilingual, samples):
    persian, blank, english = bilingual[1].split("\f")
    assert error(samples, "persian", persian) < 2 and error(samples, "english", english) < 2
    assert not blank.strip()


def test_a_page_is_not_read_in_a_language_that_was_not_asked_for(ocr):
    _, text = ocr("arabic", language=["eng", "fas"], output_type="pdf")
    assert "ی" in text and "ي" not in text


def test_the_text_extracts_as_it_was_read(bilingual, extract):
    assert extract(bilingual[0]) == lines_of(bilingual[1])


def test_ghostscript_spoils_no_character(ocr, poppler):
    if not shutil.which("gs"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("No gs on PATH.")
    content, text = ocr("persian", language=["fas"], output_type="pdfa", pdfa_backend="ghostscript")
    extracted = poppler(content).translate(dict.fromkeys([0x200E, 0x200F, 0x202A, 0x202B, 0x202C]))
    assert HALF_SPACE in text and extracted.split() == text.split()


def test_a_page_is_turned_and_deskewed_and_its_words_lie_on_their_ink(ocr, samples):
    turned = sample(samples, "english").rotate(93, Image.BICUBIC, expand=True, fillcolor=255)
    content, text = ocr(turned, rotate_pages=True, deskew=True, output_type="pdf")
    assert error(samples, "english", text) < 3
    page = pdfium.PdfDocument(content)[0]
    (shown,) = cursive.read(page.render(300 / 72).to_pil(), lang="en")
    assert abs(shown.angle) < 0.5
    word = shown.lines[1].words[2]
    left, top, right, bottom = (side * 72 / 300 for side in word.box)
    height = page.get_height()
    found = page.get_textpage().get_text_bounded(left + 1, height - bottom, right - 1, height - top)
    assert found.strip() == word.text


def test_the_command_takes_a_model_and_needs_no_tesseract(samples, tmp_path):
    sample(samples, "arabic").save(tmp_path / "in.pdf", resolution=300)
    model = ["--cursive-model", bundled_model("ar", "learned"), "--sidecar", "out.txt"]
    command = [sys.executable, "-m", "ocrmypdf", "--plugin", "cursive.ocrmypdf", *model]
    arguments = ["--tesseract-timeout", "9", "--no-use-threads", "in.pdf", "out.pdf"]
    subprocess.run(command + arguments, cwd=tmp_path, env=os.environ | {"PATH": ""}, check=True)
    assert error(samples, "arabic", (tmp_path / "out.txt").read_text("utf-8")) < 3
    with pikepdf.open(tmp_path / "out.pdf") as pdf:
        assert pdf.open_metadata().pdfa_status == "2B" and "cursive" in str(pdf.docinfo.Creator)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"language": ["deu"]}, "does not read deu"), ({"cursive_model": "no.model"}, "no.model")],
)
def test_a_wrong_language_or_model_is_refused_at_once(ocr, options, message):
    with pytest.raises(ocrmypdf.BadArgsError, match=message):
        ocr("english", **options)
