"""The pixels that lines are cut from: the page in grey, and its coloured ink."""

import math
from functools import cached_property
from typing import Any

import cv2
import numpy as np
from PIL import Image

from cursive.document import Box, Ink
from cursive.finding.pyramid import Pyramid
from cursive.imaging import grey_of

COLOURFUL = 45  # grey levels by which the chroma of coloured ink exceeds the paper's
COLOUR_SAMPLES = 40_000


class PagePixels:
    """A page in Pillow's mode 1, L or RGB."""

    def __init__(self, image: Image.Image) -> None:
        self._image = image
        self._step = max(1.0, math.sqrt(image.width * image.height / COLOUR_SAMPLES))
        self.grey = Pyramid(grey_of(image))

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


def _of_channels(choose: Any, image: Image.Image) -> Any:
    red, green, blue = map(np.asarray, image.split())
    return choose(choose(red, green), blue)
