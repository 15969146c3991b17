"""The network that maps a page: a U-Net of `hamnet`'s layers, each followed by max(0, y).

It halves the page's cells twice, so that a decision can draw on some 200 pixels around it,
and on the way back adds each coarse result to the finer one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from cursive import modelfile
from cursive.document import Grey
from hamnet import layers as stacks
from hamnet.layers import Floats, Layer, Plan
from hamnet.runtime import Circuit, Quantised, Wiring

KIND = "finder"
CELL = 4  # pixels on a side of a coarse cell
FINE_CELL = 2
SPLIT = CELL // FINE_CELL
BLOCK = 16  # pixels; the sides of an image are a multiple of this
USUAL_SIZE = 8.0  # pixels; text sizes are predicted as octaves from this one
LEAST_RANGE = 80  # grey levels; less is not stretched, or the grain of blank paper would be ink

FINE = ("centre", "level_rule", "upright_rule", "bullet")
COARSE = ("text", "light", "leader", "picture", "sideways", "octaves")


def _context(width: int, down: int = 1, across: int = 1) -> Plan:
    steps = down, across
    return Plan(width, (3, 3), margin=steps, spacing=steps, rivals=1, keep=True, rectify=True)


def _halving(width: int) -> Plan:
    return Plan(width, (2, 2), (2, 2), rivals=1, rectify=True)


DOWN = (
    (Plan(32, (8, 8), (CELL, CELL), (2, 2), rivals=1, rectify=True), _context(32)),
    (_halving(48), _context(48), _context(48, 1, 2)),
    (_halving(64), _context(64), _context(64, 2, 2), _context(64)),
)
UP = tuple((Plan(width, rivals=1), _context(width)) for width in (48, 32))
HEAD = Plan(len(FINE) * SPLIT**2 + len(COARSE), rivals=1)
PLANS = (*(plan for level in (*DOWN, *UP) for plan in level), HEAD)


def u_net(layers: Sequence[Any]) -> Wiring:
    """The wiring of one layer for each of PLANS."""

    def wiring(circuit: Circuit[Any], cells: Any) -> Any:
        following, levels = iter(layers), []
        for level in DOWN:
            for _ in level:
                cells = circuit.apply(next(following), cells)
            levels.append(cells)
        for finer in levels[-2::-1]:
            cells = circuit.merge(circuit.apply(next(following), cells), finer)
            cells = circuit.apply(next(following), cells)
        return circuit.finish(next(following), cells)

    return wiring


class Maps(NamedTuple):
    """What the network says of each cell. All but `size`, which is in pixels, are probabilities.

    The first four have cells of FINE_CELL pixels, and the others of CELL. `text` covers the height
    of a line, however it is turned and however small. `centre` marks only the middle of lines that
    lie level, either way up. `light` is for light text on a dark ground.
    """

    centre: Floats
    level_rule: Floats
    upright_rule: Floats
    bullet: Floats
    text: Floats
    light: Floats
    leader: Floats
    picture: Floats
    sideways: Floats
    size: Floats


def standardise(image: Grey) -> Floats:
    """The image with its middle grey at 0 and its range, but for stray pixels, spanning 4."""
    below = np.cumsum(cv2.calcHist([image], [0], None, [256], [0, 256]).ravel())
    dark, middle, light = np.searchsorted(below, below[-1] * np.array([0.0005, 0.5, 0.9995]))
    table = (np.arange(256) - middle) * 4 / max(light - dark, LEAST_RANGE)
    return np.asarray(cv2.LUT(image, table.astype(np.float32)), np.float32)


@dataclass(frozen=True, eq=False)
class Network:
    """One Layer for each of PLANS, and the `ranges` within which they are run in 8 bits."""

    layers: tuple[Layer, ...]
    ranges: Floats

    @cached_property
    def _quantised(self) -> Quantised:
        return Quantised(u_net(self.layers), self.ranges)

    def __call__(self, image: Grey) -> Maps:
        rows, columns = image.shape
        cells = np.pad(standardise(image), ((0, -rows % BLOCK), (0, -columns % BLOCK)))
        scores = self._quantised(cells[None, :, :, None])[0]
        planes = cv2.transpose(scores.reshape(-1, HEAD.groups)).reshape(-1, *scores.shape[:2])
        chances, octaves = _logistic(planes[:-1]), planes[-1]
        down, across = -(-rows // CELL), -(-columns // CELL)
        fine = np.empty((len(FINE), down * SPLIT, across * SPLIT), np.float32)
        for i, (kind, row, column) in enumerate(np.ndindex(len(FINE), SPLIT, SPLIT)):
            fine[kind, row::SPLIT, column::SPLIT] = chances[i, :down, :across]
        size = np.float32(USUAL_SIZE) * np.exp2(octaves[:down, :across].clip(-4, 4))
        return Maps._make([*fine, *chances[len(FINE) * SPLIT**2 :, :down, :across], size])


def _logistic(scores: Any) -> Floats:
    """1 / (1 + exp(-s)), in place."""
    np.tanh(np.multiply(scores, 0.5, out=scores), out=scores)
    return np.asarray(np.multiply(np.add(scores, 1, out=scores), 0.5, out=scores), np.float32)


def save(network: Network, path: Path) -> None:
    plans, weights = stacks.to_arrays(network.layers)
    arrays = weights | {"ranges": network.ranges}
    modelfile.save(modelfile.ModelFile(KIND, {"plans": plans}, arrays), path)


@cache
def load(path: Path = modelfile.BUNDLED / f"{KIND}.model") -> Network:
    file = modelfile.load(path)
    with modelfile.checking(path):
        layers = tuple(stacks.from_arrays(file.settings["plans"], file.arrays, channels=1))
        if tuple(layer.plan for layer in layers) != PLANS:
            raise ValueError("its layers are not the line finder's")
        return Network(layers, file.arrays["ranges"])
