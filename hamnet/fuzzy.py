"""The fuzzy Hamming distance of Bookstein, Klein and Raita, and its extensions to bitmaps.

It is the least cost of turning one pattern into another, where inserting or deleting a set bit
costs 1 and moving one costs `shift` for each step.
"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hamnet.compiled import kernel
from hamnet.patterns import Bits, Floats, as_bits

SHIFT = 0.15
"""The cost of moving a bit by one place, as its authors suggest."""

Position = int | tuple[int, int]


class Operation(NamedTuple):
    """One edit. A position is an index, or (row, column); an insertion has no `source`."""

    kind: Literal["insert", "delete", "shift"]
    source: Position | None
    target: Position | None
    cost: float


def fuzzy_hamming(
    a: ArrayLike, b: ArrayLike, shift: float = SHIFT, *, flat_cross: bool = False
) -> float:
    """The fuzzy Hamming distance between two bit vectors, strings of 0 and 1, or bitmaps.

    In a bitmap a move costs `shift` times its Manhattan length, and the result is the exact
    optimum. With `flat_cross` it is instead the sum of the distances of all rows and all columns.

    >>> fuzzy_hamming("1100100000", "1100010000", shift=0.5)
    0.5
    """
    x, y = _comparable(a, b, shift)
    if flat_cross and x.ndim == 2:
        return float(flat_cross_distances(x[None], y[None], shift)[0, 0])
    return float(sum(operation.cost for operation in operations(x, y, shift)))


def operations(a: ArrayLike, b: ArrayLike, shift: float = SHIFT) -> list[Operation]:
    """A cheapest list of insertions, deletions and shifts that turns `a` into `b`.

    >>> operations("110", "101", shift=0.5)
    [Operation(kind='shift', source=1, target=2, cost=0.5)]
    """
    x, y = _comparable(a, b, shift)
    # Some optimum leaves every shared bit in place, by the triangle inequality.
    sources, targets = np.argwhere(x & ~y), np.argwhere(y & ~x)
    pairs = (_aligned if x.ndim == 1 else _matched)(sources, targets, shift)

    def position(point: NDArray[np.intp]) -> Position:
        return int(point[0]) if x.ndim == 1 else (int(point[0]), int(point[1]))

    found = []
    for i, source in enumerate(sources):
        if i in pairs:
            target = targets[pairs[i]]
            cost = shift * float(np.abs(source - target).sum())
            found.append(Operation("shift", position(source), position(target), cost))
        else:
            found.append(Operation("delete", position(source), None, 1.0))
    inserted = np.delete(targets, np.array(list(pairs.values()), np.intp), axis=0)
    return found + [Operation("insert", None, position(target), 1.0) for target in inserted]


def _aligned(sources: NDArray[np.intp], targets: NDArray[np.intp], shift: float) -> dict[int, int]:
    """Which source moves to which target on a line, where moves never need to cross.

    c[i, j] = min(c[i-1, j] + 1, c[i, j-1] + 1, c[i-1, j-1] + shift |s_i - t_j|)
    """
    steps = np.arange(len(targets) + 1)
    table = np.empty((len(sources) + 1, len(steps)))
    table[0] = steps
    moves = np.zeros(table.shape, np.bool_)
    for i, source in enumerate(sources[:, 0], 1):
        moved = np.append(np.inf, table[i - 1, :-1] + shift * np.abs(targets[:, 0] - source))
        # A running minimum takes all the insertions of a row in one pass.
        table[i] = np.minimum.accumulate(np.minimum(table[i - 1] + 1, moved) - steps) + steps
        moves[i] = np.isclose(table[i], moved, rtol=0, atol=1e-9)
    pairs, i, j = {}, len(sources), len(targets)
    while i and j:
        if moves[i, j]:
            i, j = i - 1, j - 1
            pairs[i] = j
        elif table[i - 1, j] <= table[i, j - 1]:
            i -= 1
        else:
            j -= 1
    return pairs


def _matched(sources: NDArray[np.intp], targets: NDArray[np.intp], shift: float) -> dict[int, int]:
    """Which source moves to which target in the plane: a matching of the greatest saving."""
    from scipy.optimize import linear_sum_assignment

    savings = _savings(sources, targets, shift)
    rows, columns = linear_sum_assignment(savings, maximize=True)
    return {int(i): int(j) for i, j in zip(rows, columns, strict=True) if savings[i, j] > 0}


@kernel
def _savings(sources: NDArray[np.intp], targets: NDArray[np.intp], shift: float) -> Floats:
    """What each move saves over a deletion and an insertion: max(0, 2 - shift * length)."""
    savings = np.empty((len(sources), len(targets)))
    for i in range(len(sources)):
        for j in range(len(targets)):
            length = abs(sources[i, 0] - targets[j, 0]) + abs(sources[i, 1] - targets[j, 1])
            savings[i, j] = max(0.0, 2 - shift * length)
    return savings


def exact_distances(bitmap: Bits, others: Bits, shift: float = SHIFT) -> Floats:
    """(m,): the exact two-dimensional distance from one bitmap to each of m others."""
    from scipy.optimize import linear_sum_assignment

    found = np.empty(len(others))
    for place, other in enumerate(others):
        savings = _savings(np.argwhere(bitmap & ~other), np.argwhere(other & ~bitmap), shift)
        best = savings[linear_sum_assignment(savings, maximize=True)]
        found[place] = sum(savings.shape) - best.sum()
    return found


class Lines(NamedTuple):
    """The set bits of every row and then every column of some bitmaps.

    Line k of bitmap i holds `positions[starts[i, k] : starts[i, k + 1]]`.
    """

    starts: NDArray[np.int64]
    positions: NDArray[np.float32]


def lines_of(bitmaps: Bits) -> Lines:
    """List the set bits of (n, height, width) bitmaps once, for many FlatCross distances."""
    counts = np.concatenate([bitmaps.sum(axis=2), bitmaps.sum(axis=1)], axis=1)
    ends = counts.cumsum().reshape(counts.shape)
    positions = [np.nonzero(side)[1] for bitmap in bitmaps for side in (bitmap, bitmap.T)]
    return Lines(np.c_[ends - counts, ends[:, -1]], np.concatenate(positions).astype(np.float32))


def flat_cross_distances(X: Bits, Y: Bits, shift: float = SHIFT) -> Floats:
    """(n, m): the FlatCross distance between all of n bitmaps and m bitmaps of the same size."""
    if X.ndim != 3 or X.shape[1:] != Y.shape[1:]:
        raise ValueError(f"Expected two stacks of bitmaps of one size; got {X.shape}, {Y.shape}.")
    everyone = np.tile(np.arange(len(Y)), (len(X), 1))
    return flat_cross_among(*lines_of(X), *lines_of(Y), everyone, shift)


@kernel
def flat_cross_among(
    x_starts: NDArray[np.int64],
    x_positions: NDArray[np.float32],
    y_starts: NDArray[np.int64],
    y_positions: NDArray[np.float32],
    chosen: NDArray[np.intp],
    shift: float,
) -> Floats:
    """(n, c): FlatCross from each bitmap i of x to the bitmaps `chosen[i]` of y; see `Lines`."""
    found = np.empty(chosen.shape)
    saved = np.empty(y_starts.shape[1])
    for i in range(len(chosen)):
        for c, j in enumerate(chosen[i]):
            total = float(x_starts[i, -1] - x_starts[i, 0] + y_starts[j, -1] - y_starts[j, 0])
            for line in range(x_starts.shape[1] - 1):
                first, count = y_starts[j, line], y_starts[j, line + 1] - y_starts[j, line]
                # The recurrence of `_aligned`, written as the saving over i + j and kept in a row.
                saved[:count] = 0
                best = 0.0
                for s in range(x_starts[i, line], x_starts[i, line + 1]):
                    diagonal = best = 0.0
                    for t in range(count):
                        move = 2 - shift * abs(x_positions[s] - y_positions[first + t])
                        best = max(best, max(saved[t], diagonal + move))
                        diagonal, saved[t] = saved[t], best
                total -= best
            found[i, c] = total
    return found


def _comparable(a: ArrayLike, b: ArrayLike, shift: float) -> tuple[Bits, Bits]:
    if not 0 <= shift < np.inf:
        raise ValueError(f"The cost of a shift must be finite and not negative; got {shift}.")
    x, y = _parsed(a), _parsed(b)
    if x.shape != y.shape or x.ndim not in (1, 2):
        raise ValueError(
            f"Expected two vectors or two bitmaps of one shape; got {x.shape} and {y.shape}."
        )
    return x, y


def _parsed(pattern: ArrayLike) -> Bits:
    if not isinstance(pattern, str):
        return as_bits(pattern)
    if set(pattern) - {"0", "1"}:
        raise ValueError(f"A bit string holds only 0 and 1; got {pattern!r}.")
    return np.array([digit == "1" for digit in pattern], np.bool_)
