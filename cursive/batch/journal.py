"""An output folder's record of which input owns each name, and of which inputs are finished.

It is a hidden file with a line of JSON for each input written; the last line for a name holds.
"""

import hashlib
import json
import os
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from cursive.batch.inputs import Input
from cursive.batch.job import Job
from cursive.errors import OutputError
from cursive.sources.folders import OVERLAY_SUFFIX
from cursive.writers import EXTENSIONS

FILE_NAME = ".cursive-journal"


class Entry(NamedTuple):
    """`source` is the input's path from the folder. `stamp` is None while some of it is unread."""

    stem: str
    source: str
    stamp: str | None = None
    files: Sequence[str] = ()


class Journal:
    def __init__(self, folder: Path, job: Job) -> None:
        self._folder, self._job = folder.resolve(), job
        self._path = folder / FILE_NAME
        self._settings = repr(replace(job, model=None)), job.model and _version(job.model)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._path.touch()
            lines = self._path.read_bytes().splitlines()
        except OSError as error:
            raise OutputError(
                f"{folder}: cannot be written ({error.strerror}). Give another folder with --out."
            ) from error
        self._entries = {_key(entry.stem): entry for entry in _parse(lines)}

    def claim(self, inputs: Sequence[Input]) -> list[Entry]:
        """An entry for each input, under a stem that overwrites no input and no other's output.

        That is its stem of earlier runs, or else its own, or else that with -2, -3, ...
        """
        sources = [self._source(item) for item in inputs]
        protected = {_key(os.path.realpath(item.path)) for item in inputs}
        earlier = {entry.source: entry.stem for entry in self._entries.values()}
        wanted = {_key(item.stem) for item in inputs}
        taken: set[str] = set()

        def is_free(stem: str, source: str) -> bool:
            if _key(stem) in taken or self._is_anothers(stem, source):
                return False
            return protected.isdisjoint(
                _key(str(self._folder / name)) for name in self._names(stem)
            )

        def stems(item: Input, source: str) -> Iterable[str]:
            yield earlier.get(source, item.stem)
            numbered = (f"{item.stem}-{number}" for number in count(2))
            yield from (stem for stem in numbered if _key(stem) not in wanted)

        entries = []
        for item, source in zip(inputs, sources, strict=True):
            stem = next(stem for stem in stems(item, source) if is_free(stem, source))
            taken.add(_key(stem))
            entries.append(Entry(stem, source, self._stamp(item)))
        return entries

    def is_finished(self, entry: Entry) -> bool:
        """Whether this same input was read whole with these options, and its files remain."""
        done = self._entries.get(_key(entry.stem))
        if done is None or entry.stamp is None or done[:3] != entry[:3]:
            return False
        return all((self._folder / name).exists() for name in done.files)

    def record(self, entry: Entry) -> None:
        try:
            # The break comes first, so that a line torn by a full disk spoils no other.
            with self._path.open("a", encoding="ascii") as stream:
                stream.write("\n" + json.dumps(entry._asdict()))
        except OSError as error:
            raise OutputError(f"{self._path}: cannot be written ({error.strerror}).") from error

    def _source(self, item: Input) -> str:
        if item.piped:
            return item.name
        path = item.path.absolute()
        path = Path(os.path.realpath(path.parent), path.name)
        with suppress(ValueError):  # Windows has no path from one drive to another.
            return os.path.relpath(path, self._folder)
        return str(path)

    def _stamp(self, item: Input) -> str | None:
        if item.piped:
            return None
        return hashlib.sha256(repr((self._settings, _version(item.path))).encode()).hexdigest()[:16]

    def _names(self, stem: str) -> list[str]:
        suffixes = [EXTENSIONS[name] for name in self._job.formats]
        return [stem + suffix for suffix in suffixes + [OVERLAY_SUFFIX] * self._job.overlay]

    def _is_anothers(self, stem: str, source: str) -> bool:
        """A name is free again once its owner has moved away or its files are deleted."""
        owner = self._entries.get(_key(stem))
        if owner is None or owner.source == source or not (self._folder / owner.source).exists():
            return False
        return any((self._folder / name).exists() for name in owner.files)


def _parse(lines: Iterable[bytes]) -> Iterable[Entry]:
    for line in lines:
        with suppress(ValueError, TypeError):
            entry = Entry(**json.loads(line))
            named = all(isinstance(name, str) for name in (entry.stem, entry.source, *entry.files))
            if named and Path(entry.stem).name == entry.stem:
                yield entry


def _key(name: str) -> str:
    """Names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()


def _version(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_size, status.st_mtime_ns
    return None
