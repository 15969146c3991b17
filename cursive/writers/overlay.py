"""Draw what was found: blocks and their order, lines, words, and the cuts between letters."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from cursive.document import Block, Box, Line, Page, Word

# Red, amber and blue stay apart for readers who confuse red with green.
CONFIDENCE_STOPS = (0.5, 0.75, 1.0)
CONFIDENCE_COLOURS = ((220, 20, 30), (255, 165, 0), (0, 125, 215))
LINE_COLOUR = (110, 110, 110, 255)
TINT_OPACITY = (110, 30)  # Of 255, at the lowest and the highest confidence.
LINE_HEIGHTS_PER_PEN = 40
TEXT_COLOUR, TABLE_COLOUR, OTHER_COLOUR = (0, 130, 90), (150, 40, 170), (120, 80, 20)
BLOCK_COLOURS = dict.fromkeys(("table", "contents", "verse"), TABLE_COLOUR) | dict.fromkeys(
    ("header", "footer", "footnote", "picture", "caption"), OTHER_COLOUR
)
LABEL_HEIGHT = 0.55  # Of a line's height.
LABELS_PER_PAGE = 90  # The most that fit down a page, to be legible when it is seen whole.
SMALLEST_LABEL = 10  # Pixels.

Point = tuple[float, float]


def draw_overlay(page: Page, image: Image.Image) -> Image.Image:
    """`image` with each block numbered and named, lines framed, and words cut and tinted."""
    picture = image.convert("L").convert("RGB")
    pen = ImageDraw.Draw(picture, "RGBA")
    for line in page.lines:
        frame = _frame([line], line.box, page.angle)
        width = max(round(math.dist(frame[0], frame[3]) / LINE_HEIGHTS_PER_PEN), 1)
        _outline(pen, _frame([line], line.box, page.angle, 2 * width), LINE_COLOUR, width)
        for word in line.words:
            _draw_word(pen, word, page.angle, width)
    _draw_blocks(pen, page)
    return picture


def _draw_blocks(pen: ImageDraw.ImageDraw, page: Page) -> None:
    frames = [_frame([line], line.box, page.angle) for line in page.lines]
    height = median([math.dist(frame[0], frame[3]) for frame in frames] or [0])
    smallest = max(max(page.width, page.height) / LABELS_PER_PAGE, SMALLEST_LABEL)
    width = max(round(2 * max(height, smallest) / LINE_HEIGHTS_PER_PEN), 1)
    font = ImageFont.load_default(max(LABEL_HEIGHT * height, smallest))
    labels = []
    for number, block in enumerate(page.structure, 1):
        colour = BLOCK_COLOURS.get(block.kind, TEXT_COLOUR)
        for cell in block.cells:
            _outline(pen, _corners(cell.box, page.angle), colour, max(width // 2, 1))
        lines = () if block.kind in ("table", "picture") else block.lines
        frame = _frame(lines, block.box, page.angle, 2 * width)
        _outline(pen, frame, colour, width)
        labels.append((frame[0], _label(number, block), colour))
    for (x, y), label, colour in labels:
        _, _, right, bottom = font.getbbox(label)
        x, y = max(min(x, page.width - right), 0), max(y - bottom, 0)
        pen.rectangle((x, y, x + right + width, y + bottom + width), fill=(*colour, 220))
        pen.text((x, y), label, fill="white", font=font)


def _label(number: int, block: Block) -> str:
    """A paragraph shows its number alone, so that labels hide little."""
    name = "" if block.kind == "paragraph" else block.kind.replace("_", " ")
    return f" {number} {name} {block.level or ''}".rstrip()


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


def _frame(lines: Sequence[Line], box: Box, angle: float, margin: float = 0) -> list[Point]:
    """The rectangle turned by `angle` that just holds the words of `lines`, or else fits `box`."""
    points = [point for line in lines for word in line.words for point in _corners(word.box, angle)]
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn = np.array([[cos, sin], [-sin, cos]])
    upright = np.array(points or _corners(box, angle)) @ turn
    (left, top), (right, bottom) = upright.min(axis=0) - margin, upright.max(axis=0) + margin
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)]) @ turn.T
    return [(x, y) for x, y in corners.tolist()]


def _corners(box: Box, angle: float) -> list[Point]:
    """The rectangle turned by `angle` that `box` just holds, clockwise from the text's top left.

    With c = |cos| and s = |sin|, the box is (l·c + t·s) by (l·s + t·c): solve for l and t.
    """
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    c, s = abs(cos), abs(sin)
    length = max((box.width * c - box.height * s) / (c * c - s * s), 1) / 2
    thickness = max((box.height * c - box.width * s) / (c * c - s * s), 1) / 2
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    ends = (-length, -thickness), (length, -thickness), (length, thickness), (-length, thickness)
    return [(x + u * cos + v * sin, y - u * sin + v * cos) for u, v in ends]
