"""The network that scores a strip: its shape, and what its outputs stand for."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cursive.document import Decision
from cursive.learned.normalise import COLUMN_MULTIPLE, ROWS
from cursive.modelfile import ModelFile
from hamnet import layers as stacks
from hamnet.layers import Floats, Layer, Plan, Trace
from hamnet.runtime import Quantised, in_series, measure_ranges

FRAME = 2  # columns
FRAMES_PER_WINDOW = COLUMN_MULTIPLE // FRAME
SPREAD = 5.0  # rows
RIVALS = 8  # labels in a traced decision
WINDOW = 20  # columns shown on each side of a traced letter


def _unit(groups: int, window: tuple[int, int], **shape: Any) -> Plan:
    return Plan(groups, window, rivals=1, rectify=True, **shape)


PLANS = (
    _unit(16, (6, 6), stride=(2, 2), margin=(0, 2)),  # edges and dots
    _unit(64, (4, 4), stride=(2, 2), margin=(0, 1)),  # strokes
    _unit(64, (3, 3), margin=(1, 1), keep=True),
    _unit(128, (4, 3), stride=(2, 1), margin=(0, 1)),  # bowls, teeth and loops
    _unit(192, (3, 1)),  # a whole column of the line
    *(_unit(192, (1, 3), margin=(0, n), spacing=(1, n), keep=True) for n in (1, 2, 4, 1, 8, 2)),
    _unit(192, (1, 1), unfold=FRAMES_PER_WINDOW),  # two frames, which from here share their weights
    _unit(96, (1, 3), margin=(0, 1), keep=True),
)


@dataclass(frozen=True, eq=False)
class Network:
    """Layers that give each frame a score for the blank, for each label and for each mark.

    They read lines that are scaled to `spread` and widened by `stretch` (see `normalise`), until
    `scoring` knows better. `ranges` are what `hamnet.runtime` needs to run them in 8 bits.
    """

    layers: tuple[Layer, ...]
    labels: str
    marks: tuple[str, ...] = ()
    spread: float = SPREAD
    stretch: float = 1.0
    ranges: Floats | None = None

    @property
    def outputs(self) -> int:
        return 1 + len(self.labels) + len(self.marks)

    def score(self, ink: Floats, traces: list[Trace] | None = None) -> Floats:
        """The scores at each frame of a strip, from left to right, in NumPy's float32."""
        return stacks.run(self.layers, ink[None, :, :, None], traces).reshape(-1, self.outputs)

    def score_quickly(self, ink: Floats) -> Floats:
        """Nearly the same in 8 bits, if the network has been calibrated."""
        if self._quantised is None:
            return self.score(ink)
        return self._quantised(ink[None, :, :, None]).reshape(-1, self.outputs)

    @cached_property
    def _quantised(self) -> Quantised | None:
        return None if self.ranges is None else Quantised(in_series(self.layers), self.ranges)

    def __getstate__(self) -> dict[str, Any]:
        """The runtime cannot be pickled, and is made again when it is needed."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def calibrated(self, inks: Iterable[Floats]) -> "Network":
        """This network with the ranges that its layers take on these strips."""
        samples = (ink[None, :, :, None] for ink in inks)
        return replace(self, ranges=measure_ranges(in_series(self.layers), samples))

    def to_stored(self) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
        """The settings and the arrays that stand for it in a model file."""
        plans, arrays = stacks.to_arrays(self.layers)
        settings = {name: getattr(self, name) for name in ("labels", "marks", "spread", "stretch")}
        ranges = {} if self.ranges is None else {"ranges": self.ranges}
        return settings | {"plans": plans}, arrays | ranges

    @classmethod
    def from_stored(cls, file: ModelFile) -> "Network":
        """Undo `to_stored`. Raises ValueError, or the like, for one that could not score a line."""
        settings = file.settings
        labels, marks = settings["labels"], tuple(settings.get("marks", ()))
        check_text(labels + "".join(marks))
        spread, stretch = float(settings["spread"]), float(settings["stretch"])
        if not (1 <= spread <= ROWS and 0.25 <= stretch <= 4):
            raise ValueError("its settings are out of range")
        layers = tuple(stacks.from_arrays(settings["plans"], file.arrays, channels=1))
        network = cls(layers, labels, marks, spread, stretch, file.arrays.get("ranges"))
        for windows in (5, 64):
            rows, columns = ROWS, windows * COLUMN_MULTIPLE
            for layer in layers:
                rows, columns = layer.plan.places(rows, columns)
                if min(rows, columns) < 1:
                    raise ValueError("its layers do not fit a line")
                columns *= layer.plan.unfold
            if rows != 1 or columns % windows:
                raise ValueError("its layers do not fit a line")
            if columns * layers[-1].plan.channels != windows * FRAMES_PER_WINDOW * network.outputs:
                raise ValueError("its last layer does not fit its alphabet")
        if network.ranges is not None:
            network.score_quickly(np.zeros((ROWS, 5 * COLUMN_MULTIPLE), np.float32))
        return network


@dataclass(frozen=True, eq=False)
class HasNetwork:
    """What models of every format have in common."""

    network: Network

    @property
    def labels(self) -> str:
        return self.network.labels

    @property
    def spread(self) -> float:
        return self.network.spread

    @property
    def stretch(self) -> float:
        return self.network.stretch

    @property
    def layers(self) -> tuple[Layer, ...]:
        return self.network.layers

    def score(self, ink: Floats, traces: list[Trace] | None = None) -> Floats:
        return self.network.score(ink, traces)


def check_text(text: str) -> None:
    """Refuse characters that no output format could hold."""
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise ValueError("its alphabet is not text")


def contest(ink: Floats, centre: int, scores: NDArray[Any], labels: Sequence[str]) -> Decision:
    """The labels' contest at the column `centre`, in nats above the best one that is left out."""
    ranked = np.argsort(-scores)[: RIVALS + 1]
    window = np.pad(ink, ((0, 0), (WINDOW, WINDOW)))[:, centre : centre + 2 * WINDOW]
    leads = (scores[ranked[:-1]] - scores[ranked[-1]]).astype(np.float64)
    return Decision(window.copy(), tuple(labels[label] for label in ranked[:-1]), leads)
