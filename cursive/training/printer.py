"""How the books of each language are set and scanned, as far as drawn lines imitate them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from cursive.rendering.typeface import Typeface
from cursive.training.prose import Author

HEIGHT = 28  # pixels, of alef or of l, at which lines are drawn

_ORNAMENTS = {"*": "٭✽❊✱❁", "-": "–"}
_BOOKISH = _ORNAMENTS | {"(": "(\ufd3f", ")": ")\ufd3e"}


@dataclass(frozen=True)
class Habits:
    """Lengths are in heights of alef; a "share" is of all lines."""

    space: float = 0.36  # a usual space
    gap: float = 0.6  # the most that is added between unjoined letters, in spaces
    overlap: float = 0.0  # the most that words and their subwords are pushed into each other
    slant: float = 0.0  # the usual lean to the right, in columns a row
    narrowing: float = 0.03  # how much narrower books are than fonts, as a logarithm
    bend: float = 1.0  # the most that strokes are pushed about, in pixels
    vowels: float = 0.45  # the share with vowel marks
    kashidas: float = 0.3  # the share with kashidas
    stacks: float = 0.3  # the share with letters set on top of each other
    crowding: float = 0.3  # the share with parts of their neighbours
    greyness: float = 0.2  # the share scanned in dull grey
    blots: float = 0.0  # the share that begin with a scrap of a picture, which is not text
    mottle: float = 0.0  # the most that the paper's own texture shows, against solid ink
    stand_ins: Mapping[str, str] = field(default_factory=_ORNAMENTS.copy)
    """Other shapes that are read as the same sign."""


HABITS = {
    "ar": Habits(overlap=0.05, bend=1.2, stacks=0.4, stand_ins=_BOOKISH | {"ك": "ككڪ"}),
    "fa": Habits(space=0.3, gap=0.4, overlap=0.08, vowels=0.35, stacks=0.1, stand_ins=_BOOKISH),
    "ur": Habits(
        space=0.14,
        overlap=0.22,
        slant=0.08,
        narrowing=0.11,
        bend=1.6,
        vowels=0.15,
        kashidas=0,
        stacks=0,
        crowding=0.5,
        greyness=0.6,
        mottle=0.055,
    ),
    "en": Habits(
        space=0.42,
        gap=0.15,
        bend=0.8,
        vowels=0,
        kashidas=0,
        stacks=0,
        stand_ins={"-": "–", "'": "’‘", '"': "“”"},
    ),
}


@dataclass(frozen=True)
class Printer:
    """`faces` and `authors` map to how often each is chosen. `spares` have what a face lacks."""

    faces: Mapping[Typeface, float]
    authors: Mapping[Author, float]
    spares: Sequence[Typeface]
    habits: Habits
