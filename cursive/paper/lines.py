"""Preprocessing, registration, and lines at blank rows."""

import numpy as np

from cursive.document import Box, Grey, Ink
from cursive.imaging import Span, binarize, crop, ink_box, runs, stretch_contrast
from cursive.paper.choices import LOW_BAND


def preprocess(image: Grey) -> Ink:
    """Stretch the contrast, then binarise."""
    return binarize(stretch_contrast(image))


def find_lines(image: Grey) -> list[Box]:
    """The boxes of the lines of an upright page of one column, from the top down."""
    ink = preprocess(image)
    text = ink_box(ink)  # Registration: the white margins are cancelled.
    boxes = []
    for top, bottom in _line_rows(crop(ink, text)):
        line = ink_box(ink[text.top + top : text.top + bottom])
        boxes.append(Box(line.left, text.top + top, line.right, text.top + bottom))
    return boxes


def _line_rows(ink: Ink) -> list[Span]:
    """The bands between blank rows. Dots go with the nearest line, unless it is far off."""
    bands = runs(ink.sum(axis=1) > 0)
    if not bands:
        return []
    heights = [bottom - top for top, bottom in bands]
    amounts = [ink[top:bottom].sum() for top, bottom in bands]
    low = LOW_BAND * np.quantile(heights, 0.5, weights=amounts, method="inverted_cdf")
    tall = [band for band, height in zip(bands, heights, strict=True) if height >= low]
    lines = list(tall)
    for top, bottom in set(bands) - set(tall):
        gap, i = min((max(line[0] - bottom, top - line[1]), i) for i, line in enumerate(tall))
        if gap < low:
            lines[i] = min(lines[i][0], top), max(lines[i][1], bottom)
    return lines
