"""TIFF. No one library decodes all that scanners write.

tifffile walks the pages and takes any arrangement of samples, but has few codecs. Pillow has the
codecs, but only for the usual arrangements. OpenCV gets what both refuse.
"""

import ctypes
import logging
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

import numpy as np
import tifffile
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin

from cursive.limits import Limits
from cursive.sources.pixels import from_array
from cursive.sources.raster import pillow, scan_of
from cursive.sources.source import Scan, Source, damaged, decoding

Tag = ExifTags.Base
Photometric = tifffile.PHOTOMETRIC
UNITS_PER_INCH = {tifffile.RESUNIT.INCH: 1.0, tifffile.RESUNIT.CENTIMETER: 2.54}
MAX_SAMPLES = 8  # Per pixel: five inks, transparency and two to spare.

# Without a handler, its complaints would be printed beside our one-line errors.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


class TiffSource(Source):
    """Each directory of the file is a page, except for thumbnails."""

    def __init__(self, stream: BinaryIO, name: str, limits: Limits) -> None:
        super().__init__(name, limits)
        self._stream = stream
        with decoding(name):
            self._file = tifffile.TiffFile(stream, name="scan.tif")
        self._image: Image.Image | None = None
        self._directories: list[int | None] = []
        self._unvisited = self._walk()

    def has_page(self, number: int) -> bool:
        with suppress(StopIteration):
            while len(self._directories) < number:
                self._directories.append(next(self._unvisited))
        return number <= len(self._directories)

    def scan(self, number: int) -> Scan:
        label = self.label(number)
        index = self._directories[number - 1] if self.has_page(number) else None
        if index is None:
            raise damaged(label, "the file's list of pages breaks off here")
        with pillow(label, self.limits), _libtiff_errors() as errors:
            page: Any = self._file.pages[index]
            self.limits.check_size(page.imagewidth, page.imagelength, label)
            self.limits.check_size(page.tilewidth, page.tilelength, label)
            if page.samplesperpixel > MAX_SAMPLES or page.imagedepth > 1:
                raise ValueError("its samples are not those of a picture")
            scan = scan_of(self._decode(page, index))
            # Group 4 carries on after a bad code, with nonsense for the rest of the page.
            if any(error.startswith(b"Fax4") for error in errors):
                raise ValueError("a bad Group 4 code")
            return scan

    def close(self) -> None:
        self._file.close()
        self._stream.close()

    def _walk(self) -> Iterator[int | None]:
        """The index of each page's directory, and None where the chain of them is broken."""
        seen: set[int] = set()
        try:
            for index, page in enumerate(self._file.pages):
                if page.offset in seen:
                    return
                seen.add(page.offset)
                if index == 0 or not page.aspage().is_reduced:
                    yield index
            layout = self._file.tiff
            self._stream.seek(self._file.pages.next_page_offset or 0)
            (following,) = struct.unpack(layout.offsetformat, self._stream.read(layout.offsetsize))
        except Exception:  # tifffile has many ways to fail on a damaged directory.
            following = None
        if not seen or (following != 0 and following not in seen):
            yield None

    def _decode(self, page: Any, index: int) -> Image.Image:
        plain = page.photometric in (
            Photometric.MINISWHITE,
            Photometric.MINISBLACK,
            Photometric.RGB,
        )
        tifffile_can = (
            plain
            and page.bitspersample in (8, 16, 32, 64)
            and page.compression in tifffile.TIFF.DECOMPRESSORS
            and page.predictor in (tifffile.PREDICTOR.NONE, tifffile.PREDICTOR.HORIZONTAL)
        )
        if tifffile_can:
            return _with_tags(_from_samples(page), page)
        try:
            return self._by_pillow(page, index)
        except (SyntaxError, ValueError):  # Pillow's words for an arrangement that it lacks.
            self._image = None
            return _with_tags(self._by_opencv(index), page, orient=False)

    def _by_pillow(self, page: Any, index: int) -> Image.Image:
        if self._image is None:
            self._stream.seek(0)
            self._image = TiffImagePlugin.TiffImageFile(self._stream)
        self._image.seek(index)
        self._image.load()
        image = self._image.copy()
        if image.mode == "RGBA" and not page.extrasamples:
            image = image.convert("RGB")
        if page.photometric == Photometric.MINISWHITE and page.bitspersample > 8:
            image = ImageOps.invert(from_array(np.asarray(image)))
        image.getexif().clear()  # Pillow has turned it already.
        return _with_tags(image, page, orient=False)

    def _by_opencv(self, index: int) -> Image.Image:
        import cv2

        self._stream.seek(0)
        content = np.frombuffer(self._stream.read(), np.uint8)
        level = cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
        try:
            found, images = cv2.imdecodemulti(
                content, cv2.IMREAD_COLOR_RGB, None, (index, index + 1)
            )
        finally:
            cv2.utils.logging.setLogLevel(level)
        if not found:
            raise ValueError("no decoder knows its compression and samples")
        return Image.fromarray(images[0])


def _from_samples(page: Any) -> Image.Image:
    samples = page.asarray(maxworkers=1, squeeze=False)[:, 0]  # (planes, rows, columns, samples)
    samples = np.moveaxis(samples, 0, -1).reshape(page.imagelength, page.imagewidth, -1)
    colours = 3 if page.photometric == Photometric.RGB else 1
    image = from_array(samples[..., :colours])
    if page.photometric == Photometric.MINISWHITE:
        image = ImageOps.invert(image)
    if page.extrasamples and page.extrasamples[0] != tifffile.EXTRASAMPLE.UNSPECIFIED:
        image = image.copy()
        image.putalpha(from_array(samples[..., colours]))
    return image


def _with_tags(image: Image.Image, page: Any, orient: bool = True) -> Image.Image:
    """Give a decoded image the page's resolution and, if still to be applied, its orientation."""
    image.info.pop("dpi", None)
    if Tag.XResolution in page.tags and page.resolutionunit in UNITS_PER_INCH:
        with suppress(ArithmeticError, TypeError, ValueError):
            image.info["dpi"] = [r * UNITS_PER_INCH[page.resolutionunit] for r in page.resolution]
    if orient:
        image.getexif()[Tag.Orientation] = int(page.tags.valueof(Tag.Orientation, 1))
    return image


_Handler = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_void_p)


@contextmanager
def _libtiff_errors() -> Iterator[list[bytes]]:
    """Collect the names of the libtiff functions that fail, which Pillow lets it print."""
    errors: list[bytes] = []
    try:
        set_handler = ctypes.CDLL(Image.core.__file__).TIFFSetErrorHandler
    except (OSError, AttributeError):  # Linked statically, as on Windows.
        set_handler = None
    if set_handler is None:
        yield errors
        return
    set_handler.argtypes, set_handler.restype = [ctypes.c_void_p], ctypes.c_void_p
    collect = _Handler(lambda function, *_: errors.append(function or b""))
    usual = set_handler(ctypes.cast(collect, ctypes.c_void_p))
    try:
        yield errors
    finally:
        set_handler(usual)
