"""The paper's figure 5: a word, and each of its letters beside the prototype that matched it."""

from string import ascii_lowercase

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cursive.classic.reader import ClassicReader
from cursive.classic.windows import (
    MIN_SPAN,
    NEIGHBOUR_COLUMNS,
    WINDOW_BITS,
    WINDOW_COLUMNS,
    picture,
)
from cursive.document import Grey, Ink
from cursive.errors import InputError
from cursive.figures.plots import plot_cuts
from cursive.script.alphabet import KASHIDA
from hamnet.plots import plot_contours
from hamnet.plots.style import VERMILION


def draw_separation(figure: Figure, word: Grey, reader: ClassicReader) -> None:
    """Separate the first run of joined letters in the image `word`."""
    subwords, _ = reader.find_subwords(word)
    if not subwords:
        raise InputError("the image is blank. Give the image of a word.")
    subword, prototypes = subwords[0], reader.prototypes
    letters = list(reader.separator.separate(subword))
    figure.set_size_inches(4.6 + 2.3 * len(letters), 6)
    figure.set_layout_engine("constrained")
    left, right = figure.subfigures(
        1, 2, width_ratios=[2.3 * len(letters), 4.6], squeeze=False
    ).flat
    tags = iter(ascii_lowercase)

    # The first letter stands on the right, as it does in the word.
    grid = left.subplots(2, len(letters), squeeze=False)[:, ::-1]
    texts = [prototypes.texts[letter.winner] for letter in letters]
    for letter, text, (upper, lower) in zip(letters, texts, grid.T, strict=True):
        before, after = (KASHIDA * int(joined) for joined in prototypes.joins[letter.winner])
        bits, width = prototypes.bits[letter.winner], letter.right - letter.left
        plot_window(bits, width, upper).set_title(f"{next(tags)}) Prototype {before}{text}{after}")
        plot_window(letter.window, width, lower).set(
            title=f"{next(tags)}) Cut from the word",
            xlabel=f"{(bits == letter.window).sum()} of {WINDOW_BITS} bits agree\n"
            f"MAXNET: {letter.competition.iterations} iterations",
        )

    upper, lower = right.subplots(2, height_ratios=[3, 1], sharex=True)
    plot_contours(subword.strip > 0.5, upper).set(xlabel="", aspect="auto")
    upper.set_title(f"{next(tags)}) The word {''.join(texts)}, read from right to left")
    for cut in subword.right, *(letter.left for letter in letters):
        upper.axvline(cut, color=VERMILION)
    plot_cuts(subword, letters, lower)
    right.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=8, columnspacing=1)


def plot_window(bits: Ink, width: int, ax: Axes | None = None) -> Axes:
    """The outlines in a window or a prototype, in the proportions of a letter `width` wide."""
    ax = plot_contours(picture(bits) > 0.5, ax)
    span = max(width + 2 * NEIGHBOUR_COLUMNS, MIN_SPAN)
    ax.set(aspect=2 * WINDOW_COLUMNS / span, xticks=[], yticks=[], xlabel="", ylabel="")
    ax.spines[:].set_visible(True)
    return ax
