"""Cut examples of letters from lines in which they are already named and located."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise

import numpy as np

from cursive.classic.baseline import find_baseline
from cursive.classic.enhance import binarize_finely
from cursive.classic.prototypes import Specimen
from cursive.classic.subwords import Components, Subword
from cursive.classic.windows import windows
from cursive.document import Ink
from cursive.exemplars.labelled import Exemplar, LabelledLine
from cursive.imaging import stretch_contrast
from cursive.script.forms import LetterForm
from hamnet.matching import LowerSubnet
from hamnet.prototypes import group_averages

MIN_OVERLAP = 0.6  # of a subword's columns with those of its letters, over their union
MAX_SHAPES = 8  # of one class
SHAPE_EXAMPLES = 5  # on average, at least

Joined = list[Exemplar]


def cut_specimens(lines: Iterable[LabelledLine], joined: bool) -> list[list[Specimen]]:
    """The examples of each shape in `lines`. A class's shapes are found by k-means."""
    examples: dict[LetterForm, list[tuple[Ink, int]]] = defaultdict(list)
    blanks: dict[tuple[LetterForm, str], list[float]] = defaultdict(list)
    for line in lines:
        matches = list(match_subwords(line, joined))
        for letters, subword, cuts in matches:
            for letter, (right, left) in zip(letters, pairwise(cuts), strict=True):
                bits = windows(subword.planes, [left], [right])[0]
                examples[letter.form].append((bits, right - left))
        for (before, first, _), (after, second, _) in pairwise(matches):
            if before[-1].word == after[0].word:
                blanks[before[-1].form, "left"].append(first.blank_columns(second))
                blanks[after[0].form, "right"].append(first.blank_columns(second))

    def bearing(form: LetterForm, side: str) -> float:
        """A letter owns half of the gap that it usually has on that side, inside a word."""
        return float(np.median(blanks[form, side] or [0])) / 2

    shapes = []
    for form, cut in examples.items():
        bearings = bearing(form, "right"), bearing(form, "left")
        joins = form.joins_right, form.joins_left
        shapes += _shapes([Specimen(form.text, joins, *example, bearings) for example in cut])
    return shapes


def match_subwords(line: LabelledLine, joined: bool) -> Iterator[tuple[Joined, Subword, list[int]]]:
    """Each run of joined letters that is one subword, with its cuts, from right to left."""
    ink, enlargement = binarize_finely(stretch_contrast(line.image))
    if not ink.any():
        return
    baseline = find_baseline(ink, joined)
    runs = _runs(line.letters)
    lefts, rights = enlargement * np.reshape([(r[-1].left, r[0].right) for r in runs], (-1, 2)).T
    for subword in Components(ink, baseline).subwords(baseline.alef) if runs else ():
        left, _, right, _ = subword.box(subword.left, subword.right)
        shared = np.minimum(rights, right) - np.maximum(lefts, left)
        overlaps = shared / (np.maximum(rights, right) - np.minimum(lefts, left))
        letters = runs[overlaps.argmax()]
        joints = [enlargement * (a.left + b.right) / 2 for a, b in pairwise(letters)]
        inner = [round((joint - subword.start) * subword.zoom) for joint in joints]
        cuts = [subword.right, *inner, subword.left]
        if overlaps.max() >= MIN_OVERLAP and np.diff(cuts).max() <= -2:
            yield letters, subword, cuts


def _runs(letters: Sequence[Exemplar]) -> list[Joined]:
    runs: list[Joined] = []
    for letter in letters:
        if runs and letter.form.joins_right and runs[-1][-1].form.joins_left:
            runs[-1].append(letter)
        else:
            runs.append([letter])
    return runs


def _shapes(specimens: Sequence[Specimen]) -> list[list[Specimen]]:
    bits = np.array([specimen.bits for specimen in specimens])
    count = min(max(len(bits) // SHAPE_EXAMPLES, 1), MAX_SHAPES)
    groups = LowerSubnet(group_averages(bits, count)).winners(bits)
    return [list(compress(specimens, groups == group)) for group in np.unique(groups)]
