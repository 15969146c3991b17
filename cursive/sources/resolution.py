"""How large an image's pixels are, from wherever its format says so."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from PIL import ExifTags, Image

Tag = ExifTags.Base
PLAUSIBLE_DPI = (30, 10_000)
PLAUSIBLE_ASPECT = (1 / 5, 5)  # The most oblong pixels in use, a fax's, are about 4 to 1.
UNITS_PER_INCH = {2: 1.0, 3: 2.54}  # By ResolutionUnit; 1 is no unit.
METRES_PER_INCH = 0.0254
GIF_ASPECT_BYTE = 12


class Resolution(NamedTuple):
    """Pixels across and down in the same length, which is an inch only if `per_inch`."""

    across: float = 1.0
    down: float = 1.0
    per_inch: bool = False

    @property
    def dpi(self) -> tuple[float, float] | None:
        low, high = PLAUSIBLE_DPI
        # PNG counts whole pixels a metre, which makes 300 dpi 299.9994.
        dpi = round(self.across, 1), round(self.down, 1)
        return dpi if self.per_inch and low <= min(dpi) and max(dpi) <= high else None

    @property
    def aspect(self) -> float:
        return self.across / self.down

    @property
    def plausible(self) -> bool:
        return self.down > 0 and PLAUSIBLE_ASPECT[0] <= self.aspect <= PLAUSIBLE_ASPECT[1]

    def turned(self) -> Resolution:
        return Resolution(self.down, self.across, self.per_inch)


def resolution_of(image: Image.Image, head: bytes = b"") -> Resolution:
    """The resolution of `image` as it is stored. `head` is the start of its file."""
    claims = []
    with suppress(ArithmeticError, SyntaxError, TypeError, ValueError):  # Broken EXIF data.
        for claim in _claims(image, head):
            if claim.plausible:
                claims.append(claim)
    telling = (claim for claim in claims if claim.dpi or claim.aspect != 1)
    return next(telling, Resolution())


def from_tags(tags: Mapping[int, Any]) -> Resolution:
    """By the tags that TIFF and EXIF share."""
    with suppress(ArithmeticError, KeyError, TypeError, ValueError):
        across = _number(tags[Tag.XResolution])
        down = _number(tags.get(Tag.YResolution, across))
        scale = UNITS_PER_INCH.get(tags.get(Tag.ResolutionUnit, 2))
        found = Resolution(across * (scale or 1), down * (scale or 1), scale is not None)
        if found.plausible:
            return found
    return Resolution()


def _number(value: Any) -> float:
    return value[0] / value[1] if isinstance(value, tuple) else float(value)


def _claims(image: Image.Image, head: bytes) -> Iterator[Resolution]:
    """All that the file says, with its own header before its EXIF data."""
    info = image.info
    # Without a unit in a JPEG's header, Pillow takes EXIF's first number twice, or makes up 72.
    guessed = image.format in ("JPEG", "MPO") and not info.get("jfif_unit")
    if "dpi" in info and not guessed:
        across, down = info["dpi"]
        yield Resolution(float(across), float(down), per_inch=True)
    for key in "aspect", "jfif_density":
        if key in info:
            yield Resolution(*info[key])
    if "pixel_aspect_ratio" in info:  # HEIF gives a pixel's width and height.
        yield Resolution(*info["pixel_aspect_ratio"]).turned()
    if image.format == "GIF" and (code := head[GIF_ASPECT_BYTE : GIF_ASPECT_BYTE + 1].strip(b"\0")):
        yield Resolution(64, code[0] + 15)
    if image.format == "JPEG2000" and (box := re.search(rb"(?s)\0\0\0\x12resd(.{10})", head)):
        down, per_down, across, per_across, *powers = struct.unpack(">4H2b", box[1])
        down_scale, across_scale = (METRES_PER_INCH * 10.0**power for power in powers)
        yield Resolution(across / per_across * across_scale, down / per_down * down_scale, True)
    yield from_tags(image.getexif())
