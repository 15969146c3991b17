"""One input on its way through a run: its tasks go out, and its pages come back in order."""

from collections.abc import Iterator

from cursive.batch.checkpoint import Checkpoint
from cursive.batch.inputs import Plan
from cursive.batch.job import Job
from cursive.batch.outputs import Pages, file_warnings
from cursive.batch.report import Report
from cursive.batch.tasks import Result, Task, keeping_sources, perform


class Reading:
    def __init__(self, plan: Plan, job: Job, checkpoint: Checkpoint | None) -> None:
        self.plan, self._job, self.checkpoint = plan, job, checkpoint
        self._saved: set[int] = set()
        self.whole = True  # Until a page fails.

    def resume(self, report: Report) -> None:
        """Take over the pages that an earlier run has read."""
        if self.checkpoint:
            self._saved = self.checkpoint.numbers().intersection(self.plan.numbers)
        if self._saved:
            share = f"{len(self._saved)} of {len(self.plan.numbers)}"
            report.note(f"{self.plan.input.name}: {share} pages are already read.")

    def unread(self) -> list[int]:
        return [number for number in self.plan.numbers if number not in self._saved]

    def tasks(self, places: Iterator[int] | None) -> Iterator[Task]:
        """In a document merged from several inputs, pages take their numbers from `places`."""
        return (self._task(number, next(places) if places else None) for number in self.unread())

    def pages(self, fresh: Iterator[Result], report: Report) -> Pages:
        """The pages that can be read. Warnings, and the others' errors, are told on the way."""
        for warning in file_warnings(self.plan, self._job):
            report.note(warning)
        for number in self.plan.numbers:
            if number in self._saved:
                result = self._recall(number)
            else:
                result = self._save(number, next(fresh))
                report.advance()
            if result.error is None:
                report.warn(self.plan.label(number), result.warnings)
                yield number, result
            else:
                self.whole = False
                report.fail(result.error)

    def _task(self, number: int, place: int | None = None) -> Task:
        item, label, grafted = self.plan.input, self.plan.label(number), self.plan.is_pdf
        ordinal, plain = place or number, self.plan.plain
        return Task(self._job, item.path, item.name, number, label, ordinal, grafted, plain)

    def _save(self, number: int, result: Result) -> Result:
        if self.checkpoint and result.error is None:
            self.checkpoint.save(number, result)
        return result

    def _recall(self, number: int) -> Result:
        if self.checkpoint and (result := self.checkpoint.load(number)):
            return result
        with keeping_sources():  # Damage is too rare to trouble the workers with.
            return self._save(number, perform(self._task(number)))
