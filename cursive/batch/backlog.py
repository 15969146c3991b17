"""Steps that are taken in order, some only once a slow disk has done its part.

Forcing a file to disk takes milliseconds, in which a cluster reads many pages. Waiting for many
files at once costs little more than waiting for one.
"""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple, Self

THREADS = 32
MOST_STEPS = 128  # Each may hold an open file, and macOS allows a process 256.

Action = Callable[[], None]


class _Step(NamedTuple):
    waiting: Future[None] | None
    take: Callable[[Action], None]
    drop: Action


def _nothing() -> None:
    pass


class Backlog:
    """Unless `overlapped`, it starts no thread and each step is taken at once."""

    def __init__(self, overlapped: bool) -> None:
        self._threads = ThreadPoolExecutor(THREADS) if overlapped else None
        self._steps: deque[_Step] = deque()
        self._midway = False  # A step has been begun and not ended.

    def after(self, wait: Action, take: Callable[[Action], None], drop: Action) -> None:
        """Start `wait`. In its turn, `take` is given a function that ends as `wait` did.

        If an earlier step raises or is interrupted, `drop` is called instead.
        """
        if self._threads is None:
            take(wait)
        else:
            self._steps.append(_Step(self._threads.submit(wait), take, drop))
            self.advance()

    def then(self, action: Action) -> None:
        """Call `action` when the steps before it have been taken."""
        self._steps.append(_Step(None, lambda _: action(), _nothing))
        self.advance()

    def advance(self, most: int = MOST_STEPS) -> None:
        """Take the steps that are ready, and wait for others until at most `most` are left."""
        while self._steps:
            waiting = self._steps[0].waiting
            if waiting and len(self._steps) <= most and not waiting.done():
                return
            self._midway = True
            self._steps[0].take(waiting.result if waiting else _nothing)
            self._steps.popleft()
            self._midway = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        try:
            if kind is None:
                self.advance(most=0)
            elif not self._midway:  # What has been read is kept, but the first failure is told.
                with suppress(Exception):
                    self.advance(most=0)
        finally:
            if self._threads:
                self._threads.shutdown(cancel_futures=True)
            for step in self._steps:
                step.drop()
