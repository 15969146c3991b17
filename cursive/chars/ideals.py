"""Ideal letters, drawn from a font."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from cursive.chars.examples import Examples, as_examples
from cursive.dejavu import default_font
from cursive.document import Ink
from cursive.errors import InputError, UsageError

ALPHABETS = {
    "latin": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "digits": "0123456789",
    "macedonian": "абвгдѓежзѕијклљмнњопрстќуфхцчџш",
    "russian": "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ",
    "persian": "ابپتثجچحخدذرزژسشصضطظعغفقکگلمنوهی",
    "persian-digits": "۰۱۲۳۴۵۶۷۸۹",
}
EM = 128
"""Pixels: the size at which letters are drawn."""
NO_LETTER = "\uffff"
"""No font has this, so it draws the sign for a missing letter."""


def ideal_letters(letters: str = "latin", font: Path | None = None) -> Examples:
    """One picture of each of `letters`, which may also be the name of one of ALPHABETS."""
    path = font or default_font()
    labels = list(dict.fromkeys("".join(ALPHABETS.get(letters, letters).split())))
    if not labels:
        raise UsageError(f"--letters is empty. Give letters, or one of {', '.join(ALPHABETS)}.")
    try:
        with path.open("rb") as stream:
            face = ImageFont.truetype(stream, EM, layout_engine=ImageFont.Layout.BASIC)
        missing, *inks = (_drawn(letter, face) for letter in (NO_LETTER, *labels))
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"{path}: not a usable font ({cause}). Give a .ttf or .otf.") from error
    for letter, ink in zip(labels, inks, strict=True):
        if not ink.any() or np.array_equal(ink, missing):
            raise InputError(f"{path}: the font has no {letter!r}. Give a --font that has.")
    return as_examples(inks, labels, str(path))


def _drawn(letter: str, face: ImageFont.FreeTypeFont) -> Ink:
    left, top, right, bottom = map(int, face.getbbox(letter))
    canvas = Image.new("L", (right - left + 2, bottom - top + 2))
    ImageDraw.Draw(canvas).text((1 - left, 1 - top), letter, fill=255, font=face)
    return np.asarray(canvas) > 127
