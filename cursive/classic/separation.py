"""Separate joined letters from right to left: the net's winner fixes each cut."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cursive.classic.prototypes import Prototypes
from cursive.classic.subwords import Subword
from cursive.classic.windows import ALEF, WINDOW_BITS, picture, windows
from cursive.document import Decision, Ink
from cursive.script.alphabet import KASHIDA
from hamnet.aliases import former_keywords
from hamnet.competition import Competition, maxnet

Integers = NDArray[np.int64]
Floats = NDArray[np.float32]

# Lengths are in columns of a strip.
NUDGES = (0, -1, 1)  # each window is also tried this far to the side, and this far up
THIN_STROKE = 0.2 * ALEF  # a column with no more ink than this may be a joint
MIN_WIDTH = 3
MAX_WIDTH = 3 * ALEF
WIDTH_SLACK = 4  # added to widths before they are compared, since a column is much to an alef
FREE_STRETCH = 0.25  # the logarithm of the ratio of widths beyond which a misfit costs dearly

# Handicaps are in bits, and are taken from a prototype's matching score.
STRETCHED = 6  # at FREE_STRETCH, and growing as the square
MISFIT = 300
NARROW = 18  # for each factor e below MAX_WIDTH: one tooth of a sin matches as well as the whole
WRONG_FORM = 45  # for each side that is joined where the subword is not, or the other way round
RARE = 9  # for what is not a common letter
RARE_LETTERS = frozenset("ءؤإآۀئ" + KASHIDA)


@dataclass(frozen=True, eq=False)
class Letter:
    """One decision: prototype `winner` matched `window`, between columns `left` and `right`."""

    winner: int
    left: int
    right: int
    window: Ink
    rivals: Integers
    """For each class, its best prototype."""
    competition: Competition

    @property
    def score(self) -> float:
        return float(self.competition.history[0].max())


@former_keywords(piece="subword")
def estimate_cuts(subword: Subword) -> Integers:
    """The columns where a letter may end: where the projection histogram falls, and the far end."""
    histogram = subword.strip.sum(axis=0)
    lowest_near = np.minimum.reduce([np.roll(histogram, step) for step in (-1, 0, 1)])
    walls = np.minimum(np.roll(histogram, 2), np.roll(histogram, -2))
    valleys = np.flatnonzero(lowest_near <= np.maximum(THIN_STROKE, walls))
    return np.union1d(
        valleys[valleys > subword.left], [subword.left - 1, subword.left, subword.left + 1]
    )


class Separator:
    """The Hamming net at work on joined letters."""

    def __init__(self, prototypes: Prototypes) -> None:
        self.prototypes = prototypes
        _, self._classes = np.unique(prototypes.texts, return_inverse=True)
        self._rarity = np.array([_rarity(text) for text in prototypes.texts], np.float32)
        widths = np.arange(MAX_WIDTH + 2).clip(1, MAX_WIDTH)[:, None]
        stretch = np.abs(np.log((widths + WIDTH_SLACK) / (prototypes.widths + WIDTH_SLACK)))
        self._width_handicaps = (
            STRETCHED * (stretch / FREE_STRETCH) ** 2
            + MISFIT * (stretch > FREE_STRETCH)
            + NARROW * np.log(MAX_WIDTH / widths)
        ).astype(np.float32)

    @former_keywords(piece="subword")
    def separate(self, subword: Subword) -> Iterator[Letter]:
        """Name the letter at the right end, cut it off at its own width, and go on to the left."""
        cuts = estimate_cuts(subword)
        right, joined = subword.right, False
        while True:
            letter = self._decide(subword, cuts, right, joined)
            yield letter
            right, joined = letter.left, bool(self.prototypes.joins[letter.winner, 1])
            if right - subword.left <= (1 if joined else MIN_WIDTH):
                return

    def _decide(self, subword: Subword, cuts: Integers, right: int, joined: bool) -> Letter:
        """Every prototype takes the window that suits it best, and MAXNET picks among the classes.

        score_j = max over windows of N - Hamming distance(window, prototype j) - handicap
        """
        ends = cuts[(cuts < right - 1) & (cuts >= right - MAX_WIDTH)]
        if not ends.size:
            ends = np.array([right - ALEF])  # Solid ink has no valley to go by.
        lefts, rights = np.repeat(ends, len(NUDGES)), np.tile(np.add(right, NUDGES), len(ends))
        seen = np.stack([windows(subword.planes, lefts, rights, lift) for lift in NUDGES])
        matching = self.prototypes.net.scores(seen.reshape(-1, WINDOW_BITS))
        matching = matching.reshape(len(NUDGES), len(lefts), -1)
        handicaps = self._handicaps(rights - lefts, lefts - subword.left, joined)
        scores = matching.max(axis=0).astype(np.float32) - handicaps

        best = scores.max(axis=0)
        ranked = np.argsort(-best, kind="stable")
        rivals = ranked[np.unique(self._classes[ranked], return_index=True)[1]]
        competition = maxnet(best[rivals])

        winner = int(rivals[competition.winner])
        place = scores[:, winner].argmax()
        window = seen[matching[:, place, winner].argmax(), place].copy()
        return Letter(winner, int(lefts[place]), right, window, rivals, competition)

    def _handicaps(self, widths: Integers, remaining: Integers, joined: bool) -> Floats:
        """(windows, M), for windows of `widths` that leave `remaining` columns of the subword."""
        joins_right, joins_left = self.prototypes.joins.T
        wrong_end = np.where(joins_left, remaining[:, None] < MIN_WIDTH, remaining[:, None] > 1)
        wrong_sides = wrong_end.astype(np.float32) + (joins_right != joined)
        return self._width_handicaps[widths] + WRONG_FORM * wrong_sides + self._rarity

    def overlap(self, letter: Letter) -> float:
        """2 |x and p| / (|x| + |p|) for the window x and the winning prototype p."""
        window, prototype = letter.window, self.prototypes.bits[letter.winner]
        return float(2 * (window & prototype).sum() / max(window.sum() + prototype.sum(), 1))

    def explain(self, letter: Letter) -> Decision:
        """The contest behind `letter`, with each prototype drawn by its medium pen."""
        return Decision(
            picture(letter.window),
            tuple(self.prototypes.texts[rival] for rival in letter.rivals),
            letter.competition.history[0],
            picture(self.prototypes.bits[letter.rivals]) > 0.5,
        )


def _rarity(text: str) -> int:
    return 0 if text.isalpha() and RARE_LETTERS.isdisjoint(text) else RARE
