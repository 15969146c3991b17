"""Split a page into blocks at its gutters, in reading order, leaving verse whole."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cursive.layout.components import Components, Ints
from cursive.layout.gutters import Gutter, find_gutters
from cursive.layout.lines import Ridge, trace_lines
from hamnet.aliases import former_fields

# In text sizes.
GUTTER_AREA = 7.0  # width times lines; the spaces of prose line up by chance into less
NARROWEST_COLUMN = 5.0  # narrower strips are line numbers, bullets or page references
WIDEST_HALF_VERSE = 26.0
WIDEST_SPACE = 2.5
HEADING_SIZE = 1.2
JUT = 0.3
ROW_TOLERANCE = 0.35  # between the two halves of a verse

HALF_VERSE_BODIES = 17  # letters and joined groups
FEWEST_NARROW_LINES = 5  # a shorter pair of narrow columns is read across
SHORT_LINE = 0.6  # of the usual width: the end of a paragraph, which verse does not have
HEADER_PITCH = 1.5  # of the usual distance between lines


@former_fields(pieces="components")
@dataclass(frozen=True, eq=False)
class ColumnFinder:
    components: Components
    size: float
    right_to_left: bool

    def blocks(self, bodies: Ints, verse: bool = True) -> list[list[Ridge]]:
        """The lines of each block: those above a gutter, on its two sides, then below it."""
        if len(bodies) == 0:
            return []
        x, y = self.components.x[bodies], self.components.y[bodies]
        for gutter in find_gutters(self.components, bodies, self.size):
            beside = (y >= gutter.top) & (y < gutter.bottom)
            halves = [bodies[beside & half] for half in (x < gutter.x, x >= gutter.x)]
            if not all(self._has_room(half, gutter) for half in halves):
                continue
            sides = [self._lines(half) for half in halves]
            if not self._are_columns(sides, gutter, verse and self.right_to_left):
                continue
            if heading := self._spanning_row(*sides):
                in_heading = np.isin(bodies, np.append(heading[0].bodies, heading[1].bodies))
                above = y < heading[0].level
                return [
                    *self.blocks(bodies[above & ~in_heading], verse),
                    self._lines(bodies[in_heading]),
                    *self.blocks(bodies[~above & ~in_heading], verse),
                ]
            top, bottom = _without_header_and_footer(sides, gutter)
            beside = (y >= top) & (y < bottom)
            left, right = bodies[beside & (x < gutter.x)], bodies[beside & (x >= gutter.x)]
            first, second = (right, left) if self.right_to_left else (left, right)
            # Next to one narrow column, two more are columns too.
            wide = all(map(self._is_wide, sides))
            return [
                *self.blocks(bodies[y < top], verse),
                *self.blocks(first, verse and wide),
                *self.blocks(second, verse and wide),
                *self.blocks(bodies[y >= bottom], verse),
            ]
        return [self._lines(bodies)]

    def _lines(self, bodies: Ints) -> list[Ridge]:
        return trace_lines(self.components, bodies, self.size)

    def _width(self, lines: list[Ridge]) -> float:
        """The width of a full line, in text sizes."""
        widths = sorted(line.right - line.left for line in lines)
        return widths[(len(widths) - 1) * 2 // 3] / self.size

    def _is_wide(self, lines: list[Ridge]) -> bool:
        """Whether the lines hold more than half a verse, however far kashidas stretch one."""
        counts = sorted(len(line.bodies) for line in lines)
        return (
            self._width(lines) > WIDEST_HALF_VERSE and counts[len(lines) // 2] > HALF_VERSE_BODIES
        )

    def _has_room(self, bodies: Ints, gutter: Gutter) -> bool:
        """Whether one side could be a column at all; most gaps fail before lines are traced."""
        if len(bodies) == 0:
            return False
        width = (
            self.components.right[bodies].max() - self.components.left[bodies].min()
        ) / self.size
        least = NARROWEST_COLUMN if gutter.rows >= FEWEST_NARROW_LINES else WIDEST_HALF_VERSE
        return bool(width >= least and gutter.rows * gutter.width >= GUTTER_AREA * self.size)

    def _are_columns(self, sides: list[list[Ridge]], gutter: Gutter, verse: bool) -> bool:
        rows = min(map(len, sides))
        if rows < 2 or rows * gutter.width < GUTTER_AREA * self.size:
            return False
        narrower, wider = sorted(map(self._width, sides))
        if narrower < NARROWEST_COLUMN:
            return False
        if all(map(self._is_wide, sides)):
            return True
        if rows < FEWEST_NARROW_LINES:
            return False
        pairs = self._rows(*sides)
        if not verse or len(pairs) < 0.6 * rows or wider > 1.8 * narrower:
            return True
        widths = np.array([[half.right - half.left for half in pair] for pair in pairs])
        short = (widths < SHORT_LINE * np.median(widths, axis=0)).sum()
        return bool(short >= max(2, 0.1 * len(pairs)))

    def _rows(self, left: list[Ridge], right: list[Ridge]) -> list[tuple[Ridge, Ridge]]:
        """The pairs of lines that meet at one height across the gutter."""
        ends = np.array([line.y[-len(line.y) // 2 :].mean() for line in left])
        starts = np.array([line.y[: len(line.y) // 2].mean() for line in right])
        level = np.abs(ends[:, None] - starts) < ROW_TOLERANCE * self.size
        return [(left[i], right[j]) for i, j in np.argwhere(level)]

    def _spanning_row(self, left: list[Ridge], right: list[Ridge]) -> tuple[Ridge, Ridge] | None:
        """The halves of a line that crosses the gutter with a space that happens to fall in it.

        It juts into the gutter from both sides, or is larger type set in from both margins.
        """
        (start, left_edge), (right_edge, end) = _margins(left), _margins(right)
        for one, other in self._rows(left, right):
            size = min(one.size, other.size)
            juts = min(one.right - left_edge, right_edge - other.left) > JUT * self.size
            centred = min(one.left - start, end - other.right) > 2 * size
            close = other.left - one.right < WIDEST_SPACE * size
            if close and (juts or (centred and size > HEADING_SIZE * self.size)):
                return one, other
        return None


def _margins(lines: list[Ridge]) -> tuple[float, float]:
    """Where a column's full lines begin and end."""
    lefts, rights = [line.left for line in lines], [line.right for line in lines]
    return float(np.percentile(lefts, 20)), float(np.percentile(rights, 80))


def _without_header_and_footer(sides: list[list[Ridge]], gutter: Gutter) -> tuple[float, float]:
    """The rows of the columns proper: a first or last row set well apart belongs to neither."""
    top, bottom = gutter.top, gutter.bottom
    if min(map(len, sides)) < 4:
        return top, bottom
    pitch = np.median(np.concatenate([np.diff([line.level for line in s]) for s in sides]))
    levels = np.sort([line.level for side in sides for line in side])
    head, foot = levels < levels[0] + pitch / 2, levels > levels[-1] - pitch / 2
    if levels[~head][0] - levels[head][-1] > HEADER_PITCH * pitch:
        top = (levels[~head][0] + levels[head][-1]) / 2
    if levels[foot][0] - levels[~foot][-1] > HEADER_PITCH * pitch:
        bottom = (levels[foot][0] + levels[~foot][-1]) / 2
    return top, bottom
