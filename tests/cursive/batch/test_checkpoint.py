"""A book is resumed at the page where it stopped."""

import os
import signal
import sys
from pathlib import Path

import pytest

from cursive.batch import tasks
from cursive.batch.report import Report
from cursive.writers import EXTENSIONS


@pytest.fixture
def numbers_read(monkeypatch):
    def noting(task, scan, read=tasks._read):
        numbers.append(task.number)
        return read(task, scan)

    numbers = []
    monkeypatch.setattr(tasks, "_read", noting)
    return numbers


@pytest.fixture
def interrupted(cursive_, monkeypatch, numbers_read):
    """Run a command until it has read two pages."""

    def run(command):
        left = iter([True])
        with monkeypatch.context() as patch:
            stop = signal.SIGTERM
            patch.setattr(Report, "advance", lambda _: next(left, 0) or signal.raise_signal(stop))
            assert cursive_(command).exit_code == 130
        numbers_read.clear()

    return run


@pytest.mark.parametrize("book", ["book.tif", "book.pdf"])
def test_a_resumed_book_has_the_bytes_of_an_unbroken_run_in_every_format(
    cursive_, interrupted, numbers_read, files, pages, book
):
    pages[0].save("book.pdf", save_all=True, append_images=pages[1:], resolution=300)
    command = f"read {book} --overlay -f {','.join(EXTENSIONS)}"
    cursive_(f"{command} --out whole")
    interrupted(f"{command} --out out")
    done = cursive_(f"{command} --out out --resume")
    assert done.exit_code == 0 and "2 of 3 pages" in done.stderr
    assert numbers_read == [3]
    assert files("out") == files("whole")
    assert not list(Path("out").glob(".cursive-pages*"))


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.parametrize("step", ["advance", "rename", "record"])
def test_a_killed_run_resumes_without_a_backup(cursive_, monkeypatch, numbers_read, files, step):
    def renaming(*paths, replace=Path.replace):
        replace(*paths)
        os._exit(9)

    command = "read book.tif -f txt,pdf"
    cursive_(f"{command} --out whole")
    cursive_(f"{command} --pages 1 --out out")
    if not (child := os.fork()):
        try:
            name, fatal = {
                "advance": ("cursive.batch.report.Report.advance", lambda *_: os._exit(9)),
                "rename": ("pathlib.Path.replace", renaming),
                "record": ("cursive.batch.journal.Journal.record", lambda *_: os._exit(9)),
            }[step]
            monkeypatch.setattr(name, fatal)
            cursive_(f"{command} --out out")
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    numbers_read.clear()
    cursive_(f"{command} --out out --resume")
    assert numbers_read == ([2, 3] if step == "advance" else [])
    assert files("out") == files("whole")


@pytest.mark.parametrize(("formats", "again"), [("txt,pdf", [3]), ("json", [1, 2, 3])])
def test_a_book_is_resumed_in_a_renamed_folder_unless_its_pages_name_it(
    cursive_, interrupted, numbers_read, files, formats, again
):
    Path("book.tif").rename("scans/book.tif")
    interrupted(f"read scans/book.tif -f {formats} --out out")
    Path("scans").rename("shelf")
    cursive_(f"read shelf/book.tif -f {formats} --out out --resume")
    assert numbers_read == again
    cursive_(f"read shelf/book.tif -f {formats} --out whole")
    assert files("out") == files("whole")


@pytest.mark.parametrize("change", ["options", "input", "no --resume"])
def test_pages_are_not_taken_from_another_reading(cursive_, interrupted, numbers_read, change):
    interrupted("read book.tif --out out")
    if change == "input":
        os.utime("book.tif", (0, 0))
    options = {"options": "--resume --lang ar", "input": "--resume"}.get(change, "")
    cursive_(f"read book.tif --out out {options}")
    assert numbers_read == [1, 2, 3]
    assert not list(Path("out").glob(".cursive-pages*"))


def test_a_damaged_page_is_read_again(cursive_, interrupted, numbers_read, files, texts):
    interrupted("read book.tif --out out")
    (saved,) = Path("out").glob(".cursive-pages*/*-2")
    saved.write_bytes(saved.read_bytes().replace(texts[1][:2].encode(), b"oops"))
    assert cursive_("read book.tif --out out --resume").exit_code == 0
    assert sorted(numbers_read) == [2, 3]
    assert files("out") == {"book.txt": "\f".join(texts).encode()}


def test_only_the_page_that_failed_is_read_again(cursive_, pages, numbers_read, files):
    pages[0].save("odd.tif", save_all=True, append_images=[pages[1].resize((900, 900)), pages[2]])
    assert cursive_("read odd.tif --max-megapixels 0.5 --out out").exit_code == 1
    assert cursive_("read odd.tif --out out --resume").exit_code == 0
    assert numbers_read == [1, 3, 2]
    assert files("out")["odd.txt"].count(b"\f") == 2
