"""Read Persian, Arabic, Urdu and English documents with Hamming nets."""

from typing import TYPE_CHECKING

from hamnet.exports import lazily

if TYPE_CHECKING:
    from cursive.api import export as export
    from cursive.api import read as read
    from cursive.document import Page as Page
    from cursive.errors import CursiveError as CursiveError
    from cursive.evaluator import evaluate as evaluate
    from cursive.trainer import train as train

# Each name is imported when first used, so that the command line starts without NumPy.
_MODULE_OF = {
    "read": "api",
    "export": "api",
    "Page": "document",
    "CursiveError": "errors",
    "train": "trainer",
    "evaluate": "evaluator",
}

__all__ = list(_MODULE_OF)
__getattr__, __dir__ = lazily(__name__, _MODULE_OF)
