"""The work that goes on behind the editor: reading ahead, and one long task of each kind."""

import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import chain

from cursive.errors import CursiveError
from cursive.proof.book import Book
from cursive.proof.sheet import Json

Progress = Callable[[str, int, int], None]
"""Told a stage, and how much is done of how much. It raises if the work is to stop."""

IDLE_SECONDS = 0.3


class Chore:
    """A task on a thread of its own. `status` is replaced whole, so any thread may look at it."""

    def __init__(self) -> None:
        self.status: Json = {"state": "idle"}
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None
        self._lock = threading.Lock()

    def start(self, work: Callable[[Progress], object]) -> None:
        with self._lock:
            if self.status["state"] == "running":
                raise CursiveError("That is already under way.")
            self._stop.clear()
            self.status = {"state": "running", "stage": "Starting", "done": 0, "total": 0}
            self._thread = threading.Thread(target=self._run, args=[work], daemon=True)
            self._thread.start()

    def stop(self, wait: float = 0) -> None:
        self._stop.set()
        if self._thread:
            self._thread.join(wait)

    def _run(self, work: Callable[[Progress], object]) -> None:
        began = time.monotonic()

        def progress(stage: str, done: int, total: int) -> None:
            nonlocal began
            if self._stop.is_set():
                raise CancelledError
            began = began if stage == self.status["stage"] else time.monotonic()
            left = (time.monotonic() - began) * (total - done) / (done - 1) if done > 2 else None
            self.status = self.status | {"stage": stage, "done": done, "total": total, "left": left}

        try:
            self.status = {"state": "done", "result": work(progress)}
        except CancelledError:
            self.status = {"state": "idle"}
        except CursiveError as error:
            self.status = {"state": "failed", "error": str(error)}
        except Exception:
            traceback.print_exc()
            self.status = {"state": "failed", "error": "It failed. The terminal shows why."}


class ReadingAhead:
    """Reads every page that is out of date, from `focus`, the page on the screen, onwards."""

    def __init__(self, book: Book, focus: int) -> None:
        self.focus = focus
        self._book = book
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()
        self._thread.join()

    def _run(self) -> None:
        book = self._book
        with suppress(CursiveError):
            book.proof(self.focus)
        book.warn_of_strays()
        while not self._stop.is_set():
            order = chain(range(self.focus, len(book.leaves)), range(self.focus))
            due = (i for i in order if i not in book.current and i not in book.failures)
            if (index := next(due, None)) is None:
                self._stop.wait(IDLE_SECONDS)
                continue
            with suppress(CursiveError):
                book.proof(index)
            if failure := book.failures.get(index):
                book.warn(failure)
