"""What only the reader's confidence can tell: which way is up, and what is not text."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

import numpy as np

from cursive.document import Line, LineReader
from cursive.layout.splitting import Strip

ReadStrips = list[tuple[Strip, Line]]

# Mean confidences. Print reads at 0.8 to 0.95, and at 0.35 to 0.6 upside down.
SURE = 0.8  # a page that reads this well is the right way up
LEGIBLE = 0.65
TURN_GAIN = 0.05  # by which a turned sample must win, besides its sampling error
SAMPLE_LINES = 3

SHORT_LINE = 8  # glyphs
JUNK_IF_SHORT = 0.5  # of the page's confidence
JUNK_IF_LONG = 0.4


def better_angle(
    lines: ReadStrips,
    angles: tuple[float, float],
    split: Callable[[float], list[Strip]],
    reader: LineReader,
) -> float | None:
    """The angle at which a sample reads clearly better than `lines` did at `angles[0]`, if any.

    Half a turn is tried first, then `angles[1]`, which lies crosswise, both ways up.
    """
    if confidence(line for _, line in lines) >= SURE:
        return None
    sample = _longest([strip for strip, _ in lines])
    as_read = [line for strip, line in lines if strip in sample]
    scores = {_opposite(angles[0]): _assured(sample, reader, half_turn=True)}
    if max(confidence(as_read), *scores.values()) < LEGIBLE:
        crosswise = _longest(split(angles[1]))
        scores[angles[1]] = _assured(crosswise, reader, half_turn=False)
        scores[_opposite(angles[1])] = _assured(crosswise, reader, half_turn=True)
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > confidence(as_read) + TURN_GAIN else None


def without_junk(lines: ReadStrips) -> ReadStrips:
    """Drop the lines that read far worse than their page: bits of pictures, ornaments, dirt."""
    page = confidence(line for _, line in lines)
    only_scraps = page < LEGIBLE and _length(line for _, line in lines) < SHORT_LINE * len(lines)

    def is_text(line: Line) -> bool:
        if only_scraps:
            return _length([line]) > 2 and confidence([line]) > SURE
        if _length([line]) == 1 and not line.text.isalnum():
            return False
        share = JUNK_IF_SHORT if _length([line]) < SHORT_LINE else JUNK_IF_LONG
        return confidence([line]) >= share * page

    return [(strip, line) for strip, line in lines if is_text(line)]


def confidence(lines: Iterable[Line]) -> float:
    """The mean over all glyphs, or 0 without any."""
    values = [glyph.confidence for line in lines for word in line.words for glyph in word.glyphs]
    return sum(values) / max(len(values), 1)


def _assured(strips: list[Strip], reader: LineReader, half_turn: bool) -> float:
    """The confidence less 0.5 / sqrt(glyphs): a few signs can read well any way up."""
    step = -1 if half_turn else 1
    images = [np.ascontiguousarray(strip.image[::step, ::step]) for strip in strips]
    lines = reader.read_lines(images) if images else []
    return confidence(lines) - 0.5 / math.sqrt(max(_length(lines), 1))


def _length(lines: Iterable[Line]) -> int:
    return sum(len(word.glyphs) for line in lines for word in line.words)


def _longest(strips: list[Strip]) -> list[Strip]:
    return sorted(strips, key=lambda strip: -strip.box.width)[:SAMPLE_LINES]


def _opposite(angle: float) -> float:
    return round(angle - 180 if angle > 0 else angle + 180, 2)
