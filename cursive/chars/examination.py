"""Every method's opinion of one drawn character, with no data set: they learn from a font.

ink = pen.draw([[(10, 10), (10, 90), (60, 90)]])
for opinion in examine(ink, ideal_recognisers("latin")).opinions: ...
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from cursive.chars.ideals import ideal_letters
from cursive.chars.methods import METHODS
from cursive.chars.methods.fuzzy import PAPER_SIZE, Fuzzy
from cursive.chars.recogniser import Candidate, Recogniser
from cursive.chars.strokes import stroke_string
from cursive.chars.thinning import hilditch
from cursive.document import Ink

SETTINGS: dict[str, dict[str, Any]] = {
    "gsc": {"neighbours": 1},
    "fuzzy": {"size": PAPER_SIZE},
    "flat-cross": {"size": PAPER_SIZE},
}
LEFT_OUT = ("hamming", "gsc-weighted")
"""With one picture a letter, the first is the Hamming net and the second has nothing to tune on."""


@dataclass(frozen=True)
class Opinion:
    """One method's ranked list. For the `unit` "distance" less is better, and otherwise more."""

    method: str
    unit: str
    ranked: list[Candidate]
    seconds: float


@dataclass(frozen=True, eq=False)
class Examination:
    """A character in 100×100 pixels, its skeleton, its string of strokes, and what it may be."""

    scaled: Ink
    thinned: Ink
    strokes: str
    opinions: list[Opinion]


@lru_cache(maxsize=8)
def ideal_recognisers(letters: str = "latin", font: Path | None = None) -> tuple[Recogniser, ...]:
    """The methods, fitted on `ideals.ideal_letters`. The first call takes a few seconds."""
    ideals = ideal_letters(letters, font)
    names = (name for name in METHODS if name not in LEFT_OUT)
    return tuple(Recogniser.train(ideals, name, **SETTINGS.get(name, {})) for name in names)


def examine(
    image: ArrayLike, recognisers: Sequence[Recogniser], scaling: str = "bilinear"
) -> Examination:
    """Put a bitmap or grey picture to each recogniser. A blank one raises InputError."""
    ink = recognisers[0].ink(image, "drawing")
    scaled = Fuzzy(size=PAPER_SIZE, scaling=scaling).scaled(ink)
    opinions = []
    for recogniser in recognisers:
        start = time.perf_counter()
        ranked = recogniser.rank(image)
        seconds = time.perf_counter() - start
        opinions.append(Opinion(recogniser.name, recogniser.method.unit, ranked, seconds))
    return Examination(scaled, hilditch(scaled), stroke_string(ink), opinions)
