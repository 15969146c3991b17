"""From a picture of one character to a bitmap of a fixed size."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.document import Grey, Ink
from cursive.imaging import Coverage, binarize, contrast, crop

Picture = Grey | Ink

MIN_CONTRAST = 24
"""Grey levels between the means of ink and paper, below which a picture is blank."""
DARK_BORDER = 0.75
"""A mostly dark picture is light ink on dark paper if this share of its border is dark too."""
MIN_PEN = 1.5
"""Pixels. A stroke that scaling would leave thinner than this is thickened, or it would break."""
INK_SHARE = 0.4
"""A scaled pixel this dark is ink. At a half, strokes would part where pixels meet at corners."""
MAX_SLANT = 0.35
"""Columns a row: the steepest slant that is taken out."""
STRETCH = 0.5
"""How far towards a square the methods stretch a character by default; see `coverage`."""
INTERPOLATIONS = {"bilinear": cv2.INTER_LINEAR, "nearest": cv2.INTER_NEAREST_EXACT}


def find_ink(picture: Picture) -> Ink:
    """Split a grey picture at Otsu's threshold into ink and paper. A bitmap stays as it is."""
    if picture.dtype == np.bool_:
        return picture.astype(np.bool_)
    grey = picture.astype(np.uint8)
    dark = binarize(grey)
    if contrast(grey) < MIN_CONTRAST:
        return np.zeros_like(dark)
    border = np.concatenate([dark[0], dark[-1], dark[:, 0], dark[:, -1]])
    return ~dark if border.mean() > DARK_BORDER and dark.mean() > 0.5 else dark


def pen_width(ink: Ink) -> float:
    """The mean thickness of the strokes in pixels: twice their area over their outline."""
    area = np.count_nonzero(ink)
    touching = np.count_nonzero(ink[1:] & ink[:-1]) + np.count_nonzero(ink[:, 1:] & ink[:, :-1])
    return float(2 * area / (4 * area - 2 * touching))


def thicken(ink: Ink, pen: float) -> Ink:
    """Crop, and widen the strokes to about `pen` pixels if they are thinner."""
    ink = crop(ink)
    growth = round(pen - pen_width(ink))
    if growth <= 0:
        return ink
    nib = np.ones((growth + 1, growth + 1), np.uint8)
    return crop(cv2.dilate(np.pad(ink, growth).astype(np.uint8), nib) > 0)


def coverage(ink: Ink, size: int, interpolation: str = "bilinear", stretch: float = 0) -> Coverage:
    """Scale the ink until its longer side is `size`, and centre it in a square.

    `stretch` 0 keeps its proportions and 1 fills the square: the ratio r of its sides becomes
    r^(1 - stretch).
    """
    ink = thicken(ink, MIN_PEN * max(crop(ink).shape) / size)
    height, width = (max(1, round(size * (n / max(ink.shape)) ** (1 - stretch))) for n in ink.shape)
    shrinking = interpolation == "bilinear" and max(ink.shape) > size
    method = cv2.INTER_AREA if shrinking else INTERPOLATIONS[interpolation]
    square = np.zeros((size, size), np.float32)
    top, left = (size - height) // 2, (size - width) // 2
    square[top : top + height, left : left + width] = cv2.resize(
        ink.astype(np.float32), (width, height), interpolation=method
    )
    return square


def scale(ink: Ink, size: int, interpolation: str = "bilinear", stretch: float = 0) -> Ink:
    """`coverage` as a bitmap, which holds ink however faint the strokes have become."""
    square = coverage(ink, size, interpolation, stretch)
    return square >= INK_SHARE * square.max()


def deslant(ink: Ink) -> Ink:
    """Shear the rows until the ink's x and y are uncorrelated: slant = μ11 / μ02."""
    box = crop(ink).astype(np.float32)
    moments = cv2.moments(box)
    slant = np.clip(moments["mu11"] / max(moments["mu02"], 1), -MAX_SLANT, MAX_SLANT)
    height, width = box.shape
    shear = np.array([[1, -slant, 1 + max(0, slant * height)], [0, 1, 0]])
    upright = cv2.warpAffine(box, shear, (width + 2 + int(abs(slant) * height + 1), height))
    return upright >= upright.max() / 2


def neighbours(images: NDArray[Any], mode: Any = "constant") -> list[NDArray[Any]]:
    """Each pixel's eight neighbours, clockwise from the east, over the last two axes."""
    padded = np.pad(images, [(0, 0)] * (images.ndim - 2) + [(1, 1)] * 2, mode)
    height, width = images.shape[-2:]
    corners = ((1, 2), (2, 2), (2, 1), (2, 0), (1, 0), (0, 0), (0, 1), (0, 2))
    return [padded[..., top : top + height, left : left + width] for top, left in corners]


def sobel(images: Coverage) -> tuple[Coverage, Coverage]:
    """The gradient across and down. It points into the ink, and is 4 at a sharp edge."""
    e, se, s, sw, w, nw, n, ne = neighbours(images)
    return (ne + 2 * e + se) - (nw + 2 * w + sw), (sw + 2 * s + se) - (nw + 2 * n + ne)
