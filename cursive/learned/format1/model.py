"""A model of format 1, and how it is kept in a file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cursive import modelfile
from cursive.learned import ngram
from cursive.learned.format1.search import Guide
from cursive.learned.network import HasNetwork, Network, check_text
from cursive.script.alphabet import ALPHABETS, HONORIFIC, NARROW
from cursive.script.words import SPELLED_OUT
from hamnet.layers import Layer

KIND = "learned"

# In nats. The bonus offsets the language model's cost, which alone would favour dropping letters.
LETTER_BONUS = 3.5
SIGN_COST = 4.0
HONORIFIC_COST = 9.0  # A blot read as this one glyph would become four words.


@dataclass(frozen=True, eq=False)
class Model(HasNetwork):
    """The network's labels are the language's own characters, as they read in its direction.

    `word_list` is the JSON of the counts behind `trie`, kept so that training can add to them.
    `weight` scales its costs.
    `honorific` is how a book's transcriber wrote that glyph, if not in the usual way.
    """

    lang: str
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


def from_fields(
    lang: str,
    labels: str,
    layers: tuple[Layer, ...],
    spread: float,
    stretch: float,
    symbols: str,
    trie: ngram.Trie,
    word_list: bytes,
    weight: float,
    honorific: str = "",
) -> Model:
    network = Network(layers, labels, (), spread, stretch)
    return Model(network, lang, symbols, trie, word_list, weight, honorific)


def encode_words(counts: Mapping[str, float]) -> bytes:
    return json.dumps(dict(counts), ensure_ascii=False, separators=(",", ":")).encode()


def to_file(model: Model) -> modelfile.ModelFile:
    settings, weights = model.network.to_stored()
    settings |= {name: getattr(model, name) for name in ("lang", "symbols", "weight", "honorific")}
    words = {"words": np.frombuffer(model.word_list, np.uint8)}
    return modelfile.ModelFile(KIND, settings, weights | ngram.to_arrays(model.trie) | words)


def from_file(file: modelfile.ModelFile) -> Model:
    """Raises ValueError, or the like, unless reading with the model cannot fail."""
    lang, symbols, weight = (file.settings[name] for name in ("lang", "symbols", "weight"))
    honorific = str(file.settings.get("honorific", ""))
    if lang not in ALPHABETS or not symbols:
        raise ValueError("its language or alphabet is unknown")
    check_text(symbols + honorific)
    if not 0 <= weight <= 4:
        raise ValueError("its settings are out of range")
    network, trie = Network.from_stored(file), ngram.from_arrays(file.arrays, len(symbols))
    return Model(network, lang, symbols, trie, file.arrays["words"].tobytes(), weight, honorific)
