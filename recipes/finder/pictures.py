"""Everything that is not text: photographs, drawings, charts, codes, ornaments and surfaces.

All are made from noise, shapes and the symbols of a font; no photograph is learned from.
"""

from functools import cache
from random import Random

import cv2
import numpy as np

from cursive.dejavu import default_font
from cursive.document import Grey
from cursive.rendering.scan import noise
from cursive.rendering.typeface import Typeface
from hamnet.layers import Floats

Shape = tuple[int, int]
SYMBOLS = [*range(0x2600, 0x2672), *range(0x2701, 0x2768), *range(0x2794, 0x27BF)]
BULLETS = "•••••●●○◦▪■□□❑❑❒❖◆➢➤✓►"


def _rng(random: Random) -> np.random.Generator:
    return np.random.default_rng(random.getrandbits(32))


@cache
def _symbols() -> Typeface:
    return Typeface(default_font(), 96)


def symbol(side: float, random: Random, among: str = "") -> Grey:
    """The coverage of a dingbat, `side` pixels on its longer side."""
    face = _symbols()
    while not face.covers(sign := random.choice(among) if among else chr(random.choice(SYMBOLS))):
        pass
    coverage = face.bitmap(face.shape(sign, rtl=False)[0].glyph).coverage
    size = [max(1, round(each * side / max(coverage.shape))) for each in coverage.shape[::-1]]
    return cv2.resize(coverage, size, interpolation=cv2.INTER_AREA)


def clouds(shape: Shape, random: Random, finest: float = 2) -> Floats:
    """Fractal noise with unit deviation."""
    rng, falloff = _rng(random), random.uniform(0.45, 0.95)
    squash = random.choice([1, 1, 1, random.uniform(0.15, 6)])
    cell, weight = max(shape) / random.uniform(1, 5), 1.0
    total = np.zeros((2, 2), np.float32)
    while True:
        rows, columns = int(shape[0] / cell) + 2, int(shape[1] / max(cell * squash, 1)) + 2
        total = cv2.resize(total, (columns, rows), interpolation=cv2.INTER_CUBIC)
        total += np.float32(weight) * noise(total.shape, 0, rng)
        cell, weight = cell / 2, weight * falloff
        if cell < finest:
            break
    total = (total - total.mean()) / (total.std() + np.float32(1e-6))
    return cv2.resize(total, shape[::-1])


def leaves(shape: Shape, random: Random, count: int, ground: float) -> Floats:
    """Shapes of all sizes that hide each other, which has the statistics of a photograph."""
    image = np.full(shape, ground, np.uint8)
    rng = _rng(random)
    for _ in range(count):
        radius = min(max(shape) * 0.02 / random.random() ** 0.7, max(shape) / 3) + 1
        x, y = random.randrange(shape[1]), random.randrange(shape[0])
        shade, kind = random.randrange(256), random.random()
        if kind < 0.4:
            axes = int(radius), int(radius * random.uniform(0.15, 1))
            cv2.ellipse(image, (x, y), axes, random.uniform(0, 180), 0, 360, shade, -1)
        elif kind < 0.6:
            corner = x + int(radius * random.uniform(0.1, 2)), y + int(radius * random.random())
            cv2.rectangle(image, (x, y), corner, shade, -1)
        else:
            points = rng.normal((x, y), radius, (random.randint(3, 6), 2)).astype(np.int32)
            if kind < 0.85:
                cv2.fillPoly(image, [points], shade)
            else:
                cv2.polylines(image, [points], False, shade, random.randint(1, 5))
    return image.astype(np.float32)


def photograph(shape: Shape, random: Random) -> Floats:
    image = random.uniform(60, 190) + random.uniform(15, 70) * clouds(shape, random)
    if random.random() < 0.75:
        shapes = leaves(shape, random, random.choice([8, 30, 120, 400]), random.randrange(256))
        shapes = cv2.GaussianBlur(shapes, (0, 0), random.uniform(0.5, 2.5))
        share = random.uniform(0.4, 0.9)
        image = share * shapes + (1 - share) * image
    if random.random() < 0.2:
        image += random.uniform(20, 60) * _tiles(shape, random)
    kind = random.random()
    if kind < 0.22:
        return 255 * (image > np.quantile(image[::4, ::4], random.uniform(0.1, 0.97))).astype(
            np.float32
        )
    if kind < 0.36:
        grain = noise(shape, random.choice([0, 0.7, 1.2]), _rng(random))
        return 255 * (image + 50 * grain > 128).astype(np.float32)
    return image.clip(0, 255)


