"""Binary patterns: checking them, averaging them into prototypes, and adding noise."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.bool_]
Floats = NDArray[np.float64]


def as_bits(patterns: ArrayLike, ndim: int | None = None) -> Bits:
    """Turn 0/1, ±1 or bool into bool, and refuse anything else."""
    array = np.asarray(patterns)
    if ndim is not None and array.ndim != ndim:
        raise ValueError(f"Expected a {ndim}-dimensional array of bits, got shape {array.shape}.")
    if array.dtype == np.bool_:
        return array
    if array.dtype.kind in "iuf":
        ones = array == 1
        if (ones | (array == 0)).all() or (ones | (array == -1)).all():
            return np.asarray(ones)
    raise ValueError("Bits must be 0/1, ±1 or bool. Threshold other values first.")


def bipolar(bits: Bits) -> Floats:
    """Write bits as the paper does: +1 for ink and -1 for paper."""
    return np.where(bits, 1.0, -1.0)


def average(examples: ArrayLike) -> Bits:
    """The prototype of several examples: each bit that at least half of them set.

    No pattern has a smaller total Hamming distance to the examples.

    >>> average([[1, 1, 0], [1, 0, 0], [1, 1, 1]]).astype(int)
    array([1, 1, 0])
    """
    bits = as_bits(examples)
    if bits.ndim < 2 or not len(bits):
        raise ValueError(f"Expected one example or more to average, got shape {bits.shape}.")
    return 2 * bits.sum(axis=0) >= len(bits)


def add_noise(patterns: ArrayLike, probability: float, rng: np.random.Generator) -> Bits:
    """The binary symmetric channel: flip each bit, independently, with the given probability."""
    if not 0 <= probability <= 1:
        raise ValueError(f"The probability of a flip must lie from 0 to 1, not {probability}.")
    bits = as_bits(patterns)
    return bits ^ (rng.random(bits.shape) < probability)
