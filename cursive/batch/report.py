"""Messages and the progress bar, on standard error."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

REFRESH_SECONDS = 0.1


class Report:
    def __init__(self) -> None:
        self.failures = 0
        self._bar: Progress | None = None
        self._refreshed = 0.0

    def note(self, message: str) -> None:
        if self._bar is None:
            print(message, file=sys.stderr, flush=True)
        else:
            self._bar.console.print(message, markup=False, highlight=False, soft_wrap=True)

    def warn(self, label: str, sentences: Sequence[str]) -> None:
        """One line for all that a page warns of. It is no failure."""
        if sentences:
            first, *others = dict.fromkeys(sentences)
            self.note(" ".join([f"{label}: {first}", *(s[:1].upper() + s[1:] for s in others)]))

    def fail(self, message: str) -> None:
        self.failures += 1
        self.note(message)

    def advance(self) -> None:
        if self._bar is not None:
            self._bar.advance(self._bar.task_ids[0])
            if monotonic() - self._refreshed > REFRESH_SECONDS:
                self._refreshed = monotonic()
                self._bar.refresh()

    @contextmanager
    def progress(self, pages: int, wanted: bool) -> Iterator[None]:
        """Show a bar while the block runs, if there is a terminal and more than one page."""
        if not (wanted and pages > 1 and sys.stderr.isatty()):
            yield
            return
        from rich import progress
        from rich.console import Console

        # Refreshed by hand: a thread that holds a lock as the workers fork would hang them.
        self._bar = progress.Progress(
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            "pages",
            progress.TimeRemainingColumn(elapsed_when_finished=True),
            console=Console(stderr=True),
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._bar.add_task("", total=pages)
        try:
            with self._bar:
                yield
        finally:
            self._bar = None
