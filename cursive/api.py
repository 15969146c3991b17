"""The Python API: read a source into pages, and turn pages into a file's bytes."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cursive import writers
from cursive.document import Grey, Line, LineReader, Page
from cursive.errors import UsageError
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES, Limits
from cursive.pipeline import cut_page, read_page
from cursive.readers import load_reader
from cursive.sources.folders import list_documents
from cursive.sources.opening import Readable, open_source, printable
from cursive.sources.selection import Selection
from cursive.sources.source import Scan
from cursive.writers.original import Original


def read(
    source: Readable,
    lang: str | None = None,
    *,
    model: str | os.PathLike[str] | None = None,
    method: str | None = None,
    layout: str = "page",
    pages: str | int | Iterable[int] | None = None,
    password: str | None = None,
    trace: bool = False,
    vowels: bool = False,
    max_megapixels: float = MAX_MEGAPIXELS,
    max_pages: int = MAX_PAGES,
) -> list[Page]:
    """Read a file, a folder, a file's bytes, a binary stream, an array or a Pillow image.

    The options are those of `cursive read`. Left out, `lang` and `method` are the model's own,
    or else "auto" and "learned". `pages` counts from 1: `"1-3,7"`, `2` or `[2, 5]`. With `trace`,
    every glyph keeps the contest that chose it. The first bad file or page raises an InputError.

    >>> print(read("scan.png", lang="ar")[0].text)  # doctest: +SKIP
    """
    selection, limits = Selection.of(pages), Limits(max_megapixels, max_pages)
    reader = load_reader(lang, method, Path(model) if model else None, vowels)
    found = []
    for item in _files(source):
        with open_source(item, password, limits) as opened:
            for number in opened.numbers(selection):
                page = read_scan(opened.scan(number), reader, layout, trace)
                found.append(replace(page, source=opened.name, number=number))
    return found


def export(
    pages: Sequence[Page],
    format: str = "txt",
    source: Readable | None = None,
    *,
    password: str | None = None,
    max_megapixels: float = MAX_MEGAPIXELS,
) -> bytes:
    """The bytes of one file, in any format, that holds `pages`.

    A PDF shows the pages themselves, so it needs the `source` that they were read from.

    >>> Path("scan.pdf").write_bytes(export(read("scan.png"), "pdf", "scan.png"))  # doctest: +SKIP
    """
    one_file = len({(page.source, page.number) for page in pages}) == len(pages) and all(
        page.source == pages[0].source for page in pages
    )
    scans: Iterable[Scan | None] = [None] * len(pages)
    originals: dict[str, Original] = {}
    if format in ("pdf", *writers.ILLUSTRATED) and source is not None:
        files, limits = _files_of(pages, source), Limits(max_megapixels)
        scans = _scans(pages, files, password, limits)
        originals = _originals(files, password, limits) if format == "pdf" else {}
    content = io.BytesIO()
    title = pages[0].source if one_file and pages else ""
    with writers.document(format, content, title, list(originals.values())) as add:
        for place, (page, scan) in enumerate(zip(pages, scans, strict=True), 1):
            ordinal = page.number if one_file else place
            add(writers.render(format, page, ordinal, scan, grafted=page.source in originals))
    return content.getvalue()


def read_scan(scan: Scan, reader: LineReader, layout: str, trace: bool = False) -> Page:
    """Read a decoded page, and note its resolution."""
    page = read_page(scan.image, reader, layout, trace, scan.aspect)
    return replace(page, dpi=scan.dpi[0] if scan.dpi else None)


def cut_scan(scan: Scan, reader: LineReader, layout: str) -> list[tuple[Line, Grey]]:
    """The lines of a decoded page, each with the image that it was read from."""
    return cut_page(scan.image, reader, layout, aspect=scan.aspect)


def _files(source: Readable) -> Sequence[Readable]:
    if isinstance(source, str | os.PathLike) and os.path.isdir(source):  # noqa: PTH112
        return list_documents(Path(source))
    return [source]


def _files_of(pages: Sequence[Page], source: Readable) -> dict[str, Readable]:
    """What each page's `source` names."""
    if isinstance(source, io.IOBase):  # Reading has left it at its end.
        source.seek(0)
        source = source.read()
    files = _files(source)
    by_name = {printable(file): file for file in files if isinstance(file, Path)}
    return {page.source: by_name.get(page.source, files[0]) for page in pages}


def _originals(
    files: dict[str, Readable], password: str | None, limits: Limits
) -> dict[str, Original]:
    originals = {}
    for name, file in files.items():
        if isinstance(file, str | os.PathLike | bytes):
            with open_source(file, password, limits) as opened:
                if opened.is_pdf:
                    path = file if isinstance(file, bytes) else Path(file)
                    originals[name] = Original(name, path, password, ())
    return originals


def _scans(
    pages: Sequence[Page], files: dict[str, Readable], password: str | None, limits: Limits
) -> Iterator[Scan]:
    for page in pages:
        with open_source(files[page.source], password, limits) as opened:
            scan = opened.scan(page.number) if opened.has_page(page.number) else None
        if scan is None or scan.image.size != (page.width, page.height):
            raise UsageError(f"{opened.name}: page {page.number} was not read from this source.")
        yield scan
