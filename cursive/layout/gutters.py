"""Find the upright strips of paper that may part two columns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from cursive.layout.components import Components, Ints
from hamnet.aliases import former_keywords

# In text sizes.
CELL = 0.25
THINNEST_LINE = 1.1
NARROWEST_GUTTER = 0.75

MOST_TRIES = 12  # gutters offered for one region


@dataclass(frozen=True)
class Gutter:
    """A tall strip of paper with at most `rows` lines of text on both sides."""

    x: float
    width: float
    top: float
    bottom: float
    rows: float


@former_keywords(pieces="components")
def find_gutters(components: Components, bodies: Ints, size: float) -> Iterator[Gutter]:
    """Upright runs of paper, those with the most text on their emptier side first."""
    cell = CELL * size
    text = _text_cells(components, bodies, cell)
    window = np.ones((1, round(NARROWEST_GUTTER / CELL)), np.uint8)
    free = cv2.dilate(text, window) == 0
    run = np.cumsum(~free.T).reshape(free.T.shape).T + np.arange(free.shape[1])
    before = np.cumsum(text, axis=1)
    flanks = (before > 0, before < before[:, -1:])
    support = np.minimum(*(np.bincount(run.ravel(), (free & f).ravel()) for f in flanks))
    score = support[run] * free
    row_ink = text.sum(axis=1)
    for _ in range(MOST_TRIES):
        if score.max() * CELL < 2 * THINNEST_LINE:
            return
        # Of equal runs take the most central: it parts two columns of verse, not their halves.
        best = np.argwhere(score >= 0.9 * score.max())
        middle = (components.left[bodies].min() + components.right[bodies].max()) / 2 / cell
        row, column = best[np.abs(best[:, 1] - middle).argmin()]
        rows = np.flatnonzero((run[:, column] == run[row, column]) & free[:, column])
        top, bottom = _clear_rows(row_ink, rows[0], rows[-1] + 1)
        walls = np.flatnonzero(np.r_[True, text[top:bottom].any(axis=0), True]) - 1
        left, right = walls[walls < column][-1] + 1, walls[walls > column][0]
        score[rows[0] : rows[-1] + 1, left:right] = 0
        lines = support[run[row, column]] * CELL / THINNEST_LINE
        width = (right - left + 1) * cell
        yield Gutter((column + 0.5) * cell, width, top * cell, bottom * cell, lines)


def _text_cells(components: Components, bodies: Ints, cell: float) -> np.ndarray:
    edges = np.column_stack(
        [components.top, components.bottom - 1, components.left, components.right - 1]
    )[bodies]
    boxes = (edges / cell).astype(np.intp)
    text = np.zeros((boxes[:, 1].max() + 1, boxes[:, 3].max() + 1), np.uint8)
    for top, bottom, left, right in boxes.tolist():
        text[top : bottom + 1, left : right + 1] = 1
    return text


def _clear_rows(row_ink: np.ndarray, top: int, bottom: int) -> tuple[int, int]:
    """Move the ends of a gutter inward to the emptiest rows, clear of the lines that stop it."""
    reach = min(round(1 / CELL), (bottom - top) // 2)
    if top > 0:
        top += int(row_ink[top : top + reach].argmin())
    if bottom < len(row_ink):
        bottom -= int(row_ink[bottom - reach : bottom][::-1].argmin())
    return top, bottom
