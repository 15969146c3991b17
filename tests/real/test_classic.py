import subprocess
import sys
from pathlib import Path

import pytest

from cursive.classic.segment import split_lines
from cursive.evaluation import evaluate
from cursive.readers import load_reader
from cursive.sources import list_images, load_image

SHARED = Path(__file__).parents[3] / "shared"
LINES = SHARED / "data" / "lines"
pytestmark = pytest.mark.skipif(not SHARED.exists(), reason="needs the shared data")


def test_clean_modern_type_is_read_from_fonts_alone():
    paths = list_images(LINES / "ar-buldan" / "test")[:20]
    lines = load_reader("ar", "classic").read_lines(list(map(load_image, paths)))
    truths = [path.with_suffix(".gt.txt").read_text("utf-8") for path in paths]
    assert evaluate(zip(truths, (line.text for line in lines), strict=True)).cer < 10


@pytest.mark.parametrize(("name", "count"), [("asma-300dpi", 14), ("mutamad-300dpi", 27)])
def test_blank_rows_give_the_lines_of_a_scan(name, count):
    assert len(split_lines(load_image(SHARED / "data" / "pages" / f"{name}.tif"))) == count


def test_folded_rates_agree_with_the_common_scorer(tmp_path):
    folder = LINES / "fa-gulistan" / "test"
    paths = sorted(folder.glob("*.gt.txt"))
    truths = [path.read_text("utf-8") for path in paths]
    outputs = [text[3:].replace("ی", "ي").replace("،", " , ").replace("ب", "بِ ") for text in truths]
    for path, output in zip(paths, outputs, strict=True):
        (tmp_path / path.name.replace(".gt", "")).write_text(output, "utf-8")
    command = [sys.executable, SHARED / "tools" / "score.py", folder, tmp_path]
    result = evaluate(zip(truths, outputs, strict=True))
    assert result.cer > 1
    expected = f"CER {result.cer:.2f}%  WER {result.wer:.2f}%\n"
    assert subprocess.check_output(command, text=True) == expected
