"""Hamming nets in layers: prototypes score each window, and small groups pass on their winner.

Lippmann's net scores an input against each prototype, s_j = sum_i w_ij x_i + theta_j, and lets a
MAXNET pick the largest. A Layer does that at every window of an image, with many small MAXNETs
side by side, and its winners' scores are the image that the next layer sees. The weights are real
numbers, learned by `hamnet.learning`.

Images are float32 arrays indexed (image, row, column, channel).
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hamnet.compiled import kernel

Floats = NDArray[np.float32]
Pair = tuple[int, int]


@dataclass(frozen=True)
class Plan:
    """The shape of a layer; pairs are (rows, columns).

    Each of `groups` groups holds `rivals` prototypes; with one rival nothing competes, which suits
    a last layer of class scores. A window takes every `spacing`-th cell, and `margin` blank cells
    surround the image. With `keep`, the layer adds its winners to its input. With `rectify`,
    the result then meets one more rival, which always scores 0: y <- max(0, y), as in MAXNET. A
    window's groups are laid out as `unfold` cells side by side, which undoes a stride.
    """

    groups: int
    window: Pair = (1, 1)
    stride: Pair = (1, 1)
    margin: Pair = (0, 0)
    spacing: Pair = (1, 1)
    rivals: int = 2
    keep: bool = False
    rectify: bool = False
    unfold: int = 1

    @property
    def channels(self) -> int:
        """How many numbers each cell of the output holds."""
        return self.groups // self.unfold

    def places(self, rows: int, columns: int) -> Pair:
        """How many windows fit down and across an image."""
        down, across = (
            (size + 2 * margin - spacing * (window - 1) - 1) // stride + 1
            for size, margin, spacing, window, stride in zip(
                (rows, columns), self.margin, self.spacing, self.window, self.stride, strict=True
            )
        )
        return down, across


class Trace(NamedTuple):
    """What a layer saw and decided, one row a window: all that learning needs."""

    shape: tuple[int, ...]
    windows: Floats
    winners: NDArray[np.uint8]
    active: NDArray[Any] | None = None  # a rectified output's slope: 1 above 0, and else 0


@dataclass(frozen=True, eq=False)
class Layer:
    """`weights` has a column for each prototype, rival by rival; its last row is the thresholds."""

    plan: Plan
    weights: Floats

    def __call__(self, images: Floats) -> tuple[Floats, Trace]:
        """y_g = max over the rivals r of (window . w_rg + theta_rg), at every window."""
        plan = self.plan
        places = plan.places(*images.shape[1:3])
        grid = np.empty((len(images), *places, len(self.weights) - 1), np.float32)
        _gather(images, grid, plan.window, plan.stride, plan.margin, plan.spacing)
        windows = grid.reshape(-1, grid.shape[-1])
        best, winners = take_winners(windows @ self.weights[:-1], self.weights[-1], plan.rivals)
        best = best.reshape(len(images), *places, plan.groups)
        if plan.keep:
            best += images
        active = np.maximum(best, 0, out=best) > 0 if plan.rectify else None
        cells = best.reshape(len(images), places[0], -1, plan.channels)
        return cells, Trace(images.shape, windows, winners, active)


def new_layers(plans: Iterable[Plan], channels: int, rng: np.random.Generator) -> list[Layer]:
    """Layers of random prototypes, scaled so that scores neither grow nor fade with depth."""
    layers = []
    for plan in plans:
        inputs = plan.window[0] * plan.window[1] * channels
        gain = 0.3 if plan.keep or (plan.rivals == 1 and not plan.rectify) else 1.0
        weights = rng.normal(0, gain / np.sqrt(inputs), (inputs + 1, plan.rivals * plan.groups))
        weights[-1] = 0
        layers.append(Layer(plan, weights.astype(np.float32)))
        channels = plan.channels
    return layers


def run(layers: Iterable[Layer], images: Floats, traces: list[Trace] | None = None) -> Floats:
    """The last layer's scores. Each layer's Trace is appended to `traces`, if it is given."""
    images = np.ascontiguousarray(images, np.float32)
    for layer in layers:
        images, trace = layer(images)
        if traces is not None:
            traces.append(trace)
    return images


def softmax(scores: Floats) -> Floats:
    """p_j = exp(s_j) / sum_k exp(s_k) along the last axis: a winner-take-all that can doubt."""
    shifted = scores - scores.max(axis=-1, keepdims=True)
    shares = np.exp(np.maximum(shifted, -30, out=shifted), out=shifted)  # Denormals are slow.
    shares /= shares.sum(axis=-1, keepdims=True)
    return shares


def to_arrays(layers: Sequence[Layer]) -> tuple[list[dict[str, Any]], dict[str, NDArray[Any]]]:
    """The plans as JSON values, and the weights in half precision, by name."""
    plans = [{f.name: getattr(layer.plan, f.name) for f in fields(Plan)} for layer in layers]
    return plans, {f"layer{i}": layer.weights.astype(np.float16) for i, layer in enumerate(layers)}


def from_arrays(
    plans: Sequence[Mapping[str, Any]], arrays: Mapping[str, NDArray[Any]], channels: int
) -> list[Layer]:
    """Undo `to_arrays`. The kernels trust the shapes, so any misfit raises ValueError here."""
    layers = []
    for i, entry in enumerate(plans):
        window, stride, margin, spacing = (
            (int(entry[name][0]), int(entry[name][1]))
            for name in ("window", "stride", "margin", "spacing")
        )
        groups, rivals, keep = int(entry["groups"]), int(entry["rivals"]), bool(entry["keep"])
        rectify, unfold = bool(entry.get("rectify", False)), int(entry.get("unfold", 1))
        plan = Plan(groups, window, stride, margin, spacing, rivals, keep, rectify, unfold)
        weights = np.ascontiguousarray(arrays[f"layer{i}"], np.float32)
        sizes = (*window, *stride, *spacing, margin[0] + 1, margin[1] + 1, rivals, unfold)
        if not all(0 < size < 256 for size in sizes) or groups < 1 or groups % unfold:
            raise ValueError(f"layer {i} has an impossible shape")
        if weights.shape != (window[0] * window[1] * channels + 1, rivals * groups):
            raise ValueError(f"the weights of layer {i} do not fit it")
        if not np.isfinite(weights).all():
            raise ValueError(f"the weights of layer {i} are not finite")
        if keep and (groups != channels or plan.places(1000, 1000) != (1000, 1000)):
            raise ValueError(f"layer {i} cannot keep its input")
        layers.append(Layer(plan, weights))
        channels = plan.channels
    return layers


@kernel
def take_winners(
    scores: Floats, thresholds: Floats, rivals: int
) -> tuple[Floats, NDArray[np.uint8]]:
    """Each group's best score and which rival had it: where that group's MAXNET would settle."""
    count, groups = scores.shape[0], scores.shape[1] // rivals
    best = np.empty((count, groups), np.float32)
    winners = np.zeros((count, groups), np.uint8)
    for i in range(count):
        for group in range(groups):
            best[i, group] = scores[i, group] + thresholds[group]
        for rival in range(1, rivals):
            first = np.uint64(rival * groups)
            for group in range(groups):
                j = first + np.uint64(group)
                score, held = scores[i, j] + thresholds[j], best[i, group]
                winners[i, group] = max(winners[i, group], np.uint8(rival * (score > held)))
                best[i, group] = max(score, held)
    return best, winners


@kernel
def _gather(
    images: Floats, windows: Floats, window: Pair, stride: Pair, margin: Pair, spacing: Pair
) -> None:
    """Copy each window of `images` into a row of `windows`."""
    count, rows, columns, channels = images.shape
    source, target = images.reshape(-1), windows.reshape(-1)
    # Unsigned indices spare the test for negative ones, which would stop the copies vectorising.
    at, cell, span = np.uint64(0), np.uint64(channels), np.uint64(window[1] * channels)
    for image in range(count):
        for down in range(windows.shape[1]):
            for across in range(windows.shape[2]):
                left = across * stride[1] - margin[1]
                whole = spacing[1] == 1 and left >= 0 and left + window[1] <= columns
                for i in range(window[0]):
                    row = down * stride[0] - margin[0] + i * spacing[0]
                    inside = 0 <= row < rows
                    for j in range(1 if whole else window[1]):
                        column = left + j * spacing[1]
                        length = span if whole else cell
                        if inside and 0 <= column < columns:
                            start = np.uint64(((image * rows + row) * columns + column) * channels)
                            for k in range(length):
                                target[at + k] = source[start + k]
                        else:
                            for k in range(length):
                                target[at + k] = 0
                        at += length
