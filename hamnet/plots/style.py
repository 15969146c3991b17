"""The look that all plots share. The colours are Okabe and Ito's, safe for colour-blind readers."""

from matplotlib.axes import Axes

BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"
GREY = "#9aa0a6"
INK = "#1f2328"


def chart(ax: Axes | None) -> Axes:
    """`ax`, or the axes of a new pyplot figure, with a light frame."""
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def picture(ax: Axes | None) -> Axes:
    """Axes for an image: square pixels, a full frame and no ticks."""
    ax = chart(ax)
    ax.spines[:].set(visible=True, color=GREY)
    ax.set(xticks=[], yticks=[], aspect="equal")
    return ax
