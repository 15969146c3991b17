"""A string of strokes from a walk round a skeleton's outside, which passes an open stroke twice.

It is not the paper's, whose strings name each stroke once. Puzzle models that name no `lines` hold
such strings, so they must stay as they are.
"""

from collections.abc import Iterator

import cv2
import numpy as np

from cursive.chars.bitmaps import STRETCH, scale, sobel
from cursive.chars.branches import Points
from cursive.chars.strokes import FRAME, label
from cursive.chars.thinning import hilditch
from cursive.document import Ink

EDGE = 2
"""The least Sobel gradient of an edge; a sharp one gives 4."""
BEND = 2.5
"""Pixels. A path that strays farther than this from a straight line is cut in two."""
MIN_LENGTH = 3
"""Pixels. A shorter stroke is dropped."""


def thinned_ink(ink: Ink) -> Ink:
    """Scale to the frame, find the edges with Sobel's operator, and thin them.

    The ink between a stroke's two edges is kept, so that they thin to one line and not a loop.
    """
    framed = np.pad(scale(ink, FRAME, stretch=STRETCH), 2)
    return hilditch(framed | (np.hypot(*sobel(framed.astype(np.float32))) >= EDGE))


def trace(lines: Ink) -> Iterator[Points]:
    """Walk clockwise round each figure from its top left, the longest walk first."""
    walks = cv2.findContours(lines.astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)[0]
    for walk in sorted(walks, key=len, reverse=True):
        points = np.asarray(walk[::-1, 0], np.int32)
        yield np.roll(points, -points.sum(axis=1).argmin(), axis=0)


def straight_segments(path: Points) -> list[Points]:
    """Cut a path where it is farthest from its chord, until all segments are nearly straight."""
    offsets = (path - path[0]) @ np.array([1, 1j])
    chord = offsets[-1]
    along = (offsets * chord.conjugate()).real / max(abs(chord) ** 2, 1)
    gaps = np.abs(offsets - along.clip(0, 1) * chord)
    corner = gaps.argmax()
    if gaps[corner] <= BEND:
        return [path]
    return straight_segments(path[: corner + 1]) + straight_segments(path[corner:])


def outline_string(ink: Ink) -> str:
    """The labels of the strokes, in the order in which the walk passes them."""
    paths = trace(thinned_ink(ink))
    return "".join(label(s) for p in paths for s in straight_segments(p) if len(s) >= MIN_LENGTH)
