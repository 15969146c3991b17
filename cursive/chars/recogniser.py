"""A method and what it learned: train it, save it, load it and ask it."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from cursive import modelfile
from cursive.chars.examples import Examples, as_picture
from cursive.chars.methods import DEFAULT, choose_method
from cursive.chars.methods.base import DISTANCE, Arrays, Method, Progress
from cursive.document import Ink
from cursive.errors import InputError, ModelError
from hamnet.patterns import Floats

KIND = "chars"
BATCH = 1024
TIE = 1e-8
"""Scores this close are reported as a tie."""


class BlankImageWarning(UserWarning):
    """A data set holds images without ink."""


class Candidate(NamedTuple):
    """A label and its score, in the unit of the recogniser's method."""

    label: str
    score: float


class Recogniser:
    """Names single characters. Make one with `train` or `load`.

    Images are two-dimensional arrays: bitmaps in which True is ink, or grey pictures.
    """

    def __init__(self, name: str, method: Method, labels: Sequence[str], arrays: Arrays) -> None:
        self.name = name
        self.method = method
        self.labels = tuple(labels)
        self.arrays = arrays
        self._score = method.scorer(arrays, len(labels))

    @classmethod
    def train(
        cls,
        examples: Examples,
        method: str = DEFAULT,
        progress: Progress = lambda _: None,
        **settings: Any,
    ) -> Self:
        """Learn from examples. Blank images are left out, with a warning."""
        chosen = choose_method(method, **settings)
        inks = inks_of(examples, chosen, "left out")
        labels, owners = np.unique(examples.labels, return_inverse=True)
        kept = [place for place, ink in enumerate(inks) if ink.any()]
        if lost := np.delete(labels, owners[kept]).tolist():
            raise InputError(
                f"{examples.source}: every image of the label {lost[0]} is blank. Replace them."
            )
        arrays = chosen.learn([inks[place] for place in kept], owners[kept], progress)
        return cls(method, chosen, labels.tolist(), arrays)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a model file."""
        settings = {"method": self.name, "labels": self.labels, "settings": asdict(self.method)}
        modelfile.save(modelfile.ModelFile(KIND, settings, self.arrays), Path(path))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a model file, or raise a ModelError."""
        file = modelfile.load(Path(path))
        if file.kind != KIND:
            raise ModelError(
                f"{path}: a {file.kind} model, not one for single characters. "
                "Make one with `cursive chars train`."
            )
        with modelfile.checking(Path(path)):
            name, labels = file.settings["method"], [str(x) for x in file.settings["labels"]]
            method = choose_method(name, **choose_method(name).IMPLIED | file.settings["settings"])
            recogniser = cls(name, method, labels, file.arrays)
            recogniser.rank(np.eye(8, dtype=np.bool_))  # Some arrays show a misfit only in use.
        return recogniser

    def scores(self, inks: Sequence[Ink]) -> Floats:
        """(n, labels): larger is better, and -inf rules a label out. A blank rules out all."""
        found = np.full((len(inks), len(self.labels)), -np.inf)
        inked = [place for place, ink in enumerate(inks) if ink.any()]
        for start in range(0, len(inked), BATCH):
            batch = inked[start : start + BATCH]
            found[batch] = self._score([inks[place] for place in batch])
        return found

    def ink(self, image: ArrayLike, name: str = "image") -> Ink:
        """The bitmap of an image, or an InputError if it is blank."""
        ink = self.method.ink(as_picture(image, name))
        if not ink.any():
            raise InputError(f"{name}: the image is blank. Give one that shows a character.")
        return ink

    def rank(self, image: ArrayLike, name: str = "image") -> list[Candidate]:
        """The labels that are not ruled out, best first. Of equals, the first label leads."""
        return self.ranked(self.scores([self.ink(image, name)])[0])

    def ranked(self, scores: Floats) -> list[Candidate]:
        """One row of `scores` as a ranked list."""
        shown = np.abs(scores) if self.method.unit == DISTANCE else scores
        order = np.argsort(-scores, kind="stable")
        return [Candidate(self.labels[i], float(shown[i])) for i in order if scores[i] > -np.inf]

    def predict(self, images: Iterable[ArrayLike]) -> list[str | None]:
        """The best label for each image, or None where the method finds no match."""
        inks = [self.ink(image, f"image {place}") for place, image in enumerate(images)]
        return [
            ranked[0].label if ranked else None for ranked in map(self.ranked, self.scores(inks))
        ]


def winners(ranked: Sequence[Candidate]) -> list[str]:
    """The labels that share the best score: one as a rule, several in a tie, or none."""
    best = ranked[0].score if ranked else 0
    return [label for label, score in ranked if score == best or abs(score - best) <= TIE]


def inks_of(examples: Examples, method: Method, fate: str) -> list[Ink]:
    """The bitmaps of a data set. Warns of blank ones and their `fate`; refuses a set of them."""
    inks = [method.ink(picture) for picture in examples.pictures]
    blank = [name for name, ink in zip(examples.names, inks, strict=True) if not ink.any()]
    if len(blank) == len(inks):
        raise InputError(f"{examples.source}: every image is blank. Give images of characters.")
    if blank:
        others = f", as are {len(blank) - 1} more" if blank[1:] else ""
        message = f"{blank[0]}: the image is blank and is {fate}{others}."
        warnings.warn(message, BlankImageWarning, stacklevel=3)
    return inks
