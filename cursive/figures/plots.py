"""Images with boxes, projection histograms, and the cuts through a subword."""

from collections.abc import Iterable, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from cursive.classic.separation import Letter, estimate_cuts
from cursive.classic.subwords import Subword
from cursive.document import Box, Grey, Ink, Line
from cursive.paper import separation as paper
from hamnet.aliases import former_keywords
from hamnet.plots.style import BLUE, GREY, ORANGE, SKY, VERMILION, chart, picture


def plot_image(image: Grey | Ink, ax: Axes | None = None) -> Axes:
    """A grey image or a bitmap, on axes that count pixels as boxes do."""
    ax = picture(ax)
    grey = np.where(image, 0, 255) if image.dtype == bool else image
    ax.imshow(grey, cmap="gray", vmin=0, vmax=255, extent=(0, image.shape[1], len(image), 0))
    return ax


def plot_boxes(
    boxes: Iterable[Box], colours: Sequence[str] = (BLUE, ORANGE), ax: Axes | None = None
) -> Axes:
    """Tinted boxes over an image, in each of `colours` by turns."""
    ax = picture(ax)
    for box, colour in zip(boxes, cycle(colours)):
        shape = (box.left, box.top), box.width, box.height
        ax.add_patch(Rectangle(*shape, fc=(colour, 0.16), ec=(colour, 0.8), lw=0.6))
    return ax


def plot_letters(image: Grey, lines: Iterable[Line], ax: Axes | None = None) -> Axes:
    """`image` with a box around each letter that was read in it."""
    glyphs = (glyph for line in lines for word in line.words for glyph in word.glyphs)
    boxes = (glyph.box for glyph in glyphs if glyph.text.isprintable())
    return plot_boxes(boxes, ax=plot_image(image, ax))


def plot_projection(ink: Ink, rows: bool = False, ax: Axes | None = None) -> Axes:
    """The projection histogram: the ink in each column, or in each of the `rows`."""
    ax = chart(ax)
    histogram = ink.sum(axis=int(rows))
    ax.stairs(histogram, orientation="horizontal" if rows else "vertical", fill=True, color=SKY)
    if rows:
        ax.set(xlabel="ink", ylim=(len(histogram), 0), yticks=[])
    else:
        ax.set(ylabel="ink", xlim=(0, len(histogram)), xticks=[])
    return ax


@former_keywords(piece="subword")
def plot_cuts(subword: Subword, letters: Sequence[Letter], ax: Axes | None = None) -> Axes:
    """A subword's histogram, the cuts that it suggests, and the cuts that the net made."""
    ax = chart(ax)
    histogram = subword.strip.sum(axis=0)
    ax.stairs(histogram, fill=True, color=SKY, label="ink in each column")
    offered = estimate_cuts(subword)
    offered = offered[offered < subword.right - 1]
    ax.plot(
        offered, np.zeros(len(offered)), "^", color=GREY, ms=5, clip_on=False, label="estimated"
    )
    cuts = [subword.right, *(letter.left for letter in letters)]
    ax.vlines(cuts, 0, histogram.max(), color=VERMILION, label="cut by the winner")
    ax.set(xlim=(0, len(histogram)), xlabel="column", ylabel="ink")
    return ax


def plot_rises(
    projection: paper.Projection, letters: Sequence[paper.Letter], ax: Axes | None = None
) -> Axes:
    """A line's histogram, the width that it suggests at each letter, and the net's cuts."""
    ax = chart(ax)
    histogram = projection.histogram
    ax.stairs(histogram, fill=True, color=SKY, label="ink in each column")
    ax.axhline(projection.level, color=GREY, ls=":", lw=1, label="the level of a rise")
    starts = np.array([letter.start for letter in letters])
    heights = histogram.max() * (1.05 + 0.1 * (np.arange(len(starts)) % 2))
    ax.hlines(heights, starts - projection.width, starts, color=BLUE, label="estimated width")
    cuts = [letters[0].right, *(letter.left for letter in letters)]
    ax.vlines(cuts, 0, histogram.max(), color=VERMILION, label="cut at the true width")
    ax.set(xlim=(0, len(histogram)), xlabel="column", ylabel="ink")
    return ax
