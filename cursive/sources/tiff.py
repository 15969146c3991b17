"""TIFF. No one library decodes all that scanners write.

tifffile walks the pages and takes any arrangement of samples, but has few codecs. Pillow has the
codecs, but only for the usual arrangements. OpenCV gets what both refuse.
"""

import ctypes
import logging
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib.util import find_spec
from typing import Any, BinaryIO

import numpy as np
import tifffile
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.jpeg import END, START, check_jpeg
from cursive.sources.pixels import from_array
from cursive.sources.raster import pillow, upright_scan
from cursive.sources.resolution import from_tags
from cursive.sources.source import Scan, Source, damaged, decoding
from cursive.sources.tiff_excerpt import excerpt

Tag = ExifTags.Base
Photometric = tifffile.PHOTOMETRIC
Compression = tifffile.COMPRESSION
GROUP_3, GROUP_4 = Compression(3), Compression(4)  # By number, since tifffile has renamed them.
FAX = (Compression.CCITTRLE, GROUP_3, GROUP_4)
# Pillow has these on every system. ZSTD it has on some, and the rest on none.
EVERYWHERE = (
    *FAX,
    *(Compression.NONE, Compression.LZW, Compression.PACKBITS, Compression.LZMA),
    *(Compression.JPEG, Compression.OJPEG, Compression.DEFLATE, Compression.ADOBE_DEFLATE),
)
REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
MAX_SAMPLES = 8  # Per pixel: five inks, transparency and two to spare.

# Without a handler, its complaints would be printed beside our one-line errors.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


class TiffSource(Source):
    """Each directory of the file is a page, except for thumbnails and transparency masks."""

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
        with pillow(label, self.limits), _quiet_libtiff():
            page: Any = self._file.pages[index]
            self.limits.check_size(page.imagewidth, page.imagelength, label)
            self.limits.check_size(page.tilewidth, page.tilelength, label)
            if page.samplesperpixel > MAX_SAMPLES or page.imagedepth > 1:
                raise ValueError("its samples are not those of a picture")
            self._check_strips(page)
            try:
                image = self._decode(page, index)
            except (OSError, SyntaxError, KeyError, ValueError) as error:
                if page.compression in EVERYWHERE or _has_codec(page):
                    raise
                raise InputError(
                    f"{label}: damaged, or its {getattr(page.compression, 'name', 'unknown')} "
                    "compression needs a decoder. Install it with pip install imagecodecs."
                ) from error
            tags = Tag.XResolution, Tag.YResolution, Tag.ResolutionUnit
            stored = from_tags({tag: page.tags[tag].value for tag in tags if tag in page.tags})
            return replace(
                upright_scan(image, stored, _orientation(page)),
                stored_bytes=sum(page.databytecounts),
                lossy=page.compression in (Compression.JPEG, Compression.OJPEG),
            )

    def extract(self, number: int) -> bytes | Scan:
        index = self._directories[number - 1] if self.has_page(number) else None
        if index is not None:
            with suppress(Exception):  # Then decoding names the damage.
                if content := excerpt(self._stream, self._file.pages[index]):
                    return content
        return self.scan(number)

    def close(self) -> None:
        self._file.close()
        self._stream.close()

    def _walk(self) -> Iterator[int | None]:
        """The index of each page's directory, and None where the chain of them is broken."""
        seen: set[int] = set()
        pages = 0
        try:
            for index, page in enumerate(self._file.pages):
                if page.offset in seen:
                    return
                seen.add(page.offset)
                if _is_page(page.aspage(), index):
                    pages += 1
                    yield index
            layout = self._file.tiff
            self._stream.seek(self._file.pages.next_page_offset or 0)
            (following,) = struct.unpack(layout.offsetformat, self._stream.read(layout.offsetsize))
        except Exception:  # tifffile has many ways to fail on a damaged directory.
            following = None
        if not pages or (following != 0 and following not in seen):
            yield None

    def _check_strips(self, page: Any) -> None:
        """Raise a ValueError for the damage that libtiff would only warn of."""
        if page.compression in FAX:
            from cursive.sources.fax import check_fax

            two_dimensional = page.tags.valueof("T4Options", 0) & 1
            k = -1 if page.compression == GROUP_4 else two_dimensional
            aligned = page.compression == Compression.CCITTRLE
            check_fax(self._strips(page), page.tilewidth or page.imagewidth, k, aligned)
        elif page.compression == Compression.JPEG:
            tables = (page.jpegtables or START).removesuffix(END)
            for content, _ in self._strips(page):
                check_jpeg(tables + content.removeprefix(START))

    def _strips(self, page: Any) -> Iterator[tuple[bytes, int]]:
        """The bytes of each strip or tile, and the rows that it should hold."""
        for index, (offset, length) in enumerate(
            zip(page.dataoffsets, page.databytecounts, strict=False)
        ):
            self._stream.seek(offset)
            # Some writers leave the length at 0 for the reader to work out.
            content = self._stream.read(min(length, self._file.filehandle.size) or -1)
            if page.fillorder == tifffile.FILLORDER.LSB2MSB and page.compression in FAX:
                content = content.translate(REVERSED_BITS)
            left = max(page.imagelength - index * page.rowsperstrip, 0)
            yield content, page.tilelength or min(page.rowsperstrip, left)

    def _decode(self, page: Any, index: int) -> Image.Image:
        """The page, turned as its tag says."""
        plain = page.photometric in (
            Photometric.MINISWHITE,
            Photometric.MINISBLACK,
            Photometric.RGB,
        )
        tifffile_can = (
            plain
            and (page.bitspersample in (8, 16, 32, 64) or page.compression not in EVERYWHERE)
            and _has_codec(page)
            and page.predictor in (tifffile.PREDICTOR.NONE, tifffile.PREDICTOR.HORIZONTAL)
        )
        if tifffile_can:
            image = _from_samples(page)
            image.getexif()[Tag.Orientation] = _orientation(page)
            return ImageOps.exif_transpose(image) if _orientation(page) != 1 else image
        try:
            return self._by_pillow(page, index)
        except (SyntaxError, ValueError):  # Pillow's words for an arrangement that it lacks.
            self._image = None
            if page.compression not in EVERYWHERE:  # OpenCV would give a black page.
                raise
            return self._by_opencv(index)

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
        return image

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


