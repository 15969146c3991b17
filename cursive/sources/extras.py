"""Decoders that come with an extra."""

from importlib import import_module
from types import ModuleType

from cursive.errors import InputError


def decoder(module: str, format: str, extra: str, name: str) -> ModuleType:
    """Import `module`, or say what to install to read the file called `name`."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f'{name}: {format} needs the {extra} extra. Install it with pip install ".[{extra}]".'
        ) from error
