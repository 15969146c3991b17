"""Turn a scan into black ink on white paper, keeping the grey edges of the strokes."""

from __future__ import annotations

import cv2
import numpy as np

from cursive.document import Grey
from cursive.imaging import halve
from cursive.layout.pictures import find_pictures

THUMBNAIL_CELLS = 280  # along each side, were the image square
PAPER_WINDOW = 7  # cells; anything dark and wider than this is not a stroke
MIN_CELL = 4  # pixels
DIMMEST_PAPER = (
    0.3  # of the page's bright paper; dividing by less would make ink of a border's noise
)
FAINTEST_INK = 0.16  # darkness; a page with nothing darker holds only stains and show-through
NOISE_MARGIN = 4.0  # standard deviations by which ink stands out from the paper's grain
TILE = 9  # samples
PAPER_CLIP = 0.15  # of the ink's darkness; lighter marks become paper
PANEL_SOLIDITY = 0.8  # share of its convex hull that a dark panel fills
PANEL_TEXT_SHARE = (0.02, 0.45)  # of a panel's area


def enhance(image: Grey) -> Grey:
    """Make the ink dark, even out the light and stretch the contrast."""
    return whiten_paper(darkness(dark_on_light(invert_panels(image))))


def dark_on_light(image: Grey) -> Grey:
    """Invert the image if its strokes are lighter than their surroundings.

    Paper is the local median, so the sign of sum((pixel - median)^3) is that of the ink. Wide
    borders and shadows are their own median and add nothing.
    """
    step = max(1, int(np.sqrt(image.size) / 150))
    sample = np.ascontiguousarray(image[::step, ::step])
    reach = 7 if step > 5 else min(sample.shape) // 2 + 1
    padded = cv2.copyMakeBorder(sample, reach, reach, reach, reach, cv2.BORDER_REFLECT)
    paper = cv2.medianBlur(padded, 2 * min(reach, 100) + 1)[reach:-reach, reach:-reach]
    excess = sample.astype(np.float32) - paper
    return ~image if (excess * excess * excess).sum() > 0 else image


