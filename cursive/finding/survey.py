"""Map a page at the scales that suit its text, with its lines across.

The network traces lines whose letters are some 5 to 25 pixels tall, but it can measure smaller
ones. So a glance at a thumbnail tells how closely the page must be looked at, and the work grows
with the amount of text, not with the number of pixels.
"""

from typing import NamedTuple

import numpy as np

from cursive.finding.network import CELL, Maps, Network
from cursive.finding.pyramid import Pyramid
from hamnet.layers import Floats

GLANCE = 70_000  # pixels
LEAST_LOOK = 200_000  # pixels, so that small print is noticed beside large
MOST_LOOK = 3_000_000  # pixels
MOST_SCALE = 2.5
SURELY_TEXT = 0.6  # probability
# Text sizes in the network's pixels.
SMALLEST, AIM, LARGEST = 4.8, 6.5, 22.0
SMALL_SHARE = 0.1  # of the text is its small print
FINE_PRINT = 30  # squares of their own size: the very smallest few words,
FINE_SIZE = 0.8  # which may be this much smaller again
SIDEWAYS_SHARE = 0.6  # of the text, for which the page is turned


class Look(NamedTuple):
    """The maps of the page, with its lines across, at `scale` pixels for each of its own."""

    scale: float
    maps: Maps


def survey(page: Pyramid, network: Network) -> tuple[list[Look], bool]:
    """The looks taken, the closest last, and whether the page was turned clockwise for them."""

    def scale_for(pixels: int) -> float:
        return float(np.sqrt(pixels / np.prod(page.shape)))

    def look(scale: float, sideways: bool = False) -> Look:
        image = page.scaled(scale)
        return Look(scale, network(np.rot90(image, -1).copy() if sideways else image))

    least, most = min(scale_for(LEAST_LOOK), 1), min(scale_for(MOST_LOOK), MOST_SCALE)
    looks = [look(min(scale_for(GLANCE), 1))]
    while (last := looks[-1].scale) < most:
        small = _small_size(looks[-1].maps)
        if small >= SMALLEST and last >= least:
            break
        looks.append(look(float(np.clip(last * AIM / small, least, most))))
    while _large_share(looks[0].maps) > SMALL_SHARE and looks[0].scale * max(page.shape) > 64:
        looks.insert(0, look(looks[0].scale / 3))
    if _sideways_share(looks) > SIDEWAYS_SHARE:
        return [look(each.scale, sideways=True) for each in looks], True
    return looks, False


def _sizes(maps: Maps) -> Floats:
    """The text size at each cell of text."""
    return maps.size[maps.text > SURELY_TEXT]


def _small_size(maps: Maps) -> float:
    """The size of the page's small print; infinite if there is no text."""
    sizes = np.sort(_sizes(maps))
    if not len(sizes):
        return np.inf
    amounts = np.cumsum((CELL / sizes) ** 2)
    share = SMALL_SHARE * amounts[-1]
    small, fine = sizes[np.searchsorted(amounts, [share, min(share, FINE_PRINT)])]
    return float(min(small, fine / FINE_SIZE))


def _large_share(maps: Maps) -> float:
    sizes = _sizes(maps)
    return float(np.mean(sizes > LARGEST)) if len(sizes) else 0.0


def _sideways_share(looks: list[Look]) -> float:
    legible = [m.sideways[(m.text > SURELY_TEXT) & (m.size > SMALLEST)] for _, m in looks]
    votes = np.concatenate(legible)
    return float(votes.mean()) if len(votes) else 0.0
