"""The classic reader's character error rate on lines drawn in fonts whose prototypes it has.

usage: python -m benchmarks.classic [FONT_FOLDER]
"""

import sys
from pathlib import Path

import numpy as np

from cursive.classic.reader import ClassicReader
from cursive.classic.training import average_fonts
from cursive.document import Grey, LineReader
from cursive.evaluation import evaluate
from cursive.readers import load_reader
from cursive.rendering.scan import press, scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from recipes.classic import SHARED
from recipes.fonts import FOLDER, fonts_for

TEXTS = (Path(__file__).parent / "texts" / "fa.txt").read_text("utf-8").splitlines()
ALEF = 34  # pixels at 300 dpi, as in 12-point type
OTHER_FONTS = "Amiri-Regular.ttf", "DejaVuSans.ttf"


def draw(font: Path) -> tuple[list[str], list[Grey], list[Grey]]:
    """The lines of TEXTS that are all Persian and that `font` has: text, clean, and scanned."""
    face, rng = Typeface.with_height(font, ALEF), np.random.default_rng(0)
    texts = [t for t in TEXTS if face.covers(t) and not any(c.isascii() and c.isalnum() for c in t)]
    clean = [255 - np.pad(typeset(text, [face], rtl=True).coverage, 12) for text in texts]
    printed = (press(1 - image / np.float32(255), rng, 0.6, 0.45, 0.05) for image in clean)
    return texts, clean, [scan(ink, rng, scale=0.5, blur=0.5, grain=12) for ink in printed]


def cer(reader: LineReader, texts: list[str], images: list[Grey]) -> float:
    return evaluate(zip(texts, (line.text for line in reader.read_lines(images)), strict=True)).cer


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    fonts_for("naskh", folder)
    print("| font | lines | own, clean | own, 150 dpi | bundled, clean | bundled, 150 dpi |")
    print("|---|---|---|---|---|---|")
    for name in (*SHARED, *OTHER_FONTS):
        texts, *scans = draw(folder / name)
        readers = ClassicReader(average_fonts([folder / name], "fa")), load_reader("fa", "classic")
        rates = [f"{cer(reader, texts, images):.1f}" for reader in readers for images in scans]
        print(f"| {Path(name).stem} | {len(texts)} | {' | '.join(rates)} |", flush=True)
