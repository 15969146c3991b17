"""The Hamming net against the Hopfield net, on letters sent through a noisy channel."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from hamnet.classifier import HammingNet
from hamnet.demos import Report
from hamnet.demos.letters import CHE, SHAPE, letters
from hamnet.hopfield import HopfieldNet
from hamnet.patterns import Bits, add_noise
from hamnet.plots import plot_bitmap
from hamnet.plots.style import BLUE, GREEN, VERMILION, chart

LEVELS = (0.0, 0.1, 0.2, 0.3, 0.35, 0.4, 0.45, 0.5)
COPIES = 3
SHOWN_LEVEL = 0.3


def hopfield(figure: Figure) -> Report:
    prototypes, labels = letters().prototypes, letters().labels
    nets = {
        "Hamming": HammingNet().fit(prototypes, labels),
        "Hopfield, projection": HopfieldNet("projection").fit(prototypes, labels),
        "Hopfield, Hebb": HopfieldNet("hebb").fit(prototypes, labels),
    }
    rng = np.random.default_rng(0)
    clean, truth = np.repeat(prototypes, COPIES, axis=0), np.repeat(labels, COPIES)
    noisy = [add_noise(clean, level, rng) for level in LEVELS]
    accuracy = {name: [net.score(inputs, truth) for inputs in noisy] for name, net in nets.items()}

    figure.set_size_inches(11.5, 5)
    names = list(nets)
    axes = figure.subplot_mosaic(
        [["curves", "input", names[0]], ["curves", *names[1:]]], width_ratios=[3, 1, 1]
    )
    ax = chart(axes["curves"])
    for name, style, colour in zip(
        nets, ("o-", "s--", "^:"), (VERMILION, BLUE, GREEN), strict=True
    ):
        ax.plot(LEVELS, accuracy[name], style, color=colour, label=name)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(
        title=f"{len(labels)} letters stored", xlabel="bits flipped", ylabel="letters read right"
    )
    ax.legend(frameon=False, loc="center left")
    che = noisy[LEVELS.index(SHOWN_LEVEL)][truth.tolist().index(CHE)]
    plot_bitmap(che.reshape(SHAPE), axes["input"]).set_title(f"Che with {SHOWN_LEVEL:.0%} noise")
    for name, net in nets.items():
        plot_bitmap(_recalled(net, che).reshape(SHAPE), axes[name]).set_title(name)

    lines = ["noise" + "".join(f"{name:>22}" for name in nets)]
    for level, *shares in zip(LEVELS, *accuracy.values(), strict=True):
        lines.append(f"{level:5.0%}" + "".join(f"{share:22.1%}" for share in shares))
    return Report("\n".join(lines))


def _recalled(net: HammingNet | HopfieldNet, pattern: Bits) -> Bits:
    if isinstance(net, HopfieldNet):
        return net.recall(pattern).pattern
    return net.prototypes_[net.trace(pattern).competition.winner]
