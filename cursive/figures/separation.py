"""The paper's figure 5: a word, and each of its letters beside the prototype that matched it."""

from collections.abc import Callable
from functools import partial
from itertools import cycle
from string import ascii_lowercase
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cursive.classic.reader import ClassicReader
from cursive.classic.windows import MIN_SPAN, NEIGHBOUR_COLUMNS, WINDOW_COLUMNS, picture
from cursive.document import Grey, Ink
from cursive.errors import InputError
from cursive.figures.plots import plot_cuts, plot_rises
from cursive.paper.reader import PaperReader, scale_lines
from cursive.paper.separation import Projection, separate
from cursive.paper.words import find_words
from cursive.script.forms import LetterForm
from hamnet.plots import plot_contours
from hamnet.plots.style import VERMILION

MARGIN = 6  # columns shown on each side of a word
BLANK = "the image is blank. Give the image of a word."


class _Match(NamedTuple):
    form: LetterForm
    prototype: Ink
    window: Ink
    iterations: int
    plot: Callable[..., Axes]


class _Separation(NamedTuple):
    ink: Ink
    cuts: list[int]
    matches: list[_Match]
    plot_histogram: Callable[[Axes], Axes]


def draw_separation(figure: Figure, word: Grey, reader: PaperReader | ClassicReader) -> None:
    """Separate the first word of the image `word`, or with `classic` its first subword."""
    ink, cuts, matches, plot_histogram = (
        _by_paper(word, reader) if isinstance(reader, PaperReader) else _by_classic(word, reader)
    )
    figure.set_size_inches(4.6 + 2.3 * len(matches), 6)
    figure.set_layout_engine("constrained")
    left, right = figure.subfigures(
        1, 2, width_ratios=[2.3 * len(matches), 4.6], squeeze=False
    ).flat
    tags = cycle(ascii_lowercase)

    # The first letter stands on the right, as it does in the word.
    grid = left.subplots(2, len(matches), squeeze=False)[:, ::-1]
    for (form, prototype, window, iterations, plot), (upper, lower) in zip(
        matches, grid.T, strict=True
    ):
        plot(prototype, ax=upper).set_title(f"{next(tags)}) Prototype {form}")
        plot(window, ax=lower).set(
            title=f"{next(tags)}) Cut from the word",
            xlabel=f"{(prototype == window).sum()} of {window.size} bits agree\n"
            f"MAXNET: {iterations} iterations",
        )

    upper, lower = right.subplots(2, height_ratios=[3, 1], sharex=True)
    plot_contours(ink, upper).set(xlabel="", aspect="auto")
    text = "".join(match.form.text for match in matches)
    upper.set_title(f"{next(tags)}) The word {text}, read from right to left")
    for cut in cuts:
        upper.axvline(cut, color=VERMILION)
    plot_histogram(lower).set_xlim(cuts[-1] - MARGIN, cuts[0] + MARGIN)
    right.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8, columnspacing=1)


def _by_paper(image: Grey, reader: PaperReader) -> _Separation:
    [line] = scale_lines([image])
    if line is None or not (words := find_words(line.bits)):
        raise InputError(BLANK)
    net, projection = reader.net, Projection(line.bits)
    letters = list(separate(projection, words[0], net))
    matches = [
        _Match(
            net.classes[letter.winner],
            net.prototypes[letter.winner],
            letter.window,
            letter.trace.competition.iterations,
            _plot_framed,
        )
        for letter in letters
    ]
    cuts = [words[0][1], *(letter.left for letter in letters)]
    return _Separation(line.bits, cuts, matches, partial(plot_rises, projection, letters))


def _by_classic(image: Grey, reader: ClassicReader) -> _Separation:
    subwords, _ = reader.find_subwords(image)
    if not subwords:
        raise InputError(BLANK)
    subword, prototypes = subwords[0], reader.prototypes
    letters = list(reader.separator.separate(subword))
    matches = [
        _Match(
            LetterForm(prototypes.texts[letter.winner], *prototypes.joins[letter.winner].tolist()),
            prototypes.bits[letter.winner],
            letter.window,
            letter.competition.iterations,
            partial(plot_window, width=letter.right - letter.left),
        )
        for letter in letters
    ]
    cuts = [subword.right, *(letter.left for letter in letters)]
    return _Separation(subword.strip > 0.5, cuts, matches, partial(plot_cuts, subword, letters))


def plot_window(bits: Ink, width: int, ax: Axes | None = None) -> Axes:
    """A window or prototype of `classic`, in the proportions of a letter `width` wide."""
    ax = _plot_framed(picture(bits) > 0.5, ax)
    ax.set_aspect(2 * WINDOW_COLUMNS / max(width + 2 * NEIGHBOUR_COLUMNS, MIN_SPAN))
    return ax


def _plot_framed(bitmap: Ink, ax: Axes | None = None) -> Axes:
    ax = plot_contours(bitmap, ax)
    ax.set(xticks=[], yticks=[], xlabel="", ylabel="")
    ax.spines[:].set_visible(True)
    return ax
