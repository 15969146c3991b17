"""Numba as `hamnet.compiled` uses it: its options, and a cache that survives damage."""

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

Function = TypeVar("Function", bound=Callable[..., Any])
CHECKSUM = "crc32"  # Part of each key, so that plain Numba never takes an entry for its own.


def jit(function: Function) -> Function:
    """Compile `function` on first use, free of the GIL, and keep the machine code on disk.

    Sums may be reordered so that loops vectorise; infinities and NaN keep their meaning.
    """
    options: dict[str, Any] = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": {"reassoc", "contract", "nsz"},
    }
    compiled: Any = numba.njit(**options)(function)
    # A RuntimeError says that neither the install nor the user's cache folder can be written.
    with suppress(RuntimeError):
        compiled._cache = _Cache(function)  # As `cache=True` would, but with our class.
    return cast(Function, compiled)


class _Cache(FunctionCache):
    """Numba's cache, in which whatever is damaged counts as absent and so is compiled again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _Checked(self._cache_file)


class _Checked:
    """Keeps a checksum with the machine code, since running damaged code would end the process."""

    def __init__(self, files: Any) -> None:
        self._files = files
        self.flush = files.flush

    def load(self, key: object) -> Any:
        with suppress(Exception):  # Unpickling damaged bytes can raise anything.
            checksum, content = self._files.load((key, CHECKSUM))
            if zlib.crc32(content) == checksum:
                return pickle.loads(content)
        return None

    def save(self, key: object, compiled: object) -> None:
        content = dumps(compiled)
        entry = (key, CHECKSUM), (zlib.crc32(content), content)
        with suppress(OSError):  # A full disk only means compiling again next time.
            try:
                self._files.save(*entry)
            except Exception:  # The index is damaged, so begin a new one.
                self.flush()
                self._files.save(*entry)
