"""Write labels and their marks as the text of one language."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cursive.learned.network import Network
from cursive.learned.search import Frame, Step
from cursive.script.alphabet import ALPHABETS, HALF_SPACE, HONORIFIC, JOINS_BACKWARD
from cursive.script.labels import ACCENTS, TANWIN
from cursive.script.words import SPELLED_OUT
from hamnet.layers import Floats

ACCENT_COST, TANWIN_COST = 0.7, 0.5  # nats; these are written unasked, and a speck is commoner
TWIN_SHARE = 0.1
FATHATAN = TANWIN[0]

# The shapes that a language lacks, and what they must be in it. The rest is `Alphabet.variants`.
_READ_AS = {
    "fa": {"ھ": "ه", "ے": "ی", "ں": "ن", "۔": "."},
    "ar": {"ھ": "ه", "ے": "ى", "ں": "ن", "۔": ".", "ۀ": "ة", HALF_SPACE: " "},
    "ur": {HALF_SPACE: " "},
}


@dataclass(frozen=True, eq=False)
class Speller:
    """`lang` is the language of the Arabic script. With `vowels`, every mark is written."""

    network: Network
    lang: str
    vowels: bool = False
    honorific: str = ""

    @cached_property
    def letters(self) -> str:
        """The character that each of the network's labels stands for."""
        labels = self.network.labels.translate(str.maketrans(_READ_AS[self.lang]))
        return ALPHABETS[self.lang].localise(labels)

    @cached_property
    def _spelled_out(self) -> dict[str, str]:
        usual = {label: ALPHABETS[self.lang].localise(text) for label, text in SPELLED_OUT.items()}
        return usual | ({HONORIFIC: self.honorific} if self.honorific else {})

    @cached_property
    def _mark_costs(self) -> Floats:
        costs = dict.fromkeys(ACCENTS, ACCENT_COST) | dict.fromkeys(TANWIN, TANWIN_COST)
        return np.array([costs.get(mark[:1], 0) for mark in self.network.marks], np.float32)

    def allow_for_twins(self, frames: Sequence[Frame]) -> None:
        """In Naskh, Urdu's ھ has the shape of another heh, so the language must decide."""
        for frame in frames if self.lang == "ur" else ():
            if "ہ" in frame.labels:
                frame.labels.setdefault("ھ", TWIN_SHARE * frame.labels["ہ"])

    def marks_at(self, scores: Floats, places: NDArray[np.intp] | None = None) -> list[int]:
        """The likeliest mark at each frame, or only at `places` and none at the others."""
        chosen, best = slice(None) if places is None else places, np.zeros(len(scores), int)
        best[chosen] = (scores[chosen, 1 + len(self.network.labels) :] - self._mark_costs).argmax(1)
        return list(best.tolist())

    def spell(self, steps: Sequence[Step], marks: Sequence[int]) -> list[str]:
        """The text of each of a word's labels, from left to right."""
        texts = [self._spelled_out.get(step.label, step.label) for step in steps]
        for i, step in enumerate(steps):
            if not (mark := self.network.marks[marks[step.place]]):
                continue
            if step.label in JOINS_BACKWARD or step.label == "ء":
                mark = "".join(c for c in mark if c in TANWIN or (self.vowels and c not in ACCENTS))
                if FATHATAN in mark and self.lang != "ar" and i and steps[i - 1].label == "ا":
                    # Persian and Urdu type it after the alef, wherever a font may put it.
                    texts[i - 1], mark = "ا" + FATHATAN, mark.replace(FATHATAN, "")
                texts[i] = unicodedata.normalize("NFC", texts[i] + mark)
            elif len(accented := unicodedata.normalize("NFC", step.label + mark)) == 1:
                texts[i] = accented
        return texts
