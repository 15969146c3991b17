"""Bring any depth, palette, colour space or transparency to opaque 8-bit pixels."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

SENSOR_BITS = (1, 8, 10, 12, 14, 16, 32)
MID_GREY = 128


def flatten(image: Image.Image) -> Image.Image:
    """The picture in mode 1, L or RGB."""
    if image.mode == "F" or image.mode.startswith("I"):
        return from_array(np.asarray(image))
    if image.mode == "LAB":
        return image.getchannel("L")
    if image.has_transparency_data:
        straight = image.convert("LA") if image.mode == "La" else image
        return _on_paper(straight.convert("RGBA"))
    return image if image.mode in ("1", "L", "RGB") else image.convert("RGB")


def from_array(pixels: NDArray[Any]) -> Image.Image:
    """An image from (rows, columns) or (rows, columns, 1 to 4 channels); True is ink."""
    if pixels.ndim == 3 and pixels.shape[2] == 1:
        pixels = pixels[..., 0]
    return flatten(Image.fromarray(_eight_bits(pixels)))


def _eight_bits(pixels: NDArray[Any]) -> NDArray[np.uint8]:
    """Scale by the smallest usual depth that holds the values: 12-bit scans come in 16 bits."""
    if pixels.dtype == bool:
        return np.where(pixels, np.uint8(0), np.uint8(255))
    brightest = float(np.max(pixels, initial=0, where=np.isfinite(pixels)))
    if pixels.dtype == np.uint8 and brightest > 1:
        return pixels
    # Filtering leaves floats a little over their nominal white.
    overshoot = 1.5 if pixels.dtype.kind == "f" else 1
    whites = (2**bits - 1 for bits in SENSOR_BITS)
    white = next((white for white in whites if brightest <= white * overshoot), brightest)
    scaled = np.nan_to_num(pixels.astype(np.float32) * np.float32(255 / white), copy=False, nan=255)
    return scaled.clip(0, 255, out=scaled).round(out=scaled).astype(np.uint8)


def _on_paper(image: Image.Image) -> Image.Image:
    """Lay a transparent image on white, or on black if all that shows of it is light."""
    alpha = image.getchannel("A")
    if np.ptp(np.asarray(alpha)) == 0:  # Scanners leave a fourth channel full, or empty.
        return image.convert("RGB")
    has_dark_ink = any(image.convert("L").histogram(mask=alpha)[:MID_GREY])
    mostly_clear = np.asarray(alpha).mean() < MID_GREY
    paper = Image.new("RGB", image.size, "black" if mostly_clear and not has_dark_ink else "white")
    paper.paste(image, mask=alpha)
    return paper
