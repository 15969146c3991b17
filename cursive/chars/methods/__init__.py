"""The methods by name. Each is a class with some settings, any of which can be changed."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from cursive.chars.methods.base import Method, require_choice
from cursive.chars.methods.fuzzy import Fuzzy
from cursive.chars.methods.hausdorff import Hausdorff
from cursive.chars.methods.neighbours import Neighbours
from cursive.chars.methods.puzzle import Puzzle
from cursive.chars.methods.stacked import Stacked
from cursive.errors import UsageError

DEFAULT = "layers"
METHODS: dict[str, Method] = {
    "layers": Stacked(),
    "hamming-net": Neighbours("pixels", "hamming", prototypes=1, stretch=0.0),
    "hamming": Neighbours("pixels", "hamming", stretch=0.0),
    "gsc": Neighbours(neighbours=5),
    "gsc-weighted": Neighbours(neighbours=5, tune="bits"),
    "fuzzy": Fuzzy(),
    "flat-cross": Fuzzy(distance="flat-cross"),
    "hausdorff": Hausdorff(),
    "puzzle": Puzzle(),
}


def choose_method(name: str, **settings: Any) -> Method:
    """The method of that name with some settings changed, or a UsageError."""
    require_choice("--method", name, METHODS)
    for setting in settings:
        _default(name, setting)
    return replace(METHODS[name], **settings)


def parse_settings(name: str, assignments: Iterable[str]) -> dict[str, Any]:
    """Check texts such as "sigma=0.44", and turn them into settings for `choose_method`."""
    require_choice("--method", name, METHODS)
    settings = {}
    for assignment in assignments:
        setting, _, text = assignment.partition("=")
        default = _default(name, setting)
        try:
            settings[setting] = type(default)(text)
        except ValueError as error:
            raise UsageError(
                f"{setting} cannot be {text!r}. Give it as in --set {setting}={default}."
            ) from error
    choose_method(name, **settings)
    return settings


def _default(name: str, setting: str) -> Any:
    defaults = asdict(METHODS[name])
    if setting not in defaults:
        raise UsageError(f"{name} has no setting {setting!r}. It has {', '.join(defaults)}.")
    return defaults[setting]
