"""Draw lines in a user's own font files, to learn from and to be tested on."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

import numpy as np

from cursive.dejavu import default_font
from cursive.document import Grey
from cursive.errors import InputError
from cursive.learned.model import AnyModel, bundled_language
from cursive.rendering.scan import scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from cursive.script.alphabet import alphabet_of
from cursive.training.compositor import set_lines
from cursive.training.drawn import drawn_examples
from cursive.training.example import Example
from cursive.training.printer import HABITS, HEIGHT, Printer
from cursive.training.prose import LOWER, RAISE, STRANGE, Author, Vocabulary

MIN_COVERAGE = 0.6  # the share of a language's letters that a font must have


def printer_for(fonts: Sequence[Path], model: AnyModel) -> Printer:
    """A Printer of the model's words in `fonts`, with DejaVu Sans for the signs that they lack."""
    alphabet = alphabet_of(model.lang)
    faces = [Typeface.with_height(path, HEIGHT, "ا" if model.rtl else "l") for path in fonts]
    for face in faces:
        if np.mean([face.covers(letter) for letter in alphabet.letters]) < MIN_COVERAGE:
            raise InputError(
                f"{face.path}: the font lacks the {alphabet.name} letters. "
                "Give another font, or another --lang."
            )
    guests = Vocabulary(bundled_language("en" if model.rtl else "ar").words)
    own = {word: n for word, n in model.words.items() if not (model.rtl and word.isascii())}
    author = Author(alphabet, Vocabulary(own), guests)
    spare = Typeface.with_height(default_font(), HEIGHT)
    return Printer(dict.fromkeys(faces, 1.0), {author: 1.0}, [spare], HABITS[model.lang])


def font_examples(printer: Printer, model: AnyModel, seed: int) -> Iterator[Example]:
    """Degraded lines without end, of those that `model` has the labels for."""
    for drawn in drawn_examples(set_lines(printer, seed), model.network.spread, seed):
        if set((example := drawn.labelled_for(model)).labels) <= set(model.labels):
            yield example


def proof_lines(printer: Printer, count: int, seed: int) -> list[tuple[Grey, str]]:
    """Lines as the fonts themselves set them, cleanly scanned, each with its text."""
    rng, random = np.random.default_rng(seed), Random(seed)
    faces, author = list(printer.faces), next(iter(printer.authors))
    lines: list[tuple[Grey, str]] = []
    while len(lines) < count:
        text = author.line(50, random).replace(RAISE, "").replace(LOWER, "")
        if not set(text).isdisjoint(STRANGE):
            continue
        order = [faces[len(lines) % len(faces)], *printer.spares]
        try:
            drawing = typeset(text, order, author.alphabet.rtl)
        except InputError:
            continue
        ink = np.pad(drawing.coverage, HEIGHT // 3) * np.float32(1 / 255)
        lines.append((scan(ink, rng), text))
    return lines
