"""Give every component of ink to its line, and cut each line out with the others' ink whitened."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np

from cursive.document import Box, Grey, Ink
from cursive.layout.components import Components, Flags, Floats, Ints
from cursive.layout.lines import Ridge
from hamnet.aliases import former_keywords

# In the line's text sizes, from its spine.
REACH_ABOVE = 1.0
REACH_BELOW = 0.65
REACH_ALONG = 1.5  # from the first or last letter: a full stop, a dash
CORE = 0.2  # a component that enters the cores of two lines is letters of both, touching
FARTHEST_MARK = 1.55  # reaches

HALO = 0.15  # text sizes of grey kept round the ink
MARGIN = 0.25  # text sizes


@former_keywords(pieces="components")
def share_ink(components: Components, text: Flags, lines: Sequence[Ridge]) -> list[tuple[Box, Ink]]:
    """For each line, a box on the thumbnail and the ink within it that is the line's own."""
    owner, shared = _owners(components, text, lines)
    return [_own_ink(components, lines, index, owner, shared) for index in range(len(lines))]


def _owners(
    components: Components, text: Flags, lines: Sequence[Ridge]
) -> tuple[Ints, dict[int, list[int]]]:
    """The line of each component (-1 for none), and the lines of each that has several."""
    owner, nearest = np.full(len(text), -1), np.full(len(text), np.inf)
    crossed = []
    for index, line in enumerate(lines):
        reach = REACH_ALONG * line.size
        near = (
            text & (components.right > line.left - reach) & (components.left < line.right + reach)
        )
        near &= (components.bottom > line.y.min() - 2 * reach) & (
            components.top < line.y.max() + 2 * reach
        )
        which = np.flatnonzero(near)
        spine, core = line.y_at(components.x[which]), CORE * line.size
        crosses = (components.top[which] < spine + core) & (components.bottom[which] > spine - core)
        crossed.append(which[crosses])
        distance = _remoteness(line, components.x[which], components.y[which])
        distance[crosses] = np.minimum(distance[crosses], 1) / 2
        within_reach = distance < FARTHEST_MARK
        gap = _gap_to_letters(components, which[~crosses], which[crosses]) / line.size
        distance[~crosses] += np.minimum(gap, 1)
        nearer = within_reach & (distance < nearest[which])
        owner[which[nearer]], nearest[which[nearer]] = index, distance[nearer]
    crossings = np.bincount(np.concatenate(crossed), minlength=len(text))
    shared: dict[int, list[int]] = {}
    for index, which in enumerate(crossed):
        for component in which[crossings[which] > 1].tolist():
            shared.setdefault(component, []).append(index)
    owner[crossings > 1] = -1
    return owner, shared


def _gap_to_letters(components: Components, marks: Ints, letters: Ints) -> Floats:
    """The city-block distance from each mark's centre to the nearest letter's box."""
    x, y = components.x[marks, None], components.y[marks, None]
    along = np.maximum(components.left[letters] - x, x - components.right[letters]).clip(0)
    across = np.maximum(components.top[letters] - y, y - components.bottom[letters]).clip(0)
    return np.asarray((along + across).min(axis=1, initial=np.inf))


def _remoteness(line: Ridge, x: Floats | Ints, y: Floats | Ints) -> Floats:
    """How far points lie from the spine, in reaches: letters rise more than they descend."""
    drop = (y - line.y_at(x)) / line.size
    beyond = np.maximum(0, np.maximum(line.left - x, x - line.right)) / line.size
    return np.asarray(np.maximum(drop / REACH_BELOW, -drop / REACH_ABOVE) + 0.3 * beyond)


def _own_ink(
    components: Components,
    lines: Sequence[Ridge],
    index: int,
    owner: Ints,
    shared: dict[int, list[int]],
) -> tuple[Box, Ink]:
    own = owner == index
    touching = [component for component, sharers in shared.items() if index in sharers]
    own[touching] = True
    extent = np.append(np.flatnonzero(own), lines[index].bodies)
    left, top = int(components.left[extent].min()), int(components.top[extent].min())
    labels = components.labels[
        top : components.bottom[extent].max(), left : components.right[extent].max()
    ]
    ink = own.take(labels)
    for component in touching:
        start = components.left[component] - left
        rows, columns = np.nonzero(
            labels[:, start : start + components.width[component]] == component
        )
        columns += start
        distances = [_remoteness(lines[i], columns + left, rows + top) for i in shared[component]]
        ink[rows, columns] = np.argmin(distances, axis=0) == shared[component].index(index)
    x, y, width, height = cv2.boundingRect(ink.view(np.uint8))
    margin = max(2, round(MARGIN * lines[index].size))
    box = Box(
        left + x - margin, top + y - margin, left + x + width + margin, top + y + height + margin
    )
    padded = np.zeros((box.height, box.width), bool)
    padded[margin:-margin, margin:-margin] = ink[y : y + height, x : x + width]
    return box, padded


def whiten_others(image: Grey, own: Ink, all_ink: Ink, size: float) -> Grey:
    """Keep of `image` what lies near `own` ink and off the rest; the bitmaps may be reduced."""
    ink, step = own.view(np.uint8), np.ones((3, 3), np.uint8)
    side = 2 * max(1, round(HALO * size)) + 1
    near = cv2.dilate(ink, np.ones((side, side), np.uint8))
    others = cv2.dilate((all_ink & ~own).view(np.uint8), step)
    white = ((near <= others) & ~own).view(np.uint8) * np.uint8(255)
    enlarged = cv2.resize(white, image.shape[::-1], interpolation=cv2.INTER_NEAREST)
    return np.asarray(np.maximum(image, enlarged), np.uint8)
