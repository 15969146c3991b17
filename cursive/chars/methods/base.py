"""What every method offers, and the checks that they share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from cursive.chars.bitmaps import Picture, find_ink
from cursive.document import Ink
from cursive.errors import UsageError
from hamnet.patterns import Floats
from hamnet.voting import Indices

Arrays = Mapping[str, NDArray[Any]]
Progress = Callable[[float], None]
"""Told the share of the training that is done."""
Scorer = Callable[[Sequence[Ink]], Floats]
"""Gives (n, classes) scores. The largest wins, and a class that is ruled out has -inf."""

DISTANCE = "distance"
"""The unit of a method whose scores are distances with their sign turned."""


@dataclass(frozen=True)
class Method(ABC):
    """A way to recognise characters. Its fields are its settings, and are saved with a model."""

    IMPLIED: ClassVar[dict[str, Any]] = {}
    """The settings of a model that was saved before they existed."""

    @property
    @abstractmethod
    def unit(self) -> str:
        """What a score is."""

    def ink(self, picture: Picture) -> Ink:
        """The bitmap that `learn` and the scorer are given for a picture."""
        return find_ink(picture)

    @abstractmethod
    def learn(self, inks: Sequence[Ink], owners: Indices, progress: Progress) -> Arrays:
        """All that is kept of some examples. `owners` number their classes from 0, with no gap."""

    @abstractmethod
    def scorer(self, arrays: Arrays, classes: int) -> Scorer:
        """Put what was learned to use. Raises ValueError if the arrays do not fit."""


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a setting that is none of the choices."""
    if value not in choices:
        raise UsageError(f"{name} cannot be {value!r}. Choose from {', '.join(choices)}.")


def require_range(name: str, value: float, low: float, high: float) -> None:
    """Refuse a setting outside its range, or one that is not whole where `high` is."""
    if not low <= value <= high or (isinstance(high, int) and not isinstance(value, int)):
        raise UsageError(f"{name} cannot be {value}. Give a number from {low} to {high}.")


def store_references(bits: Ink, owners: Indices) -> dict[str, NDArray[Any]]:
    """The arrays for reference patterns and their classes."""
    packed = np.packbits(bits.reshape(len(bits), -1), axis=1)
    return {"references": packed, "owners": owners.astype(np.int32)}


def stored_references(arrays: Arrays, classes: int, *shape: int) -> tuple[Ink, Indices]:
    """Undo `store_references`, for patterns of the given shape."""
    owners, length = stored_owners(arrays, classes), int(np.prod(shape))
    if arrays["references"].shape != (len(owners), -(-length // 8)):
        raise ValueError("the references have the wrong shape")
    bits = np.unpackbits(arrays["references"], axis=1, count=length)
    return bits.view(np.bool_).reshape(-1, *shape), owners


def stored_owners(arrays: Arrays, classes: int) -> Indices:
    """The class of each reference. Compiled loops index by it, so it must be right."""
    owners = arrays["owners"]
    if owners.ndim != 1 or not np.array_equal(np.unique(owners), np.arange(classes)):
        raise ValueError("the references do not match the labels")
    return owners.astype(np.intp)
