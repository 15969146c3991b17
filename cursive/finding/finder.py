"""Find a page's lines with the network, and cut them out."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import cv2
import numpy as np
from PIL import Image

from cursive.finding import network
from cursive.finding.cutting import cut_lines
from cursive.finding.graphics import find_graphics, without_bullets, without_underlines
from cursive.finding.network import CELL
from cursive.finding.paths import LinePath, smoothed, trace_lines
from cursive.finding.pixels import PagePixels
from cursive.finding.straightening import straighten
from cursive.finding.survey import AIM, Look, survey
from cursive.stages import Layout
from cursive.view import PageView, Points


def find_lines(image: Image.Image) -> Layout:
    """Map the page, trace its lines, straighten it, and cut each line from the original."""
    page = PagePixels(image)
    looks, sideways = survey(page.grey, network.load())
    turned = PageView(*image.size, angle=90.0 * sideways)
    traced = trace_lines(looks)
    view = straighten(traced, turned)

    def to_view(points: Points) -> Points:
        return points if view == turned else view.from_page(turned.to_page(points))

    paths = [smoothed(replace(path, points=to_view(path.points))) for path in traced]
    size = float(median(path.size for path in paths)) if paths else AIM / looks[-1].scale
    graphics = find_graphics(looks[-1], to_view, size)
    paths = without_bullets(paths, graphics)
    lines = cut_lines(page, view, paths, graphics)
    return Layout(view, lines, without_underlines(graphics, paths), _untraced(looks[-1], traced))


def _untraced(look: Look, paths: Sequence[LinePath]) -> float:
    """How much text no path runs through, in squares of its own size."""
    maps = look.maps
    text = (maps.text > 0.8).astype(np.uint8)
    cells = look.scale / CELL
    for path in paths:
        points = (path.points * cells).astype(np.int32)
        cv2.polylines(text, [points], False, 0, max(3, round(2.4 * path.size * cells)))
    return float(np.sum((CELL / maps.size[text > 0]) ** 2))
