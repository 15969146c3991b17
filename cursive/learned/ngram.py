"""How likely each letter is after the six before it, learned from words and running text.

This is an interpolated Kneser-Ney n-gram. Seven symbols span most whole words, so it acts as a
dictionary with frequencies, yet it gives every spelling some probability: names come through.
"""

import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cursive.script.alphabet import HALF_SPACE
from hamnet.compiled import kernel
from hamnet.layers import Floats

ORDER = 7
PRUNED = 4
DISCOUNT = 0.85
STEPS_PER_NAT = 10  # in which costs are stored
_STORED = ("symbol", "children", "shorter", "cost", "escape")
BOUNDARY = 0  # the symbol between words

State = int  # the node of the longest known ending of a text
START: State = 1 + BOUNDARY

# Printers differ over these, so the picture alone decides between them.
_ALIKE = str.maketrans("أإىيكۀ", "ااییکه")


class Trie(NamedTuple):
    """The n-grams, shortest first. Node 0 is the empty one, and node 1 + s is symbol s.

    Node i ends in `symbol[i]`, has the children `first[i]` to `first[i + 1]`, and without its
    first symbol is `shorter[i]`. `cost` and `escape` are -log of its probability and of the share
    that it leaves to `shorter`.
    """

    symbol: NDArray[np.uint8]
    first: NDArray[np.int32]
    shorter: NDArray[np.int32]
    cost: Floats
    escape: Floats


def simplify(text: str) -> str:
    """`text` without the differences that the language model ignores."""
    return text.lower().translate(_ALIKE)


def symbols_of(words: Iterable[str]) -> str:
    """The letters that `words` are spelled with, after a space that stands for BOUNDARY."""
    letters = sorted(set(simplify("".join(words))))
    kept = [c for c in letters if unicodedata.category(c)[0] == "L" or c in (HALF_SPACE, "'")]
    return " " + "".join(kept[:250])


def build(counts: Mapping[str, float], symbols: str, least: float = 0) -> Trie:
    """Learn from words, or whole lines of words, each seen `counts` times (at least once).

    N-grams of PRUNED symbols or more are left out if they were seen fewer than `least` times.
    """
    entries = [f" {entry.lower()} " for entry in counts]
    lookup = np.zeros(0x110000, np.uint64)
    lookup[list(_ALIKE)] = [max(symbols.find(chr(plain)), 0) for plain in _ALIKE.values()]
    lookup[[ord(symbol) for symbol in symbols]] = np.arange(len(symbols))
    text = lookup[np.frombuffer("".join(entries).encode("utf-32-le"), np.uint32)]
    lengths = np.array([len(entry) for entry in entries], np.int64)
    weight = np.repeat(np.fromiter(counts.values(), float), lengths)
    room = np.repeat(np.cumsum(lengths), lengths) - np.arange(len(text))

    # An n-gram's key is its symbols as the digits of a number in base 256.
    keys = [np.zeros(1, np.uint64), np.arange(len(symbols), dtype=np.uint64)]
    seen: list[NDArray[Any]] = [np.ones(1), np.ones(len(symbols))]
    rolling = text
    for length in range(2, ORDER + 1):
        rolling = rolling[:-1] << np.uint64(8) | text[length - 1 :]
        whole = room[: len(rolling)] >= length
        unique, index = np.unique(rolling[whole], return_inverse=True)
        keys.append(unique)
        seen.append(np.bincount(index, weight[: len(rolling)][whole], len(unique)))

    def places(length: int, wanted: NDArray[np.uint64]) -> NDArray[np.intp]:
        return np.searchsorted(keys[length], wanted)

    tails = [np.zeros(1, np.intp)] + [
        places(n - 1, keys[n] & np.uint64(256 ** (n - 1) - 1)) for n in range(1, ORDER + 1)
    ]
    kept = [(count >= least) | (n < PRUNED) for n, count in enumerate(seen)]
    chances, escapes, children = [np.full(1, 1 / len(symbols))], [], []
    for n in range(1, ORDER + 1):
        count = seen[n]
        if n < ORDER:
            # Inside a word, a short n-gram counts by how many longer ones it ends.
            digits = keys[n][:, None] >> np.arange(8, 8 * n, 8, dtype=np.uint64) & np.uint64(255)
            variety = np.maximum(np.bincount(tails[n + 1], minlength=len(count)), 1)
            count = np.where((digits == BOUNDARY).any(axis=1), count, variety)
        parent = places(n - 1, keys[n] >> np.uint64(8))
        total = np.bincount(parent, count, len(keys[n - 1]))
        children.append(np.bincount(parent[kept[n]], minlength=len(total)))
        own = kept[n] * (count - DISCOUNT) / total[parent]
        escapes.append(1 - np.bincount(parent, own, len(total)))
        chances.append(own + escapes[-1][parent] * chances[-1][tails[n]])
    starts = np.cumsum([0, 0, *map(len, keys)])
    stays = np.concatenate(kept)
    place = np.cumsum(stays) - 1
    arrays = {
        "symbol": np.concatenate(keys).astype(np.uint8),
        "children": np.concatenate([*children, np.zeros(len(keys[-1]), int)]),
        "shorter": place[np.concatenate([tail + starts[n] for n, tail in enumerate(tails)])],
        "cost": _in_steps(np.concatenate(chances)),
        "escape": _in_steps(np.concatenate([*escapes, np.ones(len(keys[-1]))])),
    }
    return from_arrays({name: array[stays] for name, array in arrays.items()}, len(symbols))


