"""The Hamming net, MAXNET, and measures on bit vectors and bitmaps."""

from typing import TYPE_CHECKING

from hamnet.exports import lazily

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
__getattr__, __dir__ = lazily(__name__, _MODULE_OF)
