"""What is drawn: the kinds of line, their faces, and the share of each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from random import Random

from cursive.rendering.typeface import Typeface
from cursive.script.alphabet import ALPHABETS
from cursive.training.compositor import SetLine, set_lines
from cursive.training.printer import HABITS, HEIGHT, NASTALIQ, Habits, Printer
from cursive.training.prose import Author, Vocabulary
from recipes.fonts import fonts_for
from recipes.learned.text import sentences, word_counts

SPARES = ("Amiri-Regular", "Amiri-Bold", "FreeSerif", "Scheherazade-Regular", "DejaVuSans")


@dataclass(frozen=True)
class Kind:
    """Lines in one language. `roles` gives the shares of the font roles in fonts.toml.

    Within a role, each font's weight is raised to the power `focus`.
    """

    lang: str
    roles: Mapping[str, float]
    habits: Habits
    variety: float = 1.5
    focus: float = 1


_BOOK = replace(HABITS["ar"], by_hand=0.55, dots=0.035, vowels=0.4, screens=0.04, greyness=0.1)
_OFFICE = replace(HABITS["fa"], by_hand=0.2, vowels=0.12, screens=0.3, greyness=0.12, crowding=0.1)
_COMPOUNDS = replace(_OFFICE, half_spaces=0.22, urdu_digits=0.35)
_METAL = replace(_BOOK, by_hand=1, space=0.22, gap=0.33, vowels=0.1, stacks=0.45)
_VOWELLED = replace(_OFFICE, by_hand=0.15, screens=0.1, vowels=1, densities=(0.5, 0.8, 0.9))
_LITHOGRAPH = replace(NASTALIQ, by_hand=0.9, bend=0.08, slant=0.11, dots=0.08, screens=0.06)
KINDS = {
    "persian_book": Kind("fa", {"naskh": 0.7, "persian": 0.3}, _METAL, 0.8, focus=1.6),
    "vowelled": Kind("ar", {"naskh": 0.6, "persian": 0.4}, _VOWELLED, 0.3, focus=0.5),
    "arabic_book": Kind("ar", {"naskh": 0.85, "persian": 0.15}, _BOOK, 1, focus=1.6),
    "persian_office": Kind("fa", {"naskh": 0.45, "persian": 0.55}, _OFFICE, 2.5, focus=1.2),
    "persian_compounds": Kind("fa", {"naskh": 0.55, "persian": 0.45}, _COMPOUNDS, 3.2, focus=1.2),
    "scholarly": Kind("en", {"print": 1}, replace(HABITS["en"], by_hand=0.1, screens=0.15), 7, 1.3),
    "persian": Kind("fa", {"naskh": 0.52, "persian": 0.48}, HABITS["fa"], 1.8),
    "arabic": Kind("ar", {"naskh": 0.8, "persian": 0.2}, HABITS["ar"]),
    "urdu": Kind("ur", {"nastaliq": 0.85, "persian_nastaliq": 0.15}, NASTALIQ, 0.6),
    "urdu_lithograph": Kind(
        "ur", {"nastaliq": 0.66, "persian_nastaliq": 0.22, "penned": 0.12}, _LITHOGRAPH, 0.4
    ),
    "urdu_naskh": Kind("ur", {"naskh": 0.7, "persian": 0.3}, HABITS["fa"]),
    "persian_nastaliq": Kind("fa", {"nastaliq": 0.35, "persian_nastaliq": 0.65}, NASTALIQ, 0.4),
    "english": Kind("en", {"print": 1}, replace(HABITS["en"], by_hand=0.25), 2.5),
    "typewritten": Kind("en", {"typewriter": 1}, replace(HABITS["en"], by_hand=0.8, greyness=0.6)),
    "script": Kind("en", {"script": 1}, replace(HABITS["en"], by_hand=0.2), 0.4),
}
SHARES = {
    "persian": 28,
    "arabic": 26,
    "urdu": 19,
    "urdu_naskh": 1.5,
    "persian_nastaliq": 7,
    "english": 12,
    "typewritten": 3,
    "script": 6,
}


@cache
def open_face(path: Path, letters: str = "اl") -> Typeface:
    if path.name.startswith("Awami"):
        from recipes.graphite import GraphiteTypeface

        return GraphiteTypeface.with_height(path, HEIGHT)
    return Typeface.with_height(path, HEIGHT, letters)


@cache
def _vocabulary(*langs: str) -> Vocabulary:
    return Vocabulary({word: n for lang in langs for word, n in word_counts(lang).items()})


def printer_for(kind: Kind, fonts: Path, texts: Path) -> Printer:
    alphabet, faces = ALPHABETS[kind.lang], {}
    for role, share in kind.roles.items():
        weights = {path: weight**kind.focus for path, weight in fonts_for(role, fonts).items()}
        for path, weight in weights.items():
            face = open_face(path) if alphabet.rtl else open_face(path, "l")
            faces[face] = share * weight / sum(weights.values())
    guests = _vocabulary("en") if alphabet.rtl else _vocabulary("ar", "fa")
    running = " ".join(sentences(kind.lang, texts))
    author = Author(alphabet, _vocabulary(kind.lang), guests, kind.variety, running)
    spares = [open_face(path) for path in fonts_for("naskh", fonts) if path.stem in SPARES]
    latin = [
        open_face(path, "l")
        for path, weight in fonts_for("print", fonts).items()
        for _ in range(round(weight) * alphabet.rtl)
    ]
    return Printer(faces, {author: 1}, spares, kind.habits, latin)


def mixed_lines(
    shares: Mapping[str, float], fonts: Path, texts: Path, seed: int
) -> Iterator[SetLine]:
    """Lines of the KINDS named in `shares`, in those proportions."""
    random = Random(seed)
    sources = [
        set_lines(printer_for(KINDS[name], fonts, texts), random.getrandbits(32)) for name in shares
    ]
    while True:
        yield next(random.choices(sources, list(shares.values()))[0])
