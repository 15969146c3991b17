"""Write sheets into a PDF as they come. PDF libraries keep a whole document until it is saved."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import BinaryIO

from cursive.writers.pdf import font
from cursive.writers.pdf.layer import Layer
from cursive.writers.pdf.sheet import Sheet

CATALOGUE, PAGE_TREE = 1, 2  # Objects written last, which the pages refer to.
OBJECTS_PER_STREAM = 200
IN_FILE, IN_STREAM = 1, 2  # The kinds of entry in a cross-reference stream.


@contextmanager
def book(stream: BinaryIO) -> Iterator[Callable[[Sheet], None]]:
    """Give the function that adds a sheet, and end the file when the block ends."""
    writer = _Book(stream)
    yield writer.add
    writer.finish()


class _Book:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._length = 0  # A pipe cannot tell its position.
        self._entries = [(0, 0, 0xFFFF)] * (PAGE_TREE + 1)
        self._waiting: dict[int, bytes] = {}
        self._pages: list[int] = []
        self._directions: set[bool] = set()
        self._write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        self._shared_object = cache(self._object)
        self._shared_data = cache(self._deflated)
        self._shared_font = cache(self._font)

    def add(self, sheet: Sheet) -> None:
        width, height = sheet.size
        objects = f"/Text {self._form(sheet.layer)} 0 R"
        content = f"{width} 0 0 {height} 0 0 cm "
        if sheet.picture:
            objects += f"/Scan {self._data(sheet.picture.entries, sheet.picture.data)} 0 R"
            content += f"q {sheet.picture.matrix} cm/Scan Do Q "
        content = f"q {content}{sheet.layer.matrix} cm/Text Do Q"
        page = (
            f"<</Type/Page/Parent {PAGE_TREE} 0 R/MediaBox[0 0 {width} {height}]"
            f"/Resources<</XObject<<{objects}>>>>/Contents {self._data('', content.encode())} 0 R>>"
        )
        self._pages.append(self._object(page))
        self._directions.add(sheet.reading.rtl)

    def finish(self) -> None:
        kids = " ".join(f"{number} 0 R" for number in self._pages)
        self._object(f"<</Type/Pages/Count {len(self._pages)}/Kids[{kids}]>>", PAGE_TREE)
        direction = "/ViewerPreferences<</Direction/R2L>>" if self._directions == {True} else ""
        self._object(f"<</Type/Catalog/Pages {PAGE_TREE} 0 R{direction}>>", CATALOGUE)
        self._write_waiting()
        start = self._length
        entries = [*self._entries, (IN_FILE, start, 0)]
        table = b"".join(a.to_bytes(1) + b.to_bytes(5) + c.to_bytes(2) for a, b, c in entries)
        self._deflated(table, f"/Type/XRef/W[1 5 2]/Size {len(entries)}/Root {CATALOGUE} 0 R")
        self._write(b"startxref\n%d\n%%%%EOF\n" % start)

    def _form(self, layer: Layer) -> int:
        fonts = "".join(
            f"/F{index} {self._shared_font(layer.characters, reach)} 0 R"
            for index, reach in enumerate(layer.reaches)
        )
        form = (
            f"/Type/XObject/Subtype/Form/BBox[{-layer.extent} {-layer.extent} 0 {layer.extent}]"
            f"/Resources<</Font<<{fonts}>>>>/Filter/FlateDecode"
        )
        return self._data(form, layer.text)

    def _font(self, characters: tuple[str, ...], reach: font.Reach) -> int:
        parts = {
            "Encoding": self._shared_object(font.encoding()),
            "Widths": self._shared_object(font.widths()),
            "FontDescriptor": self._shared_object(font.descriptor(reach)),
            "ToUnicode": self._shared_data(font.to_unicode(characters)),
            "space": self._shared_data(font.SPACE_PROCEDURE),
            "mark": self._shared_data(font.MARK_PROCEDURE),
            "g": self._shared_data(font.glyph_procedure(reach)),
        }
        return self._object(font.dictionary(reach, parts))

    def _object(self, body: str, number: int | None = None) -> int:
        """Objects wait until enough have come to be compressed together."""
        if number is None:
            number = len(self._entries)
            self._entries.append((0, 0, 0))
        self._waiting[number] = body.encode() + b"\n"
        if len(self._waiting) == OBJECTS_PER_STREAM:
            self._write_waiting()
        return number

    def _write_waiting(self) -> None:
        if not self._waiting:
            return
        index, bodies = b"", b""
        for place, (number, body) in enumerate(self._waiting.items()):
            self._entries[number] = IN_STREAM, len(self._entries), place
            index, bodies = index + b"%d %d " % (number, len(bodies)), bodies + body
        self._deflated(index + bodies, f"/Type/ObjStm/N {len(self._waiting)}/First {len(index)}")
        self._waiting.clear()

    def _deflated(self, data: bytes, entries: str = "") -> int:
        plain = entries, data
        deflated = entries + "/Filter/FlateDecode", zlib.compress(data)
        return self._data(*min(plain, deflated, key=lambda way: len(way[0]) + len(way[1])))

    def _data(self, entries: str, data: bytes) -> int:
        number = len(self._entries)
        self._entries.append((IN_FILE, self._length, 0))
        head = f"{number} 0 obj\n<<{entries}/Length {len(data)}>>\nstream\n"
        self._write(head.encode() + data + b"\nendstream\nendobj\n")
        return number

    def _write(self, content: bytes) -> None:
        self._stream.write(content)
        self._length += len(content)
