"""Average the bundled prototypes of the classic method from open fonts.

usage: python -m recipes.classic [FONT_FOLDER]
"""

import sys
from pathlib import Path

from cursive.classic.training import train_classic
from cursive.modelfile import BUNDLED
from recipes.fonts import FOLDER, fonts_for

# Book faces, a sans-serif and a typewriter face. Each font more makes reading slower.
SHARED = (
    "Scheherazade-Regular.ttf",
    "NotoNaskhArabic_400Regular.ttf",
    "nazli.ttf",
    "Vazirmatn-Regular.ttf",
    "Thabit.ttf",
)
FONTS = {"fa": (*SHARED, "nazlib.ttf"), "ar": (*SHARED, "KacstBook.ttf")}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    fonts_for("naskh", folder)
    for lang, names in FONTS.items():
        train_classic([folder / name for name in names], lang, BUNDLED / f"classic-{lang}.model")