def _tiles(shape: Shape, random: Random) -> Floats:
    """A small motif repeated, as in windows, keys, fabric or wallpaper; from -1 to 1."""
    side = random.randint(5, 40)
    motif = cv2.resize(symbol(side, random), (side, side)) / np.float32(128) - 1
    if random.random() < 0.5:
        motif[:] = 1
    motif = np.pad(motif, random.randint(1, side // 3 + 1), constant_values=-1)
    return np.tile(motif, (shape[0] // side + 1, shape[1] // side + 1))[: shape[0], : shape[1]]


def drawing(shape: Shape, random: Random) -> Grey:
    """The coverage of an engraving, a sketch, a chart, a code or an emblem."""
    rows, columns = shape
    image, rng, kind = np.zeros(shape, np.uint8), _rng(random), random.random()
    if kind < 0.25:
        angle, period = random.uniform(0, 3.1), random.uniform(0.6, 1.8)
        y, x = np.ogrid[:rows, :columns]
        phase = (x * np.cos(angle) + y * np.sin(angle)).astype(np.float32) * period
        hatching = np.sin(phase + 6 * clouds(shape, random, 20))
        fade = 2.5 * (np.abs(2 * x / columns - 1) ** 4 + np.abs(2 * y / rows - 1) ** 4)
        image[hatching + 0.8 * clouds(shape, random) - fade > 0] = 255
    elif kind < 0.5:
        for _ in range(random.choice([6, 20, 80])):
            steps = rng.normal(0, random.uniform(0.5, 3), (random.randint(4, 30), 2))
            points = steps.cumsum(0).cumsum(0) + rng.random(2) * (columns, rows)
            cv2.polylines(image, [points.astype(np.int32)], False, 255, random.randint(1, 3))
    elif kind < 0.7:
        count = random.randint(3, 14)
        xs = np.linspace(0, columns, count + 2)[1:-1]
        for _ in range(random.randint(1, 3)):
            ys, shade = rows * rng.uniform(0.1, 0.9, count), random.randint(90, 255)
            if kind < 0.6:
                cv2.polylines(image, [np.int32(np.c_[xs, ys])], False, shade, random.randint(1, 4))
            for x, y in zip(xs.astype(int), ys.astype(int), strict=True):
                end = (x + 5, y + 5) if kind < 0.6 else (x + columns // (2 * count), rows)
                cv2.rectangle(image, (x - 3, y - 3), end, shade, -1)
        image[:, :2] = image[-2:] = 255
    elif kind < 0.8:
        cells = (random.choice([1, 25, 33]), random.choice([25, 33, 60]))
        bits = (rng.random(cells) < 0.5).astype(np.uint8) * 255
        image = cv2.resize(bits, (columns, rows), interpolation=cv2.INTER_NEAREST)
    else:
        image = cv2.resize(symbol(96, random), (columns, rows))
    return image


def vine(shape: Shape, period: float, random: Random) -> Grey:
    """The coverage of a waving or looping line."""
    rows, columns = shape
    turns = np.arange(0, columns / period * 2 * np.pi, 0.3)
    loops, height = period * random.uniform(0, 0.4), rows * random.uniform(0.03, 0.4)
    xs, ys = turns * period / (2 * np.pi) + loops * np.cos(turns), rows / 2 + height * np.sin(turns)
    image = np.zeros(shape, np.uint8)
    return cv2.polylines(image, [np.int32(np.c_[xs, ys])], False, 255, random.randint(1, 4))


def surface(shape: Shape, random: Random, shade: float, contrast: float) -> Floats:
    """Paper, a slide's ground or a desk: `shade` with stains, grain, stripes or a pattern."""
    image, kind = np.full(shape, shade, np.float32), random.random()
    if kind < 0.5:
        image += contrast * 0.6 * clouds(shape, random, random.choice([3, 8, 60]))
    elif kind < 0.65:
        image += contrast * np.sin(np.arange(shape[0], dtype="f") * random.uniform(0.3, 2))[:, None]
    elif kind < 0.75:
        image += contrast * _tiles(shape, random)
    elif kind < 0.85:
        image += contrast * noise(shape, random.choice([0, 0.7, 1.2]), _rng(random))
    else:
        ramp = np.linspace(-2, 2, shape[kind < 0.93], dtype="f") * contrast * random.choice([-1, 1])
        image += ramp if kind < 0.93 else ramp[:, None]
    return image
