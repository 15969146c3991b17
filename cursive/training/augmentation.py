"""Vary a clean line the ways that books, presses, scanners and line cutters vary it."""

from collections.abc import Sequence
from typing import cast

import cv2
import numpy as np

from cursive.document import Grey
from cursive.learned.normalise import Pose
from cursive.rendering.scan import noise, press, scan
from hamnet.layers import Floats

Random = np.random.Generator


def bend(ink: Floats, rng: Random, amount: float, slant: float) -> Floats:
    """Push the strokes about by some `amount` pixels, as if another hand had cut the letters."""
    rows, columns = ink.shape
    shifts = []
    for _ in range(2):
        cell = rng.uniform(9, 22)  # pixels
        coarse = rng.standard_normal((int(rows / cell) + 2, int(columns / cell) + 2), np.float32)
        shifts.append(cv2.resize(coarse * np.float32(amount), (columns, rows), interpolation=2))
    row, column = np.arange(rows, dtype="f")[:, None], np.arange(columns, dtype="f")
    wave = amount * np.sin(column / rng.uniform(60, 300) + rng.uniform(0, 7), dtype="f")
    across = shifts[0] + column + np.float32(slant) * (row - rows / 2)
    return cast(Floats, cv2.remap(ink, across, shifts[1] + row + wave, cv2.INTER_LINEAR))


def reweigh(ink: Floats, rng: Random) -> Floats:
    """Thicken the upright or the level strokes alone, which changes a typeface's contrast."""
    pen = np.ones([(1, 2), (2, 1), (2, 2), (3, 1)][rng.integers(4)], np.uint8)
    return cast(Floats, cv2.dilate(ink, pen))


def crowd(ink: Floats, neighbours: Sequence[Floats], rng: Random, reach: int) -> None:
    """Let the lines above and below, or a rule, reach up to `reach` rows into the image."""
    for edge in (ink, ink[::-1]):
        other = neighbours[int(rng.integers(len(neighbours)))]
        depth = min(int(rng.integers(2, reach + 1)), len(other), len(ink))
        width = min(other.shape[1], ink.shape[1])
        left = rng.integers(ink.shape[1] - width + 1)
        if rng.random() < 0.06:
            row = rng.integers(depth)
            edge[row : row + rng.integers(1, 4), left:] = 1
        elif rng.random() < 0.6:
            intruder = (other if edge is ink else other[::-1])[-depth:, :width]
            np.maximum(
                edge[:depth, left : left + width], intruder, out=edge[:depth, left:][:, :width]
            )


def print_badly(ink: Floats, rng: Random) -> Floats:
    """Spread or starve the ink, and scatter specks. The line's letters are some 30 pixels tall."""
    blur = rng.uniform(0.6, 1.5)
    # Hairlines would vanish at a level that suits a bold face, so it follows the strokes' darkness.
    soft = cv2.GaussianBlur(ink, (0, 0), blur)
    darkness = float(np.vdot(soft, ink) / max(ink.sum(), 1))
    level = darkness * rng.uniform(0.33, 0.88)
    printed = press(ink, rng, blur, level, darkness * rng.uniform(0, 0.16))
    if rng.random() < 0.12:
        printed *= noise(ink.shape, 1.2, rng) < rng.uniform(1.7, 2.6)
    if rng.random() < 0.15:
        printed = np.maximum(printed, noise(ink.shape, 1.2, rng) > rng.uniform(2.9, 3.6))
    return printed


def digitise(ink: Floats, rng: Random, smallest: float, greyness: float) -> Grey:
    """Scan at a scale from `smallest` to 1: in dull grey with chance `greyness`, or else clean."""
    scale = rng.uniform(smallest, 0.75) if rng.random() < 0.35 else 1.0
    if rng.random() < greyness:
        paper = rng.uniform(130, 255)
        black = paper * rng.uniform(0, 0.55)
        grain = (paper - black) * rng.uniform(0, 0.06)
        return scan(ink, rng, scale, rng.uniform(0.3, 0.5 + 0.7 * scale), paper, black, grain)
    grey = scan(ink, rng, scale, blur=0, paper=255, black=0, grain=0)
    if scale > 0.55 and rng.random() < 0.5:
        return cast(Grey, cv2.threshold(grey, 140, 255, cv2.THRESH_BINARY)[1])
    return grey


def misjudge(pose: Pose, rng: Random, amount: float = 1.0) -> Pose:
    """A pose as wrong as one measured on another typeface or another line might be."""
    width, centre = pose.right - pose.left, (pose.left + pose.right) / 2
    tilt = amount * rng.normal() * min(0.012, 0.3 * pose.spread / width)
    return pose._replace(
        middle=pose.middle + amount * 0.14 * pose.spread * rng.normal() - tilt * centre,
        slope=pose.slope + tilt,
        spread=pose.spread * np.exp(amount * 0.07 * rng.normal()),
    )


def soften(ink: Floats, rng: Random, size: float) -> Floats:
    """Blur a line that is `size` times the usual height, as a coarser scan would."""
    soft = cv2.GaussianBlur(ink, (0, 0), size * rng.uniform(0.5, 1.1))
    return cast(Floats, np.minimum(soft * np.float32(rng.uniform(1, 1.3)), 1))


def mottle(ink: Floats, rng: Random, amount: float) -> Floats:
    """Add the fibres and stains of cheap paper, `amount` as dark as ink."""
    texture = noise(ink.shape, 1.2, rng) + noise(ink.shape, 6, rng) + np.float32(1)
    return cast(Floats, np.clip(ink + np.float32(amount) * texture * (1 - 2 * ink), 0, 1))


def blot(rows: int, rng: Random) -> Floats:
    """A patch of coarse texture, as of a picture or a smudge, on a piece of paper `rows` high."""
    patch = np.zeros((rows, int(rng.integers(25, 70))), np.float32)
    inside = patch[rng.integers(rows // 4 + 1) : rows - rng.integers(rows // 4 + 1), 4:-4]
    inside[:] = noise(inside.shape, float(rng.choice([0, 0.7, 1.2])), rng) > rng.uniform(-0.7, 0.5)
    return patch
