"""Rebuild the bundled line finder from drawn pages. Needs PyTorch.

usage: python -m recipes.finder [--fonts FOLDER] [--more-fonts FOLDER] [--out FILE]

The drawn pages (4 GB) and a checkpoint are kept in build/. Empty it after changing the drawing.
"""

import argparse
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from random import Random

import cv2
import numpy as np

from cursive import modelfile
from cursive.document import Grey
from cursive.finding import network
from hamnet.layers import Layer
from hamnet.runtime import measure_ranges
from recipes.finder.camera import capture
from recipes.finder.descent import Pages, train
from recipes.finder.pages import draw_page
from recipes.finder.type import cases
from recipes.fonts import FOLDER
from recipes.learned import BUILD, SEED

PAGES = 7000
STEPS = 12_000
STEPS_PER_CHECKPOINT = 500


def drawn_pages(count: int, fonts: Path, more: Iterable[Path], seed: int) -> Pages:
    path = BUILD / f"finder-pages-{count}-{seed}.npz"
    if not path.exists():
        typefaces = cases(fonts, more, seed)
        pages = [capture(draw_page(typefaces, Random(f"{seed} {i}"))) for i in range(count)]
        BUILD.mkdir(exist_ok=True)
        np.savez(path, *map(np.stack, zip(*pages, strict=True)))
    return Pages(*np.load(path).values())


def calibrated(layers: tuple[Layer, ...], images: Grey) -> network.Network:
    """The network with the range of each layer's output on `images`, and on their negatives."""
    samples = (network.standardise(each) for image in images for each in (image, ~image))
    ranges = measure_ranges(network.u_net(layers), (cells[None, :, :, None] for cells in samples))
    return network.Network(layers, ranges)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, default=FOLDER)
    parser.add_argument("--more-fonts", type=Path, help="a folder of further Arabic-script fonts")
    parser.add_argument("--pages", type=int, default=PAGES)
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--start", type=Path, help="go on from this model or checkpoint")
    parser.add_argument("--out", type=Path, default=modelfile.BUNDLED / f"{network.KIND}.model")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    more = sorted(args.more_fonts.glob("*.ttf")) if args.more_fonts else []
    pages = drawn_pages(args.pages, args.fonts, more, args.seed)
    start = network.load(args.start) if args.start else None
    recent: Counter[str] = Counter()
    for step, (trained, losses) in enumerate(train(pages, args.steps, args.seed, start), 1):
        recent.update(losses)
        if step % STEPS_PER_CHECKPOINT == 0:
            network.save(calibrated(trained, pages.images[:8]), BUILD / "checkpoint-finder.model")
            means = " ".join(f"{k} {v / STEPS_PER_CHECKPOINT:.3f}" for k, v in recent.items())
            print(f"{step}/{args.steps}  {time.process_time() / 60:.1f} min  {means}", flush=True)
            recent.clear()
    network.save(calibrated(trained, pages.images[:60]), args.out)


if __name__ == "__main__":
    main()
