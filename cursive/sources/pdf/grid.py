"""Choose the pixels that a page is drawn in, so that a scan comes back pixel for pixel."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import pypdfium2 as pdfium
from pikepdf import Matrix, Rectangle

from cursive.sources.pdf.contents import Contents, Picture
from cursive.sources.resolution import Resolution
from cursive.sources.source import SQUARE_ENOUGH

POINTS_PER_INCH = 72
DRAWING_DPI = 300  # For a page that is more than a scan.
DRAWING_PIXELS = 70e6  # A1 at that resolution. A larger sheet has larger type.
SCAN_SHARE = 0.25  # Of the page's area: a smaller picture is an illustration.
SCAN_PIXELS = 2000  # Along its longer side: a picture this large needs no enlarging.
STAMP_STRINGS = 10  # With more text than this on top of it, a picture is a background.
INSET_PIXELS = 0.01  # PDFium rounds a picture's edges outward, and would resample it.


class Grid(NamedTuple):
    """Pixels a unit, across and down the page as shown, and where its corner lies in pixels."""

    across: float
    down: float
    left: float = 0
    top: float = 0


def choose_grid(page: pdfium.PdfPage, contents: Contents) -> Grid:
    """The pixels of the page's finest scan, unless other things on the page need finer ones."""
    area = math.prod(page.get_size())
    usual = min(DRAWING_DPI / POINTS_PER_INCH * contents.unit, math.sqrt(DRAWING_PIXELS / area))
    alone = contents.marks == 1
    grids = [
        grid
        for grid, picture in _scan_grids(page, contents, alone)
        if alone or _is_large_scan(picture, contents) or grid.across >= 0.99 * usual
    ]
    return max(grids, key=lambda grid: grid.across * grid.down, default=Grid(usual, usual))


def _is_large_scan(picture: Picture, contents: Contents) -> bool:
    strings_over = contents.strings - picture.strings_under
    return max(picture.size) >= SCAN_PIXELS and strings_over <= STAMP_STRINGS


def _scan_grids(
    page: pdfium.PdfPage, contents: Contents, alone: bool
) -> Iterator[tuple[Grid, Picture]]:
    least, display = SCAN_SHARE * math.prod(page.get_size()), _display(page)
    for picture in contents.pictures:
        shown = picture.matrix @ display
        box = shown.transform(Rectangle(0, 0, 1, 1))
        sides = math.hypot(shown.a, shown.b), math.hypot(shown.c, shown.d)
        if box.width * box.height < least or min(sides) == 0:
            continue
        across, down = (
            (pixels - 2 * INSET_PIXELS) / side
            for pixels, side in zip(picture.size, sides, strict=True)
        )
        if abs(shown.b) > abs(shown.a):
            across, down = down, across
        # A fax keeps its oblong pixels, but nothing else on its page should be drawn in them.
        oblong = abs(across / down - 1) > SQUARE_ENOUGH
        if oblong and not (alone and Resolution(across, down).plausible):
            across = down = max(across, down)
        x, y = box.llx * across, box.lly * down
        corner = round(x) - x + INSET_PIXELS, round(y) - y + INSET_PIXELS
        yield Grid(across, down, *corner), picture


def _display(page: pdfium.PdfPage) -> Matrix:
    """From the page's own coordinates to units from the top left corner, as it is shown."""
    left, bottom, right, top = page.get_bbox()
    return Matrix(
        *{
            0: (1, 0, 0, -1, -left, top),
            90: (0, 1, 1, 0, -bottom, -left),
            180: (-1, 0, 0, 1, right, -bottom),
            270: (0, -1, -1, 0, top, right),
        }[page.get_rotation()]
    )
