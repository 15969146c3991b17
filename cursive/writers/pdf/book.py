"""Write sheets into a PDF as they come. PDF libraries keep a whole document until it is saved."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import BinaryIO

from cursive.writers.pdf import font
from cursive.writers.pdf.sheet import Sheet

CATALOGUE, PAGE_TREE = 1, 2  # Objects written last, which the pages refer to.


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
        self._offsets = [0, 0]
        self._pages: list[int] = []
        self._rtl = False
        self._write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        self._shared_object = cache(self._object)
        self._shared_data = cache(partial(self._data, ""))
        self._shared_font = cache(self._font)

    def add(self, sheet: Sheet) -> None:
        width, height = sheet.size
        fonts = "".join(
            f"/F{index} {self._shared_font(sheet.characters, reach)} 0 R"
            for index, reach in enumerate(sheet.reaches)
        )
        form = (
            f"/Type/XObject/Subtype/Form/BBox[{-sheet.extent} {-sheet.extent} 0 {sheet.extent}]"
            f"/Resources<</Font<<{fonts}>>>>/Filter/FlateDecode"
        )
        objects, content = f"/Text {self._data(form, sheet.text)} 0 R", ""
        if sheet.picture:
            objects += f"/Scan {self._data(*sheet.picture)} 0 R"
            content = f"q {width} 0 0 {height} 0 0 cm /Scan Do Q\n"
        content += f"q {sheet.matrix} cm /Text Do Q"
        page = (
            f"<</Type/Page/Parent {PAGE_TREE} 0 R/MediaBox[0 0 {width} {height}]"
            f"/Resources<</XObject<<{objects}>>>>/Contents {self._data('', content.encode())} 0 R>>"
        )
        self._pages.append(self._object(page))
        self._rtl = sheet.rtl

    def finish(self) -> None:
        kids = " ".join(f"{number} 0 R" for number in self._pages)
        self._object(f"<</Type/Pages/Count {len(self._pages)}/Kids[{kids}]>>", PAGE_TREE)
        direction = "/ViewerPreferences<</Direction/R2L>>" if self._rtl else ""
        self._object(f"<</Type/Catalog/Pages {PAGE_TREE} 0 R{direction}>>", CATALOGUE)
        size = len(self._offsets) + 1
        table = "".join(f"{offset:010} 00000 n \n" for offset in self._offsets)
        trailer = f"trailer\n<</Size {size}/Root {CATALOGUE} 0 R>>\nstartxref\n{self._length}"
        self._write(f"xref\n0 {size}\n{0:010} 65535 f \n{table}{trailer}\n%%EOF\n".encode())

    def _font(self, characters: str, reach: font.Reach) -> int:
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

    def _data(self, entries: str, data: bytes) -> int:
        head = f"<<{entries}/Length {len(data)}>>\nstream\n"
        return self._object(head.encode() + data + b"\nendstream")

    def _object(self, body: str | bytes, number: int | None = None) -> int:
        if number is None:
            self._offsets.append(0)
            number = len(self._offsets)
        self._offsets[number - 1] = self._length
        content = body.encode() if isinstance(body, str) else body
        self._write(b"%d 0 obj\n%b\nendobj\n" % (number, content))
        return number

    def _write(self, content: bytes) -> None:
        self._stream.write(content)
        self._length += len(content)
