"""Diagrams of how the two nets are wired, with inputs below and outputs above."""

from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch

from hamnet.plots.style import BLUE, GREY, INK, VERMILION, chart

Point = tuple[float, float]

RADIUS = 0.2  # of a node, where neighbours stand 1 apart
INPUT_LEVEL, OUTPUT_LEVEL = 0.0, 4.2


def plot_hopfield_net(n_bits: int = 5, ax: Axes | None = None) -> Axes:
    """One layer of `n_bits` nodes, each joined both ways to every other."""
    ax = _canvas(ax, n_bits)
    nodes = _row(n_bits, 2.1)
    _join_all(ax, nodes, BLUE)
    for i, (x, y) in enumerate(nodes):
        _terminal(ax, (x, INPUT_LEVEL), f"$x_{{{i}}}$", "top")
        _arrow(ax, (x, INPUT_LEVEL), (x, y - RADIUS))
    _outputs(ax, nodes, BLUE)
    _note(ax, n_bits, 2.1, "$N$ hard limiters\n$w_{ij} = w_{ji}$\n$w_{ii} = 0$", BLUE)
    _note(ax, n_bits, INPUT_LEVEL, "input, at time 0")
    _note(ax, n_bits, OUTPUT_LEVEL, "recalled pattern")
    return ax


def plot_hamming_net(n_bits: int = 5, n_classes: int = 4, ax: Axes | None = None) -> Axes:
    """`n_bits` inputs, a matching node for each class, and the MAXNET above them."""
    width = max(n_bits, n_classes)
    ax = _canvas(ax, width)
    inputs, lower, upper = _row(n_bits, INPUT_LEVEL), _row(n_classes, 1.5), _row(n_classes, 3.0)
    for source, target in product(inputs, lower):
        ax.plot(*zip(source, target, strict=True), color=BLUE, linewidth=0.7, zorder=1)
    for i, point in enumerate(inputs):
        _terminal(ax, point, f"$x_{{{i}}}$", "top")
    for (x, y), (_, above) in zip(lower, upper, strict=True):
        _node(ax, (x, y), BLUE)
        _arrow(ax, (x, y), (x, above - RADIUS))
    _join_all(ax, upper, VERMILION)
    _outputs(ax, upper, VERMILION)
    _note(ax, width, INPUT_LEVEL, "input")
    _note(ax, width, 1.5, "matching scores\n$w_{ij} = x_i^j / 2$\n$\\theta_j = N / 2$", BLUE)
    _note(ax, width, 3.0, "MAXNET\n$t_{kk} = 1$\n$t_{kl} = -\\epsilon$", VERMILION)
    _note(ax, width, OUTPUT_LEVEL, "one class active")
    return ax


def _canvas(ax: Axes | None, width: int) -> Axes:
    ax = chart(ax)
    ax.set(aspect="equal", xlim=(-width / 2, width / 2 + 2), ylim=(-0.5, OUTPUT_LEVEL + 0.5))
    ax.set_axis_off()
    return ax


def _row(count: int, level: float) -> list[Point]:
    return [(x, level) for x in np.arange(count) - (count - 1) / 2]


def _node(ax: Axes, centre: Point, colour: str) -> None:
    ax.add_patch(Circle(centre, RADIUS, fc="white", ec=colour, linewidth=2, zorder=3))


def _terminal(ax: Axes, point: Point, name: str, align: str) -> None:
    ax.plot(*point, "o", color=INK, markersize=4)
    offset = (0, -6 if align == "top" else 6)
    ax.annotate(name, point, offset, textcoords="offset points", ha="center", va=align, size=13)


def _arrow(ax: Axes, start: Point, end: Point) -> None:
    ax.add_patch(FancyArrowPatch(start, end, arrowstyle="-|>", mutation_scale=12, color=GREY))


def _outputs(ax: Axes, nodes: list[Point], colour: str) -> None:
    for j, (x, y) in enumerate(nodes):
        _node(ax, (x, y), colour)
        _arrow(ax, (x, y), (x, OUTPUT_LEVEL))
        _terminal(ax, (x, OUTPUT_LEVEL), f"$y_{{{j}}}$", "bottom")


def _join_all(ax: Axes, nodes: list[Point], colour: str) -> None:
    """Neighbours are joined straight, and the others by arcs below and above in turn."""
    for (i, left), (j, right) in combinations(enumerate(nodes), 2):
        bend = 0 if j == i + 1 else 0.5 * (-1) ** (j - i)
        link = FancyArrowPatch(
            left,
            right,
            arrowstyle="<|-|>",
            connectionstyle=f"arc3,rad={bend}",
            patchA=Circle(left, RADIUS, transform=ax.transData),
            patchB=Circle(right, RADIUS, transform=ax.transData),
            mutation_scale=9,
            color=colour,
            linewidth=0.8,
        )
        ax.add_patch(link)


def _note(ax: Axes, width: int, level: float, text: str, colour: str = INK) -> None:
    ax.text(width / 2, level, text, va="center", color=colour, size=11)
