"""DjVu, through djvu-rs."""

import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, BinaryIO

from PIL import Image, ImageChops

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.djvu_bundle import Bundle
from cursive.sources.extras import decoder
from cursive.sources.resolution import Resolution
from cursive.sources.source import Excerpt, Scan, Source, decoding

BUNDLED = 0x80  # In the first byte of the directory of pages.


class DjvuSource(Source):
    """A single page or a bundled book, each page in its own pixels with all its layers."""

    def __init__(self, stream: BinaryIO, name: str, limits: Limits) -> None:
        super().__init__(name, limits)
        self._djvu = decoder("djvu_rs", "DjVu", "djvu", name)
        self._stream = stream
        with _decoding(name):
            head = stream.read(25)
            if head[12:20] == b"DJVMDIRM" and not head[24] & BUNDLED:
                raise InputError(
                    f"{name}: only the index of a DjVu book whose pages are other files. "
                    "Bundle it with DjVuLibre: djvmcvt -b INDEX BOOK"
                )
            self._bytes, self._bundle = stream.seek(0, os.SEEK_END), None
            with suppress(ValueError, struct.error):  # Then the decoder may know better.
                self._bundle = Bundle(stream)
            self._count = len(self._bundle) if self._bundle else self._document.page_count()

    def has_page(self, number: int) -> bool:
        return number <= self._count

    def scan(self, number: int) -> Scan:
        label = self.label(number)
        with _decoding(label):
            page = self._document.page(number - 1)
            self.limits.check_size(page.width, page.height, label)
            image = _fewest_bits(page.render().to_pil())
            dpi = Resolution(float(page.dpi), float(page.dpi), per_inch=True).dpi
            share = (
                self._bundle.stored_bytes(number) if self._bundle else self._bytes // self._count
            )
            return Scan(image, dpi, stored_bytes=share, lossy=image.mode != "1")

    def extract(self, number: int) -> bytes | Excerpt | Scan:
        with decoding(self.label(number)):
            return self._bundle.extract(number) if self._bundle else self.scan(number)

    def close(self) -> None:
        vars(self).pop("_document", None)
        self._stream.close()

    @cached_property
    def _document(self) -> Any:
        """It holds the whole file, which counting and extracting pages can do without."""
        self._stream.seek(0)
        return self._djvu.Document.from_bytes(self._stream.read())


def _fewest_bits(image: Image.Image) -> Image.Image:
    """Every page is drawn in RGBA, though most are black and white."""
    red, green, blue, _ = image.split()
    if any(ImageChops.difference(red, other).getbbox() for other in (green, blue)):
        return image.convert("RGB")
    return red if any(red.histogram()[1:255]) else red.convert("1", dither=Image.Dither.NONE)


@contextmanager
def _decoding(label: str) -> Iterator[None]:
    with decoding(label):
        try:
            yield
        except BaseException as error:
            if type(error).__name__ == "PanicException":  # Rust's, which cannot be imported.
                raise ValueError(str(error)) from error
            raise
