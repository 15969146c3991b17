"""Bit vectors packed into 64-bit words, and Hamming distances between them by popcount."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import ArrayLike, NDArray

from hamnet.compiled import kernel
from hamnet.patterns import as_bits

Words = NDArray[np.uint64]
"""Packed patterns, one a row. The bits past a pattern's end are zero."""

WORD_BITS = 64
BLOCK_BYTES = 16_384
"""Prototypes are searched in blocks of this size, which stay in the processor's first cache."""


def pack(patterns: ArrayLike) -> Words:
    """Pack (n, N) patterns of 0/1, ±1 or bool into (n, ceil(N / 64)) words."""
    bits = as_bits(patterns, ndim=2)
    octets = np.zeros((len(bits), -(-bits.shape[1] // WORD_BITS) * 8), np.uint8)
    octets[:, : -(-bits.shape[1] // 8)] = np.packbits(bits, axis=1, bitorder="little")
    return octets.view(np.uint64)


@intrinsic
def popcount(_context: Any, word: Any) -> Any:
    """The number of set bits in a uint64, as one instruction. For use inside kernels."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


@kernel
def distances(queries: Words, prototypes: Words) -> NDArray[np.int64]:
    """All Hamming distances: d[q, p] = popcount(queries[q] xor prototypes[p])."""
    found = np.empty((len(queries), len(prototypes)), np.int64)
    for q in range(len(queries)):
        for p in range(len(prototypes)):
            distance = 0
            for w in range(queries.shape[1]):
                distance += popcount(queries[q, w] ^ prototypes[p, w])  # type: ignore[call-arg]
            found[q, p] = distance
    return found


@kernel
def nearest(queries: Words, prototypes: Words) -> NDArray[np.int64]:
    """For each query, the index of the first prototype at the least Hamming distance."""
    winners = np.zeros(len(queries), np.int64)
    for q in range(len(queries)):
        least = queries.shape[1] * WORD_BITS + 1
        for p in range(len(prototypes)):
            distance = 0
            for w in range(queries.shape[1]):
                distance += popcount(queries[q, w] ^ prototypes[p, w])  # type: ignore[call-arg]
            if distance < least:
                least, winners[q] = distance, p
    return winners
