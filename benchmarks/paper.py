"""The paper's reader on lines drawn in typewriter faces at 150 dpi: the character error rate.

usage: python -m benchmarks.paper [FONT_FOLDER]
"""

import sys
from itertools import chain
from pathlib import Path

from benchmarks.classic import cer, draw
from cursive.exemplars.drawn import draw_lines
from cursive.paper.reader import PaperReader
from cursive.paper.training import average_letters
from cursive.script.alphabet import alphabet_of
from recipes.fonts import FOLDER, fonts_for

FONTS = "Thabit.ttf", "FreeMono.ttf", "DejaVuSansMono.ttf", "FreeFarsi-Mono.ttf"

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    fonts_for("naskh", folder)
    drawn = {name: list(draw_lines(folder / name, alphabet_of("fa"))) for name in FONTS}
    averaged = PaperReader(average_letters((), chain(*drawn.values()), "fa"))
    print("| font | lines | own prototypes | averaged over all four |\n|---|--:|--:|--:|")
    for name, exemplars in drawn.items():
        texts, _, images = draw(folder / name)
        readers = PaperReader(average_letters((), exemplars, "fa")), averaged
        rates = [f"{cer(reader, texts, images):.1f}" for reader in readers]
        print(f"| {Path(name).stem} | {len(texts)} | {' | '.join(rates)} |", flush=True)
