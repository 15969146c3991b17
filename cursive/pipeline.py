"""From the image of a page to its text: find and cut the lines, read them, arrange them."""

from __future__ import annotations

from dataclasses import replace

from PIL import Image

from cursive import doubt
from cursive.arranging import arrange
from cursive.document import Grey, Line, LineReader, Page
from cursive.methods import Method, method_of
from cursive.orientation import upside_down
from cursive.placing import bullets, place_all
from cursive.stages import Fragment, Layout
from cursive.view import PageView, opposite, squaring


def read_page(
    image: Grey | Image.Image,
    reader: LineReader,
    layout: str = "page",
    trace: bool = False,
    aspect: float = 1.0,
) -> Page:
    """Read a page, or with `layout="line"` the image of one line.

    With `trace`, every glyph keeps the contest that chose it. `aspect` is a pixel's height over
    its width.
    """
    return _read(image, method_of(reader, layout), trace, aspect)[0]


def cut_page(
    image: Grey | Image.Image,
    reader: LineReader,
    layout: str = "page",
    trace: bool = False,
    aspect: float = 1.0,
) -> list[tuple[Line, Grey]]:
    """Each run of text that `read_page` reads, in reading order, with the image it is read from."""
    page, read = _read(image, method_of(reader, layout), trace, aspect)
    starts = {id(fragment.line.words[0]): (fragment.line, strip) for fragment, strip in read}
    found = ((line, starts.get(id(word))) for line in page.lines for word in line.words)
    return [(replace(run[0], block=line.block), run[1]) for line, run in found if run]


def _read(
    image: Grey | Image.Image, method: Method, trace: bool, aspect: float
) -> tuple[Page, list[tuple[Fragment, Grey]]]:
    given = image if isinstance(image, Image.Image) else Image.fromarray(image)
    for turned_over in False, True:
        layout = _find_lines(given, method, aspect, turned_over)
        images = [strip.image for strip in layout.lines]
        read = method.read(layout.lines, trace)
        if turned_over or not (method.calibrated and upside_down(images, read, method.reader)):
            break
    lines = [(strip, line) for strip, line in zip(layout.lines, read, strict=True) if line.words]
    scores = [strip.score for strip, _ in lines]
    kept = doubt.without_junk(lines, scores) if method.calibrated else lines
    fragments = place_all(kept, layout.view)
    marks = bullets(layout.graphics.bullets, fragments, layout.view)
    lang = (read[0].lang if read else "") or method.reader.lang
    page = arrange([*fragments, *marks], layout.graphics, layout.view, lang)
    if method.calibrated:
        unread = layout.untraced + doubt.amount_dropped(lines, kept)
        page = replace(page, warnings=doubt.warnings(fragments, unread, page.lang))
    return page, [(f, strip.image) for f, (strip, _) in zip(fragments, kept, strict=True)]


def _find_lines(image: Image.Image, method: Method, aspect: float, turned_over: bool) -> Layout:
    """The finder is given square pixels, and its view is made to lead back to the page as given."""
    width, height = image.size
    across, down = squaring(aspect)
    square = round(width * across), round(height * down)
    if square != image.size:
        image = (image.convert("L") if image.mode == "1" else image).resize(square)
    layout = method.find_lines(image.rotate(180) if turned_over else image)
    angle = opposite(layout.view.angle) if turned_over else layout.view.angle
    stretch = square[0] / width, square[1] / height
    return replace(layout, view=PageView(width, height, angle, layout.view.sag, stretch))
