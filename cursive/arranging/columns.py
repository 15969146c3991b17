"""Reading order: cut a region at its tallest gutter that is read down, and again in each part."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf

from cursive.arranging.flow import is_read_down
from cursive.arranging.gutters import Gutter, gutters
from cursive.arranging.roles import stands_out
from cursive.arranging.runs import are_level, rows_of
from cursive.arranging.sheet import Item, Sheet, area_of, runs_among, x_of

SPREAD_SHAPE = 1.1  # width over height
BINDING = 0.1  # of the width, from the middle of a spread
SPREAD_LINES = 6  # on each page
TITLE_GAP = 1.5  # under a title that stands over the later column alone
TITLE_ROWS = 3
AS_WIDE = 0.75
TIER_GAP = 3.5  # of paper across both columns, over a pair of headings


def leaves(items: list[Item], sheet: Sheet) -> list[list[Item]]:
    """The two pages of a spread, or else the one page."""
    area = sheet.area
    if items and area.width > SPREAD_SHAPE * area.height:
        for gutter in gutters(items, sheet):
            if gutter.above or gutter.below:
                break
            sides = gutter.before, gutter.after
            if min(map(len, sides)) < SPREAD_LINES:
                continue
            slack = BINDING * area.width
            left, right = area_of(gutter.before).right, area_of(gutter.after).left
            if left - slack < x_of(area) < right + slack and is_read_down(gutter, sheet):
                return [gutter.before, gutter.after + gutter.across]
    return [items]


def columns(items: list[Item], sheet: Sheet) -> Iterator[list[Item]]:
    """The columns and bands of a page, in reading order."""
    waiting = [items]
    while waiting:
        if not (region := waiting.pop()):
            continue
        for gutter in gutters(region, sheet):
            if is_read_down(gutter, sheet):
                cut = _trimmed(gutter, sheet)
                waiting += [cut.below, cut.across, cut.after, cut.before, cut.above]
                break
        else:
            yield region


def _trimmed(gutter: Gutter, sheet: Sheet) -> Gutter:
    """Give back what stands beyond the ends of the columns and belongs to the text there.

    Such are the short last line of a paragraph above, and the heading of a section below. The
    columns end at the widest white band between the shorter of them and whatever stops the gutter.
    """
    one, other = area_of(gutter.before), area_of(gutter.after)
    along = gutter.before + gutter.after + gutter.across
    downwards = sorted((item.top, item.bottom) for item in along + gutter.below)
    upwards = sorted((-item.bottom, -item.top) for item in along + gutter.above)
    top, bottom = -inf, inf
    if gutter.below:
        stop = min(item.top for item in gutter.below)
        bottom = _widest_band(downwards, min(one.bottom, other.bottom), stop, 0)
    bottom = min(bottom, _next_tier(gutter, sheet))
    if gutter.above:
        stop = max(item.bottom for item in gutter.above)
        top = -_widest_band(upwards, -max(one.top, other.top), -stop, 0)
    else:
        top = -_widest_band(upwards, -max(one.top, other.top), inf, TITLE_GAP * sheet.size)
        if len(rows_of(runs_among(item for item in along if item.middle < top))) > TITLE_ROWS:
            top = -inf

    def kept(items: list[Item]) -> list[Item]:
        return [item for item in items if top <= item.middle <= bottom]

    if not kept(gutter.before) or not kept(gutter.after):
        return gutter
    return replace(
        gutter,
        above=gutter.above + [item for item in along if item.middle < top],
        before=kept(gutter.before),
        after=kept(gutter.after),
        across=kept(gutter.across),
        below=gutter.below + [item for item in along if item.middle > bottom],
    )


def _next_tier(gutter: Gutter, sheet: Sheet) -> float:
    """Where both columns stop and begin again under level headings, as panels do; or infinity."""
    along = sorted(gutter.before + gutter.after, key=lambda item: item.top)
    start = max(min(item.bottom for item in side) for side in (gutter.before, gutter.after))
    reached = accumulate((item.bottom for item in along), max)
    for end, one, other in zip(reached, along[1:], along[2:], strict=False):
        if end > start and one.top - end > TIER_GAP * sheet.size:
            pair = [run for run in runs_among([one, other]) if stands_out([run], sheet)]
            if (
                len(pair) == 2
                and are_level(*pair)
                and (one.left < gutter.x) != (other.left < gutter.x)
            ):
                return (end + one.top) / 2
    return inf


def _widest_band(
    spans: Sequence[tuple[float, float]], start: float, stop: float, least: float
) -> float:
    """The middle of the first of the widest gaps in `spans` from `start` to `stop`, or infinity."""
    reached = accumulate((end for _, end in spans), max)
    bands = [
        (begin - end, (begin + end) / 2)
        for end, (begin, _) in zip(reached, spans[1:], strict=False)
        if start <= begin <= stop and begin - end > least
    ]
    widest = max((width for width, _ in bands), default=0)
    return next((middle for width, middle in bands if width >= AS_WIDE * widest), inf)
