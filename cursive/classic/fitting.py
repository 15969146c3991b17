"""Settle the size of a line's type by trying the net on its first letters."""

from functools import cache
from itertools import chain, islice, product

import numpy as np

from cursive.classic.baseline import MIN_ALEF_PENS, Baseline, find_baseline
from cursive.classic.enhance import pen_width
from cursive.classic.separation import Separator
from cursive.classic.subwords import Components, Subword
from cursive.document import Ink
from cursive.imaging import ink_box

SIZE_STEP = 1.06  # the ratio between the sizes that are tried
MAX_SIZE_STEPS = 8
TRIAL_SUBWORDS, TRIAL_LETTERS = 8, 24  # the most that are read at each size

# These are in heights of the line's ink.
SHORT_LINE = 6
SHORT_ALEFS = (0.5, 0.62, 0.77, 0.95, 1.2, 1.5)
SHORT_BASELINES = np.linspace(0.3, 1, 11)
SURE = 0.9  # the overlap at which a short line's measured baseline is believed


def fit_subwords(ink: Ink, separator: Separator, joined: bool) -> list[Subword]:
    """The subwords of a line, on the baseline and at the size where they match the net best.

    A word or a number has too little ink to be measured, so its baseline is searched for too.
    """
    match, alef, components = _best_size(Components(ink, find_baseline(ink, joined)), separator)
    box = ink_box(ink)
    if match < SURE and box.width < SHORT_LINE * box.height:
        least = MIN_ALEF_PENS * pen_width(ink)
        guesses = (
            Components(ink, Baseline(box.top + row * box.height, 0, max(size * box.height, least)))
            for row, size in product(SHORT_BASELINES, SHORT_ALEFS)
        )
        best = max(guesses, key=lambda each: _match(each, each.baseline.alef, separator))
        if (searched := _best_size(best, separator))[0] > match:
            _, alef, components = searched
    return components.subwords(alef)


def _best_size(components: Components, separator: Separator) -> tuple[float, float, Components]:
    """Climb from the baseline's own height of alef to the best one: (match, alef, components)."""

    @cache
    def match(step: int) -> float:
        return _match(components, components.baseline.alef * SIZE_STEP**step, separator)

    step = 0
    while (
        abs(step) < MAX_SIZE_STEPS and (better := max(step, step - 1, step + 1, key=match)) != step
    ):
        step = better
    return match(step), components.baseline.alef * SIZE_STEP**step, components


def _match(components: Components, alef: float, separator: Separator) -> float:
    """How well the first letters overlap their prototypes, from 0 to 1, the wide counting more."""
    subwords = components.subwords(alef, TRIAL_SUBWORDS)
    letters = list(islice(chain.from_iterable(map(separator.separate, subwords)), TRIAL_LETTERS))
    widths = [letter.right - letter.left for letter in letters]
    overlaps = [separator.overlap(letter) for letter in letters]
    return float(np.average(overlaps, weights=widths)) if letters else 0.0


fit_pieces = fit_subwords  # The released name.
