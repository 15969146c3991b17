"""The paper's preprocessing: contrast stretching, binarisation and registration."""

import cv2
import numpy as np

from cursive.document import Box, Grey, Ink

MIN_CONTRAST = 32  # grey levels between the mean of the ink and the mean of the paper
COARSE_PEN = 4  # pixels; thinner strokes are enlarged before they are binarised
ENLARGEMENT = 3
SCANNER_BLUR = 1.0  # pixels
SHARPENING = 1.0  # how much of what that blur takes away is added back
SPECK_AREA = 0.15  # squared pen widths; a letter's dot covers one or two
RULE_LENGTH = 30  # times its own height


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
    """Ink is what lies at or below Otsu's threshold, less specks and ruled lines."""
    threshold, _ = cv2.threshold(image, 0, 255, cv2.THRESH_OTSU)
    return _clean(image <= threshold)


def _clean(ink: Ink) -> Ink:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    kept = stats[:, cv2.CC_STAT_AREA] >= SPECK_AREA * pen_width(ink) ** 2
    kept &= stats[:, cv2.CC_STAT_WIDTH] < RULE_LENGTH * stats[:, cv2.CC_STAT_HEIGHT]
    kept[0] = False
    return np.asarray(kept[labels], np.bool_)


def binarize_finely(image: Grey) -> tuple[Ink, int]:
    """Binarise, at a larger size if the scan is coarse. Gives the ink and how many times larger.

    At 150 dpi the gap between two dots is a shade of grey, which a threshold alone would lose.
    """
    ink = binarize(image)
    if not 0 < pen_width(ink) < COARSE_PEN:
        return ink, 1
    soft = cv2.GaussianBlur(image, (0, 0), SCANNER_BLUR)
    sharp = cv2.addWeighted(image, 1 + SHARPENING, soft, -SHARPENING, 0)
    large = cv2.resize(sharp, None, fx=ENLARGEMENT, fy=ENLARGEMENT, interpolation=cv2.INTER_CUBIC)
    middle = (image[ink].mean() + image[~ink].mean()) / 2
    return _clean(large <= middle), ENLARGEMENT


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
