"""A book being proofread: each page's reading, with the proofreader's edits laid over it."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, Self, TypeVar

from cursive.api import read_scan
from cursive.batch.job import Job
from cursive.document import LineReader, Page
from cursive.errors import CursiveError, InputError
from cursive.proof import storage
from cursive.proof.blocks import holding
from cursive.proof.edits import Change, Edit, Edits
from cursive.proof.inputs import PageKey, Scans, list_leaves
from cursive.proof.pages import glyphs_of, page_of
from cursive.proof.readings import Reading, Readings
from cursive.proof.rereading import reread
from cursive.proof.retyping import refreshed
from cursive.proof.settings import Settings
from cursive.proof.sheet import DOUBT_LEVELS, Line, Sheet
from hamnet.console import Warn, to_stderr

KEPT_PAGES = 8
TURNED = 5  # degrees

Result = TypeVar("Result")


@dataclass(frozen=True)
class Proof:
    """A page as it now stands. `read` has each line as the machine read it.

    A line's entry in `versions` is the number of the last edit to it.
    """

    sheet: Sheet
    read: Mapping[str, Line]
    versions: Mapping[str, int]


class Tally(NamedTuple):
    """`doubts` counts a page's doubtful words at each of DOUBT_LEVELS."""

    lines: int
    checked: int
    doubts: tuple[int, ...]

    @staticmethod
    def of(sheet: Sheet) -> Tally:
        lines = sheet.in_order()
        doubts = tuple(
            sum(line.is_doubtful(word, level) for line in lines for word in line.words)
            for level in DOUBT_LEVELS
        )
        return Tally(len(lines), sum(line.checked for line in lines), doubts)


