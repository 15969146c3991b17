"""The first four figures of the paper on cursive text, drawn from this net."""

import numpy as np
from matplotlib.figure import Figure

from hamnet import plots
from hamnet.demos import Report
from hamnet.demos.letters import (
    CHE,
    EPSILON,
    NOISE,
    SHAPE,
    clean_and_noisy_che,
    decide_che,
    letters,
)
from hamnet.matching import LowerSubnet
from hamnet.plots.style import BLUE, VERMILION, chart

SHOWN_ITERATIONS = (1, 10, 29, 40)


def topologies(figure: Figure) -> Report:
    figure.set_size_inches(12, 7.2)
    (hopfield, hamming), (hard, soft) = figure.subplots(2, 2, height_ratios=[3.4, 1])
    plots.plot_hopfield_net(ax=hopfield).set_title("(a) Hopfield net")
    plots.plot_hamming_net(ax=hamming).set_title("(b) Hamming net")
    chart(hard).plot([-2, 0, 0, 2], [-1, -1, 1, 1], color=BLUE, linewidth=2)
    hard.set(title="(c) A Hopfield node: hard limiter", yticks=[-1, 0, 1])
    chart(soft).plot([-2, 0, 2], [0, 0, 2], color=VERMILION, linewidth=2)
    soft.set(title="(d) A Hamming node: threshold logic", yticks=[0, 1, 2])
    for ax in (hard, soft):
        ax.set(xlabel="weighted sum", ylabel="output", xticks=[-2, 0, 2], box_aspect=0.45)
    classes, bits = letters().prototypes.shape
    return Report(
        f"For {classes} letters of {bits} bits, the Hopfield net has {bits * (bits - 1):,} "
        f"connections and the Hamming net {classes * (bits + classes):,}."
    )


def che(figure: Figure) -> Report:
    clean, noisy = clean_and_noisy_che()
    flipped = np.count_nonzero(clean != noisy)
    figure.set_size_inches(9, 4.6)
    left, right = figure.subplots(1, 2)
    plots.plot_contours(clean.reshape(SHAPE), left).set_title(f"(a) The beginning Che, {CHE}")
    plots.plot_contours(noisy.reshape(SHAPE), right).set_title(f"(b) With {flipped} bits flipped")
    return Report(
        f"Noise of {NOISE:.0%} flipped {flipped} of {clean.size} bits. "
        f"The net reads {letters().labels[decide_che().winner]}"
    )


def maxnet(figure: Figure) -> Report:
    run, labels = decide_che(), letters().labels
    figure.set_size_inches(12, 8.5)
    figure.suptitle(f"MAXNET on the noisy Che, ε = {EPSILON}")
    lines = ["iteration  active  winner's output"]
    for ax, iteration in zip(figure.subplots(4), SHOWN_ITERATIONS, strict=True):
        plots.plot_outputs(run, iteration, labels, ax).set_xlabel("")
        outputs = run.history[min(iteration, run.iterations)]
        lines.append(f"{iteration:9}{np.count_nonzero(outputs):8}{outputs[run.winner]:17.1f}")
    lines.append(f"After {run.iterations} iterations the one node left is {labels[run.winner]}")
    return Report("\n".join(lines))


def weights(figure: Figure) -> Report:
    net = LowerSubnet(letters().prototypes)
    figure.set_size_inches(12, 7.5)
    thresholds, matrix, tiles = figure.subplots(3, height_ratios=[1, 2, 1.9])
    plots.plot_thresholds(net.thresholds, thresholds).set_title("(a) Thresholds: all are N/2")
    plots.plot_weights(net.weights, ax=matrix).set_title("(b) Weights $w_{ij}$")
    plots.plot_weights(net.weights, SHAPE, tiles).set_title("(c) Each row of (b), folded to 32×32")
    return Report(
        f"{len(net.weights)} nodes, each with {net.n_bits} weights of ±0.5 "
        f"and a threshold of {net.thresholds[0]:g}."
    )
