"""A sheet of paper that notes, as it is drawn on, what the finder should say of each place."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from cursive.document import Grey
from cursive.finding.network import COARSE, FINE, USUAL_SIZE
from hamnet.layers import Floats
from recipes.finder.type import ROWS, SIZE, Case

OVERSAMPLING = 2  # a sheet's pixels for each of the finder's
CENTRE = 0.3  # text sizes from a line's middle at which its label has fallen to a half
BAND = 0.65  # text sizes from the middle that count as text
STEPS_AN_OCTAVE = 32  # in which sizes are stored, around 128

Area = tuple[float, float, float, float]
"""Left, top, right and bottom."""


@dataclass(frozen=True)
class Type:
    """How text is set. `size` is in pixels; `pitch` and `space` are in sizes."""

    case: Case
    size: float
    pitch: float
    space: float
    ink: float
    kind: str = "plain"
    stretch: float = 1.0
    bold: int = 0
    jitter: float = 0.2
    guest: Case | None = None


class Sheet:
    """`grey` runs from 0 to 255. `labels` has an image for each of the finder's maps."""

    def __init__(self, ground: Floats, random: Random) -> None:
        self.grey, self.random = ground, random
        self.rng = np.random.default_rng(random.getrandbits(32))
        self.labels = {name: np.zeros(ground.shape, np.uint8) for name in FINE + COARSE}

    def window(self, area: Area) -> tuple[slice, slice]:
        left, top, right, bottom = (max(round(edge), 0) for edge in area)
        return slice(top, bottom), slice(left, right)

    def stamp(
        self, coverage: Grey, left: float, top: float, ink: float, opacity: float = 1
    ) -> None:
        """Lay ink of one shade through `coverage`."""
        left, top = round(left), round(top)
        under = self.grey[self.window((left, top, left + coverage.shape[1], top + len(coverage)))]
        part = coverage[max(-top, 0) :, max(-left, 0) :][: len(under), : under.shape[1]]
        under += (np.float32(ink) - under) * (part * np.float32(opacity / 255))

    def fill(self, area: Area, shade: float) -> None:
        self.grey[self.window(area)] = shade

    def mark(self, name: str, area: Area, value: int = 255) -> None:
        self.labels[name][self.window(area)] = value

    def shade_at(self, area: Area) -> float:
        under = self.grey[self.window(area)][::3, ::3]
        return float(under.mean()) if under.size else 255.0

    def compose(self, type: Type, width: float, justify: bool = False, most: int = 99) -> Grey:
        """The coverage of as many words as fit `width` pixels, and at least one."""
        random, scale = self.random, type.size / SIZE
        room = width / (scale * type.stretch)
        words, gaps, used, misses = [], [], 0.0, 0
        while len(words) < most and misses < 3:
            case = type.guest if type.guest and random.random() < 0.15 else type.case
            kind = "figures" if random.random() < 0.02 else type.kind
            word = random.choice(case.words[kind])
            gap = SIZE * type.space * random.lognormvariate(0, type.jitter) * bool(words)
            if used + gap + word.shape[1] > room and (words or misses < 2):
                misses += 1
                continue
            words.append(word)
            gaps.append(gap)
            used += gap + word.shape[1]
        spread = min((room - used) / max(len(words) - 1, 1), 1.3 * SIZE) if justify else 0
        parts = [words[0]]
        for word, gap in zip(words[1:], gaps[1:], strict=True):
            parts += [np.zeros((ROWS, round(min(gap + spread, 2.6 * SIZE))), np.uint8), word]
        line = np.hstack(parts)
        if type.bold:
            line = cv2.dilate(line, np.ones((type.bold + 1,) * 2, np.uint8))
        across = min(line.shape[1] * scale * type.stretch, width)
        while len(line) >= 2 * ROWS * scale:
            line = cv2.resize(line, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
            if line.shape[1] < 4:
                break
        return cv2.resize(line, (max(round(across), 1), max(round(ROWS * scale), 1)))

    def write(self, line: Grey, type: Type, left: float, middle: float) -> None:
        """Print a composed line, and label it."""
        top = round(middle - len(line) / 2)
        middle, right = top + len(line) / 2, left + line.shape[1]
        band = (left, middle - BAND * type.size, right, middle + BAND * type.size)
        light = type.ink > self.shade_at(band)
        self.stamp(line, left, top, type.ink)
        self._label_text(band, type, light, sideways=False)
        # Even a lone upright digit must cover a cell or two.
        grow = max(0, (0.55 * type.size - line.shape[1]) / 2)
        reach = 2 * CENTRE * type.size
        rows, columns = self.window((left - grow, middle - reach, right + grow, middle + reach))
        under = self.labels["centre"][rows, columns]
        distance = np.abs(np.arange(len(under)) + rows.start + 0.5 - middle) / reach
        profile = 255 * np.clip(1.5 - 2 * distance, 0, 1)
        np.maximum(under, profile.astype(np.uint8)[:, None], out=under)

    def write_sideways(self, line: Grey, type: Type, middle: float, top: float) -> None:
        turn = self.random.choice([1, 3])
        reach = BAND * type.size
        band = (middle - reach, top, middle + reach, top + line.shape[1])
        self._label_text(band, type, type.ink > self.shade_at(band), sideways=True)
        self.stamp(np.rot90(line, turn), middle - len(line) / 2, top, type.ink)

    def _label_text(self, band: Area, type: Type, light: bool, sideways: bool) -> None:
        octaves = np.log2(type.size / OVERSAMPLING / USUAL_SIZE)
        self.mark("text", band)
        self.mark("light", band, 255 * light)
        self.mark("octaves", band, int(np.clip(128 + STEPS_AN_OCTAVE * octaves, 1, 255)))
        self.mark("sideways", band, 255 * sideways)

    def rule(self, area: Area, thickness: float, ink: float, dash: float = 0) -> None:
        """Draw the line from one corner of a flat `area` to the other."""
        left, top, right, bottom = area
        level = right - left > bottom - top
        length, whole = max(round(max(right - left, bottom - top)), 1), max(round(thickness), 1)
        coverage = np.full((whole, length), min(255, int(255 * thickness / whole)), np.uint8)
        if dash:
            coverage[:, np.arange(length) % dash > 0.65 * dash] = 0
        reach = max(whole / 2, 1.5 * OVERSAMPLING)
        if level:
            self.stamp(coverage, left, top - whole / 2, ink)
            self.mark("level_rule", (left, top - reach, right, top + reach))
        else:
            self.stamp(coverage.T, left - whole / 2, top, ink)
            self.mark("upright_rule", (left - reach, top, left + reach, bottom))

    def frame(self, area: Area, thickness: float, ink: float, dash: float = 0) -> None:
        left, top, right, bottom = area
        for row in top, bottom:
            self.rule((left, row, right, row), thickness, ink, dash)
        for column in left, right:
            self.rule((column, top, column, bottom), thickness, ink, dash)
