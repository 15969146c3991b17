"""Everything that the learned reader knows, and how it is kept in a model file."""

import json
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cursive import modelfile
from cursive.learned import ngram
from cursive.learned.normalise import COLUMN_MULTIPLE, ROWS
from cursive.learned.search import Guide
from cursive.script.alphabet import ALPHABETS, HONORIFIC, NARROW
from cursive.script.words import SPELLED_OUT
from hamnet import layers as stacks
from hamnet.layers import Floats, Layer, Plan, Trace

KIND = "learned"
FRAME = 2  # columns; the last layer scores two frames at once, which leaves room for ligatures
FRAMES_PER_WINDOW = COLUMN_MULTIPLE // FRAME

PLANS = (
    Plan(16, window=(6, 6), stride=(2, 2), margin=(2, 2)),  # edges and dots
    Plan(40, window=(4, 4), stride=(2, 2), margin=(1, 1)),  # strokes
    Plan(64, window=(3, 3), stride=(2, 1), margin=(1, 1)),  # bowls, teeth and loops
    Plan(128, window=(5, 1)),  # a whole column of the line
    *(Plan(128, (1, 3), margin=(0, n), spacing=(1, n), keep=True) for n in (1, 2, 4, 1)),  # context
)

# In nats. The bonus offsets the language model's cost, which alone would favour dropping letters.
LETTER_BONUS = 3.5
SIGN_COST = 4.0
HONORIFIC_COST = 9.0  # A blot read as this one glyph would become four words.


@dataclass(frozen=True, eq=False)
class Model:
    """`labels[i]` is the character of label i + 1; label 0 is the blank.

    Lines are scaled to `spread` and `stretch` (see `normalise`). `word_list` is the JSON of the
    counts behind `trie`, kept so that training can add to them. `weight` scales its costs.
    `honorific` is how a book's transcriber wrote that glyph, if not in the usual way.
    """

    lang: str
    labels: str
    layers: tuple[Layer, ...]
    spread: float
    stretch: float
    symbols: str
    trie: ngram.Trie
    word_list: bytes
    weight: float
    honorific: str = ""

    @property
    def rtl(self) -> bool:
        return ALPHABETS[self.lang].rtl

    @property
    def words(self) -> dict[str, float]:
        return dict(json.loads(self.word_list))

    @cached_property
    def spellings(self) -> list[str]:
        """The text that each of `labels` stands for."""
        localise = ALPHABETS[self.lang].localise
        spelled = {label: localise(text) for label, text in SPELLED_OUT.items()}
        spelled[HONORIFIC] = self.honorific or spelled[HONORIFIC]
        return [spelled.get(label, label) for label in self.labels]

    @cached_property
    def is_wide(self) -> NDArray[np.bool_]:
        """For each label, whether it is always wider than the step between two windows."""
        return np.array([label not in NARROW for label in f" {self.labels}"])

    @cached_property
    def guide(self) -> Guide:
        places = [max(self.symbols.find(ngram.simplify(c)), 0) for c in f" {self.labels}"]
        costs = [
            0 if place or label == " " else SIGN_COST
            for place, label in zip(places, f" {self.labels}", strict=True)
        ]
        if HONORIFIC in self.labels:
            costs[self.labels.index(HONORIFIC) + 1] = HONORIFIC_COST
        penalties = self.weight * (np.array(costs, np.float32) - np.float32(LETTER_BONUS))
        return Guide(self.trie, np.array(places, np.int32), penalties, self.weight)

    def score(self, ink: Floats, traces: list[Trace] | None = None) -> Floats:
        """Each label's score at each frame of a strip, from left to right."""
        scores = stacks.run(self.layers, ink[None, :, :, None], traces)
        return scores.reshape(-1, len(self.labels) + 1)


def encode_words(counts: Mapping[str, float]) -> bytes:
    return json.dumps(dict(counts), ensure_ascii=False, separators=(",", ":")).encode()


def save(model: Model, path: Path) -> None:
    plans, weights = stacks.to_arrays(model.layers)
    names = "lang", "labels", "spread", "stretch", "symbols", "weight", "honorific"
    settings = {name: getattr(model, name) for name in names} | {"plans": plans}
    words = {"words": np.frombuffer(model.word_list, np.uint8)}
    arrays = weights | ngram.to_arrays(model.trie) | words
    modelfile.save(modelfile.ModelFile(KIND, settings, arrays), path)


def from_file(file: modelfile.ModelFile, path: Path) -> Model:
    """The model in `file`, checked so thoroughly that reading with it cannot fail."""
    with modelfile.checking(path):
        settings = file.settings
        lang, labels, symbols = (settings[name] for name in ("lang", "labels", "symbols"))
        spread, stretch, weight = (float(settings[n]) for n in ("spread", "stretch", "weight"))
        if lang not in ALPHABETS or not (isinstance(labels, str) and isinstance(symbols, str)):
            raise ValueError("its language or alphabet is unknown")
        honorific = str(settings.get("honorific", ""))
        if not symbols or any(
            unicodedata.category(label) in ("Cc", "Cs") for label in labels + honorific
        ):
            raise ValueError("its alphabet is not text")
        if not (1 <= spread <= ROWS and 0.25 <= stretch <= 4 and 0 <= weight <= 4):
            raise ValueError("its settings are out of range")
        layers = tuple(stacks.from_arrays(settings["plans"], file.arrays, channels=1))
        for windows in (5, 64):
            shape = ROWS, windows * COLUMN_MULTIPLE
            for layer in layers:
                shape = layer.plan.places(*shape)
                if min(shape) < 1:
                    raise ValueError("its layers do not fit a line")
            if shape != (1, windows):
                raise ValueError("its layers do not fit a line")
        if layers[-1].plan.groups != FRAMES_PER_WINDOW * (len(labels) + 1):
            raise ValueError("its last layer does not fit its alphabet")
        trie = ngram.from_arrays(file.arrays, len(symbols))
        word_list = file.arrays["words"].tobytes()
        return Model(
            lang, labels, layers, spread, stretch, symbols, trie, word_list, weight, honorific
        )
