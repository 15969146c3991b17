"""Share lines among cores, when there are no other pages to keep them busy."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Done = TypeVar("Done")

MOST_THREADS = 8  # A page, or a step of training, has few lines to share out.

_pool: ContextVar[ThreadPoolExecutor | None] = ContextVar("pool", default=None)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def threads_for(jobs: int | None) -> int:
    """How many threads to share lines among, if the user allows `jobs` cores, or with None all."""
    return min(jobs or usable_cores(), MOST_THREADS)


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
