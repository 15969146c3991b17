"""Part the runs that the finder joined across a border, and tie those that belong together."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from cursive.arranging import cues
from cursive.arranging.runs import (
    FLUSH,
    ByHeight,
    Run,
    are_level,
    joined,
    overlap,
    parted,
    quantile,
)
from cursive.arranging.sheet import Sheet, x_of, y_of
from cursive.document import Box

NARROWEST_BORDER = 0.6  # a space that is narrower parts no cells or columns
BORDER_SPACES = 1.8  # and it is this many times the line's other spaces
WITNESS_REACH = 5.0  # up and down, to the rows that show a border in the same place
RULE_SLACK = 0.4  # how far a rule may seem to lie inside a word
LEADER_REACH = 3.0  # from the end of a leader to its text
MARKER_REACH = 4.0  # from a bullet or label to its text
BLOT_WEIGHT = 1.6  # of its text's
NARROW_MEASURE = 28.0  # wider lines have spaces enough to be justified evenly
MEASURE_REACH = 20.0  # up and down
LOOSEST = 0.65  # of the measure, the widest space
CURRENCIES = frozenset("$£€")


def part_at_rules(runs: Sequence[Run], sheet: Sheet) -> list[Run]:
    def parts(run: Run) -> list[Run]:
        slack = RULE_SLACK * run.size
        borders = [
            x
            for rule in sheet.upright_rules
            if rule.top < run.top and run.bottom < rule.bottom
            if run.left < (x := x_of(rule)) < run.right
            if not any(left + slack < x < right - slack for left, right in run.spans)
        ]
        return _parted_at(run, borders)

    return [part for run in runs for part in parts(run)]


def part_at_gutters(runs: Sequence[Run]) -> list[Run]:
    """Part a run at a wide space if the rows round it were parted in the same place."""
    index = ByHeight(runs)
    following: dict[Run, Run | None] = {}

    def is_border(run: Run, left: float, right: float) -> bool:
        x, witnesses, crossing = (left + right) / 2, 0, 0
        for other in index.near(run, WITNESS_REACH):
            if other is run or other.left > x:
                continue
            if other.right > right:
                crossing += any(a < x < b for a, b in other.spans)
                continue
            if other not in following:
                following[other] = index.neighbours(other)[1]
            if (after := following[other]) and after.left > x:
                witnesses += min(abs(other.right - left), abs(after.left - right)) < run.size
        return witnesses >= 2 and witnesses > 2 * crossing

    return [
        part
        for run in runs
        for part in _parted_at(
            run, [(a + b) / 2 for a, b in _wide_spaces(run) if is_border(run, a, b)]
        )
    ]


def _wide_spaces(run: Run) -> Iterator[tuple[int, int]]:
    spaces = [(one[1], other[0]) for one, other in pairwise(sorted(run.spans))]
    usual = quantile((b - a for a, b in spaces), 0.4) if len(spaces) > 2 else 0
    least = max(NARROWEST_BORDER * run.size, BORDER_SPACES * usual)
    return ((a, b) for a, b in spaces if b - a >= least)


def _parted_at(run: Run, borders: list[float]) -> list[Run]:
    parts = [run]
    for x in sorted(borders):
        parts[-1:] = parted(parts[-1], x)
    return parts


def tie_leaders(runs: Sequence[Run], leaders: Sequence[Box], sheet: Sheet) -> list[Run]:
    """Join the runs at the two ends of each leader, with a tab between them."""
    index, ties = ByHeight(runs), {}
    for leader in leaders:
        before, after = _ends(leader, index, sheet.size)
        if before and after:
            reach = LEADER_REACH * sheet.size
            if cues.is_figure(after.text) or after.left - leader.right < reach:
                ties[before] = after
    return _tied(runs, ties, sheet.rtl, tabbed=True)


def _ends(leader: Box, index: ByHeight, size: float) -> tuple[Run | None, Run | None]:
    # Dots stand on the baseline, a little below the middle of their line.
    x, y = x_of(leader), y_of(leader) - size / 4
    reach = 0.7 * size + leader.height / 4
    row = index.between(y - reach, y + reach)

    def distance(run: Run) -> float:
        return max(-overlap(run, leader), 0) + 4 * abs(run.middle - y)

    return (
        min((run for run in row if run.right < x), key=distance, default=None),
        min((run for run in row if run.left > x), key=distance, default=None),
    )


def tie_markers(runs: Sequence[Run], sheet: Sheet) -> list[Run]:
    """Join each bullet or label to its text, and each currency sign to its sum."""
    index, ties = ByHeight(runs), {}
    for run in runs:
        is_label = cues.marker(run.text) == run.text
        if not is_label and len(run.text) > 2:
            continue
        before, after = index.neighbours(run)
        if after is None:
            continue
        gap = after.left - run.right
        is_near = gap < MARKER_REACH * after.size and (not before or gap < run.left - before.right)
        # The reader may make any letter or digit of a bullet.
        is_blot = len(run.text) == 1 and run.weight > BLOT_WEIGHT * after.weight > 0
        is_bullet = (run.is_scrap or is_blot) and not before and after.is_prose
        if run.text in CURRENCIES and cues.is_figure(after.text):
            ties[run] = after
        elif is_near and (is_bullet or (is_label and after.letters > 1)):
            ties[run], run.marker = after, run.text
    return _tied(runs, ties, sheet.rtl, tabbed=False)


def tie_loose_lines(runs: Sequence[Run], sheet: Sheet) -> list[Run]:
    """Join the pieces of a line that is justified to a narrow measure, which a whole line shows."""
    index, ties = ByHeight(runs), dict[Run, Run]()
    for whole in runs:
        if not whole.is_phrase or whole.width > NARROW_MEASURE * whole.size:
            continue
        slack = FLUSH * whole.size
        near = [run for run in index.near(whole, MEASURE_REACH) if overlap(run, whole) > 0]
        for last in near:
            if abs(last.right - whole.right) > slack or last.left < whole.left + whole.size:
                continue
            row = sorted((run for run in near if are_level(run, last)), key=lambda run: run.centre)
            if (
                len(row) > 1
                and row[-1] is last
                and -slack < row[0].left - whole.left < MARKER_REACH * whole.size
                and not cues.is_figure(row[-1].text)
                and all(b.left - a.right < LOOSEST * whole.width for a, b in pairwise(row))
            ):
                ties.update(pairwise(row))
    return _tied(runs, ties, sheet.rtl, tabbed=False)


def _tied(runs: Sequence[Run], ties: dict[Run, Run], rtl: bool, tabbed: bool) -> list[Run]:
    """Follow each chain of `ties`, which lead rightwards, taking every run once."""
    taken, chains = set(), []
    for first in sorted(runs, key=lambda run: run.centre):
        chain, run = list[Run](), first
        while run not in taken:
            taken.add(run)
            chain.append(run)
            run = ties.get(run, run)
        if chain:
            chains.append(joined(chain, rtl, tabbed))
    return chains
