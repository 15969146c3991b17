"""From an enhanced page and its angle to upright line images in reading order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cursive.document import Box, Grey
from cursive.layout.clutter import remove_clutter
from cursive.layout.columns import ColumnFinder
from cursive.layout.components import Components, Thumbnail, find_ink
from cursive.layout.cutting import share_ink, whiten_others
from cursive.layout.register import Frame


@dataclass(frozen=True, eq=False)
class Cutout:
    """The image of one line, its place in the upright view and the number of its block."""

    image: Grey
    box: Box
    block: int = 0


def split_by_ridges(
    page: Grey, thumbnail: Thumbnail, frame: Frame, right_to_left: bool
) -> list[Cutout]:
    """Find the columns, trace their lines and cut each line out alone."""
    grey, components = _upright(thumbnail, frame)
    size = components.text_size()
    if size == 0:
        return []
    components, text = remove_clutter(components, size)
    bodies = np.flatnonzero(text & components.bodies(size))
    blocks = [
        block for block in ColumnFinder(components, size, right_to_left).blocks(bodies) if block
    ]
    if not blocks:
        return []
    lines = [line for block in blocks for line in block]
    numbers = [number for number, block in enumerate(blocks) for _ in block]
    level = Frame.of(grey)
    cutouts = []
    for (box, own), number in zip(share_ink(components, text, lines), numbers, strict=True):
        full = Box(*(edge * thumbnail.factor for edge in box))
        image = whiten_others(frame.cut(page, full), own, find_ink(level.cut(grey, box)), size)
        cutouts.append(Cutout(image, full, number))
    return cutouts


def _upright(thumbnail: Thumbnail, frame: Frame) -> tuple[Grey, Components]:
    if frame.angle == 0:
        return thumbnail.grey, thumbnail.components
    box = Box(*(-(-edge // thumbnail.factor) for edge in frame.box))
    grey = frame.cut(thumbnail.grey, box, thumbnail.factor)
    return grey, Components.of(find_ink(grey))


Strip = Cutout  # its released name
