from itertools import islice
from random import Random

import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

import cursive
from cursive.cli import app
from cursive.learned import model as models
from cursive.readers import load_reader
from cursive.rendering.scan import scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from cursive.training import adapt, checkpoint
from cursive.training.fonts import font_examples, printer_for
from cursive.training.transcribed import language_of, load_lines

WORDS = ["کتاب", "خانه", "درخت", "باران", "شب", "روز", "†", "دوست", "گل", "†"]


def picture(text, font):
    ink = typeset(text, [Typeface.with_height(font, 30)], rtl=True).coverage / np.float32(255)
    return scan(np.pad(ink, 8), np.random.default_rng(0))


def write_lines(folder, font, count, encode=str.encode):
    folder.mkdir()
    random = Random(0)
    for number in range(count):
        text = " ".join(random.sample(WORDS, 5))
        Image.fromarray(picture(text, font)).save(folder / f"{number}.png")
        (folder / f"{number}.gt.txt").write_bytes(encode(text))
    return folder


def train(*arguments):
    return CliRunner().invoke(app, ["train", *map(str, arguments)])


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    path = tmp_path_factory.mktemp("base") / "base.model"
    models.save(load_reader("fa").model, path)
    return path


def test_the_language_is_told_from_the_transcriptions(tmp_path):
    (tmp_path / "1.gt.txt").write_text("يعمل أخي في المكتبة القديمة", "utf-8")
    assert language_of([tmp_path]) == "ar"


def test_vowels_are_taught_only_where_the_transcription_has_them(tmp_path, dejavu, base):
    model = load_reader(model=base).model
    for name, text in ("1", "گُل"), ("2", "گل"):
        Image.fromarray(picture("گُل", dejavu)).save(tmp_path / f"{name}.png")
        (tmp_path / f"{name}.gt.txt").write_text(text, "utf-8")
    marks = [line.example(model).marks for line in load_lines([tmp_path], model, print)]
    assert marks == [("", "ُ"), (None, None)]


def test_training_learns_a_new_character_and_lists_bad_lines(tmp_path, dejavu, base):
    lines = write_lines(tmp_path / "lines", dejavu, 24)
    (lines / "1.gt.txt").write_text("هیچ ربطی به تصویر ندارد این", "utf-8")
    (lines / "2.gt.txt").unlink()
    (lines / "3.png").write_bytes(b"")
    result = train(lines, "--model", base, "--out", tmp_path / "book.model", "--steps", 120)
    assert result.exit_code == 0, result.output
    skipped = [line for line in result.stderr.splitlines() if line.startswith("Skipped")]
    assert sorted(line.split(": ")[0][-5:] for line in skipped) == ["1.png", "2.png", "3.png"]
    assert "New characters: †" in result.stderr
    assert "lines set aside" in result.stderr
    text = "دوست † شب خانه ۱۲۵ گل"
    assert (
        load_reader(model=tmp_path / "book.model").read_lines([picture(text, dejavu)])[0].text
        == text
    )


def test_a_seed_fixes_the_model_however_the_text_was_saved(tmp_path, dejavu, base):
    clean = write_lines(tmp_path / "clean", dejavu, 4)
    windows = write_lines(
        tmp_path / "windows", dejavu, 4, lambda text: f"\u200f{text}\r\n".encode("cp1256")
    )
    for name, lines, seed in ("a", clean, 1), ("b", windows, 1), ("c", clean, 2):
        train(lines, "--model", base, "--out", tmp_path / name, "--steps", 2, "--seed", seed)
    a, b, c = ((tmp_path / name).read_bytes() for name in "abc")
    assert a == b != c


def test_an_interrupted_run_leaves_the_old_model(tmp_path, dejavu, base, monkeypatch):
    out = tmp_path / "book.model"
    out.write_bytes(base.read_bytes())

    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(np.lib.format, "write_array", interrupt)
    lines = write_lines(tmp_path / "lines", dejavu, 2)
    assert train(lines, "--model", base, "--out", out, "--steps", 1).exit_code == 130
    assert out.read_bytes() == base.read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["book.model", "lines"]


def test_the_number_of_cores_does_not_change_the_model(tmp_path, dejavu, base):
    lines = write_lines(tmp_path / "lines", dejavu, 4)
    for jobs in "13":
        train(lines, "--model", base, "--out", tmp_path / jobs, "--steps", 3, "--jobs", jobs)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "3").read_bytes()


