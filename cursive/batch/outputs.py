"""Put results where they belong: in a folder, each file whole or absent, or on standard output."""

import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from cursive import writers
from cursive.batch.backlog import Action, Backlog
from cursive.batch.inputs import Plan
from cursive.batch.job import Job
from cursive.batch.journal import Entry, Journal
from cursive.batch.tasks import Result
from cursive.errors import InputError, OutputError, UsageError
from cursive.files import writing
from cursive.sources.folders import OVERLAY_SUFFIX
from cursive.writers.original import Original
from hamnet.files import Draft

Pages = Iterator[tuple[int, Result]]
"""The pages that were read, each with its number in its input."""


@dataclass
class Delivery:
    """One input's files on their way to the disk. After an `error`, the rest are dropped."""

    entry: Entry
    error: InputError | OutputError | None = None


class Folder:
    """`kept` counts the transcriptions that were there already and so were left alone."""

    def __init__(self, path: Path, job: Job, journal: Journal, backlog: Backlog) -> None:
        self._path, self._job, self._journal, self._backlog = path, job, journal, backlog
        self.cut = self.kept = 0

    def write(self, plan: Plan, delivery: Delivery, pages: Pages) -> list[str]:
        """Write one input's files, and give the names that they take as the backlog advances."""
        entry, names, adders = delivery.entry, [], {}
        apart = [format for format in self._job.formats if format in writers.ONE_PAGE_A_FILE]
        with ExitStack() as documents:
            for format in [format for format in self._job.formats if format not in apart]:
                names.append(entry.stem + writers.EXTENSIONS[format])
                stream = documents.enter_context(self._replacing(names[-1], delivery))
                document = writers.document(
                    format, stream, plan.input.name, _original(plan, self._job)
                )
                adders[format] = documents.enter_context(document)
            for number, result in pages:
                self._backlog.advance()
                if delivery.error:
                    raise delivery.error
                for format, add in adders.items():
                    add(result.parts[format])
                stem = f"{entry.stem}.p{number:04}" if plan.paged else entry.stem
                for format in apart:
                    names.append(stem + writers.EXTENSIONS[format])
                    with writers.document(format, content := io.BytesIO()) as add:
                        add(result.parts[format])
                    self._write(names[-1], delivery, content.getvalue())
                if result.overlay:
                    names.append(stem + OVERLAY_SUFFIX)
                    self._write(names[-1], delivery, result.overlay)
                for place, (image, text) in enumerate(result.lines, 1):
                    names.append(self._write_line(f"{stem}-{place:03}", delivery, image, text))
        return names

    def _write_line(self, stem: str, delivery: Delivery, image: bytes, text: str) -> str:
        """A transcription may have been corrected, and is true only of the image beside it."""
        transcription = f"{stem}.gt.txt"
        if os.path.lexists(self._path / transcription):
            self.kept += 1
        else:
            self._write(f"{stem}.png", delivery, image)
            self._write(transcription, delivery, (text + "\n").encode())
            self.cut += delivery.error is None
        return transcription

    def _write(self, name: str, delivery: Delivery, content: bytes) -> None:
        with self._replacing(name, delivery) as stream:
            stream.write(content)

    @contextmanager
    def _replacing(self, name: str, delivery: Delivery) -> Iterator[BinaryIO]:
        path = self._path / name
        if self._journal.is_input(name):
            raise OutputError(f"{path}: one of the inputs has this name. Give another --out.")
        with writing(path):
            draft = self._journal.ledger.draft(name, delivery.entry.origin)
            try:
                yield draft.stream
                self._backlog.after(draft.sync, partial(self._put, draft, delivery), draft.discard)
            except BaseException:
                draft.discard()
                raise

    def _put(self, draft: Draft, delivery: Delivery, sync: Action) -> None:
        try:
            with writing(draft.path):
                sync()
                if delivery.error is None:
                    self._journal.ledger.put(draft)
        except OutputError as error:
            delivery.error = delivery.error or error
        finally:
            draft.discard()


def file_warnings(plan: Plan, job: Job) -> list[str]:
    """What the user should know of an input as a whole, each in a line that names it."""
    original = _original(plan, job) if "pdf" in job.formats else None
    warning = original and writers.signature_warning(original)
    return [warning] if warning else []


def write_to_stdout(job: Job, plans: list[Plan], inputs: Iterable[Pages]) -> None:
    """One document for all the inputs; plain text has no frame, and simply runs on."""
    (format,) = job.formats
    if format in writers.ONE_PAGE_A_FILE and sum(len(plan.numbers) for plan in plans) > 1:
        raise UsageError(
            f"--format {format} writes a file for each page. Give a folder with --out."
        )
    alone = len(plans) == 1
    title = plans[0].input.name if alone else ""
    originals = [each for plan in plans if (each := _original(plan, job))]
    original = originals[0] if alone and originals else originals
    stream = sys.stdout.buffer
    try:
        for pages in inputs if format == "txt" else [chain.from_iterable(inputs)]:
            if (first := next(pages, None)) is None:
                continue
            with writers.document(format, stream, title, original) as add:
                for _, result in chain([first], pages):
                    add(result.parts[format])
                    stream.flush()
        stream.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        with suppress(OSError):  # Python would try the same bytes again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise OutputError(f"standard output: cannot be written ({error.strerror}).") from error


def _original(plan: Plan, job: Job) -> Original | None:
    if not plan.is_pdf:
        return None
    return Original(plan.input.name, plan.input.path, job.password, plan.numbers)
