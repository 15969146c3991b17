"""From the arguments of a command to files with known pages. Nothing is decoded here."""

import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from cursive.batch.job import Job
from cursive.errors import InputError
from cursive.sources.folders import list_documents, list_left_out
from cursive.sources.opening import open_source, printable

STANDARD_INPUT = Path("-")
_EXPECTED = re.compile(r"\.(gt\.txt|~[0-9]+~)$")


@dataclass(frozen=True)
class Input:
    """A file to read. A `piped` one has been copied to `path`, since workers must seek in it.

    A `listed` one was found in a folder, and not named itself.
    """

    path: Path
    name: str
    stem: str
    piped: bool = False
    listed: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Plan:
    """The pages to read in one input; `paged` says that it holds more than one.

    A `plain` file is one picture, and all that a worker needs.
    """

    input: Input
    numbers: list[int]
    paged: bool
    is_pdf: bool
    plain: bool = False

    def label(self, number: int) -> str:
        """How a message names a page."""
        return f"{self.input.name}, page {number}" if self.paged else self.input.name


def gather(
    arguments: Iterable[Path], scratch: ExitStack, fail: Callable[[str], None]
) -> Iterator[Input]:
    """Each file that the arguments name. `scratch` owns the copies of piped ones."""
    for argument in arguments:
        try:
            if argument == STANDARD_INPUT or argument.is_fifo():
                yield _spool(argument, scratch)
            elif argument.is_dir():
                for path in list_documents(argument):
                    yield Input(path, printable(path), path.stem, listed=True)
            else:
                yield Input(argument, printable(argument), argument.stem)
        except InputError as error:
            fail(str(error))
        except OSError as error:
            fail(f"{printable(argument)}: cannot be read ({error.strerror}).")


def passed_over(argument: Path) -> list[Path]:
    """The files of a folder that are not read, other than transcriptions and backups."""
    with suppress(InputError):
        return [path for path in list_left_out(argument) if not _EXPECTED.search(path.name)]
    return []


def plan(item: Input, job: Job) -> Plan:
    with open_source(item.path, job.password, job.limits, item.name) as source:
        numbers, paged = source.numbers(job.pages), source.has_page(2)
        return Plan(item, numbers, paged, source.is_pdf, plain=not (paged or source.is_pdf))


def _spool(argument: Path, scratch: ExitStack) -> Input:
    if argument == STANDARD_INPUT and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("stdin: nothing is piped in. Try: cursive read - < scan.png")
    copy = Path(scratch.enter_context(tempfile.TemporaryDirectory())) / "piped"
    with copy.open("wb") as target:
        if argument == STANDARD_INPUT:
            shutil.copyfileobj(sys.stdin.buffer, target)
            return Input(copy, "stdin", "stdin", piped=True)
        with argument.open("rb") as pipe:
            shutil.copyfileobj(pipe, target)
    return Input(copy, printable(argument), argument.stem, piped=True)
