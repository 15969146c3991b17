"""From the paper's reader to the learned one, with the error rate after each addition.

usage: python -m benchmarks.ladder [FONT_FOLDER] [--rows N...]

The three methods are the product's own. The rungs between them are made here, by handing `paper`
better images, and by switching parts of `classic` and `learned` off.
"""

import argparse
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.classic import draw
from benchmarks.data import data_path
from cursive.classic import training, windows
from cursive.classic.baseline import find_baseline
from cursive.classic.enhance import binarize_finely
from cursive.classic.prototypes import Prototypes
from cursive.classic.reader import ClassicReader
from cursive.classic.scans import match_subwords
from cursive.classic.subwords import Components
from cursive.classic.training import average_shapes
from cursive.classic.windows import LEVELS, STRIP_ROWS
from cursive.document import Grey, LineReader
from cursive.evaluation import evaluate
from cursive.exemplars.drawn import draw_lines
from cursive.exemplars.gathering import scanned_lines
from cursive.exemplars.labelled import LabelledLine
from cursive.imaging import stretch_contrast
from cursive.paper.net import Net
from cursive.paper.reader import PaperReader
from cursive.paper.training import average_letters
from cursive.readers import load_reader
from cursive.script.alphabet import alphabet_of
from cursive.script.transcripts import read_transcript
from cursive.sources import list_images, load_image
from recipes.fonts import FOLDER, fonts_for

Prepare = Callable[[LabelledLine], LabelledLine]
Score = tuple[float, float | None]
"""The character error rate, and MAXNET's median iterations where it is iterated."""

APART = 3  # blank columns between subwords, at least

# Each addition that completes `classic`, and the constants that switch it off.
SWITCHES: dict[str, dict[str, Any]] = {
    "handicaps for a narrow window, a wrong form and a rare letter": {
        f"separation.{name}": 0 for name in ("STRETCHED", "NARROW", "WRONG_FORM", "RARE")
    },
    "each window also tried one pixel each way": {"separation.NUDGES": (0,)},
    "three bits a cell": {"windows.LEVELS": (LEVELS[1],) * len(LEVELS)},
    "several prototypes a class": {"training.ALIKE_BITS": np.inf},
    "the size of type settled by trial: **`classic`**": {
        "fitting.MAX_SIZE_STEPS": 0,
        "fitting.SHORT_LINE": 0,
    },
}


@dataclass(frozen=True, eq=False)
class Material:
    """What a column of the table learns from, and the lines that it is measured on."""

    lang: str
    fonts: Sequence[Path]
    folders: Sequence[Path]
    texts: Sequence[str]
    images: Sequence[Grey]

    def score(self, reader: LineReader, images: Sequence[Grey] | None = None) -> Score:
        """Each line is read alone, as `cursive eval --layout line` does."""
        lines = [reader.read_lines([image])[0] for image in images or self.images]
        steps = [g.iterations for line in lines for w in line.words for g in w.glyphs]
        iterated = [count for count in steps if count is not None]
        rate = evaluate(zip(self.texts, (line.text for line in lines), strict=True)).cer
        return rate, float(np.median(iterated)) if iterated else None


@cache
def scans(material: Material) -> list[LabelledLine]:
    return list(scanned_lines(material.folders, material.lang, lambda _: None))


def cleaned(line: LabelledLine) -> LabelledLine:
    """The line as `classic` binarises it."""
    ink, times = binarize_finely(stretch_contrast(line.image))
    letters = [x._replace(left=x.left * times, right=x.right * times) for x in line.letters]
    return LabelledLine(np.where(ink, 0, 255).astype(np.uint8), letters)


