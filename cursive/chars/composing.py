"""Put single letters together as a word, to try the word reader where no real words are at hand."""

from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from cursive.chars.bitmaps import pen_width
from cursive.document import Ink
from cursive.imaging import crop

GAP = 0.15
"""The space between letters, in heights of the word."""
JOIN_BAND = 0.4
"""A joining stroke runs between the nearest ink of two letters in this lowest share of the word."""


def compose_word(letters: Sequence[Ink], spacing: str = "apart") -> Ink:
    """Stand letters on one line from left to right: "apart", "touching" or "joined" by strokes."""
    boxes = [crop(letter) for letter in letters]
    height = max(len(box) for box in boxes)
    word = np.zeros((height, sum(box.shape[1] + height for box in boxes)), np.uint8)
    placed: list[Ink] = []
    left = 0
    for box in boxes:
        layer = np.zeros(word.shape, np.bool_)
        layer[height - len(box) :, left : left + box.shape[1]] = box
        placed.append(layer)
        left += box.shape[1] + (0 if spacing == "touching" else round(GAP * height))
    word[np.any(placed, axis=0)] = 1
    if spacing == "joined":
        top = int((1 - JOIN_BAND) * height)
        for first, second in pairwise(placed):
            (x0, y0), (x1, y1) = np.argwhere(first[top:].T)[-1], np.argwhere(second[top:].T)[0]
            pen = max(1, round(pen_width(first)))
            cv2.line(word[top:], (int(x0), int(y0)), (int(x1), int(y1)), 1, pen)
    return crop(word > 0)
