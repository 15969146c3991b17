"""Bounds on an input, checked on its header before any pixel is decoded."""

from dataclasses import dataclass

from cursive.errors import InputError

MAX_MEGAPIXELS = 150  # A3 at 600 dpi is 70.
MAX_PAGES = 10_000


@dataclass(frozen=True)
class Limits:
    """The most pixels on one page, in millions, and the most pages taken from one file."""

    megapixels: float = MAX_MEGAPIXELS
    pages: int = MAX_PAGES

    def check_size(self, width: float, height: float, name: str) -> None:
        if width * height > self.megapixels * 1e6:
            raise self.too_large(name, f"{width:.0f} × {height:.0f} pixels")

    def too_large(self, name: str, what: str = "the image") -> InputError:
        return InputError(
            f"{name}: {what} is over the limit of {self.megapixels:g} megapixels. "
            "Raise it with --max-megapixels."
        )

    def too_long(self, name: str) -> InputError:
        return InputError(
            f"{name}: more than the limit of {self.pages} pages. "
            "Raise it with --max-pages, or choose some with --pages."
        )
