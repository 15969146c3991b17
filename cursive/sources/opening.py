"""Open an input."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from cursive.document import Grey
from cursive.errors import InputError


def load_image(path: Path) -> Grey:
    """The first page of the file at `path`, or an InputError that says why there is none."""
    try:
        with Image.open(path) as image:
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Exception as error:
        raise InputError(f"{path}: not an image that can be read ({error}).") from error
    paper = Image.new("RGBA", upright.size, "white")
    return np.array(Image.alpha_composite(paper, upright).convert("L"))
