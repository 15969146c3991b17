"""A file of JSON records, one a line, to which several processes may add."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO


class Records:
    """Lines are only ever added, so a kill or a full disk can spoil none but the last."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._seen = 0
        self._stream: BinaryIO

    @contextmanager
    def held(self) -> Iterator[list[dict[str, Any]]]:
        """Keep other processes out, and give the records that are new since the last time."""
        with open(self.path, "a+b", 0, opener=_open_no_link) as self._stream, _locked(self._stream):
            self._stream.seek(self._seen)
            content = self._stream.read()
            self._seen += len(content)
            yield list(_parse(content))

    def add(self, record: dict[str, Any]) -> None:
        """Add a record while the file is held."""
        # The break comes first, so that a torn line spoils no other.
        line = b"\n" + json.dumps(record).encode("ascii")
        while line:
            line = line[self._stream.write(line) :]


def _parse(content: bytes) -> Iterator[dict[str, Any]]:
    for line in filter(None, content.splitlines()):
        with suppress(ValueError, RecursionError):
            if isinstance(record := json.loads(line), dict):
                yield record


def _open_no_link(path: str, flags: int) -> int:
    """Adding lines through a link would change a file that is not ours."""
    return os.open(path, flags | getattr(os, "O_NOFOLLOW", 0), 0o666)


@contextmanager
def _locked(stream: BinaryIO) -> Iterator[None]:
    """The system frees the lock of a killed process. A disk that has no locks goes without."""
    with suppress(OSError):
        _lock(stream, True)
    try:
        yield
    finally:
        with suppress(OSError):
            _lock(stream, False)


def _lock(stream: BinaryIO, wanted: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        stream.seek(0)  # What is locked is a range of bytes.
        msvcrt.locking(stream.fileno(), msvcrt.LK_LOCK if wanted else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(stream, fcntl.LOCK_EX if wanted else fcntl.LOCK_UN)
