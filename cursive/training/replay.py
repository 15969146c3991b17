"""Drawn lines that are mixed into a book's, so that what the book lacks is not forgotten.

Without them, a model taught on pages with no numbers soon stops reading digits.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from cursive import modelfile
from cursive.learned.model import Model
from cursive.training.fit import Example

KIND = "rehearsal"  # as the files name it
SHADES = 7  # levels of ink above none; few of them keep the file small


def replay_path(lang: str) -> Path:
    return modelfile.BUNDLED / f"replay-{lang}.model"


def save_replay(examples: Sequence[Example], path: Path) -> None:
    ink = np.hstack([example.ink for example in examples])
    settings = {
        "texts": [example.text for example in examples],
        "widths": [example.ink.shape[1] for example in examples],
    }
    arrays = {"ink": np.round(ink.T * SHADES).astype(np.uint8, order="C")}
    modelfile.save(modelfile.ModelFile(KIND, settings, arrays), path)


def replay_examples(model: Model, seed: int) -> Iterator[Example]:
    """The bundled lines of the model's language, over and over in random order."""
    file = modelfile.load(replay_path(model.lang))
    inks = np.split(file.arrays["ink"].T, np.cumsum(file.settings["widths"])[:-1], axis=1)
    texts = ["".join(filter(model.labels.__contains__, text)) for text in file.settings["texts"]]
    rng = np.random.default_rng(seed)
    while True:
        for i in rng.permutation(len(texts)):
            # A shift of a column or two is enough to give the layers other windows.
            ink = np.roll(inks[i], (rng.integers(-1, 2), rng.integers(-3, 4)), (0, 1))
            yield Example(ink * np.float32(1 / SHADES), texts[i])
