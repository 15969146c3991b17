"""From the image of a page to its text."""

from __future__ import annotations

from typing import NamedTuple

from cursive.document import Grey, Line, LineReader, Page
from cursive.errors import UsageError
from cursive.layout.components import sketch_page
from cursive.layout.enhance import dark_on_light, enhance
from cursive.layout.register import Frame, find_angles
from cursive.layout.splitting import Strip, split_by_blank_rows, split_by_ridges
from cursive.layout.verdicts import ReadStrips, better_angle, without_junk
from cursive.script.alphabet import ALPHABETS


class Reading(NamedTuple):
    """Each line's image and what the reader made of it, in the upright view `frame`."""

    frame: Frame
    lines: ReadStrips


def _read_whole_page(image: Grey, reader: LineReader, trace: bool) -> Reading:
    """Enhance, register, break into lines, recognise."""
    page = enhance(image)
    sketch = sketch_page(page)
    if sketch is None:
        return Reading(Frame.of(page), [])

    classic = reader.method == "classic"

    def split(angle: float) -> list[Strip]:
        if classic:
            return split_by_blank_rows(page, Frame.of(page, angle))
        return split_by_ridges(page, sketch, Frame.of(page, angle), ALPHABETS[reader.lang].rtl)

    angle, crosswise = find_angles(sketch.pieces)
    lines = _recognise(split(angle), reader, trace)
    if (turned := better_angle(lines, (angle, crosswise), split, reader)) is not None:
        angle, lines = turned, _recognise(split(turned), reader, trace)
    # The classic reader's confidences are overlaps, which say little about what is text.
    return Reading(Frame.of(page, angle), lines if classic else without_junk(lines))


def _read_single_line(image: Grey, reader: LineReader, trace: bool) -> Reading:
    frame = Frame.of(image)
    return Reading(frame, _recognise([Strip(dark_on_light(image), frame.box)], reader, trace))


def read_page(image: Grey, reader: LineReader, layout: str = "page", trace: bool = False) -> Page:
    """Read a page, or with `layout="line"` the image of one line.

    With `trace`, every glyph keeps the contest that chose it.
    """
    frame, lines = _read(image, reader, layout, trace)
    placed = tuple(frame.place(line, strip.box, strip.block) for strip, line in lines if line.words)
    return Page(frame.width, frame.height, placed, reader.lang, frame.angle if placed else 0.0)


def cut_page(
    image: Grey, reader: LineReader, layout: str = "page", trace: bool = False
) -> list[tuple[Line, Grey]]:
    """The lines of `read_page`, each with the upright, cleaned image it was read from."""
    frame, lines = _read(image, reader, layout, trace)
    return [(frame.place(line, s.box, s.block), s.image) for s, line in lines if line.words]


def _read(image: Grey, reader: LineReader, layout: str, trace: bool) -> Reading:
    if layout == "page":
        return _read_whole_page(image, reader, trace)
    if layout == "line":
        return _read_single_line(image, reader, trace)
    raise UsageError(f"There is no layout {layout!r}. Choose page or line.")


def _recognise(strips: list[Strip], reader: LineReader, trace: bool) -> ReadStrips:
    lines = reader.read_lines([strip.image for strip in strips], trace) if strips else []
    return list(zip(strips, lines, strict=True))
