"""Shape Graphite fonts, such as Awami Nastaliq, with the system's HarfBuzz (libharfbuzz0b).

The HarfBuzz inside uharfbuzz is built without Graphite, and leaves their letters unjoined.
"""

import ctypes
import ctypes.util
import zlib
from collections.abc import Mapping
from ctypes import c_char_p, c_int, c_void_p
from pathlib import Path
from typing import Any

from cursive.errors import InputError
from cursive.rendering.typeface import SUBPIXELS, Placed, Typeface

LEFT_TO_RIGHT, RIGHT_TO_LEFT = 4, 5
RECORD = 5  # 32-bit fields in hb_glyph_info_t and in hb_glyph_position_t
# Awami's features for a heh's hook, a round double heh and short kafs. Each word picks its own.
VARIANTS = (b"hehk", b"hedo", b"shrt")

_library = ctypes.CDLL(ctypes.util.find_library("harfbuzz"))


def _call(name: str, *arguments: Any) -> c_void_p:
    function = getattr(_library, f"hb_{name}")
    function.restype = c_void_p
    return c_void_p(function(*arguments))


class GraphiteTypeface(Typeface):
    def __init__(self, path: Path, size: float) -> None:
        super().__init__(path, size)
        blob = _call("blob_create_from_file", c_char_p(bytes(path)))
        self._font = _call("font_create", _call("face_create", blob, 0))
        _call("font_set_scale", self._font, *[round(size * SUBPIXELS)] * 2)
        self._buffer = _call("buffer_create")

    def shape(
        self, text: str, rtl: bool, features: Mapping[str, bool] | None = None, lang: str = ""
    ) -> list[Placed]:
        buffer, count = self._buffer, c_int()
        _call("buffer_reset", buffer)
        _call("buffer_add_utf32", buffer, text.encode("utf-32-le"), len(text), 0, len(text))
        _call("buffer_set_direction", buffer, RIGHT_TO_LEFT if rtl else LEFT_TO_RIGHT)
        _call("buffer_guess_segment_properties", buffer)
        choice = zlib.crc32(text.encode())
        chosen = [(int.from_bytes(tag), choice >> i & 1, 0, -1) for i, tag in enumerate(VARIANTS)]
        _call("shape", self._font, buffer, (c_int * 4 * len(chosen))(*chosen), len(chosen))
        infos, positions = (
            ctypes.cast(_call(name, buffer, ctypes.byref(count)), ctypes.POINTER(c_int * RECORD))
            for name in ("buffer_get_glyph_infos", "buffer_get_glyph_positions")
        )
        placed, pen = [], 0.0
        for i in range(count.value):
            advance, _, x, y, _ = (value / SUBPIXELS for value in positions[i])
            placed.append(Placed(infos[i][0], infos[i][2], pen + x, y, advance))
            pen += advance
            if max(abs(pen), abs(x), abs(y)) > 3 * self.size * len(text):
                # Now and then Graphite's kerning overflows, and puts a glyph a mile away.
                raise InputError(f"{self.path}: the font cannot draw {text!r}.")
        return placed
