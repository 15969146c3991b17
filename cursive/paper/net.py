"""A Hamming net with one prototype a class, and how it is kept in a model file."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from cursive.document import Ink
from cursive.modelfile import ModelFile, checking
from cursive.paper import choices
from cursive.script.alphabet import ALPHABETS
from cursive.script.forms import LetterForm
from hamnet.classifier import HammingNet

KIND = "paper"


class Net:
    """Node j of `hamming` stands for `classes[j]`, and holds the bitmap `prototypes[j]`.

    `widths[j]` is the letter's true width: the columns from its rise to its left margin.
    """

    def __init__(
        self, lang: str, classes: Sequence[LetterForm], prototypes: Ink, widths: ArrayLike
    ) -> None:
        self.lang, self.classes, self.prototypes = lang, tuple(classes), prototypes
        self.widths: list[int] = np.asarray(widths, int).tolist()
        self.epsilon = choices.epsilon(len(classes))
        self.hamming = HammingNet(epsilon=self.epsilon)
        self.hamming.fit(prototypes.reshape(len(classes), -1), np.arange(len(classes)))

    def to_file(self) -> ModelFile:
        settings = {"lang": self.lang, "classes": self.classes}
        arrays = {"prototypes": self.prototypes, "widths": np.array(self.widths, np.int32)}
        return ModelFile(KIND, settings, arrays)

    @classmethod
    def from_file(cls, model: ModelFile, path: Path) -> Net:
        """The net in `model`, or a ModelError that names `path`."""
        with checking(path):
            lang = model.settings["lang"]
            classes = [LetterForm(*entry) for entry in model.settings["classes"]]
            prototypes, widths = model.arrays["prototypes"], model.arrays["widths"]
            if lang not in ALPHABETS:
                raise ValueError(f"there is no language {lang!r}")
            if not all(isinstance(form.text, str) and form.text for form in classes):
                raise ValueError("a class has no text")
            count = len(classes)
            if (prototypes.shape, widths.shape) != (
                (count, choices.ROWS, choices.COLUMNS),
                (count,),
            ):
                raise ValueError("its arrays have the wrong shapes")
            if widths.dtype != np.int32 or widths.min() < 1:
                raise ValueError("a width is out of range")
            return cls(lang, classes, prototypes.astype(bool), widths)