class Book:
    """Pages are indexed from 0, and any thread may ask for them. Memory holds only a few.

    Hold `lock` from looking at a page to saving an edit that depends on it. A page's entry in
    `revisions` rises whenever it changes. `current` are those that the present model has read.
    """

    def __init__(
        self,
        inputs: Sequence[Path],
        out: Path,
        job: Job,
        warn: Warn = to_stderr,
        vowels: bool | None = None,
    ) -> None:
        """`vowels`, and the job's `lang` and `model`, are as last time where they are None."""
        self.out, self.folder, self.job, self.warn = out, out / "proof", job, warn
        self.leaves = list_leaves(inputs, job, warn)
        self.lock = threading.RLock()
        self.tallies: dict[int, Tally] = {}
        self.revisions = Counter[int]()
        self.current: set[int] = set()
        self.failures: dict[int, str] = {}
        self._cached = lru_cache(KEPT_PAGES)(self._load)
        with ExitStack() as stack:
            stack.enter_context(storage.claim(self.folder))
            self.edits = Edits(self.folder / "edits.jsonl", warn)
            stack.callback(self.edits.close)
            self.readings = Readings(self.folder / "readings", warn)
            self.use(Settings.load(self.folder, warn).updated(job.lang, job.model, vowels))
            self.scans = Scans(job)
            stack.callback(self.scans.close)
            self._worker = ThreadPoolExecutor(1)
            stack.callback(self._worker.shutdown, cancel_futures=True)
            self._resources = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._resources.close()

    def use(self, settings: Settings) -> None:
        """Read with these settings from now on, which puts every other reading out of date."""
        reader, stamp = settings.reader(self.folder), settings.stamp(self.folder)
        with self.lock:
            settings.save(self.folder)
            self.settings, self._reader, self._stamp = settings, reader, stamp
            self.current, self.failures = set(), {}

    def with_reader(self, work: Callable[[LineReader], Result]) -> Result:
        """Readers work on one thread, first come first served. Do not hold `lock` while waiting."""
        return self._worker.submit(lambda: work(self._reader)).result()

    def proof(self, index: int) -> Proof:
        """The page, which is first read if the present model has not yet read it."""
        try:
            if index in self.current and (proof := self.stored(index)):
                return proof
            return self.with_reader(lambda reader: self._bring_up_to_date(index))
        except CursiveError as error:
            self.failures[index] = str(error)
            raise

    def stored(self, index: int) -> Proof | None:
        """The page as it was last read, if it ever was."""
        with self.lock:  # Windows cannot replace a file that is open.
            return self._cached(index, self.revisions[index])

    def _load(self, index: int, revision: int) -> Proof | None:
        key = self.leaves[index].key
        reading = self.readings.load(key)
        return reading and _overlaid(reading.sheet, self.edits.changes(key))

    def page(self, index: int) -> Page:
        """The corrected page, for the writers."""
        sheet, leaf = self.proof(index).sheet, self.leaves[index]
        with self.lock:
            glyphs = self.readings.glyphs(leaf.key)
        return page_of(sheet, glyphs, leaf.volume.plan.input.name, leaf.number)

    def save(self, what: str, changes: Sequence[Change]) -> None:
        with self.lock:
            self.recount(self.edits.add(what, changes))

    def recount(self, edit: Edit) -> None:
        for index in self.indices(edit.keys):
            self.revisions[index] += 1
            if proof := self.stored(index):
                self.tallies[index] = Tally.of(proof.sheet)

    def indices(self, keys: Iterable[PageKey]) -> list[int]:
        """Where these pages are in the book. Only a file of the right name is checksummed."""
        wanted = set(keys)
        names = {key.file for key in wanted}
        named = ((i, leaf) for i, leaf in enumerate(self.leaves) if leaf.volume.file in names)
        return [i for i, leaf in named if leaf.key in wanted]

    def warn_of_strays(self) -> None:
        """Edits to a file that has been renamed or changed must not seem to be lost."""
        with self.lock:
            edited = {key[:2] for key in self.edits.pages()}
        names = {name for name, _ in edited}
        found = {leaf.key[:2] for leaf in self.leaves if leaf.volume.file in names}
        if strays := sorted({name for name, _ in edited - found}):
            self.warn(
                f"{self.folder}: it holds edits to {', '.join(strays[:3])}"
                f"{' and more' * (len(strays) > 3)}, which no input is now. They are kept, and "
                "show again with the same file under the same name."
            )

    def _bring_up_to_date(self, index: int) -> Proof:
        leaf = self.leaves[index]
        with self.lock:
            reader, stamp, current = self._reader, self._stamp, self.current
            reading, proof = self.readings.load(leaf.key), self.stored(index)
        lines = proof.sheet.in_order() if proof else []
        is_checked = bool(lines) and all(line.checked for line in lines)
        if not reading or (reading.stamp != stamp and not is_checked):
            self._read(index, reader, stamp)
        with self.lock:
            if (proof := self.stored(index)) is None:
                raise InputError(f"{self.folder}: the reading of {leaf.label} has vanished.")
            self.tallies[index] = Tally.of(proof.sheet)
            self.failures.pop(index, None)
            current.add(index)
        return proof

    def _read(self, index: int, reader: LineReader, stamp: str) -> None:
        leaf = self.leaves[index]
        try:
            scan = self.scans[leaf]
            page = read_scan(scan, reader, self.job.layout)
        except CursiveError:
            raise
        except Exception as error:  # Whatever goes wrong with one page must not end the book.
            cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
            raise InputError(f"{leaf.label}: reading failed ({cause}).") from error
        with self.lock:
            earlier = self.readings.load(leaf.key)
            changes = self.edits.changes(leaf.key)
            edited = {line.id: line for _, change in changes for line in change.lines}
            sheet = reread(page, scan.aspect, earlier.sheet.lines if earlier else {}, edited)
            if edited and earlier and abs(page.angle - earlier.sheet.upright.angle) > TURNED:
                sheet = earlier.sheet  # A person has worked on it, so it was the right way up.
            glyphs = {**self.readings.glyphs(leaf.key), **glyphs_of(page)}
            self.readings.save(leaf.key, Reading(sheet, stamp), glyphs)
            self.revisions[index] += 1


def _overlaid(reading: Sheet, changes: Iterable[tuple[int, Change]]) -> Proof:
    read, blocks = dict(reading.lines), reading.blocks
    edited, versions = {}, {}
    for number, change in changes:
        blocks = blocks if change.blocks is None else change.blocks
        for line in change.lines:
            read.setdefault(line.id, line)  # A line that was added by hand was read just then.
            edited[line.id], versions[line.id] = line, number
    lines = read | {id: refreshed(line, read[id]) for id, line in edited.items()}
    return Proof(replace(reading, lines=lines, blocks=holding(blocks, lines)), read, versions)