def _in_steps(chances: NDArray[np.float64]) -> NDArray[np.uint8]:
    return np.clip(np.round(-np.log(chances) * STEPS_PER_NAT), 0, 255).astype(np.uint8)


def to_arrays(trie: Trie) -> dict[str, NDArray[Any]]:
    """The trie in a form that compresses well."""
    return {
        "symbol": trie.symbol,
        "children": np.diff(trie.first).astype(np.uint8),
        "shorter": trie.shorter,
        "cost": np.round(trie.cost * STEPS_PER_NAT).astype(np.uint8),
        "escape": np.round(trie.escape * STEPS_PER_NAT).astype(np.uint8),
    }


def from_arrays(arrays: Mapping[str, NDArray[Any]], symbols: int) -> Trie:
    """Undo `to_arrays`. `follow` trusts the links, so any that dangle raise ValueError here."""
    if any(arrays[name].dtype.kind not in "iu" for name in _STORED):
        raise ValueError("the language model does not hold whole numbers")
    symbol, children, cost, escape = (
        arrays[name].astype(np.uint8) for name in ("symbol", "children", "cost", "escape")
    )
    shorter, nodes = arrays["shorter"].astype(np.int32), len(symbol)
    first = np.cumsum(np.concatenate([np.ones(1, np.uint8), children]), dtype=np.int32)
    if not (
        all(array.shape == (nodes,) for array in (symbol, children, shorter, cost, escape))
        and first[-1] == nodes
        and children[0] == symbols
        and shorter.min() >= 0
        and (shorter[1:] < np.arange(1, nodes, dtype=np.int32)).all()
    ):
        raise ValueError("the language model's links are broken")
    step = np.float32(1 / STEPS_PER_NAT)
    return Trie(symbol, first, shorter, cost * step, escape * step)


@kernel
def follow(trie: Trie, node: int, symbol: int) -> tuple[int, float]:
    """The longest known n-gram that `node` then `symbol` ends in, and -log P(symbol | node)."""
    cost = 0.0
    while node > 0:
        for child in range(trie.first[node], trie.first[node + 1]):
            if trie.symbol[child] == symbol:
                return child, cost + trie.cost[child]
        cost += trie.escape[node]
        node = trie.shorter[node]
    return 1 + symbol, cost + trie.cost[1 + symbol]


class Ngram:
    """The same model for plain Python, in half the memory.

    The `shorter` links are not stored. Each is worked out when its node is first reached.
    Raises ValueError if `arrays`, as `to_arrays` gives them, are not a trie of `symbols`.
    """

    def __init__(self, symbols: str, arrays: Mapping[str, NDArray[Any]]) -> None:
        self.symbols = symbols
        self.arrays = {name: arrays[name] for name in ("symbol", "children", "cost", "escape")}
        self._symbol, _, self._cost, self._escape = (a.tobytes() for a in self.arrays.values())
        nodes = len(self._symbol)
        if any(a.dtype != np.uint8 or a.shape != (nodes,) for a in self.arrays.values()):
            raise ValueError("the language model's arrays do not match")
        first = np.concatenate([[1], arrays["children"]], dtype="i")
        np.cumsum(first, out=first, dtype="i")
        if first[-1] != nodes or self._symbol[1 : first[1]] != bytes(range(len(symbols))):
            raise ValueError("the language model's links are broken")
        self._first, self._shorter = first.data, np.zeros(nodes, "i").data

    def __reduce__(self) -> tuple[Any, ...]:
        return Ngram, (self.symbols, self.arrays)

    def follow(self, state: State, symbol: int) -> tuple[State, float]:
        """The state after `symbol`, and -log P(symbol | state)."""
        find, first, steps = self._symbol.find, self._first, 0
        while (child := find(symbol, first[state], first[state + 1])) < 0:
            steps += self._escape[state]
            state = self._shorter[state]
        if state and not self._shorter[child]:
            self._link(state, child, symbol)
        return child, (steps + self._cost[child]) / STEPS_PER_NAT

    def _link(self, parent: int, child: int, symbol: int) -> None:
        """Links are written shortest first, so that another thread never finds half a chain."""
        before = self._shorter[parent]
        ending = max(self._symbol.find(symbol, self._first[before], self._first[before + 1]), 0)
        if before and ending and not self._shorter[ending]:
            self._link(before, ending, symbol)
        self._shorter[child] = ending
