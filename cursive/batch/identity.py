"""How to tell that a file, or a way of reading it, is the one that an earlier run knew."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, replace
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
    bare, usual = replace(job, model=None), Job()
    names = [
        field.name
        for field in fields(job)
        if field.name in _FIRST_OPTIONS
        or (field.repr and getattr(job, field.name) != getattr(usual, field.name))
    ]
    options = ", ".join(f"{name}={getattr(bare, name)!r}" for name in names)
    return digest((f"Job({options})", job.model and version(job.model)), version(path))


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


def place(path: Path) -> Path:
    """Where `path` itself lies, be it a file or a link."""
    return Path(os.path.realpath(path.absolute().parent), path.name)


def places(path: Path) -> Iterator[str]:
    """Every name that `path` depends on, folded: its own, and each that its links lead through."""
    seen = set()
    while (path := place(path)) not in seen:
        seen.add(path)
        yield folded(str(path))
        with suppress(OSError):
            path = path.parent / path.readlink()
