"""An output folder's record of which input owns each name, and of which inputs are finished.

It is a hidden file with a line of JSON as each input is begun and another when it is written; the
last line for a name holds. Lines of format 1 have no `format`, and only the first four fields.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from cursive.batch import identity
from cursive.batch.inputs import Input
from cursive.batch.job import Job
from cursive.errors import OutputError
from cursive.files import writing
from cursive.sources.folders import OVERLAY_SUFFIX
from cursive.writers import EXTENSIONS
from hamnet.console import Warn, to_stderr
from hamnet.files import Ledger, folded
from hamnet.records import Records

FILE_NAME = ".cursive-journal"
LEDGER_NAME = ".cursive-ledger"
FORMAT_VERSION = 2


class Entry(NamedTuple):
    """`source` is the input's path from the folder. `stamp` is None while some of it is unread.

    `origin` stays with an input that is moved, known by its `content`, or that is changed where
    it lies, known by its path and the number of its `folder`. It is "" until the input is begun.
    """

    stem: str
    source: str
    stamp: str | None = None
    files: Sequence[str] = ()
    origin: str = ""
    content: str = ""
    folder: int = 0


class Journal:
    def __init__(self, folder: Path, job: Job, warn: Warn = to_stderr) -> None:
        self._folder, self._job = Path(os.path.realpath(folder)), job
        self._records = Records(folder / FILE_NAME)
        self.ledger = Ledger(folder, warn, folder / LEDGER_NAME)
        self._stamp, self._places = identity.stamper(job), identity.Places()
        self._sources: dict[Input, str] = {}
        self._entries: dict[str, Entry] = {}
        self._last_of: dict[str, Entry] = {}  # By source.
        self._namesakes: dict[str, dict[str, list[Entry]]] = {}  # By file name, then content.
        self._sources_of: dict[str, set[str]] = defaultdict(set)  # By origin.
        self._unvouched: dict[str, str] = {}  # The source of each result of format 1.
        self._protected: set[str] = set()
        self._wanted: set[str] = set()
        self._taken: set[str] = set()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with self._records.held() as records:
                self._learn(records)
        except OSError as error:
            raise OutputError(
                f"{folder}: cannot be written ({error.strerror}). Give another folder with --out."
            ) from error

    def results_among(self, inputs: Sequence[Input]) -> set[Input]:
        """The inputs that are this folder's own results, and that reading would only multiply.

        Such a result is of a kind that this run writes, or is made from another of `inputs`.
        One that was named, and not just found in the folder, must be both.
        """
        sources = {self._source(item) for item in inputs}
        suffixes = (*self._names(""), *[".png"] * self._job.cut)
        results = set()
        for item in inputs:
            if made_from := self.sources_of(item.path):
                signs = item.path.name.endswith(suffixes), not sources.isdisjoint(made_from)
                if any(signs) if item.listed else all(signs):
                    results.add(item)
        return results

    def sources_of(self, path: Path) -> set[str]:
        """The inputs that `path` was made from, if it is an unchanged result in this folder."""
        with suppress(OSError):
            if path.parent.samefile(self._folder):
                if origin := self.ledger.origin_of(path.name):
                    return self._sources_of[origin]
                if source := self._unvouched.get(path.name):
                    return {source}
        return set()

    def claim(self, inputs: Sequence[Input]) -> list[Entry]:
        """An entry for each input, under a stem that overwrites no input and no other's output.

        That is its stem of earlier runs, or else its own, or else that with -2, -3, ...
        """
        self._protected = {name for item in inputs for name in self._places.behind(item.path)}
        self._wanted, self._taken = {folded(item.stem) for item in inputs}, set()
        return [self._claim(item) for item in inputs]

    def is_input(self, name: str) -> bool:
        """Whether writing `name` in this folder would displace one of the inputs claimed."""
        return folded(str(self._folder / name)) in self._protected

    def is_finished(self, entry: Entry) -> bool:
        """Whether this same input was read whole with these options, and its files remain."""
        done = self._entries.get(folded(entry.stem))
        if done is None or entry.stamp is None or done.stamp != entry.stamp:
            return False
        same = done.origin == entry.origin and (bool(done.origin) or done.source == entry.source)
        return same and all((self._folder / name).exists() for name in done.files)

    def follow(self, entry: Entry) -> None:
        """Note where a finished input lies now, so that its name stays its own."""
        done = self._entries[folded(entry.stem)]
        if done.source != entry.source:
            self.record(done._replace(source=entry.source, folder=entry.folder))

    def begin(self, item: Input, entry: Entry) -> Entry:
        """Reserve the entry's name, or another if a run beside this one has taken it since."""
        content = identity.fingerprint(item.path)
        with self._held():
            if self._is_anothers(entry):
                entry = self._claim(item)
            entry = entry._replace(origin=entry.origin or content, content=content)
            self._add(entry._replace(stamp=None))
        return entry

    def record(self, entry: Entry) -> None:
        with self._held():
            self._add(entry)

    def _add(self, entry: Entry) -> None:
        self._records.add({"format": FORMAT_VERSION, **entry._asdict()})

    @contextmanager
    def _held(self) -> Iterator[None]:
        with writing(self._records.path), self._records.held() as records:
            self._learn(records)
            yield

    def _learn(self, records: Iterable[dict[str, Any]]) -> None:
        for entry in filter(None, map(_parse, records)):
            self._entries[folded(entry.stem)] = entry
            self._last_of[entry.source] = entry
            if entry.origin:
                contents = self._namesakes.setdefault(Path(entry.source).name, {})
                contents.setdefault(entry.content, []).append(entry)
                self._sources_of[entry.origin].add(entry.source)
            else:
                for name in entry.files:  # Of a cut line, only the transcription is listed.
                    self._unvouched[name] = entry.source
                    self._unvouched[name.replace(".gt.txt", ".png")] = entry.source

    def _claim(self, item: Input) -> Entry:
        source = self._source(item)
        entry = Entry(item.stem, source)
        if not item.piped:
            stamp, folder = self._stamp(item.path), identity.folder_number(item.path)
            entry = entry._replace(stamp=stamp, folder=folder)
        entry = self._with_past(entry, item)
        numbered = (f"{item.stem}-{number}" for number in count(2))
        while not self._is_free(entry):
            entry = entry._replace(stem=next(s for s in numbered if folded(s) not in self._wanted))
        self._taken.add(folded(entry.stem))
        return entry

    def _with_past(self, entry: Entry, item: Input) -> Entry:
        """Give `entry` the stem and origin that this input had, or the stem that its path had."""
        last = self._last_of.get(entry.source)
        here = [last] if last and self._is_current(last) else []
        same = [earlier for earlier in here if item.piped or self._is_in_place(earlier)]
        if not same and (contents := self._namesakes.get(Path(entry.source).name)):
            alike = filter(self._is_current, contents.get(identity.fingerprint(item.path), ()))
            same = [earlier for earlier in alike if not self._is_in_place(earlier)]
        for earlier in same or here:
            past = entry._replace(stem=earlier.stem, origin=earlier.origin if same else "")
            if self._is_free(past):
                return past
        return entry

    def _is_current(self, entry: Entry) -> bool:
        return self._entries[folded(entry.stem)] is entry

    def _is_in_place(self, entry: Entry) -> bool:
        path = self._folder / entry.source
        return path.exists() and (
            not entry.origin
            or identity.folder_number(path) == entry.folder
            or identity.fingerprint(path) == entry.content
        )

    def _is_free(self, entry: Entry) -> bool:
        if folded(entry.stem) in self._taken or self._is_anothers(entry):
            return False
        return not any(map(self.is_input, self._names(entry.stem)))

    def _is_anothers(self, entry: Entry) -> bool:
        """A name is free again once its owner has moved away or its files are deleted."""
        owner = self._entries.get(folded(entry.stem))
        if owner is None:
            return False
        has_files = any((self._folder / name).exists() for name in owner.files)
        if self._job.cut and has_files and owner.origin not in ("", entry.origin):
            return True  # Cut lines never make way, so this input's would not be written.
        if owner.source == entry.source or not (self._folder / owner.source).exists():
            return False
        if entry.origin and entry.origin == owner.origin and not self._is_in_place(owner):
            return False
        return has_files or not owner.files  # With none yet, it is being read or will be resumed.

    def _source(self, item: Input) -> str:
        if item.piped:
            return item.name
        if item not in self._sources:
            self._sources[item] = path = str(self._places.of(item.path))
            with suppress(ValueError):  # Windows has no path from one drive to another.
                self._sources[item] = os.path.relpath(path, self._folder)
        return self._sources[item]

    def _names(self, stem: str) -> list[str]:
        suffixes = [EXTENSIONS[name] for name in self._job.formats]
        return [stem + suffix for suffix in suffixes + [OVERLAY_SUFFIX] * self._job.overlay]


def _parse(record: dict[str, Any]) -> Entry | None:
    with suppress(TypeError):
        if record.pop("format", 1) <= FORMAT_VERSION:
            entry = Entry(**record)
            texts = entry.stem, entry.source, entry.origin, entry.content, *entry.files
            if all(isinstance(text, str) for text in texts) and Path(entry.stem).name == entry.stem:
                return entry
    return None
