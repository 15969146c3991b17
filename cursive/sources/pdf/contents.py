"""What a page is made of. PDFium's own list lacks masks and the insides of annotations."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import pikepdf
from pikepdf import Array, Dictionary, Matrix, Name, Rectangle, Stream

TEXT = frozenset({"Tj", "TJ", "'", '"'})
# A curve counts even if it only clips, since it may be the outline of a letter.
DRAWING = frozenset({"f", "F", "f*", "S", "s", "B", "B*", "b", "b*", "sh", "c"})
OPERATORS = " ".join([*TEXT, *DRAWING, "q Q cm Tr gs Do BI ID EI"])
INVISIBLE_TEXT = 3
HIDDEN_ANNOTATION = 2 | 32  # The flags Hidden and NoView.
DEEPEST_FORM = 32
# What an operand or entry of the wrong type raises. A viewer passes over it, and so do we.
MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, pikepdf.PdfError)


class Picture(NamedTuple):
    """An image or its mask, and the matrix that takes the unit square to its place on the page.

    `strings_under` counts the visible strings of text that were painted before it.
    """

    entries: Any
    stream: Stream | pikepdf.PdfInlineImage
    matrix: Matrix
    strings_under: int

    @property
    def size(self) -> tuple[int, int]:
        return int(self.entries.Width), int(self.entries.Height)


@dataclass
class Contents:
    """`marks` counts all that is painted, a masked image once, and `strings` the visible text.

    `streams` hold the operators. `missing` has the place of each object that they call in vain.
    `unit` is the page's unit of length, in points.
    """

    pictures: list[Picture] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    missing: list[Matrix] = field(default_factory=list)
    marks: int = 0
    strings: int = 0
    unit: float = 1.0


def read_contents(page: pikepdf.Page) -> Contents:
    walk, entries = _Walk(), page.obj
    contents = walk.contents
    if isinstance(unit := entries.get("/UserUnit"), int | Decimal) and unit > 0:
        contents.unit = float(unit)
    contents.streams += [part for part in listed(entries.get("/Contents")) if _is_stream(part)]
    with suppress(*MALFORMED):
        walk.run(_parse(page), entries.get("/Resources"), Matrix())
    for annotation in listed(entries.get("/Annots")):
        with suppress(*MALFORMED):
            walk.annotation(annotation)
    return contents


def listed(entry: Any) -> list[Any]:
    """An entry that may hold nothing, one thing or an array."""
    return list(entry) if isinstance(entry, Array) else [] if entry is None else [entry]


class _Walk:
    def __init__(self) -> None:
        self.contents = Contents()
        self._forms: dict[tuple[int, int], list[Any]] = {}
        self._inside: list[tuple[int, int]] = []

    def run(self, instructions: list[Any], resources: Any, matrix: Matrix, mode: int = 0) -> None:
        saved = []
        for operands, operator in instructions:
            with suppress(*MALFORMED):
                match str(operator):
                    case "q":
                        saved.append((matrix, mode))
                    case "Q":
                        matrix, mode = saved.pop()
                    case "cm":
                        matrix = _matrix(operands) @ matrix
                    case "Tr":
                        mode = int(operands[0])
                    case "Do":
                        self._call(_resource(resources, "/XObject", operands[0]), resources, matrix)
                    case "gs":
                        state = _resource(resources, "/ExtGState", operands[0])
                        self._form(state.SMask.G, resources, matrix)
                    case "INLINE IMAGE":
                        self._picture(operands[0].obj, operands[0], matrix)
                    case name if name in TEXT:
                        self.contents.marks += mode != INVISIBLE_TEXT
                        self.contents.strings += mode != INVISIBLE_TEXT
                    case name if name in DRAWING:
                        self.contents.marks += 1

    def annotation(self, annotation: Any) -> None:
        """Follow its appearance, which is stretched to fill its rectangle."""
        place = Rectangle(annotation.Rect)
        if int(annotation.get("/F", 0)) & HIDDEN_ANNOTATION or not place.width * place.height:
            return
        if "/AP" not in annotation:  # The viewer makes one.
            self.contents.marks += annotation.Subtype in (Name.FreeText, Name.Widget)
            return
        form = annotation.AP.N if _is_stream(annotation.AP.N) else annotation.AP.N[annotation.AS]
        box = _matrix(form.get("/Matrix")).transform(Rectangle(form.BBox))
        across, up = place.width / box.width, place.height / box.height
        corner = place.llx - across * box.llx, place.lly - up * box.lly
        self._form(form, None, Matrix(across, 0, 0, up, *corner))

    def _call(self, called: Any, resources: Any, matrix: Matrix) -> None:
        if not _is_stream(called):
            self.contents.missing.append(matrix)
        elif called.get("/Subtype") == Name.Image:
            self._picture(called, called, matrix)
        else:
            self._form(called, resources, matrix)

    def _picture(self, entries: Any, stream: Any, matrix: Matrix) -> None:
        self.contents.marks += 1
        masks = filter(_is_stream, (entries.get("/SMask"), entries.get("/Mask")))
        for layer in (entries, stream), *((mask, mask) for mask in masks):
            picture = Picture(*layer, matrix, self.contents.strings)
            if min(picture.size) > 0:
                self.contents.pictures.append(picture)

    def _form(self, form: Stream, resources: Any, matrix: Matrix) -> None:
        key = form.objgen
        if key in self._inside or len(self._inside) > DEEPEST_FORM:
            return
        if key not in self._forms:
            self.contents.streams.append(form)
            self._forms[key] = _parse(form)
        self._inside.append(key)
        try:
            inner = _matrix(form.get("/Matrix")) @ matrix
            self.run(self._forms[key], form.get("/Resources", resources), inner)
        finally:
            self._inside.pop()


def _parse(holder: pikepdf.Page | Stream) -> list[Any]:
    return pikepdf.parse_content_stream(holder, OPERATORS)


def _resource(resources: Any, kind: str, name: Name) -> Any:
    group = resources.get(kind) if isinstance(resources, Dictionary) else None
    return group.get(name) if isinstance(group, Dictionary) else None


def _matrix(numbers: Any) -> Matrix:
    return Matrix() if numbers is None else Matrix(*map(float, numbers))


def _is_stream(entry: Any) -> bool:
    return isinstance(entry, Stream)
