"""With several workers, files reach the disk while later pages are being written."""

import errno
import os
import threading
from pathlib import Path

import pytest

from cursive.batch import backlog
from cursive.batch.backlog import Backlog


def test_waits_overlap_and_steps_keep_their_order():
    all_waiting, taken = threading.Barrier(3, timeout=60), []
    with Backlog(overlapped=True) as steps:
        for name in "abc":
            steps.after(all_waiting.wait, lambda wait, n=name: (wait(), taken.append(n)), print)
            steps.then(lambda n=name: taken.append(n.upper()))
    assert "".join(taken) == "aAbBcC"


def test_it_holds_only_so_many_steps():
    release, taken = threading.Event(), []
    with Backlog(overlapped=True) as steps:
        steps.after(release.wait, lambda wait: (release.set(), wait(), taken.append(1)), print)
        for _ in range(backlog.MOST_STEPS - 1):
            steps.then(lambda: None)
        assert not taken
        steps.then(lambda: None)
        assert taken


def test_the_steps_after_one_that_is_interrupted_are_dropped():
    def interrupted(wait):
        raise KeyboardInterrupt

    release, calls = threading.Event(), []
    with pytest.raises(KeyboardInterrupt), Backlog(overlapped=True) as steps:
        steps.after(release.wait, interrupted, lambda: calls.append("first dropped"))
        steps.after(release.wait, calls.append, lambda: calls.append("second dropped"))
        steps.then(lambda: calls.append("recorded"))
        release.set()
    assert calls == ["first dropped", "second dropped"]


@pytest.mark.parametrize(
    ("code", "written"), [(errno.EIO, {"p1.txt", "p10.txt"}), (errno.ENOSPC, {"p1.txt"})]
)
def test_a_file_that_does_not_reach_the_disk_is_not_finished(
    cursive_, monkeypatch, files, texts, code, written
):
    def failing(descriptor):
        if os.fstat(descriptor).st_size == len(texts[1].encode()):
            raise OSError(code, os.strerror(code))

    assert len({len(text.encode()) for text in texts}) == 3
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", failing)
        done = cursive_("read scans --out out --jobs 2")
    assert done.exit_code == 1 and "P2.txt: cannot be written" in done.stderr
    assert set(files("out")) == written and not list(Path("out").glob("*.part"))
    again = cursive_("read scans --out out --resume")
    assert f"{len(written)} of 3 files are finished" in again.stderr
    assert len(files("out")) == 3
