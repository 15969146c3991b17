"""Read pages on a Dask cluster. Workers need hamnet, but not the client's disk.

Pages travel undecoded, several to a parcel, since Dask spends more on a task than the client does
on a page. A plugin gives the model to every worker, however late it joins.
"""

import logging
import pickle
import secrets
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import Any

import cv2
import numpy as np
from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from cursive.batch.executors import InOrder, worker_died
from cursive.batch.job import Job
from cursive.batch.tasks import Result, Task, perform, source_of
from cursive.errors import CursiveError, UsageError
from cursive.sources.source import Excerpt, Scan

CONNECT_SECONDS = 10
FEWEST_THREADS = 8  # Assumed of a smaller cluster, so that one that grows finds work waiting.
PARCELS_PER_THREAD = 3  # In flight: one being read, one waiting, and one whose turn has not come.
MOST_PAGES, MOST_BYTES = 16, 2**21  # A parcel is closed when it reaches either.
RECOUNT_SECONDS = 5

Parcel = list[Task | Result]
"""Pages, each with its content, or with the error that kept it from being packed."""


@contextmanager
def connected(address: str, job: Job, pages: int, note: Callable[[str], None]) -> Iterator[InOrder]:
    """Connect to the scheduler at `address` for as long as the block lasts, to read `pages`."""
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
            yield _Cluster(client, address, plugin.name, threads, pages).results_in_order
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


class _Cluster:
    def __init__(self, client: Client, address: str, model: str, threads: int, pages: int) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._address, self._model_name, self._unsent = address, model, pages
        self._threads, self._counted = max(threads, FEWEST_THREADS), monotonic()

    def results_in_order(self, tasks: Iterable[Task]) -> Generator[Result, None, None]:
        """Closing the client cancels what is left."""
        pending: deque[tuple[list[Task], Future[list[Result]]]] = deque()
        for own, parcel in self._parcels(tasks):
            pending.append((own, self._send(parcel)))
            while pending and (len(pending) >= self._window() or pending[0][1].done()):
                yield from self._receive(*pending.popleft())
        while pending:
            yield from self._receive(*pending.popleft())

    def _window(self) -> int:
        """How many parcels to have out, for as many threads as the cluster has by now."""
        if monotonic() - self._counted > RECOUNT_SECONDS:
            with self._reporting():
                threads = sum(self._client.nthreads().values())
            self._threads, self._counted = max(threads, FEWEST_THREADS), monotonic()
        return PARCELS_PER_THREAD * self._threads

    def _parcels(self, tasks: Iterable[Task]) -> Iterator[tuple[list[Task], Parcel]]:
        """They shrink towards the end, so that all the workers finish together."""
        own: list[Task] = []
        parcel: Parcel = []
        size = 0
        for task in tasks:
            own.append(task)
            parcel.append(packed := _pack(task))
            size += _bytes_in(packed)
            if size >= MOST_BYTES or len(own) >= min(
                self._unsent // self._threads // 2, MOST_PAGES
            ):
                self._unsent -= len(own)
                yield own, parcel
                own, parcel, size = [], [], 0
        if own:
            yield own, parcel

    def _send(self, parcel: Parcel) -> Future[list[Result]]:
        # Dask passes an array on as it is, where it would copy bytes and search other objects.
        content = np.frombuffer(pickle.dumps(parcel), np.uint8)
        with self._reporting():
            future: Future[list[Result]] = self._executor.submit(_read, content, self._model_name)
        return future

    def _receive(self, tasks: list[Task], future: Future[list[Result]]) -> list[Result]:
        """If a parcel kills each worker that takes it, its pages are sent again one by one."""
        with self._reporting(), suppress(KilledWorker):
            return future.result()
        if len(tasks) == 1:
            return [worker_died(tasks[0])]
        return [self._receive([task], self._send([_pack(task)]))[0] for task in tasks]

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (Exception, CancelledError) as error:  # Whatever was raised on the far side.
            raise _failure(self._address, error) from error


def _pack(task: Task) -> Task | Result:
    assert isinstance(task.content, Path)
    try:
        content = _extract(task, task.content)
    except CursiveError as error:
        return Result(error=str(error))
    job = replace(task.job, password=None) if task.job.password else task.job
    return replace(task, content=content, job=job)


def _extract(task: Task, path: Path) -> bytes | Excerpt | Scan:
    if task.plain:
        with suppress(OSError):  # Opening it says what is wrong.
            return path.read_bytes()
    return source_of(task, path).extract(task.number)


def _bytes_in(page: Task | Result) -> int:
    if isinstance(page, Result) or isinstance(page.content, Path):
        return 0
    return MOST_BYTES if isinstance(page.content, Scan) else len(page.content)


def _read(content: NDArray[np.uint8], model_name: str) -> list[Result]:
    """What a worker does with a parcel."""
    model, results = Path(get_worker().local_directory, model_name), []
    for page in pickle.loads(content.data):
        if isinstance(page, Task) and page.job.model:
            page = replace(page, job=replace(page.job, model=model))
        results.append(perform(page) if isinstance(page, Task) else page)
    return results


def _failure(address: str, error: BaseException) -> CursiveError:
    cause = " ".join(f"{type(error).__name__} {error}".split())[:120]
    return CursiveError(
        f"{address}: the cluster failed ({cause}). Check that it is up and has this release of "
        "hamnet, then run again with --resume."
    )
