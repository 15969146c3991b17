"""Run layers in 8-bit arithmetic, with ONNX Runtime. `hamnet.layers` is their definition.

A network is described once, as a function of a Circuit, and is then run in one of two ways:

    def wiring(circuit, cells):
        for layer in layers:
            cells = circuit.apply(layer, cells)
        return cells

    ranges = measure_ranges(wiring, sample_images)    # in NumPy, once, after training
    scores = Quantised(wiring, ranges)(images)

Each number that passes between layers is rounded to one of 256 steps across its range, and each
weight to one of 127 across its prototype's. With 7-bit weights no sum of two products overflows 16
bits, so processors with and without VNNI instructions give the same sums.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from hamnet.layers import Floats, Layer, Plan
from hamnet.onnxfile import OnnxModel

Cells = TypeVar("Cells")

WEIGHT_STEPS = 63  # on each side of 0
CLIPPED = 1e-5  # the share of a sample's numbers that may lie beyond each end of their range


class Circuit(Protocol[Cells]):
    """The steps that a network is made of."""

    def apply(self, layer: Layer, cells: Cells) -> Cells:
        """The layer's output."""
        ...

    def merge(self, coarse: Cells, finer: Cells) -> Cells:
        """Add each coarse cell to the four finer ones that it covers."""
        ...

    def finish(self, layer: Layer, cells: Cells) -> Floats | str:
        """The scores of a last, linear layer with a window of one cell, which are not rounded."""
        ...


Wiring = Callable[[Circuit[Any], Any], Any]


def in_series(layers: Iterable[Layer]) -> Wiring:
    """The wiring of layers that each feed the next."""
    *hidden, last = layers

    def wiring(circuit: Circuit[Cells], cells: Cells) -> Floats | str:
        for layer in hidden:
            cells = circuit.apply(layer, cells)
        return circuit.finish(last, cells)

    return wiring


class Exact:
    """The circuit in NumPy's float32. `note` sees all that Quantised would round, in order."""

    def __init__(self, note: Callable[[Floats], None] = lambda cells: None) -> None:
        self._note = note

    def apply(self, layer: Layer, cells: Floats) -> Floats:
        plan = layer.plan
        if plan.keep:
            own = Plan(
                plan.groups, plan.window, plan.stride, plan.margin, plan.spacing, plan.rivals
            )
            self._note(scores := Layer(own, layer.weights)(cells)[0])
            cells = np.maximum(cells + scores, 0 if plan.rectify else -np.inf)
            cells = cells.reshape(*cells.shape[:2], -1, plan.channels)
        else:
            cells = layer(cells)[0]
        self._note(cells)
        return cells

    def merge(self, coarse: Floats, finer: Floats) -> Floats:
        self._note(cells := finer + coarse.repeat(2, axis=1).repeat(2, axis=2))
        return cells

    def finish(self, layer: Layer, cells: Floats) -> Floats:
        return layer(cells)[0]


def measure_ranges(wiring: Wiring, samples: Iterable[Floats]) -> Floats:
    """The least and the most of the input and of each step after it, over batches of images."""
    found: list[NDArray[np.float64]] = []

    def note(cells: Floats) -> None:
        found.append(np.quantile(cells, (CLIPPED, 1 - CLIPPED)))

    count = 0
    for images in samples:
        note(images := np.ascontiguousarray(images, np.float32))
        wiring(Exact(note), images)
        count += 1
    least, most = np.reshape(found, (count, -1, 2)).T
    return np.stack([least.min(axis=1), most.max(axis=1)], axis=1).astype(np.float32)


class Quantised:
    """A network in 8 bits, on one thread. Several threads may call it at once.

    Raises ValueError if `ranges` were not measured on this wiring.
    """

    def __init__(self, wiring: Wiring, ranges: Floats) -> None:
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # Or it would report to its makers.
        import onnxruntime

        circuit = _Rounded(iter(ranges.tolist()))
        model = circuit.model.to_bytes(wiring(circuit, circuit.input))
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.enable_mem_pattern = False  # It is planned for each new size of image, in vain.
        onnxruntime.disable_telemetry_events()
        self._session = onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"])

    def __call__(self, images: Floats) -> Floats:
        given = {OnnxModel.INPUT: np.ascontiguousarray(images, np.float32)}
        scores: Floats = self._session.run(None, given)[0]
        return scores


