"""Image files, through Pillow."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import BinaryIO

from PIL import ExifTags, Image, ImageOps

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources import png
from cursive.sources.extras import decoder
from cursive.sources.jpeg import check_jpeg, first_picture
from cursive.sources.pixels import flatten
from cursive.sources.resolution import Resolution, resolution_of
from cursive.sources.source import Scan, Source, damaged, decoding

# Pillow knows other formats, and would run Ghostscript on one of them.
FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "WEBP", "JPEG2000", "AVIF")
KEPT_FORMATS = ("JPEG", "MPO", "PNG", "JPEG2000")
LOSSY_FORMATS = ("JPEG", "MPO", "JPEG2000", "HEIF", "AVIF")
HEAD_BYTES = 4096
HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx")
SIDEWAYS_ORIENTATIONS = (5, 6, 7, 8)


class RasterSource(Source):
    """A file with one picture: of an animation, a burst or a stereo photograph, the main one."""

    def __init__(self, stream: BinaryIO, name: str, limits: Limits) -> None:
        super().__init__(name, limits)
        self._stream = stream
        with pillow(name, limits):
            self._head = stream.read(HEAD_BYTES)
            stream.seek(0)
            self._image = _open(stream, self._head, name)
        limits.check_size(*self._image.size, name)

    def has_page(self, number: int) -> bool:
        return number == 1

    def scan(self, number: int) -> Scan:
        with pillow(self.name, self.limits):
            image, content = self._image, self.extract(number)
            scan = scan_of(
                png.decoded(image, content) if image.format == "PNG" else image, self._head
            )
            scan = replace(
                scan,
                file=content if image.format in KEPT_FORMATS else None,
                stored_bytes=len(content),
                lossy=image.format in LOSSY_FORMATS or _is_lossy_webp(content),
            )
            if image.format in ("JPEG", "MPO"):
                check_jpeg(first_picture(content))
            return scan

    def extract(self, number: int) -> bytes:
        with decoding(self.name):
            self._stream.seek(0)
            return self._stream.read()

    def close(self) -> None:
        self._stream.close()


def _open(stream: BinaryIO, head: bytes, name: str) -> Image.Image:
    brands = head[8 : int.from_bytes(head[:4])] if head[4:8] == b"ftyp" else b""
    if any(brand in brands for brand in HEIC_BRANDS):
        return decoder("pi_heif", "HEIC", "heic", name).HeifImageFile(stream)
    try:
        return Image.open(stream, formats=FORMATS)
    except Image.UnidentifiedImageError as error:
        raise InputError(
            f"{name}: not an image or a PDF, or a damaged one. "
            "Give PNG, JPEG, TIFF, HEIC, AVIF, BMP, GIF, WebP, PBM/PGM, PDF or DjVu."
        ) from error


def _is_lossy_webp(content: bytes) -> bool:
    at = 12 if content[8:12] == b"WEBP" else len(content)
    while (chunk := content[at : at + 4]) not in (b"VP8 ", b"VP8L", b"ANMF", b""):
        length = int.from_bytes(content[at + 4 : at + 8], "little")
        at += 8 + length + length % 2
    return chunk in (b"VP8 ", b"ANMF")


def scan_of(image: Image.Image, head: bytes = b"") -> Scan:
    """A Pillow image turned as its EXIF tag says, and flattened. `head` starts its file."""
    # Both come before loading, which turns a TIFF and drops its tag. A HEIC comes turned.
    resolution = resolution_of(image, head)
    orientation = image.info.get("original_orientation") or orientation_of(image)
    image.load()
    if orientation_of(image) != 1:
        image = ImageOps.exif_transpose(image)
    return upright_scan(image, resolution, orientation)


def upright_scan(image: Image.Image, stored: Resolution, orientation: int) -> Scan:
    """From an image that has been turned by `orientation`, and its resolution before that."""
    shown = stored.turned() if orientation in SIDEWAYS_ORIENTATIONS else stored
    return Scan(flatten(image), shown.dpi, aspect=shown.aspect)


def orientation_of(image: Image.Image) -> int:
    with suppress(SyntaxError, ValueError, TypeError):  # Broken EXIF data spoils no pixel.
        return int(image.getexif().get(ExifTags.Base.Orientation, 1))
    return 1


@contextmanager
def pillow(label: str, limits: Limits) -> Iterator[None]:
    """Run Pillow quietly, with our pixel limit in place of its own."""
    with decoding(label), warnings.catch_warnings(action="ignore"):
        # Pillow refuses at twice its setting.
        usual, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, math.ceil(limits.megapixels * 1e6)
        try:
            yield
        except Image.DecompressionBombError as error:
            raise limits.too_large(label) from error
        except OSError as error:
            raise damaged(label, error.strerror or str(error)) from error
        finally:
            Image.MAX_IMAGE_PIXELS = usual
