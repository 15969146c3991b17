"""An endless supply of training lines, drawn from fonts and degraded like scans."""

from collections import deque
from collections.abc import Iterator, Sequence
from math import exp
from typing import NamedTuple, TypeVar

import numpy as np

from cursive.document import Grey
from cursive.learned.normalise import MARGIN, Pose, find_ink, widened, widening_for
from cursive.training import augmentation
from cursive.training.compositor import SetLine
from cursive.training.example import Example
from cursive.training.printer import HEIGHT
from hamnet.layers import Floats

Random = np.random.Generator
Item = TypeVar("Item")

COLUMNS_A_LETTER = (3.5, 40)  # a strip outside this range is illegible
SIDE = 8  # pixels of paper at each end of a line
FEW = 12  # labels; a line of fewer is mostly given the size of its page's long lines


class Captured(NamedTuple):
    """A line's ink as the reader finds it. The line lies `above` rows down its sheet."""

    line: SetLine
    ink: Grey
    above: int
    down: float  # rows of `ink` to a row of the sheet
    across: float


def drawn_examples(
    lines: Iterator[SetLine], spread: float, seed: int, prints: int = 1, pool: int = 8
) -> Iterator[Example]:
    """Strips scaled to `spread`. Each line is printed `prints` times, and each print cut twice.

    Setting takes longer than printing, and printing than cutting. What is to be used again waits
    in a pool of `pool` others, so that its uses lie far apart.
    """
    rng = np.random.default_rng(seed)
    captures = _captures(_repeated(lines, prints, pool, rng), rng)
    for captured in _repeated(captures, 2, pool, rng):
        example = _cut(captured, spread, rng)
        pitch = (example.ink.shape[1] - 2 * MARGIN) / len(example.labels)
        if example.ink.max() > 0.5 and COLUMNS_A_LETTER[0] < pitch < COLUMNS_A_LETTER[1]:
            yield example


def _repeated(source: Iterator[Item], times: int, pool: int, rng: Random) -> Iterator[Item]:
    waiting = [next(source) for _ in range(pool)]
    left = rng.integers(times, size=pool) + 1
    while True:
        i = rng.integers(pool)
        yield waiting[i]
        left[i] -= 1
        if not left[i]:
            waiting[i], left[i] = next(source), times


def _captures(lines: Iterator[SetLine], rng: Random) -> Iterator[Captured]:
    neighbours = deque([next(lines).ink, next(lines).ink], maxlen=2)
    for line in lines:
        sheet, above = _on_paper(line, neighbours, rng)
        image = _capture(sheet, line, rng)
        neighbours.append(line.ink)
        down, across = image.shape[0] / sheet.shape[0], image.shape[1] / sheet.shape[1]
        yield Captured(line, find_ink(image), above, down, across)


def _cut(captured: Captured, spread: float, rng: Random) -> Example:
    line, ink, above, down, across = captured
    habits, short = line.habits, len(line.labels) < FEW
    middle, slope, size, left, right = (
        line.usual if rng.random() < (0.75 if short else 0.3) else line.pose
    )
    size = min(max(size, 0.65 * line.usual.spread), 1.5 * line.usual.spread)
    if rng.random() < 0.1:  # Stray ink at the ends is part of the line, as the reader sees it.
        left, right = left - SIDE, right + SIDE
    if habits.blots:
        right = max(right, round(ink.shape[1] / across) - 2 * SIDE)
    pose = Pose(
        (middle + above - slope * SIDE + 0.5) * down - 0.5,
        slope,
        size * down,
        int((left + SIDE) * across),
        int((right + SIDE) * across) + 1,
    )
    # The reader widens close lines and narrows loose ones, but only once it has read some.
    wanted = widening_for((right - left) * spread / size / len(line.labels))
    widening = wanted ** (rng.random() ** 0.25 if wanted > 1.15 else rng.random() ** 0.6)
    widening = widening**0.5 if short else widening
    spread, stretch = widened(spread, widening)
    strip = augmentation.cut_askew(
        ink,
        augmentation.misjudge(pose, rng, 1.15),
        spread,
        stretch * exp(0.09 * rng.normal() - habits.narrowing),
        habits.slant + rng.normal() * (0.05 if rng.random() < 0.88 else 0.17),
        habits.bend * rng.uniform(0.3, 1) * (1 if line.by_hand else 0.6 * (rng.random() < 0.7)),
        rng,
    )
    step, _, first = strip.to_image[0]
    spans = ((line.spans + SIDE) * across - first) / step
    return Example(strip.ink, line.labels, spans.astype(np.float32), line.marks)


def _on_paper(line: SetLine, neighbours: Sequence[Grey], rng: Random) -> tuple[Floats, int]:
    """The line with paper and stray ink around it, and the row at which it begins."""
    rows, columns = line.ink.shape
    room = max(HEIGHT * 3 // 2 - rows, 0) // 2
    above, below = (rng.integers(1, 11, 2) + room).tolist()
    sheet = np.zeros((rows + above + below, columns + 2 * SIDE), np.uint8)
    sheet[above:-below, SIDE:-SIDE] = line.ink
    if rng.random() < line.habits.crowding:
        augmentation.crowd(sheet, neighbours, rng, reach=min(above, below) - room + 8)
    if rng.random() < 0.05:
        augmentation.underline(sheet, line.usual.middle + above, line.usual.spread, rng)
    if rows > HEIGHT * 1.4 and columns > 4 * HEIGHT and rng.random() < 0.2:
        # A line cutter may shave the tallest marks, the deepest tails and the first letter.
        top, bottom, end = rng.integers(7, size=3) * (rng.random(3) < 0.5)
        sheet[: above + top] = sheet[len(sheet) - below - bottom :] = 0
        sheet[:, -SIDE - end :] = 0
    if rng.random() < 0.05:  # It may also leave a piece of a frame, or of the next column.
        sheet[:, slice(2) if rng.random() < 0.5 else slice(-2, None)] = 255
    ink = sheet * np.float32(1 / 255)
    if line.habits.blots and rng.random() < line.habits.blots:
        ink = np.hstack([ink, augmentation.blot(len(ink), rng)])
    return ink, above


def _capture(ink: Floats, line: SetLine, rng: Random) -> Grey:
    """Show the ink on a screen, or print it and scan it in grey or in black and white."""
    habits, chance = line.habits, rng.random()
    if rng.random() < habits.pens * (1 if line.by_hand else 0.5):
        ink = augmentation.reweigh(ink, rng)
    elif rng.random() < habits.boldness:
        ink = augmentation.embolden(ink, rng)
    if chance < habits.screens:
        if line.by_hand and rng.random() < 0.8:
            ink = augmentation.print_badly(ink, rng)
        return augmentation.coarsen(ink, rng, exp(rng.uniform(np.log(8), np.log(21))) / HEIGHT)
    if rng.random() < (0.95 if line.by_hand else 0.45):
        ink = augmentation.print_badly(ink, rng)
    if chance < habits.screens + habits.greyness:
        if rng.random() < 0.5:
            ink = augmentation.fade(ink, rng)
        if rng.random() < 0.6:
            ink = augmentation.mottle(ink, rng, rng.uniform(0, habits.mottle))
        if rng.random() < 0.25:
            ink = augmentation.stain(ink, rng)
        return augmentation.digitise(ink, rng, 0.42, greyness=1)
    return augmentation.digitise(ink, rng, 0.45, greyness=0)
