"""The table of output formats."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, BinaryIO

from cursive.document import Page
from cursive.errors import UsageError
from cursive.writers import alto, hocr, plain
from cursive.writers.original import Original

if TYPE_CHECKING:
    from cursive.sources.source import Scan

EXTENSIONS = {
    "txt": ".txt",
    "json": ".json",
    "tsv": ".tsv",
    "hocr": ".hocr",
    "alto": ".xml",
    "pdf": ".pdf",
    "md": ".md",
    "docx": ".docx",
    "epub": ".epub",
    "page": ".page.xml",
}
BINARY = ("pdf", "docx", "epub")
ILLUSTRATED = ("docx", "epub")
"""These show a page's pictures, if they are given its scan."""
ONE_PAGE_A_FILE = ("page",)
"""A document of several pages in such a format is a ZIP of their files."""
_TEXTUAL = {
    "txt": plain.TXT,
    "json": plain.JSON,
    "tsv": plain.TSV,
    "hocr": hocr.HOCR,
    "alto": alto.ALTO,
}

Part = bytes
"""One rendered page, which only a document of the same format understands."""


def check_format(format: str) -> str:
    if format not in EXTENSIONS:
        raise UsageError(f"there is no format {format!r}. Give --format {','.join(EXTENSIONS)}.")
    return format


def extension(format: str, pages: int) -> str:
    """How the name of one document with this many pages ends."""
    return ".page.zip" if format in ONE_PAGE_A_FILE and pages != 1 else EXTENSIONS[format]


def render(
    format: str, page: Page, ordinal: int, scan: Scan | None = None, grafted: bool = False
) -> Part:
    """One page's part of a document. `ordinal` is its number there, unique in that document.

    A PDF needs the `scan`, and to know whether its document is `grafted` on an original.
    """
    if check_format(format) in _TEXTUAL:
        return _TEXTUAL[format].page(page, ordinal).encode()
    if format == "page":
        from cursive.writers.pagexml import page_xml

        return page_xml(page, ordinal)
    if format != "pdf":
        from cursive.writers.books.passages import pack

        return pack(page, scan if format in ILLUSTRATED else None)
    if scan is None:
        raise UsageError("a PDF shows the pages that were read. Give their source too.")
    from cursive.writers.pdf.sheet import make_sheet

    return make_sheet(page, scan, with_picture=not grafted).pack()


def document(
    format: str,
    stream: BinaryIO,
    title: str = "",
    original: Original | Sequence[Original] | None = None,
) -> AbstractContextManager[Callable[[Part], None]]:
    """Open a document on `stream`, giving the function that adds a page's part to it.

    A PDF with an `original` is that file with text laid over its pages. Given a list of them,
    it binds their pages and those of other inputs in the order in which they are added.
    """
    if check_format(format) in _TEXTUAL:
        return _textual_document(_TEXTUAL[format], stream, title)
    if format == "page":
        from cursive.writers.pagexml import page_document

        return page_document(stream, title)
    if format != "pdf":
        from cursive.writers.books.documents import book_document

        return book_document(format, stream, title)
    return _pdf_document(stream, original)


@contextmanager
def _pdf_document(
    stream: BinaryIO, original: Original | Sequence[Original] | None
) -> Iterator[Callable[[Part], None]]:
    from cursive.writers.pdf.sheet import Sheet

    if not original:
        from cursive.writers.pdf.book import book

        sheets = book(stream)
    elif isinstance(original, Original):
        from cursive.writers.pdf.graft import grafted_book

        sheets = grafted_book(stream, original)
    else:
        from cursive.writers.pdf.binding import bound_book

        sheets = bound_book(stream, original)
    with sheets as add:
        yield lambda part: add(Sheet.unpack(part))


@contextmanager
def _textual_document(
    form: plain.TextFormat, stream: BinaryIO, title: str
) -> Iterator[Callable[[bytes], None]]:
    separator = b""

    def add(part: bytes) -> None:
        nonlocal separator
        stream.write(separator + part)
        separator = form.separator.encode()

    stream.write(form.head(title).encode())
    yield add
    stream.write(form.tail.encode())
