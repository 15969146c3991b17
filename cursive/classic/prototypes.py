"""The net's memory, and how it is kept in a model file."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cursive.classic.windows import WINDOW_BITS
from cursive.document import Ink
from cursive.errors import ModelError
from cursive.modelfile import ModelFile, checking
from cursive.script.alphabet import ALPHABETS
from hamnet.matching import LowerSubnet

KIND = "classic"


@dataclass(frozen=True, eq=False)
class Specimen:
    """One letter as the net sees it. The fields are those of `Prototypes`."""

    text: str
    joins: tuple[bool, bool]
    bits: Ink
    width: int
    bearings: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Prototypes:
    """M prototypes. Row j of each array describes prototype j, and a pair is (right, left).

    texts     the letter, ligature, digit or sign
    bits      (M, N): its window, averaged over its examples
    widths    (M,): its true width, in columns of a strip
    joins     (M, 2): whether it is joined on each side, which is to say its form
    bearings  (M, 2): the blank columns that the font leaves on each side
    """

    lang: str
    fonts: tuple[str, ...]
    texts: tuple[str, ...]
    bits: Ink
    widths: NDArray[np.float32]
    joins: NDArray[np.bool_]
    bearings: NDArray[np.float32]

    @cached_property
    def net(self) -> LowerSubnet:
        """The Hamming net's lower subnet, with these prototypes as its weights."""
        return LowerSubnet(self.bits)

    def to_file(self) -> ModelFile:
        settings = {"lang": self.lang, "fonts": self.fonts, "texts": self.texts}
        arrays: dict[str, np.ndarray] = {
            "bits": np.packbits(self.bits, axis=1),
            "widths": self.widths,
            "joins": self.joins,
            "bearings": self.bearings,
        }
        return ModelFile(KIND, settings, arrays)

    @classmethod
    def from_file(cls, model: ModelFile, path: Path) -> Prototypes:
        """The prototypes in `model`, or a ModelError that names `path`."""
        if model.kind != KIND:
            raise ModelError(
                f"{path}: a {model.kind} model, not a classic one. "
                "Make one with cursive train --method classic."
            )
        with checking(path):
            prototypes = cls(
                model.settings["lang"],
                tuple(model.settings["fonts"]),
                tuple(model.settings["texts"]),
                np.unpackbits(model.arrays["bits"], axis=1).astype(bool),
                model.arrays["widths"].astype(np.float32),
                model.arrays["joins"].astype(bool),
                model.arrays["bearings"].astype(np.float32),
            )
            prototypes._check()
            return prototypes

    def _check(self) -> None:
        count = len(self.texts)
        if self.lang not in ALPHABETS:
            raise ValueError(f"there is no language {self.lang!r}")
        if not count or not all(isinstance(text, str) and text for text in self.texts):
            raise ValueError("a prototype has no text")
        shapes = self.bits.shape, self.widths.shape, self.joins.shape, self.bearings.shape
        if shapes != ((count, WINDOW_BITS), (count,), (count, 2), (count, 2)):
            raise ValueError("its arrays have the wrong shapes")
        if not np.isfinite(np.c_[self.widths, self.bearings]).all() or self.widths.min() <= 0:
            raise ValueError("a width is out of range")
