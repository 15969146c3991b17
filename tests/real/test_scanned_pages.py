import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import cursive
from cursive.evaluation import evaluate

SHARED = Path(__file__).parents[3] / "shared"
pytestmark = pytest.mark.skipif(not SHARED.exists(), reason="needs the shared data")


@cache
def scan(name):
    return cursive.read(SHARED / "data" / "pages" / f"{name}.tif", lang="ar")[0]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("irshad-grey-300dpi", 22),
        ("irshad-bw-600dpi", 22),
        ("imama-colour-300dpi", 23),
        ("imama-bw-600dpi", 23),
        ("asma-300dpi", 14),
        ("mutamad-300dpi", 27),
    ],
)
def test_a_scan_gives_its_lines(name, count):
    assert abs(len(scan(name).lines) - count) <= 1


@pytest.mark.parametrize("pair", [("irshad-grey", "irshad-bw"), ("imama-colour", "imama-bw")])
def test_two_scans_of_a_page_read_alike(pair):
    assert evaluate([(scan(f"{pair[0]}-300dpi").text, scan(f"{pair[1]}-600dpi").text)]).cer < 7


@pytest.mark.parametrize("variant", ["--skew 4 --shade", "--gap -0.05 --columns 2"])
def test_a_composed_page_reads_as_well_as_its_lines(tmp_path, variant):
    lines = sorted((SHARED / "data" / "lines" / "ar-muntazam" / "train").glob("*.png"))[:20]
    for line in lines:
        shutil.copy(line, tmp_path)
        shutil.copy(line.with_suffix(".gt.txt"), tmp_path)
    composer, out = SHARED / "tools" / "compose_pages.py", tmp_path / "pages"
    subprocess.run([sys.executable, composer, tmp_path, out, *variant.split()], check=True)
    truth = (out / "page-1.gt.txt").read_text("utf-8")
    singly = "\n".join(cursive.read(line, lang="ar", layout="line")[0].text for line in lines)
    (page,) = cursive.read(out / "page-1.png", lang="ar")
    assert evaluate([(truth, page.text)]).cer < evaluate([(truth, singly)]).cer + 1.5
