"""What every source of exemplars gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cursive.document import Grey
from cursive.script.forms import LetterForm


class Exemplar(NamedTuple):
    """One printed letter, between two columns of its line's image, in the word with this number."""

    form: LetterForm
    left: float
    right: float
    word: int


@dataclass(frozen=True, eq=False)
class LabelledLine:
    """`letters` are in logical order. A subword is there whole, or not at all."""

    image: Grey
    letters: Sequence[Exemplar]
