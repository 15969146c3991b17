"""A Dask cluster as an executor. Workers need hamnet, but not the client's disk.

Each task carries its own page, and a plugin gives the model to every worker, however late it joins.
"""

import logging
import secrets
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import cv2
from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from threadpoolctl import threadpool_limits

from cursive.batch.executors import TASKS_PER_WORKER, Workers, finished, worker_died
from cursive.batch.job import Job
from cursive.batch.tasks import Result, Task, source_of
from cursive.errors import CursiveError, UsageError

CONNECT_SECONDS = 10
FEWEST_THREADS = 8  # Assumed of a smaller cluster, so that one that grows finds work waiting.


@contextmanager
def cluster_workers(address: str, job: Job, note: Callable[[str], None]) -> Iterator[Workers]:
    """Connect to the scheduler at `address` for as long as the block lasts."""
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise UsageError(f"--scheduler {address}: not an address like tcp://host:8786.") from error
    except (OSError, RuntimeError) as error:
        raise CursiveError(
            f"{address}: no Dask scheduler answers there. Start one, or leave --scheduler out."
        ) from error
    with client:
        plugin = _Preparation(job.model.read_bytes() if job.model else None)
        try:
            client.register_plugin(plugin)
            threads = sum(client.nthreads().values())
        except Exception as error:  # Whatever was raised on the far side.
            raise _failure(address, error) from error
        if not threads:
            note(f"{address}: waiting for workers.")
        try:
            executor = _Cluster(client, address, plugin.name)
            yield Workers(lambda: executor, TASKS_PER_WORKER * max(threads, FEWEST_THREADS))
        finally:
            if client.status == "running":
                with suppress(OSError, ValueError):
                    client.unregister_worker_plugin(plugin.name)


class _Preparation(WorkerPlugin):
    def __init__(self, model: bytes | None) -> None:
        self.name = f"cursive-{secrets.token_hex(8)}"
        self._model = model

    def setup(self, worker: Any) -> None:
        threadpool_limits(1)
        cv2.setNumThreads(1)
        if self._model is not None:
            Path(worker.local_directory, self.name).write_bytes(self._model)

    def teardown(self, worker: Any) -> None:
        Path(worker.local_directory, self.name).unlink(missing_ok=True)


class _Cluster(Executor):
    """Dask's own executor, with pages packed for the journey and its failures put in our words."""

    def __init__(self, client: Client, address: str, model_name: str) -> None:
        self._executor = client.get_executor(pure=False)
        self._address, self._model_name = address, model_name

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        (task,) = args
        try:
            packed = _pack(task)
        except CursiveError as error:
            return finished(Result(error=str(error)))
        outcome: Future[Result] = Future()

        def settle(remote: Future[Result]) -> None:
            try:
                outcome.set_result(remote.result())
            except KilledWorker:
                outcome.set_result(worker_died(task))
            except (Exception, CancelledError) as error:
                outcome.set_exception(_failure(self._address, error))

        try:
            self._executor.submit(_on_worker, fn, packed, self._model_name).add_done_callback(
                settle
            )
        except Exception as error:  # The client has lost its scheduler.
            raise _failure(self._address, error) from error
        return outcome

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Closing the client cancels what is left."""


def _pack(task: Task) -> Task:
    assert isinstance(task.content, Path)
    content = source_of(task, task.content).extract(task.number)
    return replace(task, content=content, job=replace(task.job, password=None))


def _on_worker(perform: Callable[[Task], Result], task: Task, model_name: str) -> Result:
    model = Path(get_worker().local_directory, model_name) if task.job.model else None
    return perform(replace(task, job=replace(task.job, model=model)))


def _failure(address: str, error: BaseException) -> CursiveError:
    cause = " ".join(f"{type(error).__name__} {error}".split())[:120]
    return CursiveError(
        f"{address}: the cluster failed ({cause}). Check that it is up and has this release of "
        "hamnet, then run again with --resume."
    )
