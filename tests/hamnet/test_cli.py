import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

from hamnet import demos
from hamnet.cli import app


def hamnet(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    folder = tmp_path_factory.mktemp("figures")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hamnet.plots.competition.MAX_FRAMES", 3)
        patch.setattr("hamnet.plots.competition.RESTING_FRAMES", 0)
        patch.setattr("hamnet.demos.dynamics.TRIALS", 3)
        patch.setattr("hamnet.demos.noise.COPIES", 1)
        return hamnet("demo", "--out", folder), folder


def test_out_alone_draws_every_demo(everything):
    result, folder = everything
    assert result.exit_code == 0
    assert sorted(path.stem for path in folder.iterdir()) == sorted(demos.DEMOS)
    for path in folder.iterdir():
        with Image.open(path) as image:
            assert np.asarray(image.convert("L")).std() > 5
            assert getattr(image, "n_frames", 1) == (3 if path.suffix == ".gif" else 1)
    assert "The net reads چـ" in result.stdout


def test_listing_the_demos_loads_no_numeric_library():
    code = (
        "import sys; from hamnet.cli import app; app(['demo'], standalone_mode=False); "
        "sys.exit('numpy' in sys.modules)"
    )
    listing = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8")
    assert [line.split()[0] for line in listing.splitlines()] == list(demos.DEMOS)


def test_without_a_display_a_demo_prints_its_numbers_and_says_how_to_save():
    import matplotlib

    matplotlib.use("agg")
    result = hamnet("demo", "small")
    assert "+3.5 + 4.5 = 8" in result.stdout
    assert "C wins" in result.stdout
    assert "--out" in result.stderr


def test_an_unknown_demo_is_wrong_usage():
    result = hamnet("demo", "chess")
    assert result.exit_code == 2
    assert "che, maxnet" in result.stderr


def test_a_folder_that_cannot_be_made_gets_one_line(tmp_path):
    (tmp_path / "taken").touch()
    result = hamnet("demo", "small", "--out", tmp_path / "taken")
    assert result.exit_code == 1
    assert len(result.stderr.splitlines()) == 1


def test_a_demo_keeps_the_users_picture_and_replaces_its_own(tmp_path):
    (tmp_path / "small.png").write_text("mine")
    assert "small.png.~1~" in hamnet("demo", "small", "--out", tmp_path).stderr
    assert "~" not in hamnet("demo", "small", "--out", tmp_path).stderr.replace(str(tmp_path), "")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["small.png", "small.png.~1~"]
    assert (tmp_path / "small.png.~1~").read_text() == "mine"


@pytest.mark.parametrize("code_page", ["cp1252", "cp1256"])
def test_redirected_output_is_utf_8_under_any_code_page(code_page):
    command = [sys.executable, "-c", "from hamnet.cli import main; main()", "demo"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": code_page})
    assert "adaptive ε" in printed.decode()
