"""One page of the PDF: its size, its picture and its layer of invisible text."""

from __future__ import annotations

import json
from typing import NamedTuple

from cursive.document import Page
from cursive.sources.source import Scan
from cursive.writers.pdf.font import Reach
from cursive.writers.pdf.layer import Layer, make_layer
from cursive.writers.pdf.picture import Picture, encode, is_photograph
from cursive.writers.pdf.reading import Reading

ASSUMED_DPI = 300.0
SCREEN_DPI = 96  # A program that knows no better writes this or 72.
A4_POINTS, A3_POINTS = 842, 1191  # Their longer sides.
MAX_POINTS = 14_400  # The longest side that Acrobat opens.


class Sheet(NamedTuple):
    """Page `number` of `source`. `size` is in points.

    Without a picture, the layer is for that page of the original PDF. It is made again from the
    `reading` if the page turns out to have text of its own.
    """

    source: str
    number: int
    size: tuple[float, float]
    picture: Picture | None
    layer: Layer
    reading: Reading

    def pack(self) -> bytes:
        """A line of JSON, then the text and the picture."""
        picture, text = self.picture, self.layer.text
        head = [
            *self[:3],
            picture and [picture.entries, picture.matrix],
            [len(text), *self.layer[1:]],
            self.reading,
        ]
        return b"%b\n%b%b" % (json.dumps(head).encode(), text, picture.data if picture else b"")

    @staticmethod
    def unpack(part: bytes) -> Sheet:
        head, _, data = part.partition(b"\n")
        source, number, size, picture, layer, reading = json.loads(head)
        length, matrix, extent, characters, reaches = layer
        fonts = tuple(Reach(*reach) for reach in reaches)
        return Sheet(
            source,
            number,
            tuple(size),
            picture and Picture(picture[0], data[length:], picture[1]),
            Layer(data[:length], matrix, extent, tuple(characters), fonts),
            Reading.from_json(reading),
        )


def make_sheet(page: Page, scan: Scan, with_picture: bool) -> Sheet:
    reading = Reading.of(page, scan.aspect)
    picture = encode(scan) if with_picture else None
    layer = make_layer(reading, rtl_file=reading.rtl)
    return Sheet(page.source, page.number, _size(page, scan), picture, layer, reading)


def _size(page: Page, scan: Scan) -> tuple[float, float]:
    """The paper's size if it was measured. A guess that comes out over A3 is brought to A4."""
    across, down = scan.dpi or (ASSUMED_DPI, ASSUMED_DPI / scan.aspect)
    width, height = 72 * page.width / across, 72 * page.height / down
    longest = max(width, height)
    measured = scan.dpi and round(max(scan.dpi)) > SCREEN_DPI and not is_photograph(scan)
    wanted = min(longest, MAX_POINTS) if measured or longest <= A3_POINTS else A4_POINTS
    return round(width * wanted / longest, 4), round(height * wanted / longest, 4)
