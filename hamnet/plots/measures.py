"""How well a similarity measure classifies and verifies."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter
from numpy.typing import ArrayLike

from hamnet.plots.style import BLUE, GREEN, GREY, INK, PURPLE, VERMILION, chart
from hamnet.verification import Distributions


def plot_sigma_sweep(sigmas: ArrayLike, accuracies: ArrayLike, ax: Axes | None = None) -> Axes:
    """Accuracy, from 0 to 1, against AZZOO's σ, with the two measures that it lies between."""
    ax = chart(ax)
    ax.plot(sigmas, accuracies, "o-", color=BLUE)
    for sigma, name in ((0, "inner product"), (1, "Hamming")):
        ax.axvline(sigma, color=GREY, linestyle=":")
        ax.text(sigma + 0.015, 0.03, name, transform=ax.get_xaxis_transform())
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.margins(y=0.15)
    ax.set(xlabel="σ, the credit for a bit that neither pattern sets", ylabel="accuracy")
    return ax


def plot_distributions(
    pairs: Distributions, threshold: float | None = None, ax: Axes | None = None
) -> Axes:
    """Histograms of same-class and different-class similarities, and a threshold between them."""
    ax = chart(ax)
    same, different = (scores[np.isfinite(scores)] for scores in (pairs.same, pairs.different))
    bins = np.histogram_bin_edges(np.r_[same, different], 40).tolist()
    ax.hist(different, bins, color=BLUE, alpha=0.45, label="different classes")
    ax.hist(same, bins, histtype="step", color=VERMILION, linewidth=2, label="same class")
    if threshold is not None:
        ax.axvline(threshold, color=INK, linestyle="--", label=f"threshold {threshold:.4g}")
    ax.margins(y=0.3)
    ax.legend(frameon=False)
    ax.set(xlabel="similarity", ylabel="pairs")
    return ax


def plot_roc(pairs: Mapping[str, Distributions], ax: Axes | None = None) -> Axes:
    """The receiver operating characteristic of each named measure."""
    ax = chart(ax)
    styles = cycle([(VERMILION, "-"), (BLUE, "--"), (GREEN, "-."), (PURPLE, ":")])
    for name, (colour, dashes) in zip(pairs, styles, strict=False):
        roc = pairs[name].roc()
        label = f"{name} (area {roc.area:.3f})"
        ax.plot(roc.false_accept, 1 - roc.false_reject, dashes, color=colour, label=label)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    ax.legend(frameon=False, loc="lower right")
    ax.set(xlabel="false accept rate", ylabel="true accept rate")
    return ax
