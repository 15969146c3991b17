"""A Hamming net small enough to follow with a pencil."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from hamnet.competition import maxnet
from hamnet.demos import Report
from hamnet.demos.letters import SMALL_LETTERS, from_marks
from hamnet.matching import LowerSubnet
from hamnet.patterns import bipolar
from hamnet.plots import plot_bitmap, plot_convergence
from hamnet.plots.style import INK

INPUT = ".## #.. ###"
EPSILON = 0.25


def small(figure: Figure) -> Report:
    net = LowerSubnet([from_marks(rows) for rows in SMALL_LETTERS.values()])
    names, x = list(SMALL_LETTERS), from_marks(INPUT)
    scores = net.scores([x])[0]
    run = maxnet(scores, EPSILON)

    figure.set_size_inches(10, 6.6)
    layout: list[Any] = [[*names, "input"], ["curves"] * 2 + ["table"] * 2]
    axes = figure.subplot_mosaic(layout, gridspec_kw={"hspace": 0.1})
    tiles = [*zip(names, net.weights, strict=True), ("input", bipolar(x))]
    for name, values in tiles:
        plot_bitmap(values.reshape(3, 3) > 0, axes[name])
        for (row, column), value in np.ndenumerate(values.reshape(3, 3)):
            colour = "white" if value > 0 else INK
            axes[name].text(column, row, f"{value:+g}", color=colour, ha="center", va="center")
    axes["input"].set_title("input $x$")
    sums = [
        f"{product:+g} + {threshold:g} = {score}"
        for product, threshold, score in zip(
            net.weights @ bipolar(x), net.thresholds, scores, strict=True
        )
    ]
    for name, total in zip(names, sums, strict=True):
        axes[name].set(title=f"weights of {name}", xlabel=f"$w \\cdot x + \\theta$ = {total}")
    plot_convergence(run, names, axes["curves"]).set_title(f"MAXNET, ε = {EPSILON}")
    axes["table"].set_axis_off()
    axes["table"].table(
        [[str(t), *(f"{y:.3f}" for y in outputs)] for t, outputs in enumerate(run.history)],
        colLabels=["iteration", *names],
        cellLoc="center",
        edges="horizontal",
        bbox=Bbox.from_bounds(0.05, 0.05, 0.9, 0.9),
    )

    pictures = [rows.split() for rows in (*SMALL_LETTERS.values(), INPUT)]
    lines = [
        _columns([*names, "input"], "<7"),
        *(_columns(row, "<7") for row in zip(*pictures, strict=True)),
        "\nWeights w = prototype / 2, and the input x, with ink as +1 and paper as -1",
        *(f"{name:6}{_columns(values, '+6g')}" for name, values in tiles),
        "\nMatching scores w·x + N/2: how many of the N = 9 bits agree",
        *(f"{name:8}{total}" for name, total in zip(names, sums, strict=True)),
        f"\nMAXNET: y ← max(0, y - {EPSILON} × the sum of the others)",
        f"{'t':6}{_columns(names, '>8')}",
        *(f"{t:<6}{_columns(outputs, '8.3f')}" for t, outputs in enumerate(run.history)),
        f"\n{names[run.winner]} wins after {run.iterations} iterations.",
    ]
    return Report("\n".join(lines))


def _columns(values: ArrayLike, style: str) -> str:
    return "".join(format(value, style) for value in np.asarray(values).tolist()).rstrip()
