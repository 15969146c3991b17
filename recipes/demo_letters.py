"""Render the Persian letters that `hamnet demo` uses into hamnet/demos/letters.npz.

usage: python -m recipes.demo_letters [FONT_FOLDER]
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image

from cursive.document import Ink
from cursive.rendering.typeface import Typeface
from cursive.script.alphabet import ALPHABETS, JOINER, JOINS_BOTH_SIDES, KASHIDA
from recipes.fonts import FOLDER, fonts_for

OUT = Path(__file__).parent.parent / "hamnet" / "demos" / "letters.npz"
SIDE, MARGIN, DRAWN_SIZE = 32, 2, 200  # pixels
# All under the SIL Open Font License. The first gives the prototypes.
FONTS = (
    "Scheherazade-Bold.ttf",
    "NotoNaskhArabic_700Bold.ttf",
    "NotoNaskhArabic_400Regular.ttf",
    "Amiri-Regular.ttf",
    "Amiri-Bold.ttf",
    "Scheherazade-Regular.ttf",
    "Lateef-Regular.ttf",
    "Lateef-Bold.ttf",
    "Harmattan-Regular.ttf",
    "Thabit-Bold.ttf",
    "Vazirmatn-Regular.ttf",
    "NotoSansArabic-Regular.ttf",
)


def forms() -> list[str]:
    """Each letter alone and at a word's beginning: the paper folds the four forms into these."""
    return [
        letter + tail
        for letter in ALPHABETS["fa"].letters[:32]
        for tail in ("", KASHIDA)
        if not tail or letter in JOINS_BOTH_SIDES
    ]


def bitmap(typeface: Typeface, form: str) -> Ink:
    """The letter, centred and as large as fits within the margin."""
    sheet = Image.new("L", (3 * DRAWN_SIZE, 3 * DRAWN_SIZE))
    for placed in typeface.shape(form.replace(KASHIDA, JOINER), rtl=True):
        glyph = typeface.bitmap(placed.glyph)
        if glyph.coverage.size:
            left, top = placed.x + glyph.left, placed.y + glyph.top
            corner = round(DRAWN_SIZE + left), round(2 * DRAWN_SIZE - top)
            sheet.paste(255, corner, Image.fromarray(glyph.coverage))
    letter = sheet.crop(sheet.getbbox())
    letter.thumbnail((SIDE - 2 * MARGIN,) * 2, Image.Resampling.BOX)
    square = Image.new("L", (SIDE, SIDE))
    square.paste(letter, ((SIDE - letter.width) // 2, (SIDE - letter.height) // 2))
    return np.asarray(square) >= 128


def main(folder: Path) -> None:
    paths = {path.name: path for path in fonts_for("naskh", folder)}
    typefaces = [Typeface(paths[name], DRAWN_SIZE) for name in FONTS]
    bitmaps = [[bitmap(typeface, form) for form in forms()] for typeface in typefaces]
    np.savez_compressed(OUT, bitmaps=bitmaps, labels=forms(), fonts=FONTS)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER)
