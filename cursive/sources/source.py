"""What every kind of input offers: numbered pages, decoded one at a time."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, islice
from typing import Self

import numpy as np
from PIL import Image

from cursive.document import Grey
from cursive.errors import CursiveError, InputError
from cursive.limits import Limits
from cursive.sources.selection import Selection

# PDFium is not thread-safe, and Pillow's pixel limit is one for the whole process.
DECODER_LOCK = threading.RLock()
SQUARE_ENOUGH = 0.02  # Rounding leaves a page's two resolutions this far apart at most.


@dataclass(frozen=True, eq=False)
class Scan:
    """One page as a viewer shows it: opaque, in Pillow's mode 1, L or RGB.

    `dpi` is across and down.
    `aspect` is a pixel's height over its width: 204/98 in a fax. It follows from `dpi` if that is
    known, and is exactly 1 for pixels that are square or nearly so.

    So that a copy need be no larger than the original: `file` is the whole of a JPEG, PNG or
    JPEG 2000 file, `stored_bytes` is what the page takes in an image file, and `lossy` says that
    its coding there is one that drops detail.
    """

    image: Image.Image
    dpi: tuple[float, float] | None = None
    aspect: float = 1.0
    file: bytes | None = None
    stored_bytes: int | None = None
    lossy: bool = False

    def __post_init__(self) -> None:
        aspect = self.dpi[0] / self.dpi[1] if self.dpi else self.aspect
        object.__setattr__(self, "aspect", 1.0 if abs(aspect - 1) < SQUARE_ENOUGH else aspect)

    def grey(self) -> Grey:
        return np.array(self.image if self.image.mode == "L" else self.image.convert("L"))


class Excerpt(ABC):
    """A book thinned to one page, which keeps its number, and to what its pages have in common.

    The excerpts of a book share those objects, so that pickling several stores them once.
    """

    @abstractmethod
    def __bytes__(self) -> bytes:
        """The file."""

    @abstractmethod
    def __len__(self) -> int:
        """How many of its bytes are the page's own."""


class Source(ABC):
    """An open input. Pages count from 1, and every failure is an InputError that names it."""

    is_pdf = False

    def __init__(self, name: str, limits: Limits) -> None:
        self.name = name
        self.limits = limits

    @abstractmethod
    def has_page(self, number: int) -> bool: ...

    @abstractmethod
    def scan(self, number: int) -> Scan:
        """Decode one page."""

    @abstractmethod
    def close(self) -> None: ...

    def extract(self, number: int) -> bytes | Excerpt | Scan:
        """One page alone, to be opened on another machine. Decoding it is the last resort."""
        return self.scan(number)

    def numbers(self, selection: Selection | None = None) -> list[int]:
        """The selected pages that exist, in the file's order. Decodes none of them."""
        chosen = list(islice(self._existing(selection or Selection()), self.limits.pages + 1))
        if len(chosen) > self.limits.pages:
            raise self.limits.too_long(self.name)
        if not chosen:
            last = next(number for number in count() if not self.has_page(number + 1))
            raise InputError(f"{self.name}: its last page is {last}, so --pages selects nothing.")
        return chosen

    def _existing(self, selection: Selection) -> Iterator[int]:
        for number in range(1, selection.last + 1):
            if not self.has_page(number):
                return
            if number in selection:
                yield number

    def label(self, number: int) -> str:
        """How a message names a page."""
        return f"{self.name}, page {number}" if self.has_page(2) else self.name

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class SingleScan(Source):
    """A page that is already decoded."""

    def __init__(self, scan: Scan, name: str, limits: Limits) -> None:
        super().__init__(name, limits)
        self._scan = scan

    def has_page(self, number: int) -> bool:
        return number == 1

    def scan(self, number: int) -> Scan:
        return self._scan

    def close(self) -> None:
        """Nothing is open."""


@contextmanager
def decoding(label: str) -> Iterator[None]:
    """Run a decoder, and report whatever it raises as damage to the page called `label`."""
    try:
        with DECODER_LOCK:
            yield
    except (CursiveError, MemoryError):
        raise
    except Exception as error:  # Each codec fails in ways of its own.
        raise damaged(label, str(error) or type(error).__name__) from error


def damaged(label: str, cause: str) -> InputError:
    cause = " ".join(cause.split())[:120].rstrip(".")
    return InputError(f"{label}: damaged or cut short ({cause}). Copy or scan it again.")
