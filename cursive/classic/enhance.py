"""Binarise for the classic reader: drop specks and rules, and enlarge a coarse scan."""

import cv2
import numpy as np

from cursive import imaging
from cursive.document import Grey, Ink

COARSE_PEN = 4  # pixels; thinner strokes are enlarged before they are binarised
ENLARGEMENT = 3
SCANNER_BLUR = 1.0  # pixels
SHARPENING = 1.0  # how much of what that blur takes away is added back
SPECK_AREA = 0.15  # squared pen widths; a letter's dot covers one or two
RULE_LENGTH = 30  # times its own height


def find_ink(image: Grey) -> Ink:
    """What lies at or below Otsu's threshold, less specks and ruled lines."""
    return _clean(imaging.binarize(image))


def _clean(ink: Ink) -> Ink:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    kept = stats[:, cv2.CC_STAT_AREA] >= SPECK_AREA * pen_width(ink) ** 2
    kept &= stats[:, cv2.CC_STAT_WIDTH] < RULE_LENGTH * stats[:, cv2.CC_STAT_HEIGHT]
    kept[0] = False
    return np.asarray(kept[np.asarray(labels, np.int32)], np.bool_)


def binarize_finely(image: Grey) -> tuple[Ink, int]:
    """Binarise, at a larger size if the scan is coarse. Gives the ink and how many times larger.

    At 150 dpi the gap between two dots is a shade of grey, which a threshold alone would lose.
    """
    ink = find_ink(image)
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


# Released names.
binarize, crop, register = find_ink, imaging.crop, imaging.ink_box
stretch_contrast, MIN_CONTRAST = imaging.stretch_contrast, imaging.MIN_CONTRAST
