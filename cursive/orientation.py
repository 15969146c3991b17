"""Which way up a page is. Ink shows which way its lines run, but only a reader can tell that."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from cursive.document import Grey, Line, LineReader
from cursive.doubt import SURE, confidence, glyph_count

TURN_GAIN = 0.05  # in mean confidence, by which a turned sample must win, besides its error
SAMPLE_LINES = 3


def upside_down(images: Sequence[Grey], lines: Sequence[Line], reader: LineReader) -> bool:
    """Whether the longest of `images` read clearly better turned over than they did as `lines`."""
    if not images or confidence(lines) >= SURE:
        return False
    sample = sorted(range(len(images)), key=lambda i: -images[i].shape[1])[:SAMPLE_LINES]
    turned = assured_confidence([images[i] for i in sample], reader, half_turn=True)
    return turned > confidence(lines[i] for i in sample) + TURN_GAIN


def assured_confidence(images: Sequence[Grey], reader: LineReader, half_turn: bool) -> float:
    """The confidence less 0.5 / sqrt(glyphs): a few signs can read well any way up."""
    step = -1 if half_turn else 1
    turned = [np.ascontiguousarray(image[::step, ::step]) for image in images]
    lines = reader.read_lines(turned) if turned else []
    return confidence(lines) - 0.5 / math.sqrt(max(glyph_count(lines), 1))