class _Bytes(NamedTuple):
    """A tensor in which the byte b stands for step * (b - zero)."""

    name: str
    step: np.float32
    zero: np.uint8


class _Rounded:
    """The circuit as an ONNX graph. A range that begins at 0 does the work of max(0, y)."""

    def __init__(self, ranges: Iterator[list[float]]) -> None:
        self.model, self._ranges = OnnxModel(), ranges
        scale = self._next_scale()
        self.input = _Bytes(self.model.add("QuantizeLinear", OnnxModel.INPUT, *scale), *scale)

    def _next_scale(self, rectified: bool = False) -> tuple[np.float32, np.uint8]:
        least, most = next(self._ranges, (np.nan, np.nan))
        if not np.isfinite([least, most]).all():
            raise ValueError("the ranges do not fit the layers")
        least = 0 if rectified else min(least, 0)
        step = max(max(most, 0) - least, 1e-6) / 255
        return np.float32(step), np.uint8(round(-least / step))

    def apply(self, layer: Layer, cells: _Bytes) -> _Bytes:
        plan, add = layer.plan, self.model.add
        weights, steps = _round_weights(layer)
        kernels = weights.reshape(*plan.window, -1, len(steps)).transpose(3, 2, 0, 1)
        thresholds = np.clip(np.round(layer.weights[-1] / (steps * cells.step)), -(2**30), 2**30)
        scale = self._next_scale(plan.rectify and not plan.keep)
        name = add(
            "com.microsoft.QLinearConv",
            *(*cells, kernels, steps, np.zeros(len(steps), np.int8), *scale),
            thresholds.astype(np.int32),
            strides=plan.stride,
            pads=plan.margin * 2,
            dilations=plan.spacing,
            channels_last=1,
        )
        if plan.rivals > 1:
            name = add("Reshape", name, np.array([0, 0, 0, plan.rivals, -1], np.int64))
            name = add("ReduceMax", name, axes=[3], keepdims=0)
        output = _Bytes(name, *scale)
        if plan.keep:
            output = self._sum(output, cells, plan.rectify)
        if plan.unfold > 1:
            shape = np.array([0, 0, -1, plan.channels], np.int64)
            output = output._replace(name=add("Reshape", output.name, shape))
        return output

    def merge(self, coarse: _Bytes, finer: _Bytes) -> _Bytes:
        twice = self.model.add("Resize", coarse.name, "", np.array([1, 2, 2, 1], np.float32))
        return self._sum(coarse._replace(name=twice), finer, rectified=False)

    def finish(self, layer: Layer, cells: _Bytes) -> str:
        if layer.plan != Plan(layer.plan.groups, rivals=1):
            raise ValueError("the last layer is not a plain one")
        weights, steps = _round_weights(layer)
        inputs = cells.name, weights, cells.step, steps, cells.zero, np.int8(0), layer.weights[-1]
        return self.model.add("com.microsoft.MatMulIntegerToFloat", *inputs)

    def _sum(self, one: _Bytes, other: _Bytes, rectified: bool) -> _Bytes:
        scale = self._next_scale(rectified)
        return _Bytes(self.model.add("com.microsoft.QLinearAdd", *one, *other, *scale), *scale)


def _round_weights(layer: Layer) -> tuple[NDArray[np.int8], Floats]:
    """The weights as whole numbers, and what 1 stands for in each prototype."""
    weights = layer.weights[:-1]
    steps = np.maximum(np.abs(weights).max(axis=0), np.float32(1e-6)) / np.float32(WEIGHT_STEPS)
    return np.rint(weights / steps).astype(np.int8), steps
