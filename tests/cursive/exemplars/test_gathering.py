import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from cursive.classic.reader import ClassicReader
from cursive.classic.training import average_shapes
from cursive.errors import InputError
from cursive.evaluation import evaluate
from cursive.exemplars.gathering import scanned_lines
from cursive.exemplars.pasted import form_named
from cursive.imaging import crop, ink_box
from cursive.paper.reader import PaperReader
from cursive.paper.training import average_letters
from cursive.readers import load_reader
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from cursive.script.alphabet import ALPHABETS, JOINER, KASHIDA
from cursive.script.forms import letter_forms

TAUGHT = [
    "باران تمام شب بر بام ما بارید",
    "مادر با سبد نان از بازار آمد",
    "سال تازه را با سلام شادمان کن",
    "ما را به تماشای باد و باران برد",
]
UNSEEN = "مادر ما تمام سال نان را از بازار برد"
METHODS = {
    "paper": lambda lines: PaperReader(average_letters([], lines, "fa")),
    "classic": lambda lines: ClassicReader(average_shapes([], lines, "fa")),
}


@pytest.fixture(scope="module")
def face(dejavu):
    return Typeface.with_height(dejavu, 34)


def draw(text, face):
    return 255 - np.pad(typeset(text, [face], True).coverage, 8)


def error_of(reader, face):
    return evaluate([(UNSEEN, reader.read_lines([draw(UNSEEN, face)])[0].text)]).cer


def write_lines(folder, face):
    for i, text in enumerate(TAUGHT):
        Image.fromarray(draw(text, face)).save(folder / f"{i}.png")
        (folder / f"{i}.gt.txt").write_text(text, "utf-8")
    return folder


def write_letters(folder, face, tight):
    for form in {form for text in TAUGHT for _, form in letter_forms(text)}:
        drawing = typeset(str(form).replace(KASHIDA, JOINER), [face], True)
        image = np.pad(drawing.coverage, 60)[drawing.baseline :][:90]
        (folder / str(form)).mkdir()
        image = crop(image, ink_box(image > 127)) if tight else image
        Image.fromarray(255 - image).save(folder / str(form) / "1.png")
    return folder


@pytest.mark.parametrize("method", METHODS)
def test_transcribed_lines_teach_their_type(tmp_path, face, method):
    lines = scanned_lines([write_lines(tmp_path, face)], "fa", pytest.fail)
    assert error_of(METHODS[method](lines), face) <= 17  # 6 of its 36 characters


@pytest.mark.parametrize("tight", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_a_folder_for_each_letter_teaches_its_type(tmp_path, face, method, tight):
    lines = scanned_lines([write_letters(tmp_path, face, tight)], "fa", pytest.fail)
    assert error_of(METHODS[method](lines), face) <= 15


def test_unusable_lines_are_named_and_left_out(tmp_path, face):
    write_lines(tmp_path, face)
    (tmp_path / "0.gt.txt").write_text("هیچ حرفش جور نیست", "utf-8")
    (tmp_path / "1.gt.txt").unlink()
    (tmp_path / "2.png").write_bytes(b"no image")
    skipped = []
    assert len(list(scanned_lines([tmp_path], "fa", skipped.append))) == 1
    assert [Path(why.split(": ")[0]).name for why in skipped] == ["0.png", "1.gt.txt", "2.png"]


@pytest.mark.parametrize("name", ["بـ", "ب-initial", "ب_initial", "\ufe91", "U+0628-initial"])
def test_a_form_can_be_named_in_several_ways(name):
    assert form_named(Path(name), ALPHABETS["fa"]) == ("ب", False, True)


def test_a_folder_that_teaches_nothing_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match="nothing in it"):
        list(scanned_lines([tmp_path], "fa", pytest.fail))
    (tmp_path / "train").mkdir()
    with pytest.raises(InputError, match="train: not the name of a letter"):
        list(scanned_lines([tmp_path], "fa", pytest.fail))


def test_the_command_writes_a_model_and_names_the_letters_it_lacks(tmp_path, face):
    out = tmp_path / "mine.model"
    command = ["train", write_letters(tmp_path, face, False), "--method", "paper", "--out", out]
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "cursive", *command],
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0 and "will not be read: پ ث ج" in done.stderr
    assert error_of(load_reader(method="paper", model=out), face) <= 15
