"""Lay text over the pages of an existing PDF, keeping its pictures and bookmarks as they are."""

import io
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, cast

import pikepdf

from cursive.sources.source import damaged
from cursive.writers.original import Original
from cursive.writers.pdf.book import book
from cursive.writers.pdf.sheet import Sheet

UNMAPPED = pikepdf.AccessMode.stream  # A mapped file would come to fill memory.


@contextmanager
def grafted_book(stream: BinaryIO, original: Original) -> Iterator[Callable[[Sheet], None]]:
    """Like `book`. A sheet with a picture replaces what its page held, old text included."""
    replaces: dict[int, bool] = {}
    with tempfile.TemporaryFile() as sheets:
        with book(sheets) as add_to_book:

            def add(sheet: Sheet) -> None:
                replaces[sheet.number] = sheet.picture is not None
                add_to_book(sheet)

            yield add
        sheets.seek(0)
        try:
            with original.open() as target, pikepdf.open(sheets, access_mode=UNMAPPED) as layers:
                _graft(target, layers, replaces, set(original.numbers))
                _save(target, stream)
        except pikepdf.PdfError as error:
            raise damaged(original.name, "text cannot be added to this PDF") from error


def _graft(
    target: pikepdf.Pdf, layers: pikepdf.Pdf, replaces: dict[int, bool], keep: set[int]
) -> None:
    pages = list(target.pages)
    for (number, replace), layer in zip(replaces.items(), layers.pages, strict=True):
        page = pages[number - 1]
        form = target.copy_foreign(layer.as_form_xobject())
        resources = {} if replace else dict(page.obj.get("/Resources", {}).items())
        forms = dict(resources.get("/XObject", {}).items()) | {f"/CursiveText{number}": form}
        # Pages may share one dictionary of resources, so each gets its own.
        page.Resources = pikepdf.Dictionary(resources | {"/XObject": pikepdf.Dictionary(forms)})
        if replace:
            page.Contents = target.make_stream(b"")
        placing = _placing(page, *map(float, list(layer.mediabox)[2:]))
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\nQ q {placing} cm /CursiveText{number} Do Q".encode())
    for index in reversed(range(len(pages))):
        if index + 1 not in keep:
            # A bookmark that points to the page would keep its picture in the file.
            pages[index].Resources = pikepdf.Dictionary()
            del target.pages[index]
    if preferences := layers.Root.get("/ViewerPreferences"):
        if not isinstance(target.Root.get("/ViewerPreferences"), pikepdf.Dictionary):
            target.Root.ViewerPreferences = pikepdf.Dictionary()
        target.Root.ViewerPreferences.Direction = preferences.Direction


def _placing(page: pikepdf.Page, width: float, height: float) -> str:
    """The matrix that takes a sheet of this size to the visible part of `page`, as it is shown."""
    media, crop = pikepdf.Rectangle(page.mediabox), pikepdf.Rectangle(page.cropbox)
    left, bottom = max(media.llx, crop.llx), max(media.lly, crop.lly)
    right, top = min(media.urx, crop.urx), min(media.ury, crop.ury)
    across, up = right - left, top - bottom
    matrix = [
        (across / width, 0, 0, up / height, left, bottom),
        (0, up / width, -across / height, 0, right, bottom),
        (-across / width, 0, 0, -up / height, right, top),
        (0, -up / width, across / height, 0, left, top),
    ][int(page.obj.get("/Rotate", 0)) // 90 % 4]
    return " ".join(f"{value:.6f}" for value in matrix)


def _save(target: pikepdf.Pdf, stream: BinaryIO) -> None:
    sink = _Sink(stream)
    target.save(cast(BinaryIO, sink), deterministic_id=not target.is_encrypted)
    if sink.error is not None:
        raise sink.error


class _Sink(io.RawIOBase):
    """Holds back a failure to write, since qpdf may abort the process if it meets one."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def writable(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        if self.error is None:
            try:
                self._stream.write(content)
            except OSError as error:
                self.error = error
        return len(content)
