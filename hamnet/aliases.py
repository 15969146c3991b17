"""Keep a released name working after what it names has been renamed.

A renamed function or class needs only an assignment. A module and a keyword need what is here.
"""

import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from operator import attrgetter
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
Record = TypeVar("Record")


def moved(old: str, new: str) -> None:
    """Called by the module `old`, make importing it give the module `new` itself."""
    sys.modules[old] = import_module(new)


def former_fields(**new_of: str) -> Callable[[type[Record]], type[Record]]:
    """Let a dataclass also take and give some fields by their old names: old="new"."""

    def decorate(record: Any) -> Any:
        record.__init__ = former_keywords(**new_of)(record.__init__)
        for old, new in new_of.items():
            setattr(record, old, property(attrgetter(new)))
        return record

    return decorate


def former_keywords(**new_of: str) -> Callable[[Function], Function]:
    """Let a function also take some arguments by their old names: old="new"."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def call(*args: Any, **keywords: Any) -> Any:
            return function(*args, **{new_of.get(k, k): value for k, value in keywords.items()})

        return cast(Function, call)

    return decorate
