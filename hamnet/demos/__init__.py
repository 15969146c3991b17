"""The demos. Each draws on a Matplotlib figure and reports the numbers that it computed."""

from __future__ import annotations

import tempfile
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hamnet.files import Ledger

if TYPE_CHECKING:
    from matplotlib.animation import FuncAnimation
    from matplotlib.figure import Figure

DPI = 110
FILM_DPI = 80


class Report(NamedTuple):
    """What a demo found, and its film if the figure moves."""

    text: str
    film: FuncAnimation | None = None


class Demo(NamedTuple):
    """`module` has a function with the demo's name, imported only when it runs."""

    module: str
    summary: str


DEMOS = {
    "small": Demo("smallest", "A net of three 3×3 letters, with every number printed"),
    "topologies": Demo("paper", "Figure 1: the Hopfield net, the Hamming net and their nodes"),
    "che": Demo("paper", "Figure 2: the letter Che, clean and noisy, as contours"),
    "maxnet": Demo("paper", "Figure 3: MAXNET's outputs at iterations 1, 10, 29 and 40"),
    "weights": Demo("paper", "Figure 4: the thresholds and weights"),
    "convergence": Demo("dynamics", "Every output against time, with fixed and adaptive ε"),
    "animation": Demo("dynamics", "MAXNET deciding on the noisy Che, as a GIF"),
    "iterations": Demo("dynamics", "Iterations against ε and classes: is it under 50?"),
    "hopfield": Demo("noise", "The Hamming net against the Hopfield net as noise grows"),
    "azzoo": Demo("measures", "Accuracy as AZZOO's σ goes from inner product to Hamming"),
    "verification": Demo("measures", "Same letter or not? Distributions, threshold and ROC"),
}


def draw(name: str, figure: Figure) -> Report:
    """Run the demo `name` on an empty figure, which it resizes to suit."""
    figure.set_layout_engine("constrained")
    return getattr(import_module(f"{__name__}.{DEMOS[name].module}"), name)(figure)


def save(name: str, folder: Path) -> tuple[Report, Path]:
    """Run a demo without a display, and write `folder`/`name`.png, or .gif for a film."""
    from matplotlib.figure import Figure

    folder.mkdir(parents=True, exist_ok=True)
    figure = Figure()
    report = draw(name, figure)
    path = folder / f"{name}.{'gif' if report.film else 'png'}"
    with tempfile.TemporaryDirectory() as scratch:
        drawn = Path(scratch, path.name)  # A film cannot be saved to a stream.
        if report.film:
            report.film.save(drawn, writer="pillow", dpi=FILM_DPI)
        else:
            figure.savefig(drawn, dpi=DPI, bbox_inches="tight", pad_inches=0.15)
        with Ledger(folder).replacing(path.name) as stream:
            stream.write(drawn.read_bytes())
    return report, path
