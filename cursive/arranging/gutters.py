"""Find the upright strips of paper that have text on both sides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import inf

import numpy as np

from cursive.arranging.runs import ByHeight, Run
from cursive.arranging.sheet import Item, Sheet, runs_among, y_of

NARROWEST = 0.3  # the finder has already judged that each gap is more than a space
INSET_SHARE = 0.15  # of what stands along a gutter, the most that may lie across it
INSET_REACH = (1.5, 3.0)  # up or down, to prose on its one side and on its other
INSET_COST = 3  # items
RULE_REACH = 4.0  # a level rule stops a gutter if it runs this far on both sides
LINE_STEP = 3.0  # the furthest that a paragraph's last line lies below the one before
MOST_GUTTERS = 60  # offered for one region


@dataclass(frozen=True)
class Gutter:
    """A strip at `x`, what lies `above` and `below` its ends, and what stands along it.

    `across` are the pictures and insets which lie over the strip while the text flows round them.
    """

    x: float
    above: list[Item]
    before: list[Item]
    after: list[Item]
    across: list[Item]
    below: list[Item]


def gutters(items: Sequence[Item], sheet: Sheet) -> Iterator[Gutter]:
    """Every strip that has two or more items on each side, those along the most items first."""
    items = sorted(items, key=lambda item: item.middle)
    left, right, middle = np.array([(i.left, i.right, i.middle) for i in items]).T
    step = NARROWEST * sheet.size
    xs = np.array(sorted({*np.ceil(right / (step / 2)).tolist()})) * (step / 2)
    xs = xs[xs + step <= left.max()]
    if len(xs) == 0:
        return
    yields = np.array(_yielding(items))
    found: dict[tuple[int, int, int, int], tuple[int, float]] = {}
    for x in xs.tolist():
        before, after = right <= x, left >= x + step
        across = ~(before | after)
        stops = np.flatnonzero(across & ~yields)
        reach = RULE_REACH * sheet.size
        rules = [y_of(r) for r in sheet.level_rules if r.left + reach < x < r.right - reach]
        at_rules = np.searchsorted(middle, rules)
        starts = np.sort(np.concatenate([[0], stops + 1, at_rules]))
        ends = np.sort(np.concatenate([stops, at_rules, [len(items)]]))
        totals = np.zeros((2, len(items) + 1), int)
        np.cumsum([before, after], axis=1, out=totals[:, 1:])
        counts = totals[:, ends] - totals[:, starts]
        for k in np.flatnonzero(counts.min(axis=0) >= 2).tolist():
            start, end, (ahead, behind) = int(starts[k]), int(ends[k]), counts[:, k].tolist()
            insets = sum(isinstance(items[start + i], Run) for i in across[start:end].nonzero()[0])
            if insets <= INSET_SHARE * (end - start):
                found.setdefault(
                    (start, end, ahead, behind), (end - start - INSET_COST * insets, x)
                )
    ranked = sorted(found, key=lambda key: (-found[key][0], abs(key[2] - key[3])))
    for key in ranked[:MOST_GUTTERS]:
        x, along = found[key][1], items[key[0] : key[1]]
        yield Gutter(
            x + step / 2,
            items[: key[0]],
            [item for item in along if item.right <= x],
            [item for item in along if item.left >= x + step],
            [item for item in along if item.right > x and item.left < x + step],
            items[key[1] :],
        )


def _yielding(items: Sequence[Item]) -> list[bool]:
    """Which items let a gutter pass: pictures, specks, and runs that have prose on both sides."""
    index = ByHeight(runs_among(items))

    @cache
    def is_in_prose(run: Run) -> bool:
        above = index.between(run.middle - LINE_STEP * run.size, run.top)
        return run.is_prose or any(r.is_prose and abs(r.left - run.left) < r.size for r in above)

    def is_inset(run: Run) -> bool:
        if len(run.text) == 1:
            return True
        near = index.near(run, INSET_REACH[1])
        sides = [r for r in near if r.right < run.left], [r for r in near if r.left > run.right]
        distances = sorted(
            min((abs(r.middle - run.middle) for r in side if is_in_prose(r)), default=inf)
            for side in sides
        )
        return distances[0] < INSET_REACH[0] * run.size and distances[1] < inf

    return [is_inset(item) if isinstance(item, Run) else not item.is_table for item in items]
