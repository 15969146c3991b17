"""What a press and a scanner do to clean type."""

from functools import cache
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.document import Grey

Floats = NDArray[np.float32]
NOISE_SHAPE = (512, 2048)


@cache
def _noise_sheet(grain: float) -> Floats:
    sheet = np.random.default_rng(0).standard_normal(NOISE_SHAPE, np.float32)
    if grain:
        sheet = cast(Floats, cv2.GaussianBlur(sheet, (0, 0), grain))
    return cast(Floats, sheet / sheet.std())


def noise(shape: tuple[int, ...], grain: float, rng: np.random.Generator) -> Floats:
    """Noise of unit variance, smooth over `grain` pixels. Cutting it from one sheet is fast."""
    sheet = _noise_sheet(grain)
    rows, columns = shape
    if rows >= sheet.shape[0] or columns >= sheet.shape[1]:
        sheet = np.pad(sheet, ((0, rows), (0, columns)), "reflect")
    top, left = rng.integers(sheet.shape[0] - rows), rng.integers(sheet.shape[1] - columns)
    return sheet[top : top + rows, left : left + columns]


def press(
    ink: Floats, rng: np.random.Generator, blur: float, level: float, roughness: float
) -> Floats:
    """Print `ink` (0 to 1): blur it by `blur` pixels and keep what is darker than `level`.

    A level under 0.5 spreads the ink and one over 0.5 starves it; `roughness` frays the edges.
    """
    soft = cast(Floats, cv2.GaussianBlur(ink, (0, 0), blur))
    grain = noise(ink.shape, float(rng.choice([0.7, 1.2, 2.5])), rng)
    fray = np.minimum(soft * 4, 1) * grain * np.float32(roughness)
    return cast(
        Floats,
        np.clip((soft + fray - np.float32(level)) * np.float32(4) + 0.5, 0, 1) * (soft > 0.02),
    )


def scan(
    ink: Floats,
    rng: np.random.Generator,
    scale: float = 1.0,
    blur: float = 0.5,
    paper: float = 235,
    black: float = 30,
    grain: float = 5,
) -> Grey:
    """Scan `ink` (0 to 1) at `scale` times its size, with sensor noise of `grain` grey levels."""
    if scale != 1:
        size = [max(1, round(side * scale)) for side in ink.shape[::-1]]
        ink = cast(Floats, cv2.resize(ink, size, interpolation=cv2.INTER_AREA))
    if blur:
        ink = cast(Floats, cv2.GaussianBlur(ink, (0, 0), blur))
    grey = np.float32(paper) - np.float32(paper - black) * ink
    if grain:
        grey += np.float32(grain) * noise(grey.shape, 0, rng)
    return cast(Grey, np.clip(grey + 0.5, 0, 255).astype(np.uint8))
