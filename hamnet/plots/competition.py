"""MAXNET's outputs: at one iteration, over all of them, and as a film."""

from typing import cast

import numpy as np
from matplotlib.animation import FuncAnimation
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hamnet.competition import Competition
from hamnet.plots.style import BLUE, GREEN, GREY, PURPLE, VERMILION, chart

MAX_NAMED_NODES = 64
MAX_FRAMES = 40
FRAME_MILLISECONDS = 250
RESTING_FRAMES = 6


def plot_outputs(
    run: Competition, iteration: int = -1, labels: ArrayLike | None = None, ax: Axes | None = None
) -> Axes:
    """One bar a node after `iteration` steps. Past the end of the run, its last outputs."""
    names = _names(run, labels)
    iteration = iteration if iteration >= 0 else len(run.history) + iteration
    outputs = np.maximum(0, run.history[min(iteration, run.iterations)])
    ax = chart(ax)
    nodes = np.arange(len(outputs))
    ax.bar(nodes, outputs, color=[VERMILION if node == run.winner else BLUE for node in nodes])
    if len(nodes) <= MAX_NAMED_NODES:
        ax.set_xticks(nodes, names, parse_math=False)
    ax.set(
        title=_progress(run, iteration),
        xlabel="node",
        ylabel="output",
        xlim=(-1, len(nodes)),
    )
    return ax


def plot_convergence(
    run: Competition, labels: ArrayLike | None = None, ax: Axes | None = None
) -> Axes:
    """Every node's output against the iteration, with the four strongest named."""
    names = _names(run, labels)
    ax = chart(ax)
    outputs = np.maximum(0, run.history)
    ranked = np.argsort(-run.history[0], kind="stable")
    styles = [(VERMILION, "-"), (BLUE, "--"), (GREEN, "-."), (PURPLE, ":")]
    marker = "o" if run.iterations < MAX_FRAMES else ""
    for node, (colour, dashes) in zip(ranked, styles, strict=False):
        ax.plot(outputs[:, node], dashes, color=colour, marker=marker, ms=4, label=names[node])
    if len(ranked) > len(styles):
        ax.plot(outputs[:, ranked[len(styles) :]], color=GREY, lw=0.6, alpha=0.6, zorder=1)
    legend = ax.legend(frameon=False, loc="upper right", ncols=len(styles), columnspacing=1)
    for text in legend.get_texts():
        text.set_parse_math(False)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    title = f"{run.iterations} iterations ({run.outcome})"
    ax.set(title=title, xlabel="iteration", ylabel="output")
    return ax


def animate_outputs(
    run: Competition, labels: ArrayLike | None = None, ax: Axes | None = None
) -> FuncAnimation:
    """`plot_outputs` as a film, rescaled at each frame. A long run skips some late iterations."""
    axes = plot_outputs(run, 0, labels, ax)
    shown = np.unique(np.geomspace(1, len(run.history), MAX_FRAMES).round().astype(int) - 1)

    def draw(iteration: int) -> list[Artist]:
        outputs = np.maximum(0, run.history[iteration])
        for bar, output in zip(axes.containers[0], outputs, strict=True):
            bar.set_height(output)
        axes.set_ylim(0, 1.05 * outputs.max() or 1)
        axes.set_title(_progress(run, iteration))
        return []

    frames = [*shown, *[run.iterations] * RESTING_FRAMES]
    return FuncAnimation(cast(Figure, axes.figure), draw, frames, interval=FRAME_MILLISECONDS)


def _progress(run: Competition, iteration: int) -> str:
    if iteration > run.iterations:
        return f"Iteration {iteration}: the run ended at {run.iterations}"
    outputs = run.history[iteration]
    return f"Iteration {iteration}: {np.sum(outputs > 0)} of {len(outputs)} nodes active"


def _names(run: Competition, labels: ArrayLike | None) -> list[str]:
    nodes = run.history.shape[1]
    names = np.arange(nodes) if labels is None else np.asarray(labels)
    if names.shape != (nodes,):
        raise ValueError(f"Expected a label for each of {nodes} nodes, got shape {names.shape}.")
    return [str(name) for name in names]
