"""Rebuild figures/: the demos of hamnet, and the readers at work on the samples.

usage: python -m recipes.figures [NAME...]
"""

import sys
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

import cursive
from cursive import modelfile
from cursive.classic.reader import ClassicReader
from cursive.figures.reading import draw_reading
from cursive.figures.separation import draw_separation
from cursive.figures.stages import draw_stages
from cursive.readers import bundled_model
from cursive.sources import load_image
from hamnet import demos

ROOT = Path(__file__).parent.parent
FIGURES, SAMPLES = ROOT / "figures", ROOT / "samples"
COLOURS = 128  # A palette makes a third of the bytes.


def classic_reader() -> ClassicReader:
    path = bundled_model("fa", "classic")
    return ClassicReader.from_file(modelfile.load(path), path)


def reading(figure: Figure) -> None:
    image = load_image(SAMPLES / "pages" / "persian.png")
    draw_reading(figure, image, cursive.read(image, trace=True)[0])


def separation(figure: Figure) -> None:
    draw_separation(figure, load_image(SAMPLES / "words" / "haq.png"), classic_reader())


def stages(figure: Figure) -> None:
    draw_stages(figure, load_image(SAMPLES / "pages" / "persian.png"), classic_reader())


OF_READERS: dict[str, Callable[[Figure], None]] = {
    draw.__name__: draw for draw in (reading, separation, stages)
}


def rebuild(name: str) -> Path:
    if name in OF_READERS:
        figure, path = Figure(), FIGURES / f"{name}.png"
        OF_READERS[name](figure)
        figure.savefig(path, dpi=demos.DPI, bbox_inches="tight", pad_inches=0.15)
    else:
        _, path = demos.save(name, FIGURES)
    if path.suffix == ".png":
        with Image.open(path) as drawn:
            reduced = drawn.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
        reduced.save(path, optimize=True)
    return path


if __name__ == "__main__":
    known = [*OF_READERS, *demos.DEMOS]
    if unknown := set(sys.argv[1:]) - set(known):
        raise SystemExit(f"There is no figure {unknown.pop()!r}. Choose from {', '.join(known)}.")
    FIGURES.mkdir(exist_ok=True)
    for each in sys.argv[1:] or known:
        print(rebuild(each).relative_to(ROOT))
