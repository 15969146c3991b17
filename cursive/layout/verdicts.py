"""What only the reader's confidence can tell: which way is up, and what is not text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from cursive.document import Grey, Line, LineReader
from cursive.layout.splitting import Strip

SAMPLE_LINES = 3
SURE = 0.9  # confidence; a page that reads this well is the right way up
TURN_GAIN = 0.05  # in confidence, by which a turned sample must beat the page as it was read
JUNK = 0.5  # of the page's confidence


def better_angle(
    angle: float,
    lines: Sequence[tuple[Strip, Line]],
    split: Callable[[float], list[Strip]],
    reader: LineReader,
) -> float | None:
    """The angle, half a turn from `angle`, at which a sample reads clearly better, if any."""
    if not lines or confidence(line for _, line in lines) >= SURE:
        return None
    sample = sorted(lines, key=lambda pair: -pair[0].box.width)[:SAMPLE_LINES]
    as_read = confidence(line for _, line in sample)
    turned = confidence(reader.read_lines([_half_turn(strip.image) for strip, _ in sample]))
    if turned < as_read + TURN_GAIN:
        return None
    return round(angle - 180 if angle > 0 else angle + 180, 2)


def without_junk(lines: list[tuple[Strip, Line]], reader: LineReader) -> list[tuple[Strip, Line]]:
    """Drop the lines that read far worse than their page: bits of pictures, ornaments, dirt."""
    least = JUNK * confidence(line for _, line in lines)
    return [(strip, line) for strip, line in lines if confidence([line]) >= least]


def confidence(lines: Iterable[Line]) -> float:
    """The mean over all glyphs, or 0 without any."""
    values = [glyph.confidence for line in lines for word in line.words for glyph in word.glyphs]
    return sum(values) / max(len(values), 1)


def _half_turn(image: Grey) -> Grey:
    return np.ascontiguousarray(image[::-1, ::-1])
