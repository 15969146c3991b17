"""A font file at one size: shape text with HarfBuzz and draw its glyphs with FreeType."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.errors import CursiveError, InputError
from cursive.script.alphabet import HALF_SPACE, JOINER, JOINS_BACKWARD, KASHIDA

try:
    import freetype
    import uharfbuzz
except ImportError as error:
    raise CursiveError(
        'drawing text from fonts needs the train extra. Install it with pip install ".[train]".'
    ) from error

Coverage = NDArray[np.uint8]
"""How much of each pixel is ink, from 0 to 255."""

SUBPIXELS = 64
PROBE_SIZE = 200  # pixels to the em
DOT_SHARE = 0.7  # of the area of a glyph's largest component, under which another is a dot


class Placed(NamedTuple):
    """A glyph in a shaped run, in pixels from the run's left end on the baseline, y upwards."""

    glyph: int
    cluster: int
    x: float
    y: float
    advance: float


class Bitmap(NamedTuple):
    """A drawn glyph, and its top left corner from the glyph's origin, y upwards."""

    coverage: Coverage
    left: int
    top: int


class Typeface:
    """The font in `path`, with `size` pixels to the em."""

    def __init__(self, path: Path, size: float) -> None:
        self.path, self.size = path, size
        try:
            with path.open("rb") as stream:
                self._outlines = freetype.Face(stream)
            self._outlines.set_char_size(round(size * SUBPIXELS))
            face = uharfbuzz.Face(path.read_bytes())
        except OSError as error:
            raise InputError(f"{path}: the font cannot be opened ({error.strerror}).") from error
        except freetype.FT_Exception:
            face = None
        if face is None or not face.glyph_count:
            raise InputError(f"{path}: not a TrueType or OpenType font. Give a .ttf or .otf file.")
        self._shaper = uharfbuzz.Font(face)
        self._shaper.scale = (round(size * SUBPIXELS),) * 2
        self._bitmaps: dict[int, Bitmap] = {}
        self._parts: dict[int, tuple[Bitmap, ...]] = {}
        self._covered = {" ": True, HALF_SPACE: True, JOINER: True}

    @classmethod
    def with_height(cls, path: Path, height: float, letters: str = "اl") -> "Typeface":
        """The font sized so that the first of `letters` that it has stands `height` pixels tall.

        Fonts differ twofold in how much of the em their letters fill.
        """
        probe = cls(path, PROBE_SIZE)
        for letter in filter(probe.covers, letters):
            placed = probe.shape(letter, rtl=False)
            tall = max(glyph.y + probe.bitmap(glyph.glyph).top for glyph in placed)
            return cls(path, PROBE_SIZE * height / max(tall, 0.3 * PROBE_SIZE))
        return cls(path, height / 0.7)

    def covers(self, text: str) -> bool:
        """Whether the font draws every character of `text`, joined where it should be."""
        for character in text:
            if character not in self._covered:
                self._covered[character] = self._draws(character)
            if not self._covered[character]:
                return False
        return True

    def _draws(self, character: str) -> bool:
        if not self._outlines.get_char_index(ord(character)):
            return False
        alone = [placed.glyph for placed in self.shape(character, rtl=True)]
        if not any(self.bitmap(glyph).coverage.any() for glyph in alone):
            return False
        if character not in JOINS_BACKWARD or character == KASHIDA:
            return True
        joined = [placed.glyph for placed in self.shape(f"ب{character}", rtl=True)]
        return 0 not in joined and not set(alone) <= set(joined)

    def shape(
        self, text: str, rtl: bool, features: Mapping[str, bool] | None = None, lang: str = ""
    ) -> list[Placed]:
        """The glyphs of a run in one direction, left to right; a cluster is an index in `text`.

        Some fonts have other shapes for a language `lang`, such as Urdu's digits.
        """
        buffer = uharfbuzz.Buffer()
        buffer.add_codepoints([ord(character) for character in text])
        buffer.guess_segment_properties()
        buffer.direction = "rtl" if rtl else "ltr"
        if lang:
            buffer.language = lang
        if rtl:
            buffer.script = "Arab"  # Signs have no script, and some fonts draw them to suit one.
        buffer.cluster_level = uharfbuzz.BufferClusterLevel.MONOTONE_CHARACTERS
        uharfbuzz.shape(self._shaper, buffer, dict(features or {}))
        placed, pen = [], 0.0
        for info, position in zip(buffer.glyph_infos, buffer.glyph_positions or [], strict=True):
            x, y = pen + position.x_offset / SUBPIXELS, position.y_offset / SUBPIXELS
            advance = position.x_advance / SUBPIXELS
            placed.append(Placed(info.codepoint, info.cluster, x, y, advance))
            pen += advance
        return placed

    def bitmap(self, glyph: int) -> Bitmap:
        """The glyph with this index, drawn without hinting."""
        if glyph not in self._bitmaps:
            flags = freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING
            try:
                self._outlines.load_glyph(glyph, flags | freetype.FT_LOAD_NO_BITMAP)
            except freetype.FT_Exception as error:
                raise InputError(f"{self.path}: the font is damaged (glyph {glyph}).") from error
            slot = self._outlines.glyph
            drawn = slot.bitmap
            coverage = np.array(drawn.buffer, np.uint8).reshape(drawn.rows, drawn.pitch)
            self._bitmaps[glyph] = Bitmap(
                coverage[:, : drawn.width], slot.bitmap_left, slot.bitmap_top
            )
        return self._bitmaps[glyph]

    def parts(self, glyph: int) -> tuple[Bitmap, ...]:
        """The glyph's body and then, if it has any, its dots and other small detached parts."""
        if glyph not in self._parts:
            self._parts[glyph] = _take_apart(self.bitmap(glyph))
        return self._parts[glyph]


def _take_apart(whole: Bitmap) -> tuple[Bitmap, ...]:
    if not whole.coverage.size:
        return (whole,)
    _, owners, stats, _ = cv2.connectedComponentsWithStats((whole.coverage > 90).view(np.uint8))
    areas = stats[:, cv2.CC_STAT_AREA]
    small = areas < DOT_SHARE * areas[1:].max(initial=0)
    small[0] = False
    if not small.any():
        return (whole,)
    around = cv2.dilate(small[owners].view(np.uint8), np.ones((3, 3), np.uint8)) > 0
    dots = whole.coverage * (around & (small[owners] | (owners == 0)))
    x, y, width, height = cv2.boundingRect(dots)
    return (
        whole._replace(coverage=whole.coverage - dots),
        Bitmap(dots[y : y + height, x : x + width], whole.left + x, whole.top - y),
    )
