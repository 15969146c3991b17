"""A page with its letters boxed, the text that was read, and one letter's MAXNET."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cursive.document import Box, Decision, Grey, Page
from cursive.errors import UsageError
from cursive.figures.plots import plot_boxes, plot_letters
from cursive.imaging import stretch_contrast
from cursive.script.alphabet import alphabet_of
from hamnet.competition import maxnet
from hamnet.plots import plot_bitmap, plot_convergence
from hamnet.plots.style import BLUE, INK, VERMILION, chart

SHOWN_LINES = 3
MARGIN = 10  # pixels around the lines


def draw_reading(figure: Figure, image: Grey, page: Page, name: str = "The image") -> None:
    """Show `page`, read from `image` with `trace=True`, and the first line's longest contest.

    `name` says what the image is.
    """
    lines = page.lines[:SHOWN_LINES]
    traced = [
        (glyph, glyph.decision)
        for line in lines[:1]
        for word in line.words
        for glyph in word.glyphs
        if glyph.decision
        and glyph.text.isalpha()
        and all(map(str.isalpha, _leaders(glyph.decision)))
    ]
    if not traced:
        raise UsageError("the page holds no decisions to show. Read one with trace=True.")
    chosen, decision = max(
        traced, key=lambda pair: maxnet(pair[1].scores, pair[1].epsilon).iterations
    )
    figure.set_size_inches(10, 6.2)
    figure.set_layout_engine("constrained", hspace=0.04)
    upper, middle, lower = figure.subfigures(3, height_ratios=[2.3, 1.6, 2.3], squeeze=False).flat

    shown = Box.around(line.box for line in lines)
    sheet = plot_letters(stretch_contrast(image), lines, upper.subplots())
    plot_boxes([chosen.box], [VERMILION], sheet).patches[-1].set(lw=2.2, ec=VERMILION)
    sheet.set_xlim(shown.left - MARGIN, shown.right + MARGIN)
    sheet.set_ylim(shown.bottom + MARGIN, shown.top - MARGIN)
    sheet.set_axis_off()
    _head(sheet, f"{name}, with every letter found")

    text, rtl = middle.subplots(), alphabet_of(page.lang).rtl
    for place, line in zip((0.88, 0.54, 0.2), lines, strict=False):
        side = "right" if rtl else "left"
        text.text(int(rtl), place, line.text, ha=side, va="center", size=19, parse_math=False)
    text.set_axis_off()
    _head(text, "The text")

    window, scores, contest = lower.subplots(1, 3, width_ratios=[1, 1.6, 2.2])
    plot_bitmap(decision.window, window).spines[:].set(color=VERMILION, lw=2.2)
    _head(window, "One letter")
    _head(plot_scores(decision, ax=scores), f"The best of {len(decision.scores)} scores")
    run = maxnet(decision.scores, decision.epsilon)
    plot_convergence(run, decision.labels, contest).set_title("")
    # The first step takes most of every output, and on a linear scale would hide the rest.
    contest.set_yscale("symlog", linthresh=decision.scores.max() / 100)
    contest.set_ylim(0, 3 * decision.scores.max())
    contest.yaxis.set_major_formatter("{x:g}")
    if chosen.iterations is None:
        _head(contest, "What MAXNET would do; this reader runs none")
    else:
        _head(contest, f"MAXNET decides, in {run.iterations} iterations")


def plot_scores(decision: Decision, count: int = 8, ax: Axes | None = None) -> Axes:
    """The `count` best scores in one letter's contest."""
    ax = chart(ax)
    best = np.argsort(-decision.scores, kind="stable")[:count]
    bars = ax.bar(
        range(len(best)), decision.scores[best], color=[VERMILION] + [BLUE] * (len(best) - 1)
    )
    ax.set_xticks(range(len(best)), [decision.labels[i] for i in best], size=14, parse_math=False)
    ax.bar_label(bars, fmt="{:.4g}", size=7)
    ax.set(ylabel="score", ymargin=0.12)
    return ax


def _leaders(decision: Decision) -> list[str]:
    return [decision.labels[i] for i in np.argsort(-decision.scores)[:4]]


def _head(ax: Axes, title: str) -> None:
    ax.set_title(title, loc="left", color=INK, weight="bold", size=11)
