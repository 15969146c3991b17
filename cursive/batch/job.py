"""What a run is asked to do."""

from dataclasses import dataclass, field
from pathlib import Path

from cursive.limits import Limits
from cursive.sources.selection import Selection


@dataclass(frozen=True)
class Job:
    """How to read every page, and what to make of it: `formats`, an `overlay`, `cut` lines."""

    lang: str | None = None
    method: str | None = None
    model: Path | None = None
    layout: str = "page"
    pages: Selection = field(default_factory=Selection)
    formats: tuple[str, ...] = ("txt",)
    overlay: bool = False
    cut: bool = False
    password: str | None = field(default=None, repr=False)
    limits: Limits = field(default=Limits(), repr=False)
    vowels: bool = False
