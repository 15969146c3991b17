"""Small operations on grey images and bitmaps, which every method shares.

In a grey image 0 is black, and in a bitmap True is ink. scikit-image is imported where it is used,
since the learned reader needs none of it and should not wait for it.
"""

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cursive.document import Box, Grey, Ink

Coverage = NDArray[np.float32]
"""An image from 0 (paper) to 1 (ink)."""
Span = tuple[int, int]

MIN_CONTRAST = 32  # grey levels between the mean of the ink and the mean of the paper
BAND_PIXELS = 2**16


def grey_of(image: Image.Image) -> Grey:
    """Band by band, since NumPy would otherwise get the whole image through two more copies."""
    grey = np.empty(image.size[::-1], np.uint8)
    for top in range(0, image.height, rows := BAND_PIXELS // image.width + 1):
        band = image.crop((0, top, image.width, min(top + rows, image.height)))
        grey[top : top + rows] = np.asarray(band if band.mode == "L" else band.convert("L"))
    return grey


def otsu_threshold(image: Grey) -> int:
    """The grey t for which the pixels <= t and the pixels > t have the most variance between."""
    return int(cv2.threshold(image, 0, 255, cv2.THRESH_OTSU)[0])


def binarize(image: Grey, threshold: float | None = None) -> Ink:
    """Ink is what lies at or below `threshold`, by default Otsu's.

    >>> binarize(np.uint8([[20, 30, 200]])).tolist()
    [[True, True, False]]
    """
    return image <= (otsu_threshold(image) if threshold is None else threshold)


def contrast(image: Grey) -> float:
    """The mean of the light pixels less the mean of the dark ones; 0 if all are of one shade."""
    dark = binarize(image)
    return float(image[~dark].mean() - image[dark].mean()) if 0 < dark.sum() < dark.size else 0.0


def stretch_contrast(image: Grey) -> Grey:
    """Use the whole range of greys: g <- 255 (g - darkest) / (lightest - darkest).

    An image with no real contrast becomes white, so that paper grain is not made into ink.

    >>> stretch_contrast(np.uint8([[100, 120, 200]])).tolist()
    [[0, 51, 255]]
    """
    from skimage.exposure import rescale_intensity

    if contrast(image) < MIN_CONTRAST:
        return np.full_like(image, 255)
    used = (int(image.min()), int(image.max()))
    table = rescale_intensity(np.arange(256.0), in_range=used, out_range=(0, 255))
    return np.asarray(table.round(), np.uint8)[image]


def halve(image: Grey) -> Grey:
    """Average each two by two pixels, for which OpenCV has a fast path."""
    even = image[: image.shape[0] // 2 * 2, : image.shape[1] // 2 * 2]
    return np.asarray(cv2.resize(even, None, None, 0.5, 0.5, cv2.INTER_AREA), np.uint8)


def ink_box(ink: Ink) -> Box:
    """What is left when the white margins are cancelled. A blank bitmap gives an empty box."""
    left, top, width, height = cv2.boundingRect(ink.astype(np.uint8))
    return Box(left, top, left + width, top + height)


def crop(ink: Ink, box: Box | None = None) -> Ink:
    """The part of `ink` inside `box`, by default its own `ink_box`."""
    left, top, right, bottom = ink_box(ink) if box is None else box
    return ink[top:bottom, left:right]


def runs(flags: NDArray[np.bool_]) -> list[Span]:
    """The (start, stop) of each run of True.

    >>> runs(np.array([True, True, False, True]))
    [(0, 2), (3, 4)]
    """
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
