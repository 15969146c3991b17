"""Write the few parts of an ONNX model that `hamnet.runtime` needs.

The `onnx` package takes longer to import than a page takes to read. A model is a Protocol Buffers
message; the field numbers below are those of onnx.proto.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Attribute = int | str | Sequence[int]

IR_VERSION = 8
OPERATOR_SETS = {"": 17, "com.microsoft": 1}
_TYPES = {"float32": 1, "uint8": 2, "int8": 3, "int32": 6, "int64": 7}
_INT, _STRING, _INTS = 2, 3, 7


def _varint(number: int) -> bytes:
    number &= 2**64 - 1
    digits = bytearray()
    while number > 127:
        digits.append(number & 127 | 128)
        number >>= 7
    return bytes([*digits, number])


def _message(*fields: tuple[int, int | str | bytes]) -> bytes:
    parts = []
    for number, value in fields:
        if isinstance(value, int):
            parts += [_varint(number << 3), _varint(value)]
        else:
            content = value.encode() if isinstance(value, str) else value
            parts += [_varint(number << 3 | 2), _varint(len(content)), content]
    return b"".join(parts)


def _attribute(name: str, value: Attribute) -> bytes:
    if isinstance(value, int):
        return _message((1, name), (20, _INT), (3, value))
    if isinstance(value, str):
        return _message((1, name), (20, _STRING), (4, value))
    return _message((1, name), (20, _INTS), *((8, each) for each in value))


def _floats(name: str) -> bytes:
    return _message((1, name), (2, _message((1, _message((1, _TYPES["float32"]))))))


class OnnxModel:
    """A graph from one float32 tensor, named INPUT, to another."""

    INPUT = "input"

    def __init__(self) -> None:
        self._fields: list[tuple[int, bytes]] = []

    def add(
        self, operator: str, *inputs: str | NDArray[Any] | np.generic, **attributes: Attribute
    ) -> str:
        """Apply `operator`, perhaps with its domain in front, to named tensors and constants."""
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        domain, _, kind = operator.rpartition(".")
        output = f"t{len(self._fields)}"
        self._fields.append((1, _node(kind, domain, names, output, attributes)))
        return output

    def _constant(self, value: NDArray[Any] | np.generic) -> str:
        name, array = f"t{len(self._fields)}", np.asarray(value)
        content = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
        sizes = ((1, size) for size in array.shape)
        tensor = _message(*sizes, (2, _TYPES[array.dtype.name]), (8, name), (9, content))
        self._fields.append((5, tensor))
        return name

    def to_bytes(self, output: str) -> bytes:
        ends = (11, _floats(self.INPUT)), (12, _floats(output))
        sets = ((8, _message((1, name), (2, number))) for name, number in OPERATOR_SETS.items())
        return _message((1, IR_VERSION), *sets, (7, _message((2, "layers"), *self._fields, *ends)))


def _node(
    kind: str, domain: str, inputs: Sequence[str], output: str, attributes: Mapping[str, Attribute]
) -> bytes:
    settings = ((5, _attribute(name, value)) for name, value in attributes.items())
    return _message(*((1, name) for name in inputs), (2, output), (4, kind), (7, domain), *settings)
