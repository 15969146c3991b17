import numpy as np
import pytest
from PIL import Image
from rapidfuzz.distance import Levenshtein
from typer.testing import CliRunner

from cursive.cli import app
from cursive.pipeline import read_page
from cursive.readers import load_reader
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset

TEXTS = [
    ["این کتاب را دوست دارم", "او به شهر ما آمد"],
    ["مردم در خانه بودند", "آن روز هوا سرد بود"],
    ["دانش از زر بهتر است", "کار ما تمام شد"],
]


@pytest.fixture(scope="session")
def texts(printed):
    """What the reader makes of each page; a letter that it misreads is no fault of a batch."""
    found = [read_page(np.array(page), load_reader()).text for page in printed]
    for text, lines in zip(found, TEXTS, strict=True):
        assert Levenshtein.distance(text, "\n".join(lines)) < 5
    return [text + "\n" for text in found]


@pytest.fixture(scope="session")
def printed(amiri):
    face = Typeface(amiri, 48)
    drawn = []
    for lines in TEXTS:
        page = Image.new("L", (600, 280), 255)
        for row, text in enumerate(lines):
            line = typeset(text, [face], rtl=True)
            ink = Image.fromarray(np.uint8(line.coverage))
            page.paste(0, (560 - ink.width, 100 + 100 * row - line.baseline), ink)
        drawn.append(page)
    return drawn


@pytest.fixture
def pages(printed):
    return [page.copy() for page in printed]


@pytest.fixture
def desk(tmp_path, monkeypatch, pages):
    """The working folder, with scans/ of three pages and the same three in book.tif."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "scans").mkdir()
    for name, page in zip(["p1.png", "P2.PNG", "p10.bmp"], pages, strict=True):
        page.copy().save(tmp_path / "scans" / name, dpi=(300, 300))
    first, *others = (page.copy() for page in pages)
    first.save("book.tif", save_all=True, append_images=others, dpi=(300, 300))
    return tmp_path


@pytest.fixture
def cursive_(desk):
    """Run a command line in this process, with one job unless it says otherwise."""

    def run(command, **options):
        verb, *arguments = command.split()
        return CliRunner().invoke(app, [verb, "-j1", *arguments], catch_exceptions=False, **options)

    return run


@pytest.fixture
def files(desk):
    return lambda folder: {p.name: p.read_bytes() for p in (desk / folder).glob("[!.]*")}
