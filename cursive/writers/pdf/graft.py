"""Add text to the pages of an existing PDF, keeping its pictures and bookmarks as they are."""

import io
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from typing import IO, Any, BinaryIO

import pikepdf
import pypdfium2 as pdfium
from pikepdf import Dictionary, Name

from cursive.sources.source import DECODER_LOCK, damaged
from cursive.writers.original import Original
from cursive.writers.pdf.book import book
from cursive.writers.pdf.content import MALFORMED, Editor
from cursive.writers.pdf.hidden import remove_hidden_text
from cursive.writers.pdf.layer import make_layer
from cursive.writers.pdf.muting import Muter
from cursive.writers.pdf.pagebox import placing, shown_box
from cursive.writers.pdf.reading import Reading
from cursive.writers.pdf.saving import save
from cursive.writers.pdf.sheet import Sheet
from cursive.writers.pdf.visible import own_text, still_missing

UNMAPPED = pikepdf.AccessMode.stream  # A mapped file would come to fill memory.
PAGES_PER_OPENING = 16  # PDFium keeps every picture of the pages that it has loaded.


class _Spool:
    """Sheets that wait in a temporary file, by their numbers."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._places: dict[int, tuple[int, int]] = {}

    def add(self, sheet: Sheet) -> None:
        self._places[sheet.number] = self._file.seek(0, io.SEEK_END), self._file.write(sheet.pack())

    def __getitem__(self, number: int) -> Sheet:
        start, length = self._places[number]
        self._file.seek(start)
        return Sheet.unpack(self._file.read(length))

    def __iter__(self) -> Iterator[int]:
        return iter(list(self._places))


@contextmanager
def grafted_book(stream: BinaryIO, original: Original) -> Iterator[Callable[[Sheet], None]]:
    """Like `book`. A page that gets no sheet stays as it was."""
    with tempfile.TemporaryFile() as waiting, tempfile.TemporaryFile() as layers:
        sheets = _Spool(waiting)
        yield sheets.add
        try:
            with original.open() as target:
                matrices = _write_layers(target, sheets, layers, set(original.numbers))
                with pikepdf.open(layers, access_mode=UNMAPPED) as layered:
                    _graft(target, layered, matrices)
                    _keep_only(target, set(original.numbers))
                    save(target, stream)
        except (pikepdf.PdfError, pdfium.PdfiumError) as error:
            raise damaged(original.name, "text cannot be added to this PDF") from error


def _write_layers(
    target: pikepdf.Pdf, sheets: _Spool, layers: BinaryIO, numbers: set[int]
) -> dict[int, str]:
    """Make room for our text in `target`, write it as a book, and give each page's matrix."""
    own_text_kept = _make_room(target, sheets)
    preferences = target.Root.get("/ViewerPreferences")
    if not isinstance(preferences, Dictionary):
        preferences = Dictionary()
    # PDFium would turn round the Latin phrases of the file's own text.
    only_ours = not own_text_kept and numbers.issubset(sheets)
    if only_ours and all(sheets[number].reading.rtl for number in sheets):
        preferences.Direction = Name.R2L
        target.Root.ViewerPreferences = preferences
    rtl_file, matrices = preferences.get("/Direction") == Name.R2L, {}
    with book(layers) as add:
        for number in sheets:
            sheet, followed = sheets[number], number in own_text_kept
            if followed or rtl_file != sheet.reading.rtl:
                sheet = sheet._replace(layer=make_layer(sheet.reading, rtl_file, followed))
            matrices[number] = sheet.layer.matrix
            add(sheet._replace(picture=None))
    return matrices


def _make_room(target: pikepdf.Pdf, sheets: _Spool) -> set[int]:
    """Remove hidden text, and mute nonsense. Give the pages that keep text of their own.

    The readings of those pages lose the words that they have already.
    """
    pages, editor = list(target.pages), Editor(target)
    muter, with_text = Muter(target, editor), []
    for number in sheets:
        page, visible = pages[number - 1], True
        with suppress(*MALFORMED):
            visible = remove_hidden_text(editor, page, shown_box(page))
        with suppress(*MALFORMED):
            muter.mute_annotations(page)
        with_text += [number] * visible
    kept = set()
    for number, missing in _missing_words(target, sheets, with_text):
        if missing is None:
            with suppress(*MALFORMED):
                muter.mute(pages[number - 1])
        else:
            sheets.add(sheets[number]._replace(reading=missing))
            kept.add(number)
    muter.finish()
    return kept


def _missing_words(
    target: pikepdf.Pdf, sheets: _Spool, numbers: list[int]
) -> Iterator[tuple[int, Reading | None]]:
    if not numbers:
        return
    pages = list(target.pages)
    with tempfile.TemporaryFile() as copy:
        save(target, copy)
        for start in range(0, len(numbers), PAGES_PER_OPENING):
            with DECODER_LOCK, closing(pdfium.PdfDocument(copy)) as document:
                for number in numbers[start : start + PAGES_PER_OPENING]:
                    reading = sheets[number].reading
                    with closing(document[number - 1]) as page:
                        own = own_text(page, placing(pages[number - 1]), reading)
                    yield number, still_missing(reading, own)


def _graft(target: pikepdf.Pdf, layered: pikepdf.Pdf, matrices: dict[int, str]) -> None:
    """Our text is drawn first, where nothing that the page's content leaves behind can move it."""
    pages = list(target.pages)
    for (number, matrix), layer in zip(matrices.items(), layered.pages, strict=True):
        page, form = pages[number - 1], layer.Resources.XObject.Text
        if not len(form.Resources.Font):
            continue
        forms = _dictionary(_dictionary(page.obj, "/Resources"), "/XObject")
        # Pages may share these dictionaries.
        name = next(name for n in count(number) if (name := f"/CursiveText{n}") not in forms)
        forms[name] = target.copy_foreign(form)
        square = " ".join(f"{value:.4f}" for value in placing(page).shorthand)
        page.contents_add(f"q {square} cm {matrix} cm {name} Do Q\n".encode(), prepend=True)


def _keep_only(target: pikepdf.Pdf, numbers: set[int]) -> None:
    pages = list(target.pages)
    for index in reversed(range(len(pages))):
        if index + 1 not in numbers:
            # A bookmark that points to the page would keep its picture in the file.
            pages[index].Resources = Dictionary()
            del target.pages[index]


def _dictionary(owner: Any, key: str) -> Any:
    if not isinstance(owner.get(key), Dictionary):
        owner[key] = Dictionary()
    return owner[key]
