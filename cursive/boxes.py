"""Round a place that was found on a scaled image to the pixels of the original."""

from math import ceil, floor

import numpy as np

from cursive.document import Box


def pixels_around(sides: np.ndarray, image: Box) -> Box:
    """Whole pixels around `sides`, at least one and all inside `image`."""
    left = min(max(floor(sides[0]), 0), image.right - 1)
    top = min(max(floor(sides[1]), 0), image.bottom - 1)
    right = max(min(ceil(sides[2]), image.right), left + 1)
    return Box(left, top, right, max(min(ceil(sides[3]), image.bottom), top + 1))
