"""Average the bundled prototypes of the paper's method from open fonts.

usage: python -m recipes.paper [FONT_FOLDER]
"""

import sys
from pathlib import Path

from cursive import modelfile
from cursive.paper.training import average_letters
from recipes.fonts import FOLDER, fonts_for

# Persian is a typewriter face, as in the paper. Arabic is the average of three book faces.
FONTS = {
    "fa": ("Thabit.ttf",),
    "ar": ("Scheherazade-Regular.ttf", "NotoNaskhArabic_400Regular.ttf", "KacstBook.ttf"),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    fonts_for("naskh", folder)
    for lang, names in FONTS.items():
        net = average_letters([folder / name for name in names], (), lang)
        modelfile.save(net.to_file(), modelfile.BUNDLED / f"paper-{lang}.model")
