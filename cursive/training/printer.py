"""How each kind of text is set and scanned, as far as drawn lines imitate it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from cursive.rendering.typeface import Typeface
from cursive.training.prose import Author

HEIGHT = 28  # pixels, of alef or of l, at which lines are drawn

_STAND_INS = {"*": "٭✽❊✱❁", "(": "\ufd3f", ")": "\ufd3e", "ك": "ڪ", "-": "‐"}
_STAND_INS["•"] = "●▪■❑□○◦❖➢◆"


@dataclass(frozen=True)
class Habits:
    """Lengths are in heights of alef; a "share" is of all lines."""

    space: float = 0.34  # a usual space
    gap: float = 0.3  # the most that a hand adds between unjoined letters
    overlap: float = 0.06  # the most that a hand pushes words and their subwords into each other
    slant: float = 0.0  # the usual lean to the right, in columns a row
    narrowing: float = 0.03  # how much narrower books are than fonts, as a logarithm
    bend: float = 0.04  # the most that strokes are pushed about
    vowels: float = 0.3  # the share with vowel marks
    kashidas: float = 0.2  # the share with kashidas
    stacks: float = 0.4  # the share of those set by hand with letters on top of each other
    crowding: float = 0.25  # the share with parts of their neighbours
    greyness: float = 0.25  # the share scanned in dull grey
    blots: float = 0.0  # the share that begin with a scrap of a picture, which is not text
    mottle: float = 0.05  # the most that the paper's own texture shows, against solid ink
    stand_ins: Mapping[str, str] = field(default_factory=_STAND_INS.copy)
    """Other shapes that are read as the same sign."""
    by_hand: float = 0.45  # the share set in metal, typed or written, and so unevenly spaced
    dots: float = 0.05  # the most that a hand's dots stray, as a standard deviation
    half_spaces: float = 0.0  # the share of a computer's spaces that are closed up to half-spaces
    urdu_digits: float = 0.12  # the share with Urdu's forms of 4, 6 and 7, if the font has them
    pens: float = 0.3  # the share of those set by hand whose strokes have another contrast
    screens: float = 0.25  # the share with few pixels to a letter
    densities: Sequence[float] = (0.04, 0.1, 0.3, 0.6, 0.9)  # of the marks on a line that has any
    boldness: float = 0.0  # the share whose ink has spread, as a lithograph's does


NASTALIQ = Habits(
    space=0.15,
    by_hand=0.7,
    gap=0.12,
    overlap=0.24,
    dots=0.06,
    slant=0.08,
    bend=0.06,
    vowels=0.12,
    kashidas=0,
    stacks=0,
    pens=0.65,
    crowding=0.4,
    screens=0.12,
    greyness=0.55,
    boldness=0.5,
)
HABITS = {
    "ar": Habits(gap=0.22, vowels=0.35, stacks=0.7, screens=0.18),
    "fa": Habits(space=0.3, by_hand=0.35, vowels=0.18, stacks=0.25, screens=0.32),
    "ur": NASTALIQ,
    "en": Habits(
        space=0.42, gap=0.07, overlap=0.04, dots=0.02, bend=0.03, vowels=0, kashidas=0, stacks=0
    ),
}


@dataclass(frozen=True)
class Printer:
    """`faces` and `authors` map to how often each is chosen.

    `spares` have what a face lacks, and `latin` set the Latin words in a right-to-left line.
    """

    faces: Mapping[Typeface, float]
    authors: Mapping[Author, float]
    spares: Sequence[Typeface]
    habits: Habits
    latin: Sequence[Typeface] = ()
