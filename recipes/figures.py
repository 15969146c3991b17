"""Rebuild figures/: the demos of hamnet, and the readers at work on the samples.

usage: python -m recipes.figures [NAME...]
"""

import sys
from collections.abc import Callable
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import cv2
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import cursive
from cursive.figures.finding import draw_finding
from cursive.figures.reading import draw_reading
from cursive.figures.separation import draw_separation
from cursive.figures.stages import draw_stages
from cursive.paper.reader import PaperReader
from cursive.readers import load_reader
from cursive.sources import load_image
from hamnet import demos
from recipes import samples
from recipes.finder.pictures import photograph
from recipes.fonts import FOLDER, fonts_for

ROOT = Path(__file__).parent.parent
FIGURES, SAMPLES = ROOT / "figures", ROOT / "samples"
TYPEWRITTEN = "typewritten.tif"
COLOURS = 128  # A palette makes a third of the bytes.


def paper_reader() -> PaperReader:
    reader = load_reader("fa", "paper")
    assert isinstance(reader, PaperReader)
    return reader


def reading(figure: Figure) -> None:
    image = load_image(SAMPLES / "pages" / TYPEWRITTEN)
    [page] = cursive.read(image, method="paper", trace=True)
    draw_reading(figure, image, page, "A page drawn in a typewriter face at 150 dpi")


def separation(figure: Figure) -> None:
    """The paper's word, typed at the head of a phrase whose alefs give the size of the type."""
    fonts_for("naskh", FOLDER)
    setting = samples.PAGES[TYPEWRITTEN]
    ink = samples.set_page(["حق با شما است"], setting, FOLDER, samples.LINE_MARGIN)
    line = samples.print_and_scan(ink, setting, np.random.default_rng(0))
    draw_separation(figure, np.asarray(line), paper_reader())


def stages(figure: Figure) -> None:
    draw_stages(figure, load_image(SAMPLES / "pages" / TYPEWRITTEN), paper_reader())


def finder(figure: Figure) -> None:
    """A sample in a frame and beside a made-up picture, curled as if into a binding."""
    sample = load_image(SAMPLES / "pages" / "persian.png")
    rows, columns = sample.shape
    page = np.pad(sample, ((40, 40), (columns // 2, 40)), mode="edge")
    picture = page[rows // 6 : -rows // 6, 110 : columns // 2 - 20]
    picture[:] = photograph(picture.shape, Random(5))
    cv2.rectangle(page, (60, 60), (page.shape[1] - 50, rows + 20), 30, 3)
    y, x = np.indices(page.shape, np.float32)
    binding = np.exp((x - page.shape[1]) / (0.3 * columns))
    curled = cv2.remap(
        page, x, y - 0.07 * rows * binding, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE
    )
    draw_finding(figure, Image.fromarray(np.uint8(curled * (1 - 0.45 * binding))))


OF_READERS: dict[str, Callable[[Figure], None]] = {
    draw.__name__: draw for draw in (reading, separation, stages, finder)
}


def rebuild(name: str) -> Path:
    with TemporaryDirectory() as scratch:
        if name in OF_READERS:
            figure, drawn = Figure(), Path(scratch) / f"{name}.png"
            OF_READERS[name](figure)
            figure.savefig(drawn, dpi=demos.DPI, bbox_inches="tight", pad_inches=0.15)
        else:
            _, drawn = demos.save(name, Path(scratch))
        path = FIGURES / drawn.name
        if path.suffix == ".png":
            with Image.open(drawn) as picture:
                reduced = picture.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
            reduced.save(path, optimize=True)
        else:
            path.write_bytes(drawn.read_bytes())
    return path


if __name__ == "__main__":
    known = [*OF_READERS, *demos.DEMOS]
    if unknown := set(sys.argv[1:]) - set(known):
        raise SystemExit(f"There is no figure {unknown.pop()!r}. Choose from {', '.join(known)}.")
    FIGURES.mkdir(exist_ok=True)
    for each in sys.argv[1:] or known:
        print(rebuild(each).relative_to(ROOT))
