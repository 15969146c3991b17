"""Rebuild a bundled learned model from open fonts and word lists.

usage: python -m recipes.learned ar|fa|ur|en [--fonts FOLDER] [--out FILE] [--steps N]

Arabic starts from random prototypes. The others start from the bundled Arabic model.
"""

import argparse
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import wordfreq
from threadpoolctl import threadpool_limits

from cursive import modelfile
from cursive.learned import model as models
from cursive.learned import wordmodel
from cursive.learned.model import FRAMES_PER_WINDOW, PLANS, Model
from cursive.rendering.typeface import Typeface
from cursive.script.alphabet import ALPHABETS, HALF_SPACE, HONORIFIC
from cursive.script.transcripts import visible
from cursive.training.drawn import drawn_examples
from cursive.training.fit import fit, with_labels
from cursive.training.printer import HABITS, HEIGHT, Printer
from cursive.training.prose import Author, Vocabulary
from hamnet.layers import Plan, new_layers
from recipes.fonts import FOLDER, fonts_for

SEED = 1987
CHUNKS = 3
STEPS_PER_CHECKPOINT = 500
WORDS = {"ar": 150_000, "fa": 40_000, "ur": 30_000, "en": 60_000}
SPARES = ("Amiri-Regular", "Amiri-Bold", "FreeSerif", "FreeSerifBold", "Scheherazade-Regular")


@dataclass(frozen=True)
class Recipe:
    """`roles` and `texts` give the shares of font roles and of languages among the drawn lines."""

    roles: dict[str, float]
    texts: dict[str, float]
    steps: int
    rate: float
    spread: float
    stretch: float = 1.0
    weight: float = 0.4


RECIPES = {
    "ar": Recipe(
        {"naskh": 1}, {"ar": 0.8, "fa": 0.2}, steps=11_000, rate=0.0025, spread=5.0, stretch=0.95
    ),
    "fa": Recipe(
        {"naskh": 0.97, "nastaliq": 0.03},
        {"fa": 0.9, "ar": 0.1},
        steps=3_500,
        rate=0.001,
        spread=5.0,
        stretch=0.95,
    ),
    "ur": Recipe(
        {"nastaliq": 0.9, "naskh": 0.1},
        {"ur": 1},
        steps=6_000,
        rate=0.0015,
        spread=5.8,
        stretch=1.3,
    ),
    "en": Recipe(
        {"print": 0.45, "script": 0.55},
        {"en": 1},
        steps=4_000,
        rate=0.0015,
        spread=4.4,
        stretch=0.9,
    ),
}


def word_counts(lang: str) -> dict[str, float]:
    """The commonest words that the alphabet can spell, with the rarest counted once.

    Counts are flattened, since the lists come from today's news and web and books do not.
    """
    alphabet = ALPHABETS[lang]
    allowed = set(alphabet.letters + {"fa": HALF_SPACE, "en": "'"}.get(lang, ""))
    shares: dict[str, float] = {}
    for entry, share in wordfreq.get_frequency_dict(lang).items():
        word = visible(alphabet.localise(entry))
        if word and allowed.issuperset(word) and len(shares) < WORDS[lang]:
            shares[word] = shares.get(word, 0) + share
    rarest = min(shares.values())
    return {word: round((share / rarest) ** 0.8, 1) for word, share in shares.items()}


def open_face(path: Path) -> Typeface:
    if path.name.startswith("Awami"):
        from recipes.graphite import GraphiteTypeface

        return GraphiteTypeface.with_height(path, HEIGHT)
    return Typeface.with_height(path, HEIGHT)


def printer_for(lang: str, folder: Path) -> Printer:
    recipe, faces = RECIPES[lang], {}
    for role, share in recipe.roles.items():
        fonts = fonts_for(role, folder)
        for path, weight in fonts.items():
            face = open_face(path) if lang != "en" else Typeface.with_height(path, HEIGHT, "l")
            faces[face] = share * weight / sum(fonts.values())
    latin = Vocabulary(word_counts("en"))
    authors = {
        Author(ALPHABETS[text], Vocabulary(word_counts(text)), latin): share
        for text, share in recipe.texts.items()
    }
    spares = [open_face(path) for path in fonts_for("naskh", folder) if path.stem in SPARES]
    return Printer(faces, authors, spares, HABITS[lang])


def starting_model(lang: str) -> Model:
    recipe, alphabet, counts = RECIPES[lang], ALPHABETS[lang], word_counts(lang)
    extras = {"fa": HALF_SPACE + HONORIFIC, "en": ""}.get(lang, HONORIFIC)
    labels = f" {alphabet.letters}{alphabet.digits}{alphabet.punctuation}{alphabet.guests}{extras}"
    symbols = wordmodel.symbols_of(counts)
    own: dict[str, Any] = {
        "lang": lang,
        "spread": recipe.spread,
        "stretch": recipe.stretch,
        "symbols": symbols,
        "trie": wordmodel.build(counts, symbols),
        "word_list": models.encode_words(counts),
        "weight": recipe.weight,
    }
    if lang == "ar":
        last = Plan(FRAMES_PER_WINDOW * (len(labels) + 1), rivals=1)
        layers = new_layers([*PLANS, last], 1, np.random.default_rng(SEED))
        return Model(labels=labels, layers=tuple(layers), **own)
    path = modelfile.BUNDLED / "learned-ar.model"
    like = {own: other for other, own in reversed(dict(alphabet.variants).items())}
    base = models.from_file(modelfile.load(path), path)
    return replace(with_labels(base, labels, like | {HALF_SPACE: " "}), **own)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lang", choices=RECIPES)
    parser.add_argument("--fonts", type=Path, default=FOLDER)
    parser.add_argument("--out", type=Path)
    parser.add_argument("--steps", type=int)
    args = parser.parse_args()
    out = args.out or modelfile.BUNDLED / f"learned-{args.lang}.model"
    checkpoint = Path("build") / f"checkpoint-{out.name}"
    recipe, model = RECIPES[args.lang], starting_model(args.lang)
    steps, recent, start = args.steps or recipe.steps, [], time.monotonic()
    examples = drawn_examples(printer_for(args.lang, args.fonts), model, SEED)
    with threadpool_limits(1):
        for step, loss in enumerate(fit(model, examples, steps, recipe.rate, CHUNKS), 1):
            recent.append(loss)
            if step % STEPS_PER_CHECKPOINT == 0:
                models.save(model, checkpoint)
                minutes, mean = (time.monotonic() - start) / 60, np.mean(recent)
                print(f"step {step}/{steps}  loss {mean:.3f}  {minutes:.1f} min", file=sys.stderr)
                recent.clear()
    models.save(model, out)


if __name__ == "__main__":
    main()
