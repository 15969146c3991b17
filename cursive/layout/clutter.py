"""Take rules, frames, pictures and specks off an upright page."""

from __future__ import annotations

import cv2
import numpy as np

from cursive.layout.components import Components, Flags
from hamnet.aliases import former_keywords

# All in text sizes.
RULE_LENGTH = 8.0  # longer than any kashida
UPRIGHT_RULE_LENGTH = 4.0
RULE_THICKNESS = 0.35
LONE_RULE_LENGTH = 3.0  # longer than a dash
TALLEST_LETTER = 7.0
PICTURE_SIDE = 3.5
BLOCK_SIDE = 1.8
SPECK_SIDE = 0.08

RULE_SLOPE = 0.01
BLOCK_FILL = 0.75  # share of its box, more than any letter inks
PICTURE_FILL = (
    0.12  # share of its convex hull that a picture's main component inks; a frame inks less
)


@former_keywords(pieces="components")
def remove_clutter(components: Components, size: float) -> tuple[Components, Flags]:
    """The components once rules are cut away from the letters they touch, and which may be text."""
    components = _erase_rules(components, size)
    speck = components.area <= (SPECK_SIDE * size) ** 2
    block = np.minimum(components.width, components.height) > BLOCK_SIDE * size
    block &= components.area > BLOCK_FILL * components.width * components.height
    giant = components.height > TALLEST_LETTER * size
    return components, ~(
        _lone_rules(components, size)
        | speck
        | block
        | giant
        | _in_pictures(components, size, giant)
    )


def _lone_rules(components: Components, size: float) -> Flags:
    """Long, thin components. The allowance for thickness grows with length, for a slight slope."""
    thickest = RULE_THICKNESS * size + RULE_SLOPE * np.maximum(components.width, components.height)
    level = (components.width > LONE_RULE_LENGTH * size) & (components.height < thickest)
    upright = (components.height > LONE_RULE_LENGTH * size) & (components.width < thickest / 2)
    return level | upright


def _erase_rules(components: Components, size: float) -> Components:
    long = (components.width > RULE_LENGTH * size) | (
        components.height > UPRIGHT_RULE_LENGTH * size
    )
    long &= ~_lone_rules(components, size)
    if not long.any():
        return components
    ink = components.labels > 0
    for component in np.flatnonzero(long).tolist():
        own = components.bitmap(component).view(np.uint8)
        level = _level_rules(own, RULE_LENGTH * size, size)
        upright = _level_rules(np.ascontiguousarray(own.T), UPRIGHT_RULE_LENGTH * size, size).T
        ink[components.window(component)] &= ~((level | upright) & (own > 0))
    return Components.of(ink)


def _level_rules(ink: np.ndarray, length: float, size: float) -> Flags:
    """Where the ink runs level for `length` pixels and is thin."""
    if ink.shape[1] < length:
        return np.zeros(ink.shape, bool)
    slack = np.ones((3, 1), np.uint8)  # a scanned rule wanders by a pixel
    runs = _open(cv2.dilate(ink, slack), 1, length)
    thick = _open(runs, 2 * RULE_THICKNESS * size + 2, 1)
    return np.asarray(runs > thick)


def _open(ink: np.ndarray, height: float, width: float) -> np.ndarray:
    """A morphological opening by box filters, whose cost does not grow with the window."""
    window = (int(width) | 1, int(height) | 1)
    count = cv2.boxFilter(ink, cv2.CV_16U, window, None, (-1, -1), False, cv2.BORDER_CONSTANT)
    full = (count == window[0] * window[1]).view(np.uint8)
    spread = cv2.boxFilter(full, cv2.CV_16U, window, None, (-1, -1), False, cv2.BORDER_CONSTANT)
    return (spread > 0).view(np.uint8)


def _in_pictures(components: Components, size: float, giant: Flags) -> Flags:
    """Which components lie within the outline of a large, dense component."""
    inside = np.zeros(len(giant), bool)
    for component in np.flatnonzero(giant & (components.width > PICTURE_SIDE * size)).tolist():
        left, top = components.left[component], components.top[component]
        hull = cv2.convexHull(cv2.findNonZero(components.bitmap(component).view(np.uint8)))
        if components.area[component] > PICTURE_FILL * cv2.contourArea(hull):
            picture = np.zeros(components.labels.shape, np.uint8)
            cv2.fillConvexPoly(picture, hull + np.array([left, top], np.int32), 1)
            inside |= picture[components.y.astype(int), components.x.astype(int)] > 0
    return inside