def test_lines_far_from_print_are_taught_as_a_hand(tmp_path, dejavu, base):
    lines, out = write_lines(tmp_path / "lines", dejavu, 6), tmp_path / "hand.model"
    usual = load_reader(model=base).model.language.weight
    assert "far from print" not in train(lines, "--model", base, "--out", out, "--steps", 1).stderr
    assert load_reader(model=out).model.language.weight == usual
    for path in lines.glob("*.png"):
        Image.open(path).transpose(Image.Transpose.FLIP_TOP_BOTTOM).save(path)
    assert "far from print" in train(lines, "--model", base, "--out", out, "--steps", 2).stderr
    assert load_reader(model=out).model.language.weight > usual


@pytest.fixture
def interrupted(tmp_path, dejavu, base, monkeypatch):
    """The arguments of a training that was stopped after step 4 of 6."""
    monkeypatch.setattr(checkpoint, "EVERY", 0)
    lines, out, said = write_lines(tmp_path / "lines", dejavu, 4), tmp_path / "book.model", []

    def stop(done, total):
        if done == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cursive.train(lines, out, model=base, steps=6, progress=stop, warn=said.append)
    assert "--resume" in said[-1] and not out.exists()
    return lines, "--model", base, "--out", out, "--steps", 6


def test_resuming_goes_on_from_the_saved_weights(interrupted, tmp_path, base):
    saved = cursive.modelfile.load(tmp_path / "book.model.checkpoint").arrays["layer5"]
    result = train(*interrupted, "--resume")
    assert "Resuming after step 4 of 6" in result.stderr and "step 3 of" not in result.stderr
    first, last = (load_reader(model=m).model.layers[5].weights for m in (base, interrupted[4]))
    assert np.abs(last - saved).mean() < np.abs(last - first).mean() / 2
    assert not (tmp_path / "book.model.checkpoint").exists()


def test_a_checkpoint_of_other_lines_is_refused_and_kept(interrupted, tmp_path):
    (tmp_path / "lines" / "0.png").unlink()
    result = train(*interrupted, "--resume")
    assert result.exit_code == 2 and "book.model.checkpoint: this was begun with" in result.stderr
    assert (tmp_path / "book.model.checkpoint").exists()


def test_starting_anew_says_that_there_was_a_checkpoint(interrupted):
    result = train(*interrupted)
    assert "give --resume" in result.stderr and "step 1 of 6" in result.stderr


def test_a_file_of_the_checkpoints_name_is_not_destroyed(tmp_path, dejavu, base):
    lines, mine = write_lines(tmp_path / "lines", dejavu, 2), tmp_path / "m.model.checkpoint"
    mine.write_text("mine")
    arguments = lines, "--model", base, "--out", tmp_path / "m.model", "--steps", 1
    assert "m.model.checkpoint: not a model file" in train(*arguments, "--resume").stderr
    assert train(*arguments).exit_code == 0
    assert mine.read_text() == "mine"


def test_a_font_alone_trains_and_is_measured(amiri, base):
    model = load_reader(model=base).model
    outcome = adapt.adapt(model, fonts=[amiri], steps=2)
    assert outcome.after.texts == adapt.PROOF_LINES
    assert not np.array_equal(outcome.model.layers[0].weights, model.layers[0].weights)


def test_drawn_lines_follow_their_seed(amiri, base):
    model = load_reader(model=base).model
    printer = printer_for([amiri], model)
    a, b, c = (list(islice(font_examples(printer, model, seed), 5)) for seed in (1, 1, 2))
    assert all(np.array_equal(x.ink, y.ink) for x, y in zip(a, b, strict=True))
    assert [x.labels for x in a] != [x.labels for x in c]


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("--out m.model", 2, "nothing to learn from"),
        ("nowhere --out m.model", 1, "nowhere: not a folder"),
        (". --out m.model", 1, "no usable lines"),
        (". --out notes.txt", 2, "notes.txt: exists and is not a model"),
        (". --out notes.txt/m.model", 1, "cannot be written"),
        ("--font notes.txt --out m.model", 1, "notes.txt: not a TrueType"),
        ("--font notes.txt --out notes.txt", 2, "one of the inputs"),
    ],
)
def test_a_wrong_request_gets_one_line(tmp_path, monkeypatch, arguments, code, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    result = train(*arguments.split())
    assert (result.exit_code, result.stderr.count("\n")) == (code, 1)
    assert message in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
