"""The connected components on a reduced copy of the page, and the size of its text."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive import imaging
from cursive.document import Grey, Ink
from hamnet.aliases import former_fields, former_keywords

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

INK_LEVEL = 176  # grey; above mid-grey, so that hairlines survive the reduction
THUMBNAIL_PIXELS = 1_600_000  # the first guess at a reduction leaves at most this many
THUMBNAIL_TEXT_SIZE = (10.5, 32)  # pixels; enough to keep dots apart from letters, and no more
SMALLEST_TEXT = 5  # pixels
STROKE_SLENDERNESS = 2.0  # longer side squared over area: 1.3 for a disc, 3 and up for letters
LEAST_WRITING = 0.12  # of the ink; specks that touch by chance make up less
NOISE_CROWDING = 1.5  # components in a square of one text size; solid print has about 0.5
BODY_HEIGHT = 0.4  # text sizes; lower components are dots, vowel marks and punctuation
MIDDLE = np.linspace(0.35, 0.75, 9)  # quantiles


@dataclass(frozen=True, eq=False)
class Components:
    """Component i is where `labels == i`, with its measures at index i. Component 0 is empty."""

    labels: NDArray[np.int32]
    left: Ints
    top: Ints
    width: Ints
    height: Ints
    area: Ints
    x: Floats
    y: Floats

    @staticmethod
    def of(ink: Ink) -> Components:
        count, labels = cv2.connectedComponents(ink.view(np.uint8))
        # OpenCV's own statistics visit the paper too, which takes several times as long.
        where = np.flatnonzero(ink)
        rows, columns = np.divmod(where, ink.shape[1])
        component = labels.ravel()[where].astype(np.intp)
        area = np.bincount(component, minlength=count)
        left, width = _extents(component, columns, count)
        top, height = _extents(component, rows, count)
        x, y = (np.bincount(component, v, count) / np.maximum(area, 1) for v in (columns, rows))
        return Components(np.asarray(labels, np.int32), left, top, width, height, area, x, y)

    @cached_property
    def right(self) -> Ints:
        return self.left + self.width

    @cached_property
    def bottom(self) -> Ints:
        return self.top + self.height

    @cached_property
    def strokes(self) -> Flags:
        """Which components are drawn with a pen's stroke, as against round dots and specks."""
        return np.maximum(self.width, self.height) ** 2 > STROKE_SLENDERNESS * self.area

    @cached_property
    def samples(self) -> tuple[Ints, Ints, Ints]:
        """The column, row and component of the ink in every other column."""
        labels = self.labels[:, ::2]
        rows, columns = np.divmod(np.flatnonzero(labels > 0), labels.shape[1])
        return 2 * columns, rows, labels[rows, columns].astype(np.intp)

    def text_size(self) -> float:
        """The height of a typical letter or joined group, weighed by ink. About 0.6 em."""
        chosen = self.strokes & (self.height >= 3)
        if not chosen.any():
            return 0.0
        area = self.area[chosen]
        # The cap keeps a picture or a frame from outweighing the text.
        cap = np.sort(area)[-1 - min(len(area) // 4, 30)]
        return typical(self.height[chosen], np.minimum(area, cap))

    def look_like_writing(self) -> bool:
        """Whether a fair share of the small components' ink is in letters, not in plain blots."""
        size, longer = self.text_size(), np.maximum(self.width, self.height)
        small = np.flatnonzero((longer > 0) & (longer < 12 * size))
        crowding = len(small) * size**2 / self.labels.size
        if len(small) == 0 or (size < THUMBNAIL_TEXT_SIZE[0] and crowding > NOISE_CROWDING):
            return False
        total = np.cumsum(self.area[small])
        sample = small[np.searchsorted(total, total[-1] * np.linspace(0.01, 0.99, 40))]
        return bool(np.mean([self.is_letter(component) for component in sample]) > LEAST_WRITING)

    @former_keywords(piece="component")
    def is_letter(self, component: int) -> bool:
        """A blot is convex, with one run of ink in each row and column; a letter has more."""
        own = self.bitmap(component)
        height, width = own.shape
        runs = (own[:, 1:] > own[:, :-1]).sum() + (own[1:] > own[:-1]).sum()
        runs += own[0].sum() + own[:, 0].sum()
        slender = max(height, width) ** 2 > 2 * STROKE_SLENDERNESS * own.sum()
        return height >= SMALLEST_TEXT and bool(slender or runs > 1.15 * (height + width))

    @former_keywords(piece="component")
    def window(self, component: int) -> tuple[slice, slice]:
        return np.s_[
            self.top[component] : self.bottom[component],
            self.left[component] : self.right[component],
        ]

    @former_keywords(piece="component")
    def bitmap(self, component: int) -> Ink:
        return np.asarray(self.labels[self.window(component)] == component)

    def bodies(self, size: float) -> Flags:
        """Which components are large enough to be letters."""
        return self.height >= BODY_HEIGHT * size


@former_fields(pieces="components")
@dataclass(frozen=True, eq=False)
class Thumbnail:
    """The page reduced `factor` times, on which the layout is worked out."""

    grey: Grey
    factor: int
    components: Components


def make_thumbnail(page: Grey) -> Thumbnail | None:
    """Halve the page until its text has a handy size. Gives None if it holds nothing like text."""
    levels = [page]
    while levels[-1].size > THUMBNAIL_PIXELS and min(levels[-1].shape) > 64:
        levels.append(imaging.halve(levels[-1]))
    components = Components.of(find_ink(levels[-1]))
    while len(levels) > 1 and 0 < components.text_size() < THUMBNAIL_TEXT_SIZE[0]:
        if levels[-2].size > 12 * THUMBNAIL_PIXELS:
            break
        levels.pop()
        components = Components.of(find_ink(levels[-1]))
    while components.text_size() > THUMBNAIL_TEXT_SIZE[1] and min(levels[-1].shape) > 64:
        levels.append(imaging.halve(levels[-1]))
        components = Components.of(find_ink(levels[-1]))
    if components.text_size() < SMALLEST_TEXT or not components.look_like_writing():
        return None
    return Thumbnail(levels[-1], 2 ** (len(levels) - 1), components)


def find_ink(image: Grey) -> Ink:
    return imaging.binarize(image, INK_LEVEL - 1)


def typical(values: Ints, weights: Ints) -> float:
    """The weighted mean of the middle values; a median jumps from short to tall letters."""
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(total, total[-1] * MIDDLE)]].mean())


def _extents(component: Ints, positions: Ints, count: int) -> tuple[Ints, Ints]:
    first, last = np.full(count, np.iinfo(np.int32).max, np.intp), np.full(count, -1, np.intp)
    np.minimum.at(first, component, positions)
    np.maximum.at(last, component, positions)
    first[0] = 0
    return first, last + 1 - first


# Released names.
Sketch = Thumbnail
sketch_page, binarize, halve = make_thumbnail, find_ink, imaging.halve
