import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from hamnet.files import Ledger

LEDGER_NAME = ".ledger"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links, pipes or fork")


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def write(tmp_path, warnings):
    def write(text, name="a.txt", origin=""):
        ledger = Ledger(tmp_path, warnings.append, tmp_path / LEDGER_NAME)
        with ledger.replacing(name, origin) as stream:
            stream.write(text.encode())

    return write


@pytest.fixture
def held(tmp_path):
    return lambda: {path.name: path.read_text() for path in tmp_path.glob("[!.]*")}


def test_our_own_unchanged_file_is_replaced_silently(write, held, warnings):
    for text in "one", "two", "three":
        write(text)
    assert (held(), warnings) == ({"a.txt": "three"}, [])


def test_another_file_takes_the_next_number_after_the_highest(tmp_path, write, held, warnings):
    (tmp_path / "a.txt").write_text("mine")
    (tmp_path / "a.txt.~9~").write_text("older")
    write("new")
    assert held() == {"a.txt": "new", "a.txt.~9~": "older", "a.txt.~10~": "mine"}
    (warning,) = warnings
    assert warning.startswith(f"{tmp_path / 'a.txt'}: ") and "a.txt.~10~" in warning


@pytest.mark.parametrize("correction", ["owe", "one"])
def test_a_change_is_kept_though_size_and_time_are_the_same(tmp_path, write, held, correction):
    write("one")
    write("two")
    status = (tmp_path / "a.txt").stat()
    (tmp_path / "a.txt").write_text(correction)
    os.utime(tmp_path / "a.txt", ns=(status.st_atime_ns, status.st_mtime_ns))
    write("new")
    assert held() == {"a.txt": "new", "a.txt.~1~": correction}


def test_a_file_that_says_the_same_needs_no_backup_and_stays_the_users(tmp_path, write, held):
    (tmp_path / "a.txt").write_text("right")
    write("right")
    assert held() == {"a.txt": "right"}
    write("wrong")
    assert held() == {"a.txt": "wrong", "a.txt.~1~": "right"}


def test_a_result_of_another_origin_is_kept(write, held):
    write("one", origin="first")
    write("two", origin="second")
    assert held() == {"a.txt": "two", "a.txt.~1~": "one"}


def test_a_copy_of_our_file_is_the_users_in_any_letter_case(tmp_path, write, held):
    write("one")
    (tmp_path / "A.txt").write_text("one")
    one_file = (tmp_path / "A.txt").samefile(tmp_path / "a.txt")
    write("two", "A.txt")
    assert ("A.txt.~1~" in held()) != one_file


@posix
def test_a_name_that_the_disk_takes_for_ours_is_ours(tmp_path, write, warnings):
    write("one")
    if not (tmp_path / "A.txt").exists():  # Two names for one file, as where case is ignored.
        os.link(tmp_path / "a.txt", tmp_path / "A.txt")
    write("two", "A.txt")
    assert not warnings


@posix
@pytest.mark.parametrize("target", ["mine", "gone"])
def test_a_link_is_moved_aside_and_not_written_through(tmp_path, write, target):
    (tmp_path / "mine").write_text("mine")
    for name in "a.txt", LEDGER_NAME:
        (tmp_path / name).symlink_to(target)
    write("new")
    assert (tmp_path / "a.txt.~1~").readlink() == Path(target)
    assert (tmp_path / "mine").read_text() == "mine" and not (tmp_path / "gone").exists()


@posix
def test_a_pipe_is_left_where_it_is(tmp_path, write):
    os.mkfifo(tmp_path / "a.txt")
    with pytest.raises(OSError, match="pipe"):
        write("new")
    assert (tmp_path / "a.txt").is_fifo()


@pytest.mark.parametrize("ledger", [b"", b'\xff\n[1]\n{"name": 3}\n{"name": "a.t'])
def test_a_damaged_ledger_costs_one_backup(tmp_path, write, held, ledger):
    write("one")
    (tmp_path / LEDGER_NAME).write_bytes(ledger)
    write("two")
    write("three")
    assert held() == {"a.txt": "three", "a.txt.~1~": "one"}


def test_a_file_is_written_though_its_record_cannot_be(write, held, monkeypatch):
    def full(records, record):
        raise OSError("No space left on device")

    monkeypatch.setattr("hamnet.records.Records.add", full)
    write("one")
    write("two")
    assert held() == {"a.txt": "two", "a.txt.~1~": "one"}


def test_writers_at_the_same_time_lose_nothing(tmp_path, write, held):
    texts = [str(number) for number in range(24)]
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda text: write(text, origin=text), texts))
    assert sorted(held().values()) == sorted(texts)


@posix
@pytest.mark.parametrize("ours", [False, True])
@pytest.mark.parametrize("step", range(4))
def test_a_kill_at_any_step_loses_nothing_and_adds_no_backup(tmp_path, write, held, ours, step):
    write("old") if ours else (tmp_path / "a.txt").write_text("old")
    if not (child := os.fork()):
        steps = iter(range(step))

        def die_around_a_renaming(frame, event, function):
            if event.startswith("c_") and function in (os.rename, os.replace):
                next(steps, None) is None and os._exit(9)

        try:
            sys.setprofile(die_around_a_renaming)
            write("killed")
        finally:
            os._exit(0)
    killed = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    assert killed == (step < (2 if ours else 4))
    write("new")
    assert held() == {"a.txt": "new"} | ({} if ours else {"a.txt.~1~": "old"})