def invert_panels(image: Grey) -> Grey:
    """Invert the evenly dark boxes and bands that carry light text on an otherwise light page."""
    cell = _cell(image)
    sample = np.ascontiguousarray(image[::cell, ::cell])
    paper = float(np.percentile(sample[::2, ::2], 90))
    dark = (sample < paper / 2).view(np.uint8)
    if not cv2.erode(dark, np.ones((2, 2 * PAPER_WINDOW), np.uint8)).any():
        return image
    outlines, _ = cv2.findContours(dark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    for outline in outlines:
        if not 4 * PAPER_WINDOW**2 < cv2.contourArea(outline) < 0.9 * dark.size:
            continue
        if cv2.contourArea(outline) < PANEL_SOLIDITY * cv2.contourArea(cv2.convexHull(outline)):
            continue
        inside = cv2.fillConvexPoly(np.zeros_like(dark), cv2.convexHull(outline), 1) > 0
        ground = float(np.median(sample[inside]))
        light = np.mean(sample[inside] > paper * 0.7)
        even = np.mean(np.abs(sample[inside] - ground) < paper * 0.08)
        darker = np.mean(sample[inside] < ground - paper * 0.15)
        fewest, most = PANEL_TEXT_SHARE
        if fewest < light < most and light + even > 0.85 and darker < fewest:
            image = _invert_within(image, cv2.convexHull(outline) * cell, cell, ground, paper)
    return image


def _invert_within(image: Grey, hull: np.ndarray, cell: int, ground: float, paper: float) -> Grey:
    inside = cv2.fillConvexPoly(np.zeros(image.shape, np.uint8), hull, 1)
    inverse = np.interp(np.arange(256), [ground, paper], [paper, 0]).astype(np.uint8)
    result = np.asarray(cv2.copyTo(cv2.LUT(image, inverse), inside, image.copy()), np.uint8)
    # The outline is known only to a cell, and what is left of the rim would pass for a frame.
    cv2.polylines(result, [hull], True, paper, 2 * cell + 1)
    return result


def darkness(image: Grey) -> Grey:
    """255 (paper - pixel) / paper, where paper is the image with its strokes closed over.

    Borders and pictures count as having no ink.
    """
    cell = _cell(image)
    height, width = image.shape
    sample = _thumbnail(image, cell)
    paper = _close_strokes(sample)
    if paper.min() == 255:
        return ~image
    floor = max(1.0, DIMMEST_PAPER * float(np.percentile(paper[::2, ::2], 95)))
    paper[find_pictures(sample, paper)] = 0
    # Shrinking the light areas by a cell keeps the edge of a border from passing for ink.
    light = cv2.resize(cv2.erode(paper, np.ones((3, 3), np.uint8)), (width, height))
    below = cv2.subtract(light, image)
    cv2.max(light, floor, dst=light)
    return np.asarray(cv2.divide(below, light, dst=below, scale=255), np.uint8)


def _thumbnail(image: Grey, cell: int) -> Grey:
    """The mean of each cell, in which the dots of a halftone become its tones."""
    cells = (max(1, round(image.shape[1] / cell)), max(1, round(image.shape[0] / cell)))
    while image.shape[1] >= 2 * cells[0] and image.shape[0] >= 2 * cells[1]:
        image = halve(image)
    return np.asarray(cv2.resize(image, cells, interpolation=cv2.INTER_LINEAR), np.uint8)


def _close_strokes(thumbnail: Grey) -> Grey:
    # Black beyond a page's edge makes even a thin border too wide for a stroke. Around the crop
    # of a line or two it would swallow the letters that touch the edge.
    beyond = 0 if min(thumbnail.shape) > THUMBNAIL_CELLS / 3 else 255
    padded = np.pad(thumbnail, PAPER_WINDOW, constant_values=beyond)
    closed = cv2.morphologyEx(padded, cv2.MORPH_CLOSE, np.ones((PAPER_WINDOW,) * 2, np.uint8))
    return np.array(closed[PAPER_WINDOW:-PAPER_WINDOW, PAPER_WINDOW:-PAPER_WINDOW], np.uint8)


def whiten_paper(dark: Grey) -> Grey:
    """Map the paper's darkness to white and the ink's to black; without ink, all is white."""
    step = max(1, _cell(dark) // 2)
    counts = cv2.calcHist([dark[::step]], [0], None, [256], [0, 256]).ravel()
    below = np.cumsum(counts, dtype=np.float64)
    paper, upper = np.searchsorted(below, below[-1] * np.array([0.4, 0.6]))
    grain = 2.0 * float(upper - paper)  # these quantiles lie half a standard deviation apart
    faintest = int(min(paper + max(255 * FAINTEST_INK, NOISE_MARGIN * grain), 200))
    # Each tile votes with its darkest pixel, so that a black frame counts for little, and by its
    # darkness cubed, so that a little true ink outvotes a lot of show-through.
    peaks = cv2.dilate(dark[::step, ::step], np.ones((TILE, TILE), np.uint8))[::TILE, ::TILE]
    votes = np.cumsum(
        (np.bincount(peaks.ravel(), minlength=256) * np.arange(256.0) ** 3)[faintest:]
    )
    if votes[-1] == 0:
        return np.full_like(dark, 255)
    ink = faintest + int(np.searchsorted(votes, votes[-1] / 2))
    ink = max(faintest, int(ink - grain))
    white = min(paper + max(PAPER_CLIP * (ink - paper), 2 * grain), (paper + ink) / 2)
    gain = 255 / max(ink - white, 1)
    return np.asarray(cv2.addWeighted(dark, -gain, dark, 0, gain * ink), np.uint8)


def _cell(image: Grey) -> int:
    """The side of a thumbnail cell in pixels."""
    return max(MIN_CELL, round(np.sqrt(image.size) / THUMBNAIL_CELLS))


stretch_contrast = whiten_paper  # The released name.
