"""Rebuild a bundled learned model from open fonts and word lists.

usage: python -m recipes.learned ar|fa|ur|en [--fonts FOLDER] [--out FILE]

Every language starts from one long run on Arabic, the pretraining. Each finished stage is kept in
build/, and a run that was stopped goes on from there. Empty that folder after changing a recipe.
"""

import argparse
import time
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import wordfreq
from threadpoolctl import threadpool_limits

from cursive import modelfile
from cursive.learned import model as models
from cursive.learned import ngram
from cursive.learned.model import FRAMES_PER_WINDOW, PLANS, Model
from cursive.rendering.typeface import Typeface
from cursive.script.alphabet import ALPHABETS, HALF_SPACE, HONORIFIC
from cursive.script.transcripts import visible
from cursive.training.drawn import drawn_examples
from cursive.training.fit import fit, with_labels
from cursive.training.printer import HABITS, HEIGHT, Habits, Printer
from cursive.training.prose import Author, Vocabulary
from hamnet.layers import Plan, new_layers
from recipes.fonts import FOLDER, fonts_for

SEED = 1987
CHUNKS = 3
BUILD = Path("build")
STEPS_PER_CHECKPOINT = 500
WORDS = {"ar": 150_000, "fa": 40_000, "ur": 30_000, "en": 60_000}
LATIN_WORDS, LATIN_SHARE = 20_000, 0.02  # in a right-to-left language's language model
SPARES = ("Amiri-Regular", "Amiri-Bold", "FreeSerif", "FreeSerifBold", "Scheherazade-Regular")


@dataclass(frozen=True)
class Stage:
    """One run of gradient descent. A `mixed` one dwells on Latin words, numbers and blots."""

    name: str
    steps: int
    rate: float
    seed: int = SEED + 1
    habits: Habits | None = None
    mixed: bool = False


@dataclass(frozen=True)
class Recipe:
    """`roles` and `texts` give the shares of font roles and of languages among the drawn lines."""

    roles: dict[str, float]
    texts: dict[str, float]
    stages: list[Stage]
    spread: float = 5.0
    stretch: float = 0.95
    weight: float = 0.4


PRETRAINING = [Stage("rough", 11_000, 0.0025, SEED, Habits()), Stage("bookish", 1_700, 0.0005)]
MIXED = Stage("mixed", 1_900, 0.0005, SEED + 2, mixed=True)
RECIPES = {
    "ar": Recipe({"naskh": 1}, {"ar": 0.8, "fa": 0.2}, [MIXED]),
    "fa": Recipe(
        {"naskh": 0.97, "nastaliq": 0.03},
        {"fa": 0.9, "ar": 0.1},
        [Stage("own", 2_800, 0.0007), MIXED],
    ),
    "ur": Recipe(
        {"nastaliq": 0.9, "naskh": 0.1},
        {"ur": 1},
        [Stage("own", 6_000, 0.0015)],
        spread=5.8,
        stretch=1.3,
        weight=0.7,
    ),
    "en": Recipe(
        {"print": 0.45, "script": 0.55},
        {"en": 1},
        [Stage("own", 2_600, 0.0012)],
        spread=4.4,
        stretch=0.9,
    ),
}


@cache
def word_counts(lang: str) -> dict[str, float]:
    """The commonest words that the alphabet can spell, with the rarest counted once.

    Counts are flattened, since the lists come from today's news and web and books do not.
    """
    alphabet = ALPHABETS[lang]
    allowed = set(alphabet.letters + {"fa": HALF_SPACE, "en": "'"}.get(lang, ""))
    shares: dict[str, float] = {}
    for entry, share in wordfreq.get_frequency_dict(lang).items():
        if len(shares) == WORDS[lang]:
            break
        word = visible(alphabet.localise(entry))
        if word and allowed.issuperset(word):
            shares[word] = shares.get(word, 0) + share
    rarest = min(shares.values())
    return {word: round((share / rarest) ** 0.8, 1) for word, share in shares.items()}


def open_face(path: Path) -> Typeface:
    if path.name.startswith("Awami"):
        from recipes.graphite import GraphiteTypeface

        return GraphiteTypeface.with_height(path, HEIGHT)
    return Typeface.with_height(path, HEIGHT)


