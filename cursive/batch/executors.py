"""Run tasks through a `concurrent.futures.Executor`: results in order, and few in memory."""

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future
from dataclasses import dataclass
from typing import Any

from cursive import cores
from cursive.batch.pool import Pool
from cursive.batch.tasks import Result, Task, perform
from cursive.cores import usable_cores

TASKS_PER_WORKER = 4  # In flight, so that one slow page does not leave the others idle.
MOST_WORKERS_ON_WINDOWS = 61  # It waits on at most 63 handles, and the pool needs two.

InOrder = Callable[[Iterable[Task]], Generator[Result, None, None]]
"""A way to have tasks performed, which gives their results in the same order."""


@dataclass(frozen=True)
class Workers:
    """How to `start` an executor, and how many tasks to give it at once."""

    start: Callable[[], Executor]
    window: int


def local_workers(jobs: int | None, pages: int) -> Workers:
    """A process for each job, or none where there is one job. A lone page gets threads."""
    count = min(jobs or usable_cores(), pages)
    if sys.platform == "win32":
        count = min(count, MOST_WORKERS_ON_WINDOWS)
    if count <= 1:
        return Workers(lambda: _ThisProcess(cores.threads_for(jobs)), 1)
    return Workers(lambda: Pool(count), TASKS_PER_WORKER * count)


def results_in_order(tasks: Iterable[Task], workers: Workers) -> Generator[Result, None, None]:
    """Each task's result. If a worker dies, its page is tried once more, alone, before it fails."""
    executor = workers.start()
    pending: deque[tuple[Task, Future[Result]]] = deque()

    def restart() -> None:
        nonlocal executor
        executor.shutdown()
        executor = workers.start()

    def take() -> Result:
        broken = _broken(pending[0][1])
        task, future = pending.popleft()
        if not broken:
            return future.result()
        restart()
        future = _submit(executor, task)
        if lost := _broken(future):
            restart()
        for index, (other, earlier) in enumerate(list(pending)):
            pending[index] = other, _submit(executor, other) if _broken(earlier) else earlier
        return worker_died(task) if lost else future.result()

    try:
        for task in tasks:
            pending.append((task, _submit(executor, task)))
            if len(pending) >= workers.window:
                yield take()
        while pending:
            yield take()
    finally:
        executor.shutdown(cancel_futures=bool(pending))


def worker_died(task: Task) -> Result:
    return Result(
        error=f"{task.label}: its worker died each time, perhaps out of memory. "
        "Run fewer workers, or scale the page down."
    )


class _ThisProcess(Executor):
    def __init__(self, threads: int = 1) -> None:
        self._threads = threads

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        with cores.using(self._threads):
            future.set_result(fn(*args, **kwargs))
        return future


def _submit(executor: Executor, task: Task) -> Future[Result]:
    try:
        return executor.submit(perform, task)
    except BrokenExecutor as error:
        future: Future[Result] = Future()
        future.set_exception(error)
        return future


def _broken(future: Future[Result]) -> bool:
    return isinstance(future.exception(), BrokenExecutor)
