"""How to tell that a file, or a way of reading it, is the one that an earlier run knew."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, replace
from functools import cache
from pathlib import Path

from cursive.batch.job import Job
from hamnet.files import folded

SAMPLES, SAMPLE_BYTES = 64, 2**16
# Journals hold stamps made from these, in this order. A later option counts only when it is set.
_FIRST_OPTIONS = ("lang", "method", "model", "layout", "pages", "formats", "overlay", "cut")


def digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


def stamp(job: Job, path: Path) -> str:
    """Changes with the options, and with the size or time of change of the model or of `path`."""
    return stamper(job)(path)


def stamper(job: Job) -> Callable[[Path], str]:
    """`stamp` for many paths."""
    bare, usual = replace(job, model=None), Job()
    names = [
        field.name
        for field in fields(job)
        if field.name in _FIRST_OPTIONS
        or (field.repr and getattr(job, field.name) != getattr(usual, field.name))
    ]
    options = ", ".join(f"{name}={getattr(bare, name)!r}" for name in names)
    way = f"Job({options})", job.model and version(job.model)
    return lambda path: digest(way, version(path))


def version(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_size, status.st_mtime_ns
    return None


def fingerprint(path: Path) -> str:
    """A checksum of the size and of 4 MiB spread over the file, or "" if it cannot be read."""
    with suppress(OSError), path.open("rb") as stream:
        size = stream.seek(0, os.SEEK_END)
        checksum = hashlib.sha256(b"%d" % size)
        for start in range(0, size, max(SAMPLE_BYTES, size // SAMPLES)):
            stream.seek(start)
            checksum.update(stream.read(SAMPLE_BYTES))
        return checksum.hexdigest()[:32]
    return ""


def folder_number(path: Path) -> int:
    """The inode of the folder that holds `path`: a new folder under an old name has another."""
    with suppress(OSError):
        return path.parent.stat().st_ino
    return 0


class Places:
    """Where files lie, with each folder looked up only once."""

    def __init__(self) -> None:
        self._real = cache(lambda folder: Path(os.path.realpath(folder)))

    def of(self, path: Path) -> Path:
        """Where `path` itself lies, be it a file or a link."""
        return self._real(path.parent) / path.name

    def behind(self, path: Path) -> Iterator[str]:
        """Every name that `path` depends on, folded: its own, and each that its links lead to."""
        seen = set()
        while (name := str(path := self.of(path))) not in seen:
            seen.add(name)
            yield folded(name)
            try:
                path = path.parent / path.readlink()
            except OSError:
                return
