"""No run destroys a file that is the user's, or the result of another input."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from cursive.batch.report import Report

links = pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege")

# As release 0.1.0 wrote it for `cursive read a b --lang ar -f txt,pdf --out a`.
FORMAT_1 = """
{"stem": "p", "source": "p.pbm", "stamp": "53e8fd8994132620", "files": ["p.pdf", "p.txt"]}
{"stem": "p-2", "source": "../b/p.pbm", "stamp": "53e8fd8994132620", "files": ["p-2.pdf", "p-2.txt"]}"""  # noqa: E501


@pytest.fixture
def text_of(files):
    return lambda folder: {name: content.decode() for name, content in files(folder).items()}


@pytest.fixture
def other(desk, pages):
    Path("other").mkdir()
    pages[1].save("other/p1.png")


def test_the_users_files_are_moved_aside_and_our_own_are_replaced(cursive_, files, texts):
    names = ["book.txt", "book.pdf", "book.p0002.overlay.png"]
    for name in names:
        Path(name).write_text(f"my {name}")
    done = cursive_("read book.tif -f pdf,txt --overlay --pages 2 --out .")
    assert done.exit_code == 0
    assert sorted(line.split()[-1] for line in done.stderr.splitlines()) == sorted(
        f"{name}.~1~." for name in names
    )
    assert cursive_("read book.tif -f pdf,txt --overlay --pages 2-3 --out .").stderr == ""
    assert Path("book.txt").read_text("utf-8") == "\f".join(texts[1:])
    assert {p.name: p.read_text() for p in Path().glob("*~")} == {
        f"{name}.~1~": f"my {name}" for name in names
    }


def test_a_correction_is_left_by_resuming_and_kept_by_reading_again(cursive_, text_of, texts):
    cursive_("read scans/p1.png --out out")
    Path("out/p1.txt").write_text("corrected")
    cursive_("read scans/p1.png --out out --resume")
    assert text_of("out") == {"p1.txt": "corrected"}
    assert "has changed since" in cursive_("read scans/p1.png --out out").stderr
    assert text_of("out") == {"p1.txt": texts[0], "p1.txt.~1~": "corrected"}


def test_a_page_that_is_scanned_again_replaces_its_result(cursive_, pages, text_of, texts):
    cursive_("read scans/p1.png --out out")
    pages[1].save("scans/p1.png")
    assert cursive_("read scans/p1.png --out out").stderr == ""
    assert text_of("out") == {"p1.txt": texts[1]}


@pytest.mark.parametrize("folder", ["other", "scans"])
def test_the_result_of_an_input_that_has_moved_is_kept(cursive_, other, text_of, texts, folder):
    cursive_("read scans/p1.png --out out")
    Path("scans").rename("done")
    Path("other").rename(folder)
    assert "another input" in cursive_(f"read {folder} --out out --resume").stderr
    assert text_of("out") == {"p1.txt": texts[1], "p1.txt.~1~": texts[0]}


def test_inputs_keep_their_results_when_their_folders_swap_names(cursive_, other, text_of, texts):
    cursive_("read scans/p1.png other --out out")
    for old, new in ("scans", "spare"), ("other", "scans"), ("spare", "other"):
        Path(old).rename(new)
    assert "2 of 2 files" in cursive_("read scans other/p1.png --out out --resume").stderr
    cursive_("read scans other/p1.png --out out")
    assert text_of("out") == {"p1.txt": texts[0], "p1-2.txt": texts[1]}


def test_a_renamed_folder_is_still_finished_and_still_owns_its_names(cursive_, other, text_of):
    cursive_("read scans/p1.png --out out")
    Path("scans").rename("done")
    assert "1 of 1 files" in cursive_("read done/p1.png --out out --resume").stderr
    cursive_("read other --out out")
    assert set(text_of("out")) == {"p1.txt", "p1-2.txt"}


def test_a_moved_output_folder_knows_its_own_results(cursive_, files):
    cursive_("read book.tif --pages 1 --out out")
    shutil.copytree("out", "copy", copy_function=shutil.copyfile)
    assert cursive_("read book.tif --pages 2 --out copy").stderr == ""


def test_two_runs_at_once_take_a_name_each(cursive_, other, monkeypatch, text_of, texts):
    def another_run(report):
        monkeypatch.setattr(Report, "advance", lambda _: None)
        cursive_("read other --out out")

    monkeypatch.setattr(Report, "advance", another_run)
    assert "called p1-2" in cursive_("read scans/p1.png --out out").stderr
    assert text_of("out") == {"p1.txt": texts[1], "p1-2.txt": texts[0]}


@pytest.mark.parametrize("command", ["read -f pdf --resume", "read -f pdf", "cut"])
@pytest.mark.parametrize("by_name", [False, True])
def test_results_are_not_read_as_inputs(cursive_, other, files, command, by_name):
    cursive_("read scans/p10.bmp -f pdf --out mine")
    shutil.copy("mine/p10.pdf", "other")
    seen = []
    for _ in range(3):
        named = [f"other/{name}" for name in files("other") if not name.endswith(".txt")]
        done = cursive_(f"{command} {' '.join(named) if by_name else 'other'} --out other")
        seen.append(files("other"))
    assert done.exit_code == 0 and "left out as our own output" in done.stderr
    assert len(seen[0]) == (10 if command == "cut" else 4)
    assert seen[0] == seen[1] == seen[2]


def test_a_result_is_read_where_it_is_meant(cursive_, files, texts):
    cursive_("read scans/p1.png -f pdf --out out")
    assert cursive_("read out --out out").exit_code == 0
    assert files("out")["p1-2.txt"].decode() == texts[0]


def test_a_users_file_under_a_results_name_is_an_input(cursive_, other, pages, files):
    cursive_("read other -f pdf --out other")
    pages[2].save("other/p1.pdf")
    mine = files("other")["p1.pdf"]
    assert "0 of 2 files" in cursive_("read other -f pdf --out other --resume").stderr
    assert files("other")["p1.pdf"] == mine


def test_eval_scores_the_images_and_keeps_the_users_files(cursive_, other, texts):
    Path("other/p1.gt.txt").write_text(texts[1], "utf-8")
    Path("other/p1.txt").write_text("mine")
    for _ in range(2):
        assert cursive_("eval other -f pdf --out other").stdout.startswith("CER 0.00%")
    assert [path.name for path in Path("other").glob("*.pdf")] == ["p1.pdf"]
    assert Path("other/p1.txt.~1~").read_text() == "mine"


def test_cutting_keeps_a_picture_in_its_way_and_never_moves_an_input(cursive_, other, files):
    mine = Path("scans/P2.PNG").read_bytes()
    Path("other/p1-001.png").write_bytes(mine)
    assert "one of the inputs" in cursive_("cut other --out other").stderr
    assert files("other")["p1-001.png"] == mine
    assert cursive_("cut other/p1.png --out other").exit_code == 0
    assert files("other")["p1-001.png.~1~"] == mine


def test_lines_cut_from_a_folder_that_has_moved_keep_out_no_others(cursive_, other, files, texts):
    cursive_("cut scans/p1.png --out lines")
    Path("scans").rename("done")
    assert "2 lines written" in cursive_("cut other --out lines").stderr
    assert "0 lines written" in cursive_("cut done/p1.png other --out lines").stderr
    assert files("lines")["p1-2-001.gt.txt"].decode() in texts[1]


@links
def test_an_input_is_untouched_through_any_links(cursive_, pages):
    pages[0].save("real.pdf")
    Path("out").mkdir()
    Path("out/p.pdf").symlink_to("../real.pdf")
    Path("p.pdf").symlink_to("out/p.pdf")
    Path("alias").symlink_to("out")
    assert "called p-2" in cursive_("read p.pdf -f pdf --out alias").stderr
    assert Path("p.pdf").samefile("real.pdf")


def test_a_journal_of_format_1_keeps_its_names_and_what_is_finished(cursive_, files):
    for path in Path("a/p.pbm"), Path("b/p.pbm"):
        path.parent.mkdir()
        path.write_bytes(b"P4 64 64\n" + bytes(512))
        os.utime(path, (1_700_000_000, 1_700_000_000))
    Path("a/.cursive-journal").write_text(FORMAT_1)
    for name in "p.pdf", "p.txt", "p-2.pdf", "p-2.txt":
        Path("a", name).write_text("perhaps corrected")
    before = files("a")
    assert "2 of 2 files" in cursive_("read b a --lang ar -f txt,pdf --out a --resume").stderr
    assert files("a") == before
    assert cursive_("read b --lang ar --out a").exit_code == 0
    assert files("a") == before | {"p-2.txt": b"", "p-2.txt.~1~": b"perhaps corrected"}
