"""The work on one page, the same in this process, in a pool and on a cluster."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from PIL import Image

from cursive import writers
from cursive.api import cut_scan, read_scan
from cursive.batch.job import Job
from cursive.document import Page
from cursive.errors import CursiveError
from cursive.readers import load_reader
from cursive.sources.opening import open_source
from cursive.sources.source import Excerpt, Scan, Source
from cursive.writers.formats import Part


@dataclass(frozen=True)
class Task:
    """Page `number` of the input `name`, to become page `ordinal` of its documents.

    `content` is the input's path, or that page alone. `label` is what messages call the page.
    A `plain` input is nothing but that page.
    """

    job: Job
    content: Path | bytes | Excerpt | Scan
    name: str
    number: int
    label: str
    ordinal: int
    grafted: bool = False
    plain: bool = False


@dataclass(frozen=True)
class Result:
    """A page's part of each format, its overlay, and each cut line's image and text; or an error.

    All is rendered by the worker, which leaves the one process that writes almost nothing to do.
    `warnings` are sentences about a page that was read, without its name.
    """

    parts: dict[str, Part] = field(default_factory=dict)
    overlay: bytes | None = None
    lines: tuple[tuple[bytes, str], ...] = ()
    error: str | None = None
    warnings: tuple[str, ...] = ()


def perform(task: Task) -> Result:
    """Read one page. Whatever goes wrong with it must not end the batch."""
    try:
        return _read(task, _scan(task))
    except CursiveError as error:
        return Result(error=str(error))
    except MemoryError:
        return Result(error=f"{task.label}: out of memory. Lower --jobs, or scale the page down.")
    except Exception as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        return Result(error=f"{task.label}: reading failed ({cause}). Please report this page.")


def _scan(task: Task) -> Scan:
    if isinstance(task.content, Path):
        return source_of(task, task.content).scan(task.number)
    if isinstance(task.content, Excerpt):
        with open_source(bytes(task.content), None, task.job.limits, task.name) as source:
            return source.scan(task.number)
    with open_source(task.content, None, task.job.limits, task.label) as source:
        return source.scan(1)


def _read(task: Task, scan: Scan) -> Result:
    job = task.job
    reader = load_reader(job.lang, job.method, job.model, job.vowels)
    if job.cut:
        lines = cut_scan(scan, reader, job.layout)
        return Result(lines=tuple((_png(Image.fromarray(grey)), line.text) for line, grey in lines))
    page = replace(read_scan(scan, reader, job.layout), source=task.name, number=task.number)
    return Result(
        {
            name: writers.render(name, page, task.ordinal, scan, task.grafted)
            for name in job.formats
        },
        _overlay(page, scan) if job.overlay else None,
        warnings=page.warnings,
    )


def _overlay(page: Page, scan: Scan) -> bytes:
    from cursive.writers.overlay import draw_overlay

    return _png(draw_overlay(page, scan.image))


def _png(image: Image.Image) -> bytes:
    image.save(content := io.BytesIO(), "PNG", compress_level=2)
    return content.getvalue()


_last_opened: dict[Path, Source] = {}


def source_of(task: Task, path: Path) -> Source:
    """The open input, kept for the next task: finding page n of a TIFF afresh takes n steps."""
    if path not in _last_opened:
        _close_source()
        _last_opened[path] = open_source(path, task.job.password, task.job.limits, task.name)
    return _last_opened[path]


@contextmanager
def keeping_sources() -> Iterator[None]:
    """Close, when the block ends, what `source_of` has left open in this process."""
    try:
        yield
    finally:
        _close_source()


def _close_source() -> None:
    while _last_opened:
        _last_opened.popitem()[1].close()
