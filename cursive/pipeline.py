"""From the image of a page to its text."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cursive.document import Box, Grey, Line, LineReader, Page


def read_page(image: Grey, reader: LineReader, layout: str = "page", trace: bool = False) -> Page:
    """Read one page, or with `layout="line"` one line."""
    lines = tuple(line for line, _ in cut_page(image, reader, layout, trace))
    return Page(image.shape[1], image.shape[0], lines, reader.lang)


def cut_page(
    image: Grey, reader: LineReader, layout: str = "page", trace: bool = False
) -> list[tuple[Line, Grey]]:
    """Each line in reading order, with the upright image it was read from."""
    spans = [(0, len(image))]
    if layout == "page":
        edges = np.flatnonzero(np.diff((image < 128).any(axis=1), prepend=False, append=False))
        spans = [(max(top - 2, 0), bottom + 2) for top, bottom in edges.reshape(-1, 2).tolist()]
    images = [image[top:bottom] for top, bottom in spans]
    lines = reader.read_lines(images, trace)
    found = zip(lines, spans, images, strict=True)
    return [(_lower(line, top), crop) for line, (top, _), crop in found if line.words]


def _lower(line: Line, rows: int) -> Line:
    def move(box: Box) -> Box:
        return Box(box.left, box.top + rows, box.right, box.bottom + rows)

    words = tuple(
        replace(w, box=move(w.box), glyphs=tuple(replace(g, box=move(g.box)) for g in w.glyphs))
        for w in line.words
    )
    return replace(line, words=words, box=move(line.box))
