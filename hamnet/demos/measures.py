"""Similarity measures on letters in fonts that differ from the references'."""

import numpy as np
from matplotlib.figure import Figure

from hamnet import plots
from hamnet.demos import Report
from hamnet.demos.letters import letters
from hamnet.patterns import Bits
from hamnet.tuning import SIGMAS, sigma_sweep
from hamnet.verification import distributions

COMPARED = ("azzoo", "hamming", "inner-product", "jaccard")
PAIRS = 2000


def azzoo(figure: Figure) -> Report:
    fonts = letters().patterns
    sweeps = [
        sigma_sweep(*_labelled(np.delete(fonts, font, axis=0)), fonts[font], letters().labels)
        for font in range(len(fonts))
    ]
    accuracies = np.mean(sweeps, axis=0)
    figure.set_size_inches(7.5, 4.4)
    ax = plots.plot_sigma_sweep(SIGMAS, accuracies, figure.subplots())
    ax.set_title(f"AZZOO: each of {len(fonts)} fonts, read by its nearest letter in the others")
    rows = [f"{sigma:3.1f}{share:10.1%}" for sigma, share in zip(SIGMAS, accuracies, strict=True)]
    return Report("\n".join(["  σ  accuracy", *rows]))


def verification(figure: Figure) -> Report:
    tuning, test = (_labelled(half) for half in np.split(letters().patterns, 2))
    pairs = {name: distributions(*test, name, pairs=PAIRS) for name in COMPARED}
    thresholds = {
        name: distributions(*tuning, name, pairs=PAIRS).bayes_threshold() for name in COMPARED
    }
    figure.set_size_inches(11, 4.6)
    figure.suptitle(
        "Are two bitmaps the same letter? Pairs from six fonts, threshold from six others"
    )
    left, right = figure.subplots(1, 2)
    plots.plot_distributions(pairs["azzoo"], thresholds["azzoo"], left).set_title("AZZOO, σ = 0.5")
    plots.plot_roc(pairs, right).set_title("ROC")

    lines = ["measure        false accept  false reject  ROC area"]
    for name, scored in pairs.items():
        rates = scored.rates(thresholds[name])
        lines.append(
            f"{name:13}{rates.false_accept:14.1%}{rates.false_reject:14.1%}{scored.roc().area:10.3f}"
        )
    return Report("\n".join(lines))


def _labelled(fonts: Bits) -> tuple[Bits, np.ndarray]:
    return np.concatenate(fonts), np.tile(letters().labels, len(fonts))
