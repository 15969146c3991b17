import json
import shutil

import pytest
from typer.testing import CliRunner

from cursive.cli import app

TRUTH = "باران تمام شب بارید و صبح هوا صاف و خنک شد."


def run(folder, *options):
    fixed = ["--method", "classic", "--layout", "line", "--jobs", "1"]
    return CliRunner().invoke(app, ["eval", str(folder), *fixed, *map(str, options)])


@pytest.fixture
def folder(tmp_path, samples):
    (folder := tmp_path / "lines").mkdir()
    shutil.copy(samples / "lines" / "fa" / "01.png", folder / "a.png")
    (folder / "a.gt.txt").write_text(TRUTH, "utf-8")
    return folder


def test_the_rates_and_the_confusions_are_printed(folder):
    (folder / "a.gt.txt").write_text(TRUTH.replace("صاف", "صاد"), "utf-8")
    result = run(folder)
    assert result.exit_code == 0
    assert result.stdout.startswith(f"CER {100 / len(TRUTH):.2f}%  WER {100 / 11:.2f}%\n")
    assert '1  truth "د" read as "ف"' in result.stdout


def test_variant_letters_count_only_in_an_exact_comparison(folder):
    (folder / "a.gt.txt").write_text(TRUTH.replace("ک", "ك"), "utf-16")
    assert json.loads(run(folder, "--json").stdout)["cer"] == 0
    exact = json.loads(run(folder, "--json", "--exact").stdout)
    assert exact["confusions"] == [{"truth": "ك", "output": "ک", "times": 1}]


def test_a_missing_or_broken_image_counts_as_missed_and_the_rest_is_scored(folder):
    (folder / "b.png").write_bytes(b"not an image")
    for name in "bc":
        (folder / f"{name}.gt.txt").write_text(TRUTH, "utf-8")
    result = run(folder, "--json")
    assert result.exit_code == 1
    assert json.loads(result.stdout)["cer"] == pytest.approx(200 / 3, abs=0.01)
    assert "b.png" in result.stderr and "c.gt.txt" in result.stderr


def test_results_are_kept_in_out_and_stale_ones_are_not_scored(folder, tmp_path):
    out = tmp_path / "out"
    assert run(folder, "--out", out, "--format", "json").exit_code == 0
    assert (out / "a.txt").read_text("utf-8").strip() == TRUTH and (out / "a.json").exists()
    (folder / "a.png").write_bytes(b"")
    assert json.loads(run(folder, "--out", out, "--json").stdout)["cer"] == 100


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (shutil.rmtree, "not a folder"),
        (lambda folder: (folder / "a.gt.txt").unlink(), "no transcription"),
        (lambda folder: (folder / "a.gt.txt").write_text(" "), "hold no text"),
    ],
)
def test_a_folder_with_nothing_to_score_gets_one_line(folder, spoil, message):
    spoil(folder)
    result = run(folder)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr and result.stderr.count("\n") == 1
