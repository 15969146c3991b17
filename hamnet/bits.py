"""Bit vectors packed into 64-bit words, and Hamming distances between them by popcount."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import ArrayLike, NDArray

from hamnet.compiled import kernel
from hamnet.patterns import as_bits

Words = NDArray[np.uint64]
"""Packed patterns, one a row. The bits past a pattern's end are zero."""

WORD_BITS = 64
BLOCK = 256
"""Prototypes searched together: at 512 bits they fill 16 KiB, and stay in the first cache."""


def pack(patterns: ArrayLike) -> Words:
    """Pack (n, N) patterns of 0/1, ±1 or bool into (n, ceil(N / 64)) words."""
    bits = as_bits(patterns, ndim=2)
    octets = np.zeros((len(bits), -(-bits.shape[1] // WORD_BITS) * 8), np.uint8)
    octets[:, : -(-bits.shape[1] // 8)] = np.packbits(bits, axis=1, bitorder="little")
    return octets.view(np.uint64)


def _emit_popcount(_context: Any, word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


popcount = cast(Callable[[Any], int], intrinsic(_emit_popcount))
"""The number of set bits in a uint64, as one instruction. For use inside kernels."""


@kernel
def distances(queries: Words, prototypes: Words) -> NDArray[np.int64]:
    """All Hamming distances: d[q, p] = popcount(queries[q] xor prototypes[p])."""
    found = np.empty((len(queries), len(prototypes)), np.int64)
    for q in range(len(queries)):
        for p in range(len(prototypes)):
            distance = 0
            for w in range(queries.shape[1]):
                distance += popcount(queries[q, w] ^ prototypes[p, w])
            found[q, p] = distance
    return found


@kernel
def nearest(queries: Words, prototypes: Words) -> NDArray[np.int64]:
    """For each query, the index of the first prototype at the least Hamming distance.

    Only the best so far is kept, so memory does not grow with queries × prototypes.
    """
    winners = np.zeros(len(queries), np.int64)
    least = np.full(len(queries), queries.shape[1] * WORD_BITS + 1)
    for start in range(0, len(prototypes), BLOCK):
        block = np.ascontiguousarray(prototypes[start : start + BLOCK].T)
        ranks = np.empty(block.shape[1], np.int64)
        for q in range(len(queries)):
            distance, place = divmod(_least_rank(queries[q], block, ranks), BLOCK)
            if distance < least[q]:
                least[q], winners[q] = distance, start + place
    return winners


@kernel
def _least_rank(query: Words, block: Words, ranks: NDArray[np.int64]) -> int:
    """The least of BLOCK * distance + p over the columns p of `block`. `ranks` is spare room.

    One minimum thus gives both the distance and the first column to reach it. Each inner loop runs
    along the prototypes, so that one vector instruction serves several.
    """
    singles = len(query) % 4
    last = len(query) - 8 if len(query) >= 8 else len(query)
    for p in range(len(ranks)):
        ranks[p] = p
    for w in range(singles):
        for p in range(len(ranks)):
            ranks[p] += BLOCK * popcount(query[w] ^ block[w, p])
    for w in range(singles, last, 4):
        first = query[w], query[w + 1], query[w + 2], query[w + 3]
        for p in range(len(ranks)):
            ranks[p] += BLOCK * _four_words(first, block, w, p)
    least = BLOCK * (len(query) * WORD_BITS + 1)
    if last == len(query):
        for p in range(len(ranks)):
            least = min(least, ranks[p])
        return least
    first = query[last], query[last + 1], query[last + 2], query[last + 3]
    second = query[last + 4], query[last + 5], query[last + 6], query[last + 7]
    for p in range(len(ranks)):  # The last eight words need not be stored.
        distance = _four_words(first, block, last, p) + _four_words(second, block, last + 4, p)
        least = min(least, ranks[p] + BLOCK * distance)
    return least


@kernel
def _four_words(words: tuple[Any, Any, Any, Any], block: Words, w: int, p: int) -> int:
    """The distance from four words to those of column `p` from row `w` on."""
    return (
        popcount(words[0] ^ block[w, p])
        + popcount(words[1] ^ block[w + 1, p])
        + popcount(words[2] ^ block[w + 2, p])
        + popcount(words[3] ^ block[w + 3, p])
    )
