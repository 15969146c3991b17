"""Read Persian, Arabic, Urdu and English documents with Hamming nets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from cursive.api import export as export
    from cursive.api import read as read
    from cursive.document import Page as Page
    from cursive.errors import CursiveError as CursiveError

# Each name is imported when first used, so that the command line starts without NumPy.
_MODULE_OF = {"read": "api", "export": "api", "Page": "document", "CursiveError": "errors"}

__all__ = list(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
