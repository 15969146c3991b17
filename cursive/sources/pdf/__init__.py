"""PDF as a viewer shows it. PDFium draws a page, and qpdf tells what it is made of."""

import ctypes
import io
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from math import prod
from typing import BinaryIO

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray
from PIL import Image

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.pdf.contents import Contents, read_contents
from cursive.sources.pdf.damage import check_contents
from cursive.sources.pdf.excerpt import excerpt
from cursive.sources.pdf.grid import POINTS_PER_INCH, Grid, choose_grid
from cursive.sources.source import DECODER_LOCK, Scan, Source, damaged, decoding

PAGES_KEPT, PIXELS_KEPT = 4, 20e6  # by PDFium, before the file is opened anew
EXTRACTED_BYTES_KEPT = 2**26
BAND_ROWS = 32  # Compared at a time, so that they stay in the cache.


class PdfSource(Source):
    is_pdf = True

    def __init__(self, stream: BinaryIO, name: str, limits: Limits, password: str | None) -> None:
        super().__init__(name, limits)
        self._stream, self._password = stream, password
        self._pages_kept = self._pixels_kept = self._bytes_kept = 0
        with decoding(name):
            self._document = self._open()
            self._count = len(self._document)

    def has_page(self, number: int) -> bool:
        return number <= self._count

    def scan(self, number: int) -> Scan:
        label = self.label(number)
        with decoding(label), warnings.catch_warnings(action="ignore"):
            try:
                with self._objects_of(number) as objects:
                    contents = read_contents(objects)
                    for picture in contents.pictures:
                        self.limits.check_size(*picture.size, label)
                        self._pixels_kept += prod(picture.size)
                    with closing(self._document[number - 1]) as page:
                        return self._draw(page, contents, label)
            finally:
                self._forget_pages()

    def extract(self, number: int) -> bytes | Scan:
        """One page as a PDF of its own, not decoded and not encrypted."""
        with decoding(self.label(number)), warnings.catch_warnings(action="ignore"):
            if self._bytes_kept > EXTRACTED_BYTES_KEPT:  # qpdf keeps each stream that it copies.
                self._close_structure()
            if self._structure is not None:
                with suppress(pikepdf.PdfError):
                    content = excerpt(self._structure, number)
                    self._bytes_kept += len(content)
                    return content
        return self.scan(number)

    def close(self) -> None:
        with DECODER_LOCK:
            self._document.close()
            self._close_structure()
        self._stream.close()

    def _close_structure(self) -> None:
        self._bytes_kept = 0
        if (structure := vars(self).pop("_structure", None)) is not None:
            structure.close()

    def _open(self) -> pdfium.PdfDocument:
        # A batch has one password, and a file that anyone may open would refuse it.
        for password in dict.fromkeys([self._password, None]):
            try:
                document = pdfium.PdfDocument(self._stream, password=password)
                with warnings.catch_warnings(action="ignore"):
                    document.init_forms()
                return document
            except pdfium.PdfiumError as error:
                if error.err_code != raw.FPDF_ERR_PASSWORD:
                    raise damaged(self.name, "no page of this PDF can be found") from error
        cause = "the password is wrong" if self._password else "the file is encrypted"
        raise InputError(f"{self.name}: {cause}. Give its password with --password.")

    @cached_property
    def _structure(self) -> pikepdf.Pdf | None:
        """The file in qpdf, unless it is so broken that the two libraries find different pages."""
        for password in dict.fromkeys(["", self._password or ""]):
            with suppress(pikepdf.PasswordError, pikepdf.PdfError, RuntimeError, ValueError):
                self._stream.seek(0)
                # A mapped file would come to fill memory.
                found = pikepdf.open(
                    self._stream, password=password, access_mode=pikepdf.AccessMode.stream
                )
                return found if len(found.pages) == self._count else None
        return None

    @contextmanager
    def _objects_of(self, number: int) -> Iterator[pikepdf.Page]:
        if self._structure is not None:
            yield self._structure.pages[number - 1]
            return
        with closing(pdfium.PdfDocument.new()) as single:
            single.import_pages(self._document, [number - 1])
            single.save(content := io.BytesIO())
        with pikepdf.open(content) as mended:
            yield mended.pages[0]

    def _forget_pages(self) -> None:
        """An open document keeps every picture that it has read, so a book would fill memory."""
        self._pages_kept += 1
        if self._pages_kept == PAGES_KEPT or self._pixels_kept > PIXELS_KEPT:
            self._document.close()
            self._document, self._pages_kept, self._pixels_kept = self._open(), 0, 0

    def _draw(self, page: pdfium.PdfPage, contents: Contents, label: str) -> Scan:
        if min(page.get_size()) <= 0:  # The CropBox misses the page, so viewers ignore it.
            page.set_cropbox(0, 0, 0, 0)
        width, height = page.get_size()
        grid = choose_grid(page, contents)
        size = max(round(width * grid.across), 1), max(round(height * grid.down), 1)
        self.limits.check_size(*size, label)
        check_contents(contents, width * height)
        if not page.formenv:
            _stamp_fields(page)
        image = _render(page, grid, size, grey=_is_grey_scan(contents) and not page.formenv)
        if _is_blank(image):
            _check_decodable(page, label)
        inch = POINTS_PER_INCH / contents.unit
        return Scan(image, (size[0] / width * inch, size[1] / height * inch))


