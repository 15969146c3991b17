"""Tell verse, whose two halves are read across the gap, from two columns of prose."""

from collections.abc import Sequence
from itertools import pairwise

from cursive.arranging import cues
from cursive.arranging.runs import Row, Run, joined, parted, quantile

HALF_LETTERS = (9, 48)  # the fewest and most letters in half a verse
PLAIN_HALF_LETTERS = 36  # the most, if no rhyme shows that it is verse
UNEVEN = 0.6  # of the longer half's width; the end of a paragraph is shorter
CLEAR_RHYME = 0.6  # of the verses; one pair of lines in eight ends alike by chance
FAINT_RHYME = 0.35
FEW_COUPLETS = 6
OFF_CENTRE = 0.7
NARROW_CAESURA = 1.4  # times both the text's size and a space
WIDE_CAESURA = 2.5

Couplet = tuple[Run, Run]


def halves(row: Row) -> Couplet | None:
    """The two halves, if the row has the shape of a verse. A number or ornament may go with it."""
    texts = [run for run in row if run.letters > 2]
    if len(texts) == 2 and len(row) <= 4 and are_halves(*texts):
        return texts[0], texts[1]
    is_long = sum(run.letters for run in row) > 2 * HALF_LETTERS[1]
    if len(row) > 3 or is_long or any(cues.is_figure(run.text) for run in row):
        return None
    texts = _at_caesura(joined(row, rtl=True))
    return (texts[0], texts[1]) if len(texts) == 2 and are_halves(*texts) else None


def _at_caesura(line: Run) -> list[Run]:
    """The line, parted if a space in its very middle is clearly wider than most."""
    spaces = [(one[1], other[0]) for one, other in pairwise(sorted(line.spans))]
    for left, right in spaces:
        if abs((left + right) / 2 - line.centre) < OFF_CENTRE * line.size:
            usual = quantile((b - a for a, b in spaces), 0.6)
            if right - left > NARROW_CAESURA * max(line.size, usual) and not line.tabs:
                return parted(line, (left + right) / 2)
    return [line]


def are_halves(one: Run, other: Run) -> bool:
    return min(one.width, other.width) > UNEVEN * max(one.width, other.width) and all(
        HALF_LETTERS[0] <= run.letters <= HALF_LETTERS[1]
        and len(run.words) > 1
        and not run.tabs
        and cues.is_arabic(run.text)
        for run in (one, other)
    )


def is_verse(couplets: Sequence[Couplet]) -> bool:
    """Verse rhymes. Where that was not read, it has short lines in which no sentence ends.

    So have narrow columns of prose, but they stand closer together and go on for longer.
    """
    rhyming = _rhyming(couplets) if len(couplets) > 2 else 0
    if rhyming >= CLEAR_RHYME:
        return True
    gap = quantile(((b.left - a.right) / a.size for a, b in couplets), 0.5)
    if len(couplets) > FEW_COUPLETS and rhyming < FAINT_RHYME and gap < WIDE_CAESURA:
        return False
    runs = [run for couplet in couplets for run in couplet]
    stops = sum(". " in run.text or run.text.endswith(".") for run in runs)
    labelled = sum(bool(cues.marker(second.text)) for _, second in couplets)
    return (
        10 < quantile((run.letters for run in runs), 0.5) <= PLAIN_HALF_LETTERS
        and quantile((len(run.words) for run in runs), 0.5) > 2
        and stops <= 0.05 * len(runs) + (len(couplets) < 3)
        and labelled < len(couplets) / 2
    )


def _rhyming(couplets: Sequence[Couplet]) -> float:
    """The share that rhyme: half with half as in a masnavi, or end with end as in a ghazal."""
    within = sum(cues.rhyme(one.text, other.text) for one, other in couplets)
    ends = sum(cues.rhyme(one[1].text, other[1].text) for one, other in pairwise(couplets))
    return max(within / len(couplets), ends / (len(couplets) - 1))


def verse_line(row: Row, rtl: bool) -> Run:
    line = joined(row, rtl)
    if couplet := halves(row):
        line.caesura = sum(right <= couplet[1].left for _, right in line.spans)
    return line
