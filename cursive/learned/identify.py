"""Tell a page's language from the shapes on it, by which of them stand side by side."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from cursive import modelfile
from cursive.script.labels import LABELS
from hamnet.layers import Floats

KIND = "bigrams"
LANGS = ("fa", "ar", "ur")
LETTERS = LABELS[: LABELS.index("ۓ") + 1]  # with the space, which stands for all else
HEAD_START = 5.0  # nats for the language that is taken when in doubt
LATIN_MAJORITY = 3  # Latin letters to each Arabic one, from which a page is English
FEWEST_LATIN = 3  # letters


def identify(shapes: str) -> str:
    """The language of a page's labels: Persian, unless they speak for another."""
    latin = sum(shape.isascii() and shape.isalpha() for shape in shapes)
    arabic = int(np.count_nonzero(places(shapes) > 1))
    if latin >= max(LATIN_MAJORITY * arabic, FEWEST_LATIN):
        return "en"
    return arabic_script_language(shapes, "fa")


def arabic_script_language(shapes: str, usual: str) -> str:
    """The likeliest of LANGS for the labels in Arabic script, or `usual` when in doubt."""
    at = places(f" {shapes} ")
    costs = _costs()[:, at[:-1], at[1:]].sum(axis=1)
    costs[LANGS.index(usual)] -= HEAD_START
    return LANGS[int(costs.argmin())]


def places(shapes: str) -> NDArray[np.intp]:
    """Each label's place in LETTERS."""
    return np.fromiter((max(LETTERS.find(shape), 0) for shape in shapes), np.intp, len(shapes))


@cache
def _costs() -> Floats:
    """-log P(right-hand shape | left-hand shape), for each of LANGS."""
    path = modelfile.BUNDLED / f"{KIND}.model"
    with modelfile.checking(path):
        costs = modelfile.load(path).arrays["costs"]
        return costs.astype(np.float32).reshape(len(LANGS), len(LETTERS), len(LETTERS))
