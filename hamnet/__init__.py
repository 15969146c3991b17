"""The Hamming net, MAXNET, and measures on bit vectors and bitmaps."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hamnet.classifier import HammingNet as HammingNet
    from hamnet.competition import maxnet as maxnet
    from hamnet.fuzzy import fuzzy_hamming as fuzzy_hamming
    from hamnet.hopfield import HopfieldNet as HopfieldNet
    from hamnet.measures import similarity as similarity
    from hamnet.multisets import puzzle_pieces as puzzle_pieces
    from hamnet.neighbours import NearestNeighbours as NearestNeighbours
    from hamnet.pointsets import hausdorff as hausdorff

# Each name is imported when first used, since scikit-learn and Numba are slow to load.
_MODULE_OF = {
    "HammingNet": "classifier",
    "HopfieldNet": "hopfield",
    "maxnet": "competition",
    "NearestNeighbours": "neighbours",
    "similarity": "measures",
    "fuzzy_hamming": "fuzzy",
    "hausdorff": "pointsets",
    "puzzle_pieces": "multisets",
}

__all__ = list(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
