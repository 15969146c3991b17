"""The pages of a book, which may lie in one file or in hundreds."""

import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from cursive.batch.identity import fingerprint
from cursive.batch.inputs import STANDARD_INPUT, Plan, gather, plan
from cursive.batch.job import Job
from cursive.errors import InputError, UsageError
from cursive.sources.opening import open_source, printable
from cursive.sources.source import Scan, Source

KEPT_SCANS = 2
PAGES_AN_OPENING = 25  # PDFium keeps what it has parsed until the file is closed.


class PageKey(NamedTuple):
    """What edits belong to. It holds wherever the file is moved, and not if it is changed."""

    file: str
    checksum: str
    page: int


@dataclass(frozen=True, eq=False)
class Volume:
    plan: Plan

    @property
    def file(self) -> str:
        return printable(self.plan.input.path.name)

    @cached_property
    def checksum(self) -> str:
        return fingerprint(self.plan.input.path)


class Leaf(NamedTuple):
    """Page `number` of one input."""

    volume: Volume
    number: int

    @property
    def key(self) -> PageKey:
        return PageKey(self.volume.file, self.volume.checksum, self.number)

    @property
    def label(self) -> str:
        return self.volume.file + f", page {self.number}" * self.volume.plan.paged


def list_leaves(arguments: Sequence[Path], job: Job, warn: Callable[[str], None]) -> list[Leaf]:
    """Every page of the inputs that can be opened. `warn` hears of the others."""
    if any(argument == STANDARD_INPUT or argument.is_fifo() for argument in arguments):
        raise UsageError("a book to proofread must be a file or a folder, and not a pipe.")
    leaves, failures = [], list[str]()
    for item in dict.fromkeys(gather(arguments, ExitStack(), failures.append)):
        try:
            volume = Volume(plan(item, job))
            leaves += [Leaf(volume, number) for number in volume.plan.numbers]
        except InputError as error:
            failures.append(str(error))
    if not leaves:
        raise InputError("\n".join(failures))
    for failure in failures:
        warn(failure)
    return leaves


class Scans:
    """Decodes pages for any thread. It holds one file open, and the last few pages."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lock = threading.Lock()
        self._open: tuple[Volume, Source] | None = None
        self._uses = 0
        self._cached = lru_cache(KEPT_SCANS)(self._decode)

    def __getitem__(self, leaf: Leaf) -> Scan:
        with self._lock:
            return self._cached(leaf)

    def _decode(self, leaf: Leaf) -> Scan:
        if not self._open or self._open[0] is not leaf.volume or self._uses >= PAGES_AN_OPENING:
            self._close()
            item, job = leaf.volume.plan.input, self._job
            self._open = leaf.volume, open_source(item.path, job.password, job.limits, item.name)
        self._uses += 1
        return self._open[1].scan(leaf.number)

    def close(self) -> None:
        with self._lock:
            self._close()

    def _close(self) -> None:
        if self._open:
            self._open[1].close()
        self._open, self._uses = None, 0
