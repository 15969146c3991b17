"""Patterns as pictures, and the lower subnet's parameters."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from hamnet.plots.style import BLUE, INK, chart, picture

PALE = "#eef3f8"


def plot_bitmap(bitmap: ArrayLike, ax: Axes | None = None) -> Axes:
    """A bitmap, or shades from 0 to 1, as ink on paper."""
    ax = picture(ax)
    shades = LinearSegmentedColormap.from_list("ink", ["white", INK])
    ax.imshow(np.asarray(bitmap, float), cmap=shades, vmin=0, vmax=1, interpolation="nearest")
    return ax


def plot_contours(bitmap: ArrayLike, ax: Axes | None = None) -> Axes:
    """The outlines of a bitmap's ink, as the paper draws its letters."""
    ax = chart(ax)
    # A border of paper closes the outlines of ink that touches the edge.
    padded = np.pad(np.asarray(bitmap) > 0, 1).astype(float)
    rows, columns = (np.arange(size) - 1 for size in padded.shape)
    ax.contourf(columns, rows, padded, levels=[0.5, 1.5], colors=[BLUE], alpha=0.15)
    ax.contour(columns, rows, padded, levels=[0.5], colors=[BLUE], linewidths=1.3)
    ax.set(aspect="equal", ylim=(rows[-1], -1), xlabel="column", ylabel="row")
    return ax


def plot_thresholds(thresholds: ArrayLike, ax: Axes | None = None) -> Axes:
    """The threshold of each node of the lower subnet."""
    ax = chart(ax)
    ax.stem(thresholds, basefmt=" ").stemlines.set(color=BLUE, linewidth=0.6)
    ax.set(xlabel="node $j$", ylabel=r"threshold $\theta_j$", ylim=(0, None))
    return ax


def plot_weights(
    weights: ArrayLike, shape: tuple[int, int] | None = None, ax: Axes | None = None
) -> Axes:
    """The lower subnet's (M, N) weights of ±1/2: a row a node, or a tile of `shape` a node."""
    signs = np.sign(np.asarray(weights, float))
    ax = chart(ax) if shape is None else picture(ax)
    ax.imshow(
        signs if shape is None else _tiled(signs.reshape(-1, *shape)),
        cmap=ListedColormap([PALE, BLUE]),
        vmin=-1,
        vmax=1,
        aspect="auto" if shape is None else "equal",
        interpolation="nearest",
    )
    if shape is None:
        ax.set(xlabel="input $i$", ylabel="node $j$")
    key = [Patch(fc=BLUE, label="+½"), Patch(fc=PALE, ec=BLUE, lw=0.5, label="−½")]
    ax.legend(handles=key, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def _tiled(tiles: np.ndarray) -> np.ndarray:
    """A sheet about five times as wide as it is high, with NaN between the tiles."""
    rows = max(1, round((len(tiles) / 5) ** 0.5))
    padded = np.pad(tiles, [(0, -len(tiles) % rows), (1, 1), (1, 1)], constant_values=np.nan)
    return np.vstack([np.hstack(list(row)) for row in np.split(padded, rows)])
