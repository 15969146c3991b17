"""Drawn lines that are mixed into a book's, so that what the book lacks is not forgotten.

Without them, a model taught on pages with no numbers soon stops reading digits.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from cursive import modelfile
from cursive.learned.model import FORMAT, AnyModel
from cursive.training.example import Example

KIND = "replay"
SHADES = 7  # levels of ink above none; few of them keep the file small


def replay_path(lang: str) -> Path:
    return modelfile.BUNDLED / f"replay-{lang}.model"


def save_replay(examples: Sequence[Example], path: Path) -> None:
    ink = np.hstack([example.ink for example in examples])
    settings = {
        "labels": [example.labels for example in examples],
        "marks": ["|".join(mark or "" for mark in example.marks) for example in examples],
        "widths": [example.ink.shape[1] for example in examples],
    }
    arrays = {"ink": np.round(ink.T * SHADES).astype(np.uint8, order="C")}
    modelfile.save(modelfile.ModelFile(KIND, settings, arrays, FORMAT), path)


def replay_examples(model: AnyModel, seed: int) -> Iterator[Example]:
    """The bundled lines that the model has the labels for, over and over in random order."""
    file = modelfile.load(replay_path(model.lang))
    inks = np.split(file.arrays["ink"].T, np.cumsum(file.settings["widths"])[:-1], axis=1)
    drawn = zip(inks, file.settings["labels"], file.settings["marks"], strict=True)
    examples = [
        Example(ink, labels, marks=tuple(marks.split("|"))).labelled_for(model)
        for ink, labels, marks in drawn
    ]
    examples = [example for example in examples if set(example.labels) <= set(model.labels)]
    rng = np.random.default_rng(seed)
    while examples:
        for i in rng.permutation(len(examples)):
            # A shift of a column or two is enough to give the layers other windows.
            ink = np.roll(examples[i].ink, (rng.integers(-1, 2), rng.integers(-3, 4)), (0, 1))
            yield replace(examples[i], ink=ink * np.float32(1 / SHADES))
