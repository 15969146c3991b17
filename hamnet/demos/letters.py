"""The demos' data: 57 forms of the Persian letters in twelve open fonts, and three 3×3 letters."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hamnet.competition import Competition, maxnet
from hamnet.matching import LowerSubnet
from hamnet.patterns import Bits, add_noise

SMALL_LETTERS = {"T": "### .#. .#.", "L": "#.. #.. ###", "C": "### #.. ###"}
SHAPE = (32, 32)
CHE = "چـ"
NOISE = 0.1
"""The chance that a bit of a noisy letter is flipped."""
EPSILON = 0.007
"""The paper gives no ε. With this one Che takes about the 40 iterations that its figure shows."""


class Letters(NamedTuple):
    """`patterns` is (fonts, forms, 1024). A label that ends in a kashida is a beginning form."""

    patterns: Bits
    labels: NDArray[np.str_]

    @property
    def prototypes(self) -> Bits:
        """The first font, Scheherazade Bold."""
        return self.patterns[0]


@cache
def letters() -> Letters:
    with np.load(Path(__file__).with_suffix(".npz")) as data:
        return Letters(data["bitmaps"].reshape(*data["bitmaps"].shape[:2], -1), data["labels"])


def from_marks(rows: str) -> Bits:
    """The pattern written with # for ink, a dot for paper and a space between rows."""
    return np.array([mark == "#" for mark in rows.replace(" ", "")])


def clean_and_noisy_che() -> tuple[Bits, Bits]:
    """The paper's example: the beginning Che, before and after binary noise."""
    clean = letters().prototypes[letters().labels.tolist().index(CHE)]
    return clean, add_noise(clean, NOISE, np.random.default_rng(0))


def decide_che(adaptive: bool = False) -> Competition:
    """MAXNET on the noisy Che's matching scores, with a fixed ε unless it adapts."""
    scores = LowerSubnet(letters().prototypes).scores([clean_and_noisy_che()[1]])[0]
    return maxnet(scores, None if adaptive else EPSILON)
