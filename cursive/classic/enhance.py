"""The paper's preprocessing: contrast stretching, binarisation and registration."""

import cv2
import numpy as np

from cursive.document import Box, Grey, Ink

MIN_CONTRAST = 32  # grey levels between the mean of the ink and the mean of the paper
SPECK_AREA = 0.25  # squared pen widths; a letter's dot covers one or two


def stretch_contrast(image: Grey) -> Grey:
    """Use the whole range of greys: g <- 255 (g - darkest) / (lightest - darkest).

    An image with no real contrast becomes white, so that paper grain is not made into ink.
    """
    threshold, _ = cv2.threshold(image, 0, 255, cv2.THRESH_OTSU)
    dark, light = image[image <= threshold], image[image > threshold]
    if not dark.size or not light.size or light.mean() - dark.mean() < MIN_CONTRAST:
        return np.full_like(image, 255)
    levels = np.interp(np.arange(256), [dark.min(), light.max()], [0, 255])
    return levels.round().astype(np.uint8)[image]


def binarize(image: Grey) -> Ink:
    """Ink is what lies at or below Otsu's threshold, less the specks much smaller than a dot."""
    _, ink = cv2.threshold(image, 0, 1, cv2.THRESH_OTSU | cv2.THRESH_BINARY_INV)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    kept = stats[:, cv2.CC_STAT_AREA] >= SPECK_AREA * pen_width(ink > 0) ** 2
    kept[0] = False
    return kept[labels]


def pen_width(ink: Ink) -> float:
    """The thickness of a stroke in pixels: the median length of a vertical run of ink."""
    edges = np.flatnonzero(np.diff(ink.T, prepend=False, append=False))
    return float(np.median(edges[1::2] - edges[::2])) if edges.size else 0.0


def register(ink: Ink) -> Box:
    """What is left when the white margins are cancelled. A blank bitmap gives an empty box."""
    left, top, width, height = cv2.boundingRect(ink.astype(np.uint8))
    return Box(left, top, left + width, top + height)


def crop(ink: Ink, box: Box) -> Ink:
    """The part of `ink` inside `box`."""
    return ink[box.top : box.bottom, box.left : box.right]
