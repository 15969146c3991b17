"""A pool of processes that stops at once when interrupted, and never outlives its parent."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from typing import Any


class Pool(ProcessPoolExecutor):
    def __init__(self, processes: int) -> None:
        # A fork has the libraries and the model already. It is unsafe on macOS; Windows has none.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._others = set(multiprocessing.active_children())
        super().__init__(processes, context, _become_worker)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(_interruptibly, fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Cancelling also ends the tasks that have begun.

        Killing a worker instead could leave half a result in the pipe, and the pool would hang.
        """
        if cancel_futures:
            for worker in set(multiprocessing.active_children()) - self._others:
                if worker.pid is not None:
                    with suppress(OSError):
                        os.kill(worker.pid, signal.SIGINT)
        super().shutdown(wait, cancel_futures=cancel_futures)


class _Worker:
    """The state of this process, if it is a worker."""

    busy = False
    interrupted = False


def _become_worker() -> None:
    signal.signal(signal.SIGINT, _interrupt)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _interrupt(*signal_and_frame: object) -> None:
    first, _Worker.interrupted = not _Worker.interrupted, True
    if first and _Worker.busy:
        raise KeyboardInterrupt


def _interruptibly(function: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
    _Worker.busy = True
    try:
        if _Worker.interrupted:
            raise KeyboardInterrupt
        return function(*args, **kwargs)
    finally:
        _Worker.busy = False


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
