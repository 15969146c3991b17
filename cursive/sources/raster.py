"""Image files, through Pillow."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from PIL import ExifTags, Image, ImageOps

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.pixels import flatten
from cursive.sources.source import Scan, Source, damaged, decoding

# Pillow knows other formats, and would run Ghostscript on one of them.
FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM", "WEBP", "JPEG2000")
PLAUSIBLE_DPI = (30, 10_000)
SIDEWAYS_ORIENTATIONS = (5, 6, 7, 8)


class RasterSource(Source):
    """A file with one picture: of an animation or a stereo photograph, the first."""

    def __init__(self, stream: BinaryIO, name: str, limits: Limits) -> None:
        super().__init__(name, limits)
        self._stream = stream
        with pillow(name, limits):
            try:
                self._image = Image.open(stream, formats=FORMATS)
            except Image.UnidentifiedImageError as error:
                raise InputError(
                    f"{name}: not an image or a PDF, or a damaged one. "
                    "Give PNG, JPEG, TIFF, BMP, GIF, WebP, PBM/PGM or PDF."
                ) from error
        limits.check_size(*self._image.size, name)

    def has_page(self, number: int) -> bool:
        return number == 1

    def scan(self, number: int) -> Scan:
        with pillow(self.name, self.limits):
            image = self._image
            image.load()
            scan = scan_of(image)
            if image.format == "JPEG" and image.mode in ("L", "RGB") and _orientation(image) == 1:
                self._stream.seek(0)
                return Scan(scan.image, scan.dpi, jpeg=self._stream.read())
            return scan

    def extract(self, number: int) -> bytes:
        with decoding(self.name):
            self._stream.seek(0)
            return self._stream.read()

    def close(self) -> None:
        self._stream.close()


def scan_of(image: Image.Image) -> Scan:
    """A Pillow image turned as its EXIF tag says, and flattened."""
    dpi, orientation = _dpi(image), _orientation(image)
    if orientation != 1:
        image = ImageOps.exif_transpose(image)
    if dpi and orientation in SIDEWAYS_ORIENTATIONS:
        dpi = dpi[::-1]
    return Scan(flatten(image), dpi)


def _orientation(image: Image.Image) -> int:
    with suppress(SyntaxError, ValueError, TypeError):  # Broken EXIF data spoils no pixel.
        return int(image.getexif().get(ExifTags.Base.Orientation, 1))
    return 1


def _dpi(image: Image.Image) -> tuple[float, float] | None:
    with suppress(KeyError, ValueError, TypeError):
        # PNG counts whole pixels a metre, which makes 300 dpi 299.9994.
        across, down = (round(float(value), 1) for value in image.info["dpi"])
        if all(PLAUSIBLE_DPI[0] <= value <= PLAUSIBLE_DPI[1] for value in (across, down)):
            return across, down
    return None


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
