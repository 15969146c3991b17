"""Draw what was found on the page: lines, words, and the cuts between letters."""

import math
from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw

from cursive.document import Box, Page, Word

# Red, amber and blue stay apart for readers who confuse red with green.
CONFIDENCE_STOPS = (0.5, 0.75, 1.0)
CONFIDENCE_COLOURS = ((220, 20, 30), (255, 165, 0), (0, 125, 215))
LINE_COLOUR = (110, 110, 110, 255)
TINT_OPACITY = (110, 30)  # Of 255, at the lowest and the highest confidence.
LINE_HEIGHTS_PER_PEN = 40

Point = tuple[float, float]


def draw_overlay(page: Page, image: Image.Image) -> Image.Image:
    """`image` with a grey frame round each line, and each word framed, cut and tinted."""
    picture = image.convert("L").convert("RGB")
    pen = ImageDraw.Draw(picture, "RGBA")
    for line in page.lines:
        frame = _corners(line.box, page.angle)
        width = max(round(math.dist(frame[0], frame[3]) / LINE_HEIGHTS_PER_PEN), 1)
        _outline(pen, _corners(line.box, page.angle, margin=2 * width), LINE_COLOUR, width)
        for word in line.words:
            _draw_word(pen, word, page.angle, width)
    return picture


def colour_of(confidence: float) -> tuple[int, ...]:
    channels = zip(*CONFIDENCE_COLOURS, strict=True)
    return tuple(int(np.interp(confidence, CONFIDENCE_STOPS, channel)) for channel in channels)


def _draw_word(pen: ImageDraw.ImageDraw, word: Word, angle: float, width: int) -> None:
    for glyph in word.glyphs:
        corners, colour = _corners(glyph.box, angle), colour_of(glyph.confidence)
        opacity = int(np.interp(glyph.confidence, CONFIDENCE_STOPS[::2], TINT_OPACITY))
        pen.polygon(corners, fill=(*colour, opacity))
        for cut in (corners[1], corners[2]), (corners[3], corners[0]):
            pen.line(cut, fill=colour, width=max(width // 2, 1))
    _outline(pen, _corners(word.box, angle), colour_of(word.confidence), width)


def _outline(
    pen: ImageDraw.ImageDraw, corners: list[Point], colour: tuple[int, ...], width: int
) -> None:
    for side in pairwise([*corners, corners[0]]):
        pen.line(side, fill=colour, width=width)


def _corners(box: Box, angle: float, margin: float = 0) -> list[Point]:
    """The rectangle turned by `angle` that `box` just holds, clockwise from the text's top left.

    With c = |cos| and s = |sin|, the box is (l·c + t·s) by (l·s + t·c): solve for l and t.
    """
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    c, s = abs(cos), abs(sin)
    length = max((box.width * c - box.height * s) / (c * c - s * s), 1) / 2 + margin
    thickness = max((box.height * c - box.width * s) / (c * c - s * s), 1) / 2 + margin
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    ends = (-length, -thickness), (length, -thickness), (length, thickness), (-length, thickness)
    return [(x + u * cos + v * sin, y - u * sin + v * cos) for u, v in ends]
