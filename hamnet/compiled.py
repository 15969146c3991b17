"""The one way that inner loops are compiled."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, free of the GIL, and keep the machine code on disk.

    Numba, which is slow to load, is not imported before then.
    """
    return cast(Function, update_wrapper(_Kernel(function), function, updated=()))


class _Kernel:
    """Stands for Numba's dispatcher, also to Numba when one kernel calls another."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @cached_property
    def _compiled(self) -> Any:
        from hamnet.jit import jit

        return jit(self._function)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._compiled(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or name == "_compiled":
            raise AttributeError(name)
        return getattr(self._compiled, name)

    def __reduce__(self) -> str:
        return self._function.__qualname__