def _is_page(directory: Any, index: int) -> bool:
    mask = directory.is_mask or directory.photometric == Photometric.MASK
    return not mask and (index == 0 or not directory.is_reduced)


def _has_codec(page: Any) -> bool:
    """tifffile lists ZSTD even where the module that it would call is missing."""
    if page.compression == Compression.ZSTD:
        return sys.version_info >= (3, 14) or find_spec("imagecodecs") is not None
    return page.compression in tifffile.TIFF.DECOMPRESSORS


def _orientation(page: Any) -> int:
    return int(page.tags.valueof(Tag.Orientation, 1))


def _from_samples(page: Any) -> Image.Image:
    samples = page.asarray(maxworkers=1, squeeze=False)[:, 0]  # (planes, rows, columns, samples)
    samples = np.moveaxis(samples, 0, -1).reshape(page.imagelength, page.imagewidth, -1)
    if samples.dtype == bool:  # An array's True would be ink.
        samples = samples.view(np.uint8)
    colours = 3 if page.photometric == Photometric.RGB else 1
    image = from_array(samples[..., :colours])
    if page.photometric == Photometric.MINISWHITE:
        image = ImageOps.invert(image)
    if page.extrasamples and page.extrasamples[0] != tifffile.EXTRASAMPLE.UNSPECIFIED:
        image = image.copy()
        image.putalpha(from_array(samples[..., colours]))
    return image


@contextmanager
def _quiet_libtiff() -> Iterator[None]:
    """Keep libtiff from printing its errors beside ours, where its handler can be reached."""
    try:
        set_handler = ctypes.CDLL(Image.core.__file__).TIFFSetErrorHandler
    except (OSError, AttributeError):  # Linked statically, as on Windows.
        set_handler = None
    if set_handler is None:
        yield
        return
    set_handler.argtypes, set_handler.restype = [ctypes.c_void_p], ctypes.c_void_p
    usual = set_handler(None)
    try:
        yield
    finally:
        set_handler(usual)
