"""Where a page of a PDF is shown, in its own coordinates."""

from contextlib import suppress
from typing import Any, cast

import pikepdf
from pikepdf import Matrix, Rectangle

LETTER = Rectangle(0, 0, 612, 792)  # What viewers take for a page without a size.


def shown_box(page: pikepdf.Page) -> Rectangle:
    """The part of the page that is shown. A box that is empty or off the page does not count."""
    media = _rectangle(page.obj.get("/MediaBox")) or LETTER
    crop = _rectangle(page.obj.get("/CropBox")) or media
    left, bottom = max(media.llx, crop.llx), max(media.lly, crop.lly)
    right, top = min(media.urx, crop.urx), min(media.ury, crop.ury)
    return Rectangle(left, bottom, right, top) if left < right and bottom < top else media


def _rectangle(corners: Any) -> Rectangle | None:
    with suppress(TypeError, ValueError):
        x1, y1, x2, y2 = map(float, corners)
        if x1 != x2 and y1 != y2:
            return Rectangle(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))
    return None


def placing(page: pikepdf.Page) -> Matrix:
    """From a unit square to the page as it is shown, in its own units, whatever its UserUnit."""
    box, turns = shown_box(page), 0
    with suppress(TypeError, ValueError):
        turns = int(float(cast(Any, page.obj.get("/Rotate", 0))) / 90) % 4
    return Matrix(
        *[
            (box.width, 0, 0, box.height, box.llx, box.lly),
            (0, box.height, -box.width, 0, box.urx, box.lly),
            (-box.width, 0, 0, -box.height, box.urx, box.ury),
            (0, -box.height, box.width, 0, box.llx, box.ury),
        ][turns]
    )
