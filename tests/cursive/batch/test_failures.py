"""Workers, signals and disks that fail in the middle of a run."""

import errno
import os
import signal
import sys
import time
from pathlib import Path

import pytest

from cursive.batch import tasks
from cursive.batch.report import Report

forks = pytest.mark.skipif(sys.platform != "linux", reason="workers must inherit a patch")


def test_any_number_of_jobs_gives_the_same_files(cursive_, files):
    for jobs in 1, 3:
        done = cursive_(f"read scans book.tif -f json,pdf --overlay --jobs {jobs} --out {jobs}")
        assert done.exit_code == 0
    assert len(files("1")) == 14
    assert files("1") == files("3")


@forks
@pytest.mark.parametrize("always", [False, True])
def test_a_page_that_kills_its_worker_is_tried_again_and_costs_no_other(
    cursive_, monkeypatch, texts, always
):
    def fatal(task, scan, read=tasks._read):
        if task.number == 2 and (always or not Path("died").exists()):
            Path("died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return read(task, scan)

    monkeypatch.setattr(tasks, "_read", fatal)
    done = cursive_("read book.tif scans --jobs 2")
    assert done.stdout == "\f".join(texts[:: 1 + always]) + "".join(texts)
    assert done.exit_code == always
    assert ("book.tif, page 2: its worker died" in done.stderr) == always


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_only_whole_files_and_the_run_resumes(
    cursive_, monkeypatch, desk, files, texts, jobs, stop
):
    command = f"read scans/p1.png book.tif -f txt,pdf --jobs {jobs} --out out"
    pages_left = iter([True, True])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with monkeypatch.context() as patch:
        patch.setattr(Report, "advance", lambda _: next(pages_left, 0) or signal.raise_signal(stop))
        assert cursive_(command).exit_code == 130
    signal.signal(signal.SIGINT, usual)
    assert set(files("out")) == {"p1.txt", "p1.pdf"} and not list(desk.glob("out/*.part"))
    assert "1 of 2 files are finished" in cursive_(command + " --resume").stderr
    assert files("out")["book.txt"].decode() == "\f".join(texts)


@forks
def test_an_interrupt_does_not_wait_for_slow_pages(cursive_, monkeypatch):
    def slow(task, scan, read=tasks._read):
        if task.number > 1:
            time.sleep(20)
            Path("waited").touch()
        return read(task, scan)

    monkeypatch.setattr(tasks, "_read", slow)
    monkeypatch.setattr(Report, "advance", lambda _: signal.raise_signal(signal.SIGTERM))
    assert cursive_("read book.tif --jobs 2").exit_code == 130
    assert not Path("waited").exists()


def test_a_full_disk_stops_the_run_and_keeps_the_old_file(cursive_, monkeypatch, desk):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    Path("out").mkdir()
    Path("out/p1.txt").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    done = cursive_("read scans --out out")
    assert done.exit_code == 1
    (message,) = done.stderr.splitlines()
    assert "No space left" in message and "--resume" in message
    assert {path.name for path in desk.glob("out/*")} == {"p1.txt", ".cursive-journal"}
    assert Path("out/p1.txt").read_text() == "old"


def test_a_file_that_cannot_be_written_does_not_shift_the_others(cursive_, texts):
    Path("out/book.txt").mkdir(parents=True)
    done = cursive_("read book.tif scans/P2.PNG --out out")
    assert done.exit_code == 1 and "book.txt: cannot be written" in done.stderr
    assert Path("out/P2.txt").read_text("utf-8") == texts[1]


def test_a_damaged_journal_costs_only_its_record(cursive_):
    cursive_("read scans/p1.png --out out")
    with Path("out/.cursive-journal").open("ab") as journal:
        journal.write(b'\n[1]\n{"stem": 3, "source": 4}\n\xff\n{"stem": "P2", "sou')
    assert "1 of 3" in cursive_("read scans --resume --out out").stderr
    assert "3 of 3" in cursive_("read scans --resume --out out").stderr
