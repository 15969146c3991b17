"""Break a line into its subwords: runs of joined letters, with their dots."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from cursive.classic.baseline import Baseline
from cursive.classic.windows import ALEF, BASELINE_ROW, STRIP_ROWS, bit_planes, ink_span
from cursive.document import Box, Ink
from cursive.imaging import Coverage

PADDING = 6  # blank columns at each end of a strip

# Lengths are in alefs, and heights are from the baseline, downwards.
BODY_BAND = (-0.15, 0.1)  # the body of a letter reaches into it
CORE_BAND = (-0.5, 0.15)  # a letter without its tail and its ascender
SIGN_BAND = (-0.7, 0.0)  # what floats here alone is a hyphen or a zero
LINE_BAND = (-1.35, 0.85)  # what lies outside it belongs to another line
CRACK = 0.05
DOT_HEIGHT = 0.4
DOT_REACH = 0.15
TAIL_WEIGHT = 0.3  # a dot above a tail counts this much of one above a core


@dataclass(frozen=True, eq=False)
class Subword:
    """Joined letters alone on a strip, where they run from column `right` to column `left`.

    The strip's pixel (0, 0) is the line's (`top`, `start`), and it is `zoom` times as large.
    """

    strip: Coverage
    left: int
    right: int
    top: float
    start: float
    zoom: float

    @cached_property
    def planes(self) -> Ink:
        return bit_planes(self.strip)

    def blank_columns(self, following: "Subword") -> float:
        """How far it is from this subword to the next one on its left."""
        return (self.start - following.start) * self.zoom + self.left - following.right

    def box(self, left: int, right: int) -> tuple[float, float, float, float]:
        """The sides of the ink between two columns of the strip, in the line's pixels."""
        rows = np.flatnonzero(self.strip[:, left:right].max(axis=1) > 0.3)
        top, bottom = (rows[0], rows[-1] + 1) if rows.size else (BASELINE_ROW, BASELINE_ROW + 1)
        return (
            self.start + left / self.zoom,
            self.top + top / self.zoom,
            self.start + right / self.zoom,
            self.top + bottom / self.zoom,
        )


class Components:
    """The connected components of a line, grouped into subwords from right to left.

    The tail of a re often passes under the next letter, so that no blank column parts the two.
    Lifting each subword onto a strip of its own parts them.
    """

    def __init__(self, ink: Ink, baseline: Baseline) -> None:
        self.baseline = baseline
        _, labels, stats, _ = cv2.connectedComponentsWithStats(_mend_cracks(ink, baseline))
        self._labels = labels * ink
        self._boxes = {
            label: Box(left, top, left + width, top + height)
            for label, (left, top, width, height, _) in enumerate(stats.tolist()[1:], 1)
        }
        self._groups = sorted(self._group(), key=lambda group: -self._boxes[group[0]].right)

    def subwords(self, alef: float, limit: int | None = None) -> list[Subword]:
        """The first `limit` subwords, scaled as if an alef in this line were `alef` pixels tall."""
        lifted = (self._lift(group, ALEF / alef) for group in self._groups[:limit])
        subwords = [subword for subword in lifted if subword]
        return sorted(subwords, key=lambda subword: -(subword.start + subword.right / subword.zoom))

    pieces = subwords  # The released name.

    def _row_under(self, box: Box) -> float:
        return self.baseline.row + self.baseline.slope * (box.left + box.right) / 2

    def _reaches(self, box: Box, band: tuple[float, float]) -> bool:
        row, alef = self._row_under(box), self.baseline.alef
        return box.bottom > row + band[0] * alef and box.top < row + band[1] * alef

    def _core(self, label: int) -> tuple[int, int]:
        box = self._boxes[label]
        top, bottom = (int(self._row_under(box) + edge * self.baseline.alef) for edge in CORE_BAND)
        band = self._labels[max(top, 0) : max(bottom + 1, 0), box.left : box.right]
        columns = box.left + np.flatnonzero((band == label).any(axis=0))
        return (columns[0], columns[-1] + 1) if columns.size else (box.left, box.right)

    def _group(self) -> list[list[int]]:
        """Each body on the baseline, followed by the dots and marks that stand over or under it."""
        boxes, alef = self._boxes, self.baseline.alef
        standing = {label: box for label, box in boxes.items() if self._reaches(box, BODY_BAND)}
        lefts, tops, rights, bottoms = np.reshape(list(standing.values()), (-1, 4)).T
        large = bottoms - tops >= DOT_HEIGHT * alef
        slack = DOT_REACH * alef / 2
        bodies = [
            label
            for label, box in standing.items()
            # The dot of a jim or of an exclamation mark lies on the baseline too.
            if box.height >= DOT_HEIGHT * alef
            or not (large & (lefts < box.left + slack) & (rights > box.right - slack)).any()
        ]
        cores = np.reshape([self._core(label) for label in bodies], (-1, 2))
        wholes = np.reshape([(boxes[label].left, boxes[label].right) for label in bodies], (-1, 2))
        groups = {label: [label] for label in bodies}
        for label, box in boxes.items():
            if label in groups or not self._reaches(box, LINE_BAND):
                continue
            overlaps = _overlaps(box, cores) + TAIL_WEIGHT * _overlaps(box, wholes)
            if bodies and overlaps.max() > -DOT_REACH * alef:
                groups[bodies[overlaps.argmax()]].append(label)
            elif self._reaches(box, SIGN_BAND):
                groups[label] = [label]
        return list(groups.values())

    def _lift(self, group: list[int], zoom: float) -> Subword | None:
        box = Box.around(self._boxes[label] for label in group)
        labels = self._labels[box.top : box.bottom, box.left : box.right]
        border = int(2 / zoom) + 1
        ink = np.pad(np.isin(labels, group), border).astype(np.float32)
        if zoom < 1:
            ink[:] = cv2.GaussianBlur(ink, (0, 0), 0.35 / zoom)  # Or thin strokes would alias.
        start = box.left - PADDING / zoom
        top = self._row_under(self._boxes[group[0]]) - BASELINE_ROW / zoom
        # OpenCV counts from the centre of a pixel, and a box from its corner.
        shift = (np.array([box.left - start, box.top - top]) - border + 0.5) * zoom - 0.5
        size = round(box.width * zoom) + 2 * PADDING, STRIP_ROWS
        placing = np.column_stack([zoom * np.eye(2), shift])
        strip = np.asarray(cv2.warpAffine(ink, placing, size), np.float32)
        span = ink_span(strip)
        return Subword(strip, *span, top, start, zoom) if span else None


def _mend_cracks(ink: Ink, baseline: Baseline) -> np.ndarray:
    """Join what nearly touches, except under the baseline, where tails pass close to dots."""
    reach = np.ones((round(CRACK * baseline.alef) + 1,) * 2, np.uint8)
    rows, columns = np.ogrid[: ink.shape[0], : ink.shape[1]]
    above = rows < baseline.row + baseline.slope * columns + BODY_BAND[1] * baseline.alef
    return np.maximum(cv2.dilate((ink & above).view(np.uint8), reach), ink)


def _overlaps(box: Box, spans: np.ndarray) -> np.ndarray:
    """The columns that `box` shares with each (left, right); a gap counts as negative."""
    return np.minimum(box.right, spans[:, 1]) - np.maximum(box.left, spans[:, 0])


Piece = Subword  # The released name.
