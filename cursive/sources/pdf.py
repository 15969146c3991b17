"""PDF, drawn by PDFium so that a scanned page comes back pixel for pixel."""

import ctypes
import io
from collections.abc import Iterator
from contextlib import closing
from typing import BinaryIO, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.source import DECODER_LOCK, Scan, Source, damaged, decoding

POINTS_PER_INCH = 72
DRAWING_DPI = 300  # For a page that is more than a scan.
SCAN_SHARE = 0.25  # Of the page's area: a smaller picture is an illustration.
SCAN_PIXELS = 2000  # Along its longer side: a picture this large needs no enlarging.
PAGES_KEPT = 4
INSET_PIXELS = 0.01  # PDFium rounds a picture's edges outward, and would resample it.


class _Grid(NamedTuple):
    """Pixels a point, across and down the page as shown, and where its corner lies in pixels."""

    across: float
    down: float
    left: float = 0
    top: float = 0


class PdfSource(Source):
    is_pdf = True

    def __init__(self, stream: BinaryIO, name: str, limits: Limits, password: str | None) -> None:
        super().__init__(name, limits)
        self._stream, self._password = stream, password
        self._pages_kept = 0
        with decoding(name):
            self._document = self._open()
            self._count = len(self._document)

    def has_page(self, number: int) -> bool:
        return number <= self._count

    def scan(self, number: int) -> Scan:
        label = self.label(number)
        with decoding(label):
            try:
                with closing(self._document[number - 1]) as page:
                    return self._draw(page, label)
            finally:
                self._forget_pages()

    def extract(self, number: int) -> bytes:
        """One page as a PDF of its own, not decoded and not encrypted."""
        with decoding(self.label(number)), closing(pdfium.PdfDocument.new()) as single:
            single.import_pages(self._document, [number - 1])
            single.save(content := io.BytesIO())
            self._forget_pages()
            return content.getvalue()

    def close(self) -> None:
        with DECODER_LOCK:
            self._document.close()
        self._stream.close()

    def _open(self) -> pdfium.PdfDocument:
        # A batch has one password, and a file that anyone may open would refuse it.
        for password in dict.fromkeys([self._password, None]):
            try:
                return pdfium.PdfDocument(self._stream, password=password)
            except pdfium.PdfiumError as error:
                if error.err_code != raw.FPDF_ERR_PASSWORD:
                    raise damaged(self.name, "no page of this PDF can be found") from error
        cause = "the password is wrong" if self._password else "the file is encrypted"
        raise InputError(f"{self.name}: {cause}. Give its password with --password.")

    def _forget_pages(self) -> None:
        """An open document keeps every picture that it has read, so a book would fill memory."""
        self._pages_kept += 1
        if self._pages_kept == PAGES_KEPT:
            self._document.close()
            self._document, self._pages_kept = self._open(), 0

    def _draw(self, page: pdfium.PdfPage, label: str) -> Scan:
        objects = list(page.get_objects())
        pictures = [item for item in objects if item.type == raw.FPDF_PAGEOBJ_IMAGE]
        for picture in pictures:
            columns, rows = picture.get_px_size()
            self.limits.check_size(columns, rows, label)
        grid = _choose_grid(page, pictures, alone=sum(map(_shows, objects)) == 1)
        width, height = page.get_size()
        size = max(round(width * grid.across), 1), max(round(height * grid.down), 1)
        self.limits.check_size(*size, label)
        image = _render(page, grid, size)
        if len(image.getcolors(1) or ()) == 1:
            _check_decodable(pictures, label)
        dpi = size[0] / width * POINTS_PER_INCH, size[1] / height * POINTS_PER_INCH
        bare = all(item.type != raw.FPDF_PAGEOBJ_TEXT for item in objects)
        return Scan(image, dpi, bare=bare)


def _shows(item: pdfium.PdfObject) -> bool:
    if item.type == raw.FPDF_PAGEOBJ_TEXT:
        return raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
    return item.type != raw.FPDF_PAGEOBJ_FORM


def _choose_grid(page: pdfium.PdfPage, pictures: list[pdfium.PdfImage], alone: bool) -> _Grid:
    """The pixels of the page's finest scan, unless other things on the page need finer ones."""
    usual = DRAWING_DPI / POINTS_PER_INCH
    grids = [
        grid
        for grid, pixels in _scan_grids(page, pictures)
        if alone or pixels >= SCAN_PIXELS or grid.across >= 0.99 * usual
    ]
    return max(grids, default=_Grid(usual, usual))


def _scan_grids(
    page: pdfium.PdfPage, pictures: list[pdfium.PdfImage]
) -> Iterator[tuple[_Grid, int]]:
    width, height = page.get_size()
    for picture in pictures:
        shown = _placement(picture).multiply(_display(page))
        left, top, right, bottom = shown.on_rect(0, 0, 1, 1)
        if (right - left) * (bottom - top) < SCAN_SHARE * width * height:
            continue
        columns, rows = picture.get_px_size()[:: 1 if abs(shown.a) > abs(shown.b) else -1]
        across = (columns - 2 * INSET_PIXELS) / (right - left)
        down = (rows - 2 * INSET_PIXELS) / (bottom - top)
        if abs(across / down - 1) > 0.05:  # Oblong pixels, as a fax has.
            across = down = max(across, down)
        x, y = left * across, top * down
        corner = round(x) - x + INSET_PIXELS, round(y) - y + INSET_PIXELS
        yield _Grid(across, down, *corner), max(columns, rows)


def _placement(item: pdfium.PdfObject) -> pdfium.PdfMatrix:
    matrix = item.get_matrix()
    return matrix if item.container is None else matrix.multiply(_placement(item.container))


def _display(page: pdfium.PdfPage) -> pdfium.PdfMatrix:
    """From the page's own coordinates to points from the top left corner, as it is shown."""
    left, bottom, right, top = page.get_bbox()
    return pdfium.PdfMatrix(
        *{
            0: (1, 0, 0, -1, -left, top),
            90: (0, 1, 1, 0, -bottom, -left),
            180: (-1, 0, 0, 1, right, -bottom),
            270: (0, -1, -1, 0, top, right),
        }[page.get_rotation()]
    )


def _render(page: pdfium.PdfPage, grid: _Grid, size: tuple[int, int]) -> Image.Image:
    with closing(pdfium.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGR)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        matrix = raw.FS_MATRIX(grid.across, 0, 0, grid.down, grid.left, grid.top)
        clip = raw.FS_RECTF(0, 0, *size)
        raw.FPDF_RenderPageBitmapWithMatrix(
            bitmap, page, ctypes.byref(matrix), ctypes.byref(clip), 0
        )
        return bitmap.to_pil()


def _check_decodable(pictures: list[pdfium.PdfImage], label: str) -> None:
    """PDFium leaves out a picture that it cannot decode, and the page would pass for blank."""
    for picture in pictures:
        try:
            picture.get_bitmap().close()
        except pdfium.PdfiumError as error:
            raise damaged(label, "its picture cannot be decoded") from error
