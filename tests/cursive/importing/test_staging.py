"""`train` and `evaluate` on exports and on lines in memory."""

import json
import shutil

import pytest
from typer.testing import CliRunner

import cursive
from cursive.cli import app
from cursive.errors import InputError, UsageError


def crops(sheet):
    return [(sheet.image.crop((*box[0], *box[2])), text) for text, box, _ in sheet.lines]


def assert_whole(result, texts=3):
    assert result.texts == texts and result.cer < 3


@pytest.mark.parametrize("kind", ["alto", "page"])
def test_an_export_is_scored_line_by_line(sheet, tmp_path, kind):
    folder, out = sheet.save(tmp_path / "export", kind), tmp_path / "out"
    done = CliRunner().invoke(app, ["eval", str(folder), "--json", "-j1", "--out", str(out)])
    assert (done.exit_code, done.stderr) == (0, "")
    assert_whole(result := cursive.evaluate(folder / "scan.xml"))
    assert json.loads(done.stdout)["character_errors"] == result.character_errors
    assert (out / "scan-003.txt").exists()


def test_a_page_in_both_of_the_subfolders_of_transkribus_counts_once(sheet, tmp_path):
    sheet.image.save(tmp_path / "scan.png")
    (tmp_path / "mets.xml").write_text("<mets/>")
    for kind, image in ("page", r"C:\scans\scan.png"), ("alto", ""):
        (tmp_path / kind).mkdir()
        (tmp_path / kind / "scan.xml").write_text(sheet.xml(kind, image), "utf-8")
    assert_whole(cursive.evaluate(tmp_path))


def test_an_image_may_be_resized_and_converted_but_not_cropped(sheet, tmp_path, capsys):
    (sheet.save(tmp_path) / "scan.png").unlink()
    sheet.image.resize([side * 3 // 2 for side in sheet.image.size]).save(tmp_path / "scan.tif")
    assert_whole(cursive.evaluate(tmp_path))
    sheet.image.crop((0, 0, 300, 300)).save(tmp_path / "scan.tif")
    assert cursive.evaluate(tmp_path).cer == 100
    assert "another shape than scan.tif" in capsys.readouterr().err


def test_an_image_is_not_sought_outside_the_export(sheet, tmp_path):
    elsewhere = sheet.save(tmp_path / "elsewhere") / "scan.png"
    (folder := tmp_path / "export").mkdir()
    (folder / "a.xml").write_text(sheet.xml("page", elsewhere), "utf-8")
    done = CliRunner().invoke(app, ["eval", str(folder)])
    assert done.exit_code == 1 and done.stdout.startswith("CER 100.00%")
    assert done.stderr.endswith("a.xml: its image is missing. Put scan.png beside it.\n")


def test_a_transcription_outranks_the_xml_beside_it(sheet, tmp_path):
    (sheet.save(tmp_path) / "scan.gt.txt").write_text("x")
    assert cursive.evaluate(tmp_path).characters == 1


def test_pairs_in_memory_are_scored_as_lines(sheet):
    assert_whole(cursive.evaluate(iter(crops(sheet))))


@pytest.mark.parametrize("method", ["learned", "paper", "classic"])
def test_every_method_learns_from_an_export(sheet, tmp_path, method):
    folder, warnings = sheet.save(tmp_path / "export"), []
    out = tmp_path / "book.model"
    done = cursive.train(folder, out=out, method=method, steps=1, warn=warnings.append)
    assert (done.model, warnings) == (out, [])
    assert done.lines == 3 if method == "learned" else done.prototypes > 20
    assert cursive.evaluate(folder, model=out).cer < 60


def test_lines_of_every_kind_are_trained_on_together_and_named_in_warnings(
    sheet, samples, tmp_path
):
    folder = sheet._replace(lines=[*sheet.lines, ("بد", [], [])]).save(tmp_path / "mixed")
    for name in "01.png", "01.gt.txt":
        shutil.copy(samples / "lines" / "fa" / name, folder)
    (image, text), warnings = crops(sheet)[0], []
    lines = [folder, (image, text), (image, " ")]
    assert cursive.train(lines, tmp_path / "a.model", steps=1, warn=warnings.append).lines == 5
    assert warnings == [
        f"Skipped {folder / 'scan.xml'}, line l4: its outline is missing, or holds nothing of "
        "the image.",
        "Skipped line 3: the transcription is empty.",
    ]


def test_training_without_usable_lines_or_a_destination_is_refused(sheet, tmp_path):
    (sheet.save(tmp_path) / "scan.png").write_bytes(b"")
    with pytest.raises(InputError, match="no usable lines"):
        cursive.train(tmp_path, out=tmp_path / "a.model")
    with pytest.raises(UsageError, match="--out"):
        cursive.train(tmp_path)
    assert not (tmp_path / "a.model").exists()
