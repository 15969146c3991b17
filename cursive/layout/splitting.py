"""From an enhanced page and its angle to upright line images in reading order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cursive.classic.segment import split_lines
from cursive.document import Box, Grey
from cursive.layout.clutter import remove_clutter
from cursive.layout.columns import ColumnFinder
from cursive.layout.components import Components, Sketch, binarize
from cursive.layout.cutting import share_ink, whiten_others
from cursive.layout.register import Frame


@dataclass(frozen=True, eq=False)
class Strip:
    """The image of one line, its place in the upright view and the number of its block."""

    image: Grey
    box: Box
    block: int = 0


def split_by_ridges(page: Grey, sketch: Sketch, frame: Frame, right_to_left: bool) -> list[Strip]:
    """Find the columns, trace their lines and cut each line out alone."""
    grey, pieces = _upright(sketch, frame)
    size = pieces.text_size()
    if size == 0:
        return []
    pieces, text = remove_clutter(pieces, size)
    bodies = np.flatnonzero(text & pieces.bodies(size))
    blocks = [block for block in ColumnFinder(pieces, size, right_to_left).blocks(bodies) if block]
    if not blocks:
        return []
    lines = [line for block in blocks for line in block]
    numbers = [number for number, block in enumerate(blocks) for _ in block]
    level = Frame.of(grey)
    strips = []
    for (box, own), number in zip(share_ink(pieces, text, lines), numbers, strict=True):
        full = Box(*(edge * sketch.factor for edge in box))
        image = whiten_others(frame.cut(page, full), own, binarize(level.cut(grey, box)), size)
        strips.append(Strip(image, full, number))
    return strips


def split_by_blank_rows(page: Grey, frame: Frame) -> list[Strip]:
    """The paper's way, for the classic reader: a line ends at a row with no ink."""
    view = frame.cut(page, frame.box)
    return [Strip(Frame.of(view).cut(view, box), box) for box in split_lines(view)]


def _upright(sketch: Sketch, frame: Frame) -> tuple[Grey, Components]:
    if frame.angle == 0:
        return sketch.grey, sketch.pieces
    box = Box(*(-(-edge // sketch.factor) for edge in frame.box))
    grey = frame.cut(sketch.grey, box, sketch.factor)
    return grey, Components.of(binarize(grey))
