"""Draw the scan behind the web page's "Try a sample" button, in Amiri (SIL Open Font License).

usage: python -m recipes.web_sample [FONT_FOLDER]
"""

import sys
import tomllib
from pathlib import Path

import numpy as np
from PIL import Image

from cursive.rendering.scan import scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from recipes.fonts import FOLDER, fonts_for

OUT = Path(__file__).parent.parent / "cursive" / "web" / "static" / "sample.png"
TEXTS = Path(__file__).with_name("samples.toml")
SIZE, PITCH, MARGIN = 44, 84, 50  # pixels


def main(folder: Path) -> None:
    font = next(path for path in fonts_for("naskh", folder) if path.name == "Amiri-Regular.ttf")
    text = tomllib.loads(TEXTS.read_text("utf-8"))["pages"]["persian"]
    lines = [typeset(line, [Typeface(font, SIZE)], rtl=True) for line in text.splitlines()]
    right = MARGIN + max(line.coverage.shape[1] for line in lines)
    ink = np.zeros((len(lines) * PITCH + 2 * MARGIN, right + MARGIN), np.float32)
    for number, line in enumerate(lines):
        height, width = line.coverage.shape
        top = MARGIN + SIZE + number * PITCH - line.baseline
        ink[top : top + height, right - width : right] += line.coverage / 255
    grey = scan(ink, np.random.default_rng(0), paper=246, grain=0)
    Image.fromarray(grey).save(OUT, optimize=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER)
