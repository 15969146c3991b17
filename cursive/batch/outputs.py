"""Put results where they belong: in a folder, each file whole or absent, or on standard output."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from itertools import chain
from pathlib import Path

from cursive import writers
from cursive.batch.inputs import Plan
from cursive.batch.job import Job
from cursive.batch.tasks import Result
from cursive.errors import OutputError
from cursive.files import replacing, write_atomically
from cursive.sources.folders import OVERLAY_SUFFIX
from cursive.writers.original import Original

Pages = Iterator[tuple[int, Result]]
"""The pages that were read, each with its number in its input."""


class Folder:
    """`kept` counts the transcriptions that were there already and so were left alone."""

    def __init__(self, path: Path, job: Job) -> None:
        self._path, self._job = path, job
        self.cut = self.kept = 0

    def write(self, plan: Plan, stem: str, pages: Pages) -> list[str]:
        """Write one input's files, unless none of its pages was read, and give their names."""
        if (first := next(pages, None)) is None:
            return []
        names, adders = [], {}
        with ExitStack() as documents:
            for format in self._job.formats:
                names.append(stem + writers.EXTENSIONS[format])
                stream = documents.enter_context(replacing(self._path / names[-1]))
                document = writers.document(
                    format, stream, plan.input.name, _original(plan, self._job)
                )
                adders[format] = documents.enter_context(document)
            for number, result in chain([first], pages):
                for format, add in adders.items():
                    add(result.parts[format])
                page_stem = f"{stem}.p{number:04}" if plan.paged else stem
                if result.overlay:
                    names.append(page_stem + OVERLAY_SUFFIX)
                    write_atomically(self._path / names[-1], result.overlay)
                for place, (image, text) in enumerate(result.lines, 1):
                    names.append(self._write_line(f"{page_stem}-{place:03}", image, text))
        return names

    def _write_line(self, stem: str, image: bytes, text: str) -> str:
        """A transcription may have been corrected, and is true only of the image beside it."""
        transcription, picture = self._path / f"{stem}.gt.txt", self._path / f"{stem}.png"
        if os.path.lexists(transcription):
            self.kept += 1
        elif picture.exists() and picture.read_bytes() != image:
            raise OutputError(f"{picture}: another image has this name. Give another --out.")
        else:
            write_atomically(picture, image)
            write_atomically(transcription, (text + "\n").encode())
            self.cut += 1
        return transcription.name


def write_to_stdout(job: Job, plans: list[Plan], inputs: Iterable[Pages]) -> None:
    """One document for all the inputs; plain text has no frame, and simply runs on."""
    (format,) = job.formats
    alone = len(plans) == 1
    title = plans[0].input.name if alone else ""
    original = _original(plans[0], job) if alone else None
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
