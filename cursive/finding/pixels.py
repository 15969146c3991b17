"""The pixels that lines are cut from: the page in grey, and its coloured ink."""

import math
from functools import cached_property
from typing import Any

import cv2
import numpy as np
from PIL import Image

from cursive.document import Box, Grey, Ink
from cursive.finding.pyramid import Pyramid

COLOURFUL = 45  # grey levels by which the chroma of coloured ink exceeds the paper's
COLOUR_SAMPLES = 40_000
BAND_PIXELS = 2**16


class PagePixels:
    """A page in Pillow's mode 1, L or RGB."""

    def __init__(self, image: Image.Image) -> None:
        self._image = image
        self._step = max(1.0, math.sqrt(image.width * image.height / COLOUR_SAMPLES))
        self.grey = Pyramid(_grey(image))

    def brightest(self, box: Box) -> Pyramid | None:
        """The part `box` in the brightest of its three channels, if it holds coloured ink.

        A stamp or a highlighter vanishes there, and black print does not.
        """
        left, top, right, bottom = (round(side / self._step) for side in box)
        if np.count_nonzero(self._coloured[top:bottom, left:right]) < 2:
            return None
        return Pyramid(_of_channels(cv2.max, self._image.crop(box)))

    @cached_property
    def has_colour(self) -> bool:
        return self._image.mode == "RGB" and bool(self._coloured.any())

    @cached_property
    def _coloured(self) -> Ink:
        width, height = (math.ceil(side / self._step) for side in self._image.size)
        sample = self._image.resize((width, height), Image.Resampling.NEAREST)
        chroma = _of_channels(cv2.max, sample) - _of_channels(cv2.min, sample)
        return np.asarray(chroma > np.median(chroma[::3, ::3]) + COLOURFUL)


def _grey(image: Image.Image) -> Grey:
    """Band by band, since NumPy would otherwise get the whole image through two more copies."""
    grey = np.empty(image.size[::-1], np.uint8)
    for top in range(0, image.height, rows := BAND_PIXELS // image.width + 1):
        band = image.crop((0, top, image.width, min(top + rows, image.height)))
        grey[top : top + rows] = np.asarray(band if band.mode == "L" else band.convert("L"))
    return grey


def _of_channels(choose: Any, image: Image.Image) -> Any:
    red, green, blue = map(np.asarray, image.split())
    return choose(choose(red, green), blue)
