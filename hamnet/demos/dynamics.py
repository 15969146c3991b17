"""How MAXNET gets to its answer, and how long that takes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from hamnet import plots
from hamnet.competition import maxnet
from hamnet.demos import Report
from hamnet.demos.letters import EPSILON, NOISE, SHAPE, clean_and_noisy_che, decide_che, letters
from hamnet.matching import LowerSubnet
from hamnet.patterns import Floats, add_noise
from hamnet.plots.style import BLUE, GREEN, INK, VERMILION, chart

CLAIMED_ITERATIONS = 50
EPSILON_SHARES = (0.1, 0.2, 0.35, 0.5, 0.7, 1.0)  # of 1/(M + 1)
CLASS_COUNTS = (3, 10, 30, 57, 100, 300, 684)
TRIALS = 57


def convergence(figure: Figure) -> Report:
    labels = letters().labels
    runs = {f"ε = {EPSILON}": decide_che(), "ε = 1/active": decide_che(adaptive=True)}
    figure.set_size_inches(11, 4.4)
    lines = [f"{name}: {run.iterations} iterations" for name, run in runs.items()]
    for ax, run, title in zip(figure.subplots(1, 2), runs.values(), lines, strict=True):
        plots.plot_convergence(run, labels, ax).set_title(title)
        ax.set_yscale("symlog", linthresh=10)
        ax.set(ylim=(0, 2000), ylabel="output (logarithmic above 10)")
        ax.yaxis.set_major_formatter("{x:g}")
    return Report("\n".join(lines))


def animation(figure: Figure) -> Report:
    run, labels = decide_che(), letters().labels
    figure.set_size_inches(14, 3.8)
    # A layout worked out afresh for each frame would make the film shake.
    figure.set_layout_engine("none")
    letter = figure.add_axes((0.01, 0.17, 0.17, 0.7))
    plots.plot_bitmap(clean_and_noisy_che()[1].reshape(SHAPE), letter).set_title("input")
    film = plots.animate_outputs(run, labels, figure.add_axes((0.24, 0.17, 0.755, 0.7)))
    return Report(f"After {run.iterations} iterations the winner is {labels[run.winner]}", film)


def iterations(figure: Figure) -> Report:
    rng = np.random.default_rng(0)
    prototypes = letters().prototypes
    scores = LowerSubnet(prototypes).scores(add_noise(prototypes, NOISE, rng))
    epsilons = np.divide(EPSILON_SHARES, len(prototypes) + 1)
    by_epsilon = np.array([_count(scores, epsilon) for epsilon in epsilons])
    contests = [_contests(count, rng) for count in CLASS_COUNTS]
    fixed = np.array([_count(rows, 1 / (rows.shape[1] + 1)) for rows in contests])
    adaptive = np.array([_count(rows, None) for rows in contests])

    figure.set_size_inches(11, 4.6)
    figure.suptitle(f"Letters with {NOISE:.0%} noise: the median, and the middle 80% of the runs")
    left, right = (chart(ax) for ax in figure.subplots(1, 2, sharey=True))
    _band(left, epsilons, by_epsilon, "o-", BLUE, f"fixed ε, M = {len(prototypes)}")
    left.axvline(1 / len(prototypes), color=VERMILION, linestyle=":", label="the limit, ε = 1/M")
    left.set(xlabel="ε", ylabel="iterations", yscale="log")
    _band(right, np.array(CLASS_COUNTS), fixed, "o-", BLUE, "ε = 1/(M + 1)")
    _band(right, np.array(CLASS_COUNTS), adaptive, "s-", GREEN, "ε = 1/active")
    right.set(xlabel="classes, M", xscale="log")
    right.set_xticks(CLASS_COUNTS, map(str, CLASS_COUNTS))
    for ax in (left, right):
        ax.axhline(CLAIMED_ITERATIONS, color=INK, ls="--", lw=1, label="the paper's 50")
        ax.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
        ax.yaxis.set_major_formatter("{x:g}")
        ax.legend(frameon=False)

    lines = [
        "          ε = 1/(M + 1)      ε = 1/active",
        "    M   median  under 50   median  under 50",
    ]
    for count, *runs in zip(CLASS_COUNTS, fixed, adaptive, strict=True):
        cells = (f"{np.median(r):9.0f}{np.mean(r < CLAIMED_ITERATIONS):10.0%}" for r in runs)
        lines.append(f"{count:5}{''.join(cells)}")
    return Report("\n".join(lines))


def _contests(classes: int, rng: np.random.Generator) -> Floats:
    """Scores of noisy letters in nets of `classes` nodes. Past 57, other fonts add the classes."""
    _, forms, bits = letters().patterns.shape
    pool = letters().patterns.reshape(-1, bits)[: max(classes, forms)]
    rows = []
    for trial in range(TRIALS):
        rivals = rng.choice(np.delete(np.arange(len(pool)), trial), classes - 1, replace=False)
        net = LowerSubnet(pool[[trial, *rivals]])
        rows.append(net.scores([add_noise(pool[trial], NOISE, rng)])[0])
    return np.array(rows, np.float64)


def _count(contests: np.ndarray, epsilon: float | None) -> list[int]:
    return [maxnet(scores, epsilon).iterations for scores in contests]


def _band(ax: Axes, x: Floats, counts: Floats, style: str, colour: str, label: str) -> None:
    low, median, high = np.percentile(counts, [10, 50, 90], axis=1)
    ax.plot(x, median, style, color=colour, label=label)
    ax.fill_between(x, low, high, color=colour, alpha=0.15, linewidth=0)