def printer_for(lang: str, folder: Path, stage: Stage = MIXED) -> Printer:
    recipe, faces = RECIPES[lang], {}
    for role, share in recipe.roles.items():
        fonts = fonts_for(role, folder)
        for path, weight in fonts.items():
            face = open_face(path) if lang != "en" else Typeface.with_height(path, HEIGHT, "l")
            faces[face] = share * weight / sum(fonts.values())
    latin = Vocabulary(word_counts("en"))
    authors = {
        Author(
            ALPHABETS[text], Vocabulary(word_counts(text)), latin, 5 if stage.mixed else 1
        ): share
        for text, share in recipe.texts.items()
    }
    spares = [open_face(path) for path in fonts_for("naskh", folder) if path.stem in SPARES]
    habits = stage.habits or HABITS[lang]
    if stage.mixed:
        spares += [Typeface.with_height(path, HEIGHT, "l") for path in fonts_for("print", folder)][
            ::3
        ]
        habits = replace(habits, blots=0.03)
    return Printer(faces, authors, spares, habits)


def starting_model(lang: str, base: Path | None) -> Model:
    """The language's alphabet and language model, on the layers in `base` or on random ones."""
    recipe, alphabet, counts = RECIPES[lang], ALPHABETS[lang], word_counts(lang)
    if alphabet.rtl:  # The search meets a Latin word at its last letter.
        latin = dict(islice(word_counts("en").items(), LATIN_WORDS))
        scale = LATIN_SHARE * sum(counts.values()) / sum(latin.values())
        counts = counts | {word[::-1]: round(max(scale * n, 1), 1) for word, n in latin.items()}
    extras = {"fa": HALF_SPACE + HONORIFIC, "en": ""}.get(lang, HONORIFIC)
    labels = f" {alphabet.letters}{alphabet.digits}{alphabet.punctuation}{alphabet.guests}{extras}"
    symbols = ngram.symbols_of(counts)
    own: dict[str, Any] = {
        "lang": lang,
        "spread": recipe.spread,
        "stretch": recipe.stretch,
        "symbols": symbols,
        "trie": ngram.build(counts, symbols),
        "word_list": models.encode_words(counts),
        "weight": recipe.weight,
    }
    if base is None:
        last = Plan(FRAMES_PER_WINDOW * (len(labels) + 1), rivals=1)
        layers = new_layers([*PLANS, last], 1, np.random.default_rng(SEED))
        return Model(labels=labels, layers=tuple(layers), **own)
    like = {own: other for other, own in reversed(dict(alphabet.variants).items())}
    start = models.from_file(modelfile.load(base), base)
    return replace(with_labels(start, labels, like | {HALF_SPACE: " "}), **own)


def train(lang: str, stage: Stage, base: Path | None, fonts: Path) -> Path:
    """Run one stage, unless its model is there already."""
    out = BUILD / f"{lang}-{stage.name}.model"
    if out.exists():
        return out
    model, printer = starting_model(lang, base), printer_for(lang, fonts, stage)
    examples, recent, start = drawn_examples(printer, model, stage.seed), [], time.monotonic()
    with threadpool_limits(1):
        for step, loss in enumerate(fit(model, examples, stage.steps, stage.rate, CHUNKS), 1):
            recent.append(loss)
            if step % STEPS_PER_CHECKPOINT == 0:
                models.save(model, BUILD / f"checkpoint-{out.name}")
                minutes, mean = (time.monotonic() - start) / 60, np.mean(recent)
                print(f"{out.stem} {step}/{stage.steps}  loss {mean:.3f}  {minutes:.1f} min")
                recent.clear()
    models.save(model, out)
    return out


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lang", choices=RECIPES)
    parser.add_argument("--fonts", type=Path, default=FOLDER)
    parser.add_argument("--out", type=Path)
    args = parser.parse_args()
    base = None
    for lang, stages in ("ar", PRETRAINING), (args.lang, RECIPES[args.lang].stages):
        for stage in stages:
            base = train(lang, stage, base, args.fonts)
    out = args.out or modelfile.BUNDLED / f"learned-{args.lang}.model"
    models.save(starting_model(args.lang, base), out)


if __name__ == "__main__":
    main()
