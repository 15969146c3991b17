"""Let one page use several cores, when there are no other pages to keep them busy."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item, Done = TypeVar("Item"), TypeVar("Done")

_pool: ContextVar[ThreadPoolExecutor | None] = ContextVar("pool", default=None)


@contextmanager
def using(cores: int) -> Iterator[None]:
    """Within the block, and on this thread alone, `each` has so many cores."""
    with ThreadPoolExecutor(cores) as pool:
        token = _pool.set(pool if cores > 1 else None)
        try:
            yield
        finally:
            _pool.reset(token)


def each(function: Callable[[Item], Done], items: Iterable[Item]) -> list[Done]:
    """Like `map`. It is worth using where `function` spends its time outside the interpreter."""
    pool = _pool.get()
    return list(pool.map(function, items) if pool else map(function, items))
