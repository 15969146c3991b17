"""Vary a clean line the ways that books, presses, scanners and line cutters vary it."""

from collections.abc import Sequence
from typing import cast

import cv2
import numpy as np

from cursive.document import Grey
from cursive.learned.normalise import ROWS, Pose, Strip, place_strip, smoothed_for
from cursive.rendering.scan import noise, press, scan
from hamnet.layers import Floats

Random = np.random.Generator

_PENS = [np.ones(shape, np.uint8) for shape in ((1, 2), (2, 1), (2, 2), (3, 1), (1, 3))]
_PENS += [np.eye(size, dtype=np.uint8)[::-1].copy() for size in (2, 3)]  # a broad nib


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


def cut_askew(
    ink: Grey, pose: Pose, spread: float, stretch: float, slant: float, amount: float, rng: Random
) -> Strip:
    """Like `cut_strip`, but leaning by `slant` and bent by some `amount` heights of alef.

    Whole rows and columns move too, which changes the proportions of teeth, bowls and stems.
    """
    to_image, columns = place_strip(pose, spread, stretch)
    source, to_source = smoothed_for(ink, to_image)
    push = np.float32(amount * 4 * spread)
    grain = 3.0 if rng.random() < 0.35 else 6.0
    local = push * np.float32(0.55 if grain == 3 else 0.9)
    row = np.arange(ROWS, dtype="f")[:, None] + noise((ROWS, 1), 6.0, rng) * (1.2 * push)
    column = np.arange(columns, dtype="f") + noise((1, columns), 6.0, rng) * push
    across = noise((ROWS, columns), grain, rng) * local + column
    across += np.float32(slant) * (row - np.float32(ROWS / 2))
    down = noise((ROWS, columns), grain, rng) * local + row
    down += noise((1, columns), 30.0, rng) * (0.6 * push)
    (step, _, first), (tilt, rise, top) = to_source.astype(np.float32)
    cubic = rise < 0.8 and rng.random() < 0.5
    how = cv2.INTER_CUBIC if cubic else cv2.INTER_LINEAR
    strip = cv2.remap(source, across * step + first, down * rise + (column * tilt + top), how)
    return Strip(strip * np.float32(1 / 255), to_image)


def reweigh(ink: Floats, rng: Random) -> Floats:
    """Thicken or thin the strokes of one direction alone, which changes a face's contrast."""
    pen = _PENS[rng.integers(len(_PENS))]
    if pen.size == 2 and rng.random() < 0.5:
        return cast(Floats, cv2.addWeighted(cv2.erode(ink, pen), 0.6, ink, 0.4, 0))
    return cast(Floats, cv2.dilate(ink, pen, borderType=cv2.BORDER_REPLICATE))


def embolden(ink: Floats, rng: Random) -> Floats:
    """Let the ink creep outwards, until small loops and the gaps between dots fill up."""
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.9, 1.6))
    return cast(Floats, np.clip((soft - np.float32(rng.uniform(0.1, 0.25))) * np.float32(4), 0, 1))


def crowd(ink: Grey, neighbours: Sequence[Grey], rng: Random, reach: int) -> None:
    """Let the lines above and below, or a rule, reach up to `reach` rows into the image."""
    for edge, other in zip((ink, ink[::-1]), neighbours, strict=True):
        depth = min(int(rng.integers(2, reach + 1)), len(other), len(ink))
        width = min(other.shape[1], ink.shape[1])
        left = rng.integers(ink.shape[1] - width + 1)
        if rng.random() < 0.08:
            row = rng.integers(depth)
            edge[row : row + rng.integers(1, 4), left:] = 255
        elif rng.random() < 0.65:
            intruder = (other if edge is ink else other[::-1])[-depth:, :width]
            under = edge[:depth, left : left + width]
            np.maximum(under, intruder, out=under)


def underline(ink: Grey, middle: float, spread: float, rng: Random) -> None:
    """Draw a rule under all or part of the line."""
    left, right = (np.sort(rng.uniform(-0.5, 1.5, 2)) * ink.shape[1]).astype(int).tolist()
    row = middle + spread * rng.uniform(1.7, 3)
    ends = (left, round(row)), (right, round(row + rng.normal()))
    cv2.line(ink, *ends, 255, int(rng.integers(1, 3)))


def print_badly(ink: Floats, rng: Random) -> Floats:
    """Spread or starve the ink, and scatter specks. The line's letters are some 30 pixels tall."""
    blur = rng.uniform(0.6, 1.5)
    # Hairlines would vanish at a level that suits a bold face, so it follows the strokes' darkness.
    soft = cv2.GaussianBlur(ink, (0, 0), blur)
    darkness = float(np.vdot(soft, ink) / max(ink.sum(), 1))
    level = darkness * rng.triangular(0.36, 0.66, 0.88)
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


def coarsen(ink: Floats, rng: Random, scale: float) -> Grey:
    """Show `ink` at `scale` times its size, as a screen or a small compressed picture would."""
    blur = rng.uniform(0.3, 0.45 + 1.1 * scale) * (rng.random() < 0.65)
    grey = scan(ink, rng, scale, blur, paper=255, black=rng.uniform(0, 90), grain=0)
    table = 255 * np.linspace(0, 1, 256) ** np.exp(0.3 * rng.normal())
    grey = cast(Grey, cv2.LUT(grey, table.astype(np.uint8)))
    if rng.random() < 0.55:
        packed = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(25, 90))])
        return cast(Grey, cv2.imdecode(packed[1], cv2.IMREAD_GRAYSCALE))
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


def fade(ink: Floats, rng: Random) -> Floats:
    """Ink the letters unevenly, as a typewriter's ribbon or a drying pen does."""
    patches = noise(ink.shape, 6.0, rng) + noise(ink.shape, 1.2, rng) * np.float32(rng.random())
    return cast(Floats, ink * np.clip(0.85 + np.float32(rng.uniform(0.05, 0.2)) * patches, 0.3, 1))


def stain(ink: Floats, rng: Random) -> Floats:
    """Add the shadows of creases, or the print that shows through from the other side."""
    if rng.random() < 0.5:
        creases = np.maximum(noise((1, ink.shape[1]), 3.0, rng) - np.float32(1.3), 0)
        shade = creases * (0.3 + noise(ink.shape, 6.0, rng) * np.float32(0.1))
    else:
        verso = np.roll(ink[:, ::-1], rng.integers(len(ink)), axis=0)
        shade = cv2.GaussianBlur(verso, (0, 0), 1.5) * np.float32(rng.uniform(0.1, 0.35))
    return cast(Floats, np.maximum(ink, np.minimum(shade, 0.45)))


def rub_out(strip: Floats, rng: Random) -> Floats:
    """Erase a few slivers of a strip, in place, so that a letter must be told by any part of it."""
    rows, columns = strip.shape
    for _ in range(1 + columns // 90):
        top, left = rng.integers(-rows // 2, rows // 2), rng.integers(columns)
        strip[max(top, 0) : top + rows, left : left + rng.integers(2, 8)] = 0
    return strip


def blot(rows: int, rng: Random) -> Floats:
    """A patch of coarse texture, as of a picture or a smudge, on a piece of paper `rows` high."""
    patch = np.zeros((rows, int(rng.integers(25, 70))), np.float32)
    inside = patch[rng.integers(rows // 4 + 1) : rows - rng.integers(rows // 4 + 1), 4:-4]
    inside[:] = noise(inside.shape, float(rng.choice([0, 0.7, 1.2])), rng) > rng.uniform(-0.7, 0.5)
    return patch
