import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

from cursive import modelfile
from cursive.chars.bitmaps import scale
from cursive.chars.composing import compose_word
from cursive.chars.ideals import ALPHABETS, ideal_letters
from cursive.chars.methods import METHODS
from cursive.cli import app

LETTERS = ideal_letters("LOT")
IMAGES = np.array([np.pad(scale(picture, 28), 2) for picture in LETTERS.pictures])


def chars(command):
    return CliRunner().invoke(app, ["chars", *command.split()], catch_exceptions=False)


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    """A folder of labels, the same as an .npz, a blank image and a Hausdorff model."""
    monkeypatch.chdir(tmp_path)
    for label, image in zip(LETTERS.labels, IMAGES, strict=True):
        Path("data", label).mkdir(parents=True)
        Image.fromarray(~image).save(f"data/{label}/1.png")
    np.savez("data.npz", images=IMAGES, labels=LETTERS.labels)
    Image.new("L", (9, 9), 255).save("blank.png")
    assert chars("train data --method hausdorff --out model").exit_code == 0


def test_the_default_method_is_trained_on_an_npz_and_measured_on_a_folder():
    assert chars("train data.npz --set steps=15 --out new").exit_code == 0
    report = json.loads(chars("eval new data --json").stdout)
    assert (report["method"], report["accuracy"], report["total"]) == ("layers", 1, 3)
    assert "100.00% (3 of 3)" in chars("eval new data.npz").stdout


def test_reading_goes_on_after_a_bad_image_and_exits_with_1():
    result = chars("read model blank.png data/T/1.png missing.png data/O")
    assert result.stdout == "data/T/1.png\tT\ndata/O/1.png\tO\n"
    assert [line.split(":")[0] for line in result.stderr.splitlines()] == [
        "blank.png",
        "missing.png",
    ]
    assert result.exit_code == 1


def test_ideal_letters_come_from_pbm_files_and_are_ranked():
    Path("ideals").mkdir()
    for label, image in zip(LETTERS.labels, IMAGES, strict=True):
        Image.fromarray(~image).save(f"ideals/{label}.pbm")
    chars("train ideals --method fuzzy --set size=100 --out new")
    rows = [row.split("\t") for row in chars("read new data/L/1.png --top 2").stdout.splitlines()]
    assert rows[0] == ["data/L/1.png", "L", "0"]
    assert float(rows[1][2]) > 0


def test_a_word_is_read_with_letters_from_a_font(dejavu):
    Image.fromarray(~compose_word(LETTERS.pictures, "touching")).save("word.png")
    Path("font.ttf").symlink_to(dejavu)
    chars("train --letters latin --font font.ttf --method hausdorff --out new")
    assert chars("read new word.png --word").stdout == "word.png\tLOT\n"


def test_a_tie_is_reported():
    np.savez("twins.npz", images=IMAGES[[0, 0]], labels=["K", "M"])
    chars("train twins.npz --method puzzle --out new")
    assert "a tie between K, M" in chars("read new data/L/1.png").stderr


def test_a_blank_training_image_is_named_and_left_out():
    Path("blank.png").rename("data/L/2.png")
    result = chars("train data --method gsc --out new")
    assert result.exit_code == 0
    assert result.stderr.startswith("data/L/2.png: the image is blank and is left out.\n")


def test_compare_gives_accuracy_and_speed_for_each_method():
    command = "compare data data.npz --method gsc-weighted --method puzzle"
    rows = [row.split() for row in chars(command).stdout.splitlines()[1:]]
    assert [row[:2] for row in rows] == [["gsc-weighted", "100.00%"], ["puzzle", "100.00%"]]
    assert all(row["milliseconds"] > 0 for row in json.loads(chars(f"{command} --json").stdout))


def test_help_names_every_method_and_alphabet():
    words = set(chars("train --help").stdout.replace(",", " ").replace(".", " ").split())
    assert {*METHODS, *ALPHABETS} <= words
    assert [row.split()[0] for row in chars("methods").stdout.splitlines()] == list(METHODS)


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"images": IMAGES}, "no array called labels"),
        ({"images": IMAGES[0], "labels": [1]}, "(n, height, width)"),
        ({"images": IMAGES, "labels": [1, 2]}, "one label for each"),
        ({"images": IMAGES[:0], "labels": []}, "one image or more"),
        ({"images": IMAGES * 0, "labels": [1, 2, 3]}, "every image is blank"),
        ({"images": IMAGES * np.nan, "labels": [1, 2, 3]}, "NaN"),
        ({"images": IMAGES, "labels": ["a", "", "c"]}, "empty"),
        ({"images": IMAGES, "labels": [None] * 3}, "cannot be read"),
    ],
)
def test_wrong_arrays_get_one_line(arrays, message):
    np.savez("bad.npz", **arrays)
    result = chars("train bad.npz --out new")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith("bad.npz") and message in result.stderr


@pytest.mark.parametrize(
    ("command", "code", "message"),
    [
        ("train data --out new", 1, "data/empty: this label has no images"),
        ("train data/empty --out new", 1, "holds no images"),
        ("train nowhere --out new", 1, "no such file"),
        ("train blank.png --out new", 1, "cannot be read as an .npz"),
        ("train --font blank.png --out new", 1, "not a usable font"),
        ("train --out new", 2, "either DATA"),
        ("train data.npz --out data.npz", 2, "one of the inputs"),
        ("train data.npz --out data", 2, "is a folder"),
        ("train data.npz --method svm --out new", 2, "Choose from layers"),
        ("train data.npz --set steps=many --out new", 2, "steps cannot be"),
        ("train data.npz --set sigma=1 --out new", 2, "It has steps"),
        ("eval data.npz data.npz", 1, "not a model file"),
        ("eval other data.npz", 1, "not one for single characters"),
        ("read model data/empty", 1, "data/empty: the folder holds no images"),
        ("read model blank.png --word --top 2", 2, "--top"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(command, code, message):
    Path("data/empty").mkdir()
    modelfile.save(modelfile.ModelFile("learned", {}, {}), Path("other"))
    result = chars(command)
    assert (result.exit_code, result.stderr.count("\n")) == (code, 1)
    assert message in result.stderr
    assert not Path("new").exists()
