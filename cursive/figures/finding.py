"""A page, what the line finder's network makes of it, and the strips that are cut."""

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from cursive.figures.plots import plot_image
from cursive.finding import network
from cursive.finding.finder import find_lines
from cursive.finding.pixels import PagePixels
from cursive.finding.survey import survey

STRIPS = 5
COLOURS = {
    "centre": (213, 94, 0),
    "level_rule": (0, 158, 115),
    "upright_rule": (0, 158, 115),
    "bullet": (204, 121, 167),
    "leader": (230, 159, 0),
    "picture": (0, 114, 178),
}


def draw_finding(figure: Figure, page: Image.Image) -> None:
    """The closest look's maps, and the longest lines as the reader gets them."""
    pixels = PagePixels(page)
    maps = survey(pixels.grey, network.load())[0][-1].maps
    tinted = np.full((*maps.centre.shape, 3), 255.0)
    for name, colour in COLOURS.items():
        chances = np.asarray(Image.fromarray(getattr(maps, name)).resize(maps.centre.shape[::-1]))
        tinted += chances.clip(0, 1)[..., None] * (np.array(colour) - tinted)
    strips = sorted((line.image for line in find_lines(page).lines), key=lambda s: -s.shape[1])
    width = max((strip.shape[1] for strip in strips), default=1)
    padded = [np.pad(s, ((0, 0), (width - s.shape[1], 0)), "edge") for s in strips[:STRIPS]]

    figure.set_size_inches(11, 2.6 + 5.8 * page.height / page.width)
    figure.set_layout_engine("constrained")
    axes = figure.subplot_mosaic("PM;SS", height_ratios=[5.5 * page.height / page.width, 2])
    plot_image(np.asarray(page.convert("L")), axes["P"]).set_title("The page", loc="left")
    axes["M"].imshow(tinted.astype(np.uint8))
    axes["M"].set(xticks=[], yticks=[])
    axes["M"].set_title("Middles (orange), rules (green), pictures (blue)", loc="left")
    sheet = np.vstack(padded) if padded else np.full((1, 1), 255, np.uint8)
    plot_image(sheet, axes["S"]).set_title("The longest strips", loc="left")