def _stamp_fields(page: pdfium.PdfPage) -> None:
    """Merging files may lose the form that fields belong to, and PDFium would not draw them."""
    stamp = ctypes.create_string_buffer("Stamp\0".encode("utf-16-le"))
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        if raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_WIDGET:
            raw.FPDFAnnot_SetStringValue(
                annotation, b"Subtype", ctypes.cast(stamp, raw.FPDF_WIDESTRING)
            )
        raw.FPDFPage_CloseAnnot(annotation)


def _is_grey_scan(contents: Contents) -> bool:
    """Whether the page is one grey or black and white picture, which needs no colour to draw."""
    if contents.marks != 1 or len(contents.pictures) != 1:
        return False
    return bool(contents.pictures[0].entries.get("/ColorSpace") == pikepdf.Name.DeviceGray)


def _is_blank(image: Image.Image) -> bool:
    """A sample settles it for nearly every page."""
    sample = image.resize((64, 64), Image.Resampling.NEAREST)
    return all(len(each.getcolors(1) or ()) == 1 for each in (sample, image))


def _render(page: pdfium.PdfPage, grid: Grid, size: tuple[int, int], grey: bool) -> Image.Image:
    kind = raw.FPDFBitmap_Gray if grey else raw.FPDFBitmap_BGR
    with closing(pdfium.PdfBitmap.new_native(*size, kind)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        matrix = raw.FS_MATRIX(grid.across, 0, 0, grid.down, grid.left, grid.top)
        clip = raw.FS_RECTF(0, 0, *size)
        raw.FPDF_RenderPageBitmapWithMatrix(
            bitmap, page, ctypes.byref(matrix), ctypes.byref(clip), raw.FPDF_ANNOT
        )
        if page.formenv:  # Fields are drawn apart from other annotations.
            raw.FPDF_RemoveFormFieldHighlight(page.formenv)
            raw.FPDF_FFLDraw(page.formenv, bitmap, page, 0, 0, *size, 0, raw.FPDF_ANNOT)
        return bitmap.to_pil() if grey else _in_grey(bitmap.to_numpy()) or bitmap.to_pil()


def _in_grey(pixels: NDArray[np.uint8]) -> Image.Image | None:
    """The page in a quarter of the memory, unless it has colour."""
    import cv2

    grey = np.empty(pixels.shape[:2], np.uint8)
    for top in range(0, len(grey), BAND_ROWS):
        blue, green, red = cv2.split(pixels[top : top + BAND_ROWS])
        if not (np.array_equal(blue, green) and np.array_equal(blue, red)):
            return None
        grey[top : top + BAND_ROWS] = blue
    return Image.fromarray(grey)


def _check_decodable(page: pdfium.PdfPage, label: str) -> None:
    """PDFium leaves out a picture that it cannot decode, and the page would pass for blank."""
    for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
        try:
            picture.get_bitmap()
        except pdfium.PdfiumError as error:
            raise damaged(label, "its picture cannot be decoded") from error
