"""The one font that every install has."""

from importlib.util import find_spec
from pathlib import Path


def default_font() -> Path:
    """DejaVu Sans, which comes with Matplotlib and has Latin, Cyrillic and Persian letters."""
    spec = find_spec("matplotlib")  # Importing it would take half a second.
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
