"""A whole run, from the arguments to the last file written."""

import errno
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from importlib.util import find_spec
from itertools import count
from pathlib import Path

from cursive.batch.executors import Workers, local_workers, results_in_order
from cursive.batch.inputs import Input, Plan, gather, plan
from cursive.batch.job import Job
from cursive.batch.journal import Entry, Journal
from cursive.batch.outputs import Folder, Pages, write_to_stdout
from cursive.batch.report import Report
from cursive.batch.tasks import Result, Task, keeping_sources
from cursive.errors import CursiveError, InputError, OutputError, UsageError
from cursive.readers import load_reader

DISK_FULL = (errno.ENOSPC, errno.EDQUOT)


def run(
    arguments: Sequence[Path],
    job: Job,
    out: Path | None,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
    bar: bool = True,
) -> int:
    """Read every page that can be read into `out`, or to standard output. Count the failures."""
    load_reader(
        job.lang, job.method, job.model
    )  # A bad model fails once, and forks share a good one.
    report = Report()
    with ExitStack() as stack:
        inputs = list(gather(arguments, stack, report.fail))
        entries: dict[Input, Entry] = {}
        if out is not None:
            journal = Journal(out, job)
            entries = _claim(inputs, journal, resume, report)
            inputs = list(entries)
        plans = list(_plans(inputs, job, report))
        pages = sum(len(each.numbers) for each in plans)
        if not pages:
            return report.failures
        workers = _workers(job, jobs, scheduler, pages, stack, report)
        stack.enter_context(keeping_sources())
        stack.enter_context(report.progress(pages, bar))
        tasks = _tasks(plans, job, merged=out is None and len(plans) > 1)
        results = stack.enter_context(closing(results_in_order(tasks, workers)))
        if out is None:
            write_to_stdout(job, plans, (_pages(each, results, report) for each in plans))
        else:
            folder = Folder(out, job)
            for each in plans:
                _write(each, entries[each.input], results, folder, journal, report)
            if job.cut:
                kept = f" {folder.kept} were there already, and are unchanged." * bool(folder.kept)
                report.note(f"{out}: {folder.cut} lines written.{kept}")
    return report.failures


def _claim(
    inputs: list[Input], journal: Journal, resume: bool, report: Report
) -> dict[Input, Entry]:
    inputs = list(dict.fromkeys(inputs))
    entries = dict(zip(inputs, journal.claim(inputs), strict=True))
    if resume:
        entries = {item: entry for item, entry in entries.items() if not journal.is_finished(entry)}
        report.note(f"Resuming: {len(inputs) - len(entries)} of {len(inputs)} files are finished.")
    for item, entry in entries.items():
        if entry.stem != item.stem:
            report.note(f"{item.name}: its name is taken, so its results are called {entry.stem}.")
    return entries


def _plans(inputs: list[Input], job: Job, report: Report) -> Iterator[Plan]:
    for item in inputs:
        try:
            yield plan(item, job)
        except InputError as error:
            report.fail(str(error))


def _workers(
    job: Job, jobs: int | None, scheduler: str | None, pages: int, stack: ExitStack, report: Report
) -> Workers:
    if scheduler is None:
        return local_workers(jobs, pages)
    if find_spec("distributed") is None:
        raise UsageError("--scheduler needs Dask. Install hamnet with its extra: hamnet[dask].")
    from cursive.batch.cluster import cluster_workers

    return stack.enter_context(cluster_workers(scheduler, job, report.note))


def _tasks(plans: list[Plan], job: Job, merged: bool) -> Iterator[Task]:
    """In a document `merged` from several inputs, pages are numbered as they come."""
    places = count(1)
    for each in plans:
        path, name, grafted = each.input.path, each.input.name, each.is_pdf and not merged
        for number in each.numbers:
            label = f"{name}, page {number}" if each.paged else name
            yield Task(job, path, name, number, label, next(places) if merged else number, grafted)


def _pages(each: Plan, results: Iterator[Result], report: Report) -> Pages:
    for number, result in zip(each.numbers, results, strict=False):
        report.advance()
        if result.error is None:
            yield number, result
        else:
            report.fail(result.error)


def _write(
    each: Plan,
    entry: Entry,
    results: Iterator[Result],
    folder: Folder,
    journal: Journal,
    report: Report,
) -> None:
    failures, pages = report.failures, _pages(each, results, report)
    try:
        if files := folder.write(each, entry.stem, pages):
            stamp = entry.stamp if report.failures == failures else None
            journal.record(entry._replace(stamp=stamp, files=files))
    except (InputError, OutputError) as error:
        if getattr(error.__cause__, "errno", None) in DISK_FULL:
            raise CursiveError(f"{error} Make room, then run again with --resume.") from error
        report.fail(str(error))
        deque(pages, maxlen=0)  # The next input's results lie behind these.
