"""Strings cut into multisets of puzzle pieces, and matched by the pieces that they share."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

ANCHOR = "$"


def puzzle_pieces(string: str, mask: str | Sequence[int] = "111") -> Counter[str]:
    """Lay `mask` on the anchored string at every shift, and read the characters under its ones.

    A string too short for the mask is padded with more anchors, so it still gives one piece.

    >>> list(puzzle_pieces("hvhrvhv", "111").elements())
    ['$hv', 'hvh', 'vhr', 'hrv', 'rvh', 'vhv', 'hv$']
    """
    holes = [str(int(bit)) for bit in mask] if not isinstance(mask, str) else list(mask)
    if "1" not in holes or set(holes) - {"0", "1"}:
        raise ValueError(f"A mask holds only 0 and 1, and at least one 1; got {mask!r}.")
    if ANCHOR in string:
        raise ValueError(f"The string cannot hold {ANCHOR}, which marks its ends.")
    padded = f"{ANCHOR}{string}{ANCHOR}".ljust(len(holes), ANCHOR)
    offsets = [offset for offset, hole in enumerate(holes) if hole == "1"]
    return Counter(
        "".join(padded[start + offset] for offset in offsets)
        for start in range(len(padded) - len(holes) + 1)
    )


class PieceIndex:
    """The multisets of some prototype strings, filed by piece so that none needs sorting.

    >>> index = PieceIndex(["vrlv", "vh", "vrlv"])
    >>> index.exact("vrlv").tolist(), index.probability("vrl").tolist()
    ([True, False, True], [0.5, 0.0, 0.5])
    """

    def __init__(self, prototypes: Iterable[str], mask: str = "111") -> None:
        self.mask = mask
        multisets = [puzzle_pieces(string, mask) for string in prototypes]
        self.totals = np.array([pieces.total() for pieces in multisets])
        holders = defaultdict(list)
        for place, pieces in enumerate(multisets):
            for piece, count in pieces.items():
                holders[piece].append((place, count))
        self._holders = {piece: np.array(pairs).T for piece, pairs in holders.items()}

    def matching(self, string: str) -> NDArray[np.int64]:
        """How many pieces `string` shares with each prototype. A piece is used only once."""
        shared = np.zeros(len(self.totals), np.int64)
        for piece, count in puzzle_pieces(string, self.mask).items():
            if piece in self._holders:
                places, counts = self._holders[piece]
                shared[places] += np.minimum(counts, count)
        return shared

    def exact(self, string: str) -> NDArray[np.bool_]:
        """Which prototypes have the very multiset of `string`. There may be several, or none."""
        total = puzzle_pieces(string, self.mask).total()
        return np.asarray((self.matching(string) == total) & (self.totals == total))

    def probability(self, string: str, symmetric: bool = False) -> NDArray[np.float64]:
        """For each prototype, matching pieces / the prototype's pieces.

        That favours short prototypes, whose few pieces turn up in many strings. `symmetric`
        divides by the mean of the two totals instead.
        """
        total = puzzle_pieces(string, self.mask).total()
        return self.matching(string) / ((self.totals + total) / 2 if symmetric else self.totals)