def pulled_apart(line: LabelledLine) -> LabelledLine:
    """The subwords that `classic` finds, set level and with a blank column between any two."""
    ink, _ = binarize_finely(stretch_contrast(line.image))
    baseline = find_baseline(ink, joined=True)
    subwords = Components(ink, baseline).subwords(baseline.alef)[::-1]
    named = {s.start: (letters, cuts) for letters, s, cuts in match_subwords(line, joined=True)}
    gaps = [right.blank_columns(left) for left, right in pairwise(subwords)]
    sheet, exemplars = np.zeros((STRIP_ROWS, APART), np.float32), []
    for subword, gap in zip(subwords, [*gaps, 0], strict=False):
        first, last = np.flatnonzero(subword.strip.max(axis=0) > 0.4)[[0, -1]]
        letters, cuts = named.get(subword.start, ([], []))
        placed = np.add(cuts, sheet.shape[1] - first)
        for letter, (right, left) in zip(letters, pairwise(placed), strict=True):
            exemplars.append(letter._replace(left=left, right=right))
        blank = np.zeros((STRIP_ROWS, max(round(gap), APART)), np.float32)
        sheet = np.hstack([sheet, subword.strip[:, first : last + 1], blank])
    return LabelledLine((255 - 255 * sheet.clip(0, 1)).astype(np.uint8), exemplars)


def as_given(line: LabelledLine) -> LabelledLine:
    return line


@cache
def paper_net(material: Material, prepare: Prepare) -> Net:
    drawn = [line for f in material.fonts for line in draw_lines(f, alphabet_of(material.lang))]
    return average_letters((), map(prepare, scans(material) + drawn), material.lang)


def paper(material: Material, adaptive: bool = True, prepare: Prepare = as_given) -> Score:
    net = paper_net(material, prepare)
    net.hamming.set_params(epsilon=None if adaptive else net.epsilon)
    images = [prepare(LabelledLine(image, ())).image for image in material.images]
    return material.score(PaperReader(net), images)


@cache
def classic_prototypes(material: Material, _switches: tuple[object, ...]) -> Prototypes:
    """Training depends on the `_switches` that are in force, so the cache must too."""
    return average_shapes(material.fonts, scans(material), material.lang)


def classic(material: Material, additions: int) -> Score:
    with ExitStack() as switched_off:
        for constants in list(SWITCHES.values())[additions:]:
            for name, value in constants.items():
                switched_off.enter_context(patch(f"cursive.classic.{name}", value))
        prototypes = classic_prototypes(material, (windows.LEVELS, training.ALIKE_BITS))
        return material.score(ClassicReader(prototypes))


def network(material: Material) -> Score:
    with patch("cursive.learned.search.FAINTEST", 1e-4):  # Only each frame's best label is left.
        return material.score(load_reader(material.lang))


def rungs() -> Iterator[tuple[str, Callable[[Material], Score]]]:
    yield "**`paper`**", lambda m: paper(m, adaptive=False)
    yield "+ adaptive ε", paper
    yield "+ specks dropped, and coarse scans enlarged", lambda m: paper(m, prepare=cleaned)
    yield "+ subwords set level and pulled apart", lambda m: paper(m, prepare=pulled_apart)
    yield "+ a window for every width that the histogram offers", lambda m: classic(m, 0)
    for count, addition in enumerate(SWITCHES, 1):
        yield f"+ {addition}", lambda m, count=count: classic(m, count)
    yield "a convolutional network, trained on fonts alone, and no cuts", network
    yield "+ a beam search with n-grams: **`learned`**", lambda m: m.score(load_reader(m.lang))


def materials(fonts: Path) -> tuple[Material, Material]:
    fonts_for("naskh", fonts)
    texts, _, coarse = draw(fonts / "Thabit.ttf")
    book = data_path("lines", "ar-buldan")
    paths = list_images(book / "test")
    truths = [read_transcript(path.with_suffix(".gt.txt")) for path in paths]
    return (
        Material("fa", [fonts / "Thabit.ttf"], [], texts, coarse),
        Material("ar", [], [book / "train"], truths, list(map(load_image, paths))),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", type=Path, nargs="?", default=FOLDER)
    parser.add_argument("--rows", type=int, nargs="+", help="measure only these rows")
    arguments = parser.parse_args()
    typewriter, buldan = materials(arguments.fonts)
    print("| | reader | typewriter | ar-buldan | iterations |\n|--:|---|--:|--:|--:|")
    for row, (name, measure) in enumerate(rungs(), 1):
        if row in (arguments.rows or [row]):
            (drawn, _), (scanned, steps) = measure(typewriter), measure(buldan)
            iterations = "" if steps is None else f"{steps:.0f}"
            print(f"| {row} | {name} | {drawn:.1f} | {scanned:.1f} | {iterations} |", flush=True)
