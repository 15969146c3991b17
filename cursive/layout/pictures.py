"""Find photographs before the light is evened out, which would leave scraps of them as ink."""

from __future__ import annotations

import cv2
import numpy as np

from cursive.document import Grey, Ink

# Lengths are in thumbnail cells.
TINT = 0.87  # of the surrounding paper's brightness
SMALLEST_PICTURE = 20
ROUGH_WINDOW = 9
ROUGHNESS = 0.1  # of the surrounding paper's brightness, within the window
BARE_PAPER = 0.4  # the least share of a window that print leaves bare
PICTURE_SHARE = 0.15  # of a tinted area that must look unlike print
SOLIDITY = 0.5  # share of its convex hull that a picture with light parts still fills


def find_pictures(thumbnail: Grey, paper: Grey) -> Ink:
    """The tinted areas that do not look like print on paper.

    Under print the paper is smooth and mostly bare, however stained or shaded. A shadow or the
    edge of a tinted box changes it in one direction; a picture changes it in both.
    """
    pictures = np.zeros(paper.shape, np.uint8)
    around = _surroundings(paper)
    tinted = (paper < TINT * around).view(np.uint8)
    if tinted.sum() < SMALLEST_PICTURE**2:
        return pictures > 0
    across, down = (
        cv2.morphologyEx(paper, cv2.MORPH_GRADIENT, np.ones(shape, np.uint8))
        for shape in ((1, ROUGH_WINDOW), (ROUGH_WINDOW, 1))
    )
    bare = cv2.blur((thumbnail >= 0.85 * paper).astype(np.float32), (ROUGH_WINDOW, ROUGH_WINDOW))
    unlike_print = (np.minimum(across, down) > ROUGHNESS * around) | (bare < BARE_PAPER)
    inner = cv2.erode(tinted, np.ones((ROUGH_WINDOW + 2, ROUGH_WINDOW + 2), np.uint8)) > 0
    _, labels, stats, _ = cv2.connectedComponentsWithStats(tinted)
    for label in 1 + np.flatnonzero(stats[1:, cv2.CC_STAT_AREA] >= SMALLEST_PICTURE**2):
        region = labels == label
        # The rim says nothing: that of a stain is as rough as any picture.
        interior = unlike_print[region & inner]
        if len(interior) < SMALLEST_PICTURE**2 / 2 or interior.mean() < PICTURE_SHARE:
            continue
        pictures[region] = 1
        hull = cv2.convexHull(cv2.findNonZero(region.view(np.uint8)))
        # A region that reaches the edge may be the desk round a photographed page.
        at_edge = region[[0, -1]].any() or region[:, [0, -1]].any()
        if not at_edge and region.sum() > SOLIDITY * cv2.contourArea(hull):
            cv2.fillConvexPoly(pictures, hull, 1)
    return cv2.dilate(pictures, np.ones((3, 3), np.uint8)) > 0


def _surroundings(paper: Grey) -> np.ndarray:
    """The paper with every dark area closed over that is less than most of the page across."""
    coarse = np.ascontiguousarray(paper[::4, ::4])
    side = max(coarse.shape) * 2 // 3 | 1
    closed = cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, np.ones((side, side), np.uint8))
    return cv2.resize(closed, paper.shape[::-1]).astype(np.float32)
