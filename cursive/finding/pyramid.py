"""An image at any scale, without the aliasing of sampling it directly."""

import cv2
import numpy as np

from cursive.document import Grey
from cursive.imaging import halve


class Pyramid:
    """The image and its halvings, each made when it is first needed."""

    def __init__(self, image: Grey) -> None:
        self.shape = image.shape
        self._levels = [image]

    def level_for(self, scale: float) -> tuple[Grey, int]:
        """The smallest halving with at least `scale` of the resolution, and its reduction."""
        index = 0
        while scale <= 0.5 ** (index + 1) and min(self._levels[index].shape) > 1:
            index += 1
            if index == len(self._levels):
                self._levels.append(halve(self._levels[-1]))
        return self._levels[index], 2**index

    def scaled(self, scale: float) -> Grey:
        """The image with `scale` pixels for each of its own."""
        level, reduction = self.level_for(scale)
        factor = scale * reduction
        if min(level.shape) * factor < 1:
            return level[:1, :1]
        if factor < 0.8:  # Interpolation alone would make coarse stripes of fine ones.
            level = np.asarray(cv2.GaussianBlur(level, (3, 3), 0.35 / factor), np.uint8)
        return np.asarray(cv2.resize(level, None, fx=factor, fy=factor), np.uint8)
