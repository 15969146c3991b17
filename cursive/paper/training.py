"""Set the net's weights: one prototype for each class, averaged over its samples."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
from scipy.stats import trim_mean

from cursive.document import Ink
from cursive.errors import InputError, UsageError
from cursive.exemplars.labelled import LabelledLine
from cursive.paper.net import Net
from cursive.paper.reader import scale_lines
from cursive.paper.separation import Projection
from cursive.paper.words import find_words
from cursive.script.alphabet import alphabet_of
from cursive.script.forms import LetterForm
from hamnet.patterns import average


def average_letters(fonts: Sequence[Path], lines: Iterable[LabelledLine], lang: str) -> Net:
    """Average the letters of `fonts` and of scanned `lines`.

    A sample is the window that the reader would see, if it had cut the letter before it well.
    """
    if not alphabet_of(lang).rtl:
        raise UsageError(
            "the paper method needs the joining stroke of Arabic script. "
            f"Give --method classic for {alphabet_of(lang).name}."
        )
    for font in fonts:
        from cursive.exemplars.drawn import draw_lines  # Only fonts need the train extra.

        lines = chain(lines, draw_lines(font, alphabet_of(lang)))
    windows: dict[LetterForm, list[Ink]] = defaultdict(list)
    widths: dict[LetterForm, list[float]] = defaultdict(list)
    for labelled in lines:
        [line] = scale_lines([labelled.image])
        if line is None:
            continue
        projection, words = Projection(line.bits), find_words(line.bits)
        for letter in labelled.letters:
            left, right = letter.left * line.zoom, letter.right * line.zoom
            left -= not letter.form.joins_left  # Scaling spreads its ink by a column.
            for word in words:
                if word[0] <= (left + right) / 2 < word[1]:
                    cut = min(round(right), word[1])
                    start = projection.next_rise(cut)
                    if start <= max(left, word[0]):
                        start = cut
                    windows[letter.form].append(projection.window(start, word))
                    widths[letter.form].append(start - left)
    if not windows:
        raise InputError("no letters were found to learn from. Check the images and their labels.")
    # The commonest classes come first, and so win the ties.
    classes = sorted(windows, key=lambda form: (-len(windows[form]), form))
    prototypes = np.array([average(windows[form]) for form in classes])
    true_widths = [max(round(trim_mean(widths[form], 0.25)), 1) for form in classes]
    return Net(lang, classes, prototypes, true_widths)
