"""Separate and recognise the letters of a word at once, from right to left.

Columns are counted from the left, so reading goes down through them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cursive.document import Ink
from cursive.imaging import Span, runs
from cursive.paper import choices
from cursive.paper.net import Net
from hamnet.classifier import Trace


@dataclass(frozen=True, eq=False)
class Letter:
    """A letter from `left` to `right`, found in the `window` placed at the column `start`."""

    left: int
    right: int
    start: int
    window: Ink
    trace: Trace

    @property
    def winner(self) -> int:
        return self.trace.competition.winner


class Projection:
    """The histogram of a line's columns. It rises at a letter and falls to the joining stroke."""

    def __init__(self, line: Ink) -> None:
        self.line = line
        self.histogram = line.sum(axis=0)
        inked = self.histogram[self.histogram > 0]
        self.level = (np.quantile(inked, choices.STROKE) if inked.size else 0) + choices.RISE
        risen = self.histogram > self.level
        for left, right in runs(self.histogram > 0):
            risen[left:right] |= not risen[left:right].any()  # A full stop rises from nothing.
        self.humps = runs(risen)
        self.width = inked.size / max(len(self.humps), 1)
        """The estimate of the average letter's width: the inked columns to each rise and fall."""

    def next_rise(self, cut: int) -> int:
        """Where the letter to the left of `cut` is taken to start; 0 if nothing rises there."""
        for fall, rise in reversed(self.humps):
            if fall < cut:
                return rise if rise <= cut + choices.OVERSHOOT else cut
        return 0

    def window(self, start: int, word: Span) -> Ink:
        """The estimated width of `word` leftwards from `start`, with whatever else lies in it."""
        columns = np.arange(-choices.COLUMNS, 0) + start + choices.LEAD
        seen = (columns >= max(word[0], start - choices.REACH * self.width)) & (columns < word[1])
        return self.line.take(columns, axis=1, mode="clip") & seen


def separate(projection: Projection, word: Span, net: Net) -> Iterator[Letter]:
    """Name the letter at the right end, cut it off at its true width, and go on to the left."""
    end, cut = word
    start = projection.next_rise(cut)
    while True:
        window = projection.window(start, word)
        trace = net.hamming.trace(window)
        right, cut = cut, max(min(start - net.widths[trace.competition.winner], cut - 1), end)
        yield Letter(cut, right, start, window, trace)
        start = min(projection.next_rise(cut), start - 1)
        if start <= end + choices.REMNANT:
            return
