"""A whole run, from the arguments to the last file written."""

import errno
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from itertools import chain, count
from pathlib import Path

from cursive.batch.backlog import Backlog
from cursive.batch.checkpoint import Checkpoint
from cursive.batch.executors import InOrder, local_workers, results_in_order
from cursive.batch.inputs import Input, Plan, gather, passed_over, plan
from cursive.batch.job import Job
from cursive.batch.journal import Entry, Journal
from cursive.batch.outputs import Delivery, Folder, Pages, write_to_stdout
from cursive.batch.reading import Reading
from cursive.batch.report import Report
from cursive.batch.tasks import keeping_sources
from cursive.errors import CursiveError, InputError, OutputError, UsageError
from cursive.readers import load_reader
from cursive.sources.opening import printable

DISK_FULL = (errno.ENOSPC, errno.EDQUOT)
NAMES_SHOWN = 3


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
    # A bad model fails once, and forks share a good one.
    load_reader(job.lang, job.method, job.model, job.vowels)
    report = Report()
    with ExitStack() as stack:
        inputs = list(gather(arguments, stack, report.fail))
        journal = None if out is None else Journal(out, job, report.note)
        _tell_passed_over(arguments, journal, report)
        entries = _claim(inputs, journal, resume, report) if journal else {}
        plans = list(_plans(list(entries) if journal else inputs, job, report, bound=not journal))
        readings = list(_readings(plans, job, entries, out))
        if not readings:
            return report.failures
        if resume:
            for reading in readings:
                reading.resume(report)
        pages = sum(len(reading.unread()) for reading in readings)
        if scheduler is not None and pages:
            in_order, overlapped = _cluster(scheduler, job, pages, stack, report), True
        else:
            workers = local_workers(jobs, pages)
            in_order, overlapped = partial(results_in_order, workers=workers), workers.window > 1
        stack.enter_context(keeping_sources())
        stack.enter_context(report.progress(pages, bar))
        places = count(1) if out is None and len(plans) > 1 else None
        tasks = chain.from_iterable(reading.tasks(places) for reading in readings)
        results = stack.enter_context(closing(in_order(tasks)))
        if out is None or journal is None:
            write_to_stdout(job, plans, (reading.pages(results, report) for reading in readings))
            return report.failures
        # A cut line is written only if no file has its name, which a backlog would hide.
        with Backlog(overlapped and not job.cut) as backlog:
            folder = Folder(out, job, journal, backlog)
            for reading in readings:
                entry, read = entries[reading.plan.input], reading.pages(results, report)
                if delivery := _write(reading.plan, entry, read, folder, journal, report):
                    backlog.then(partial(_finish, reading, delivery, journal, report))
        if job.cut:
            kept = f" {folder.kept} were there already, and are unchanged." * bool(folder.kept)
            report.note(f"{out}: {folder.cut} lines written.{kept}")
    return report.failures


def _tell_passed_over(arguments: Sequence[Path], journal: Journal | None, report: Report) -> None:
    for argument in dict.fromkeys(arguments):
        paths = passed_over(argument)
        if paths := [path for path in paths if not (journal and journal.sources_of(path))]:
            report.note(
                f"{printable(argument)}: {_left_out(paths, 'for want of a known extension')}"
            )


def _left_out(paths: Sequence[Path], reason: str) -> str:
    names = ", ".join(printable(path.name) for path in paths[:NAMES_SHOWN])
    more = f" and {len(paths) - NAMES_SHOWN} more" * (len(paths) > NAMES_SHOWN)
    files, them = ("1 file", "it") if len(paths) == 1 else (f"{len(paths)} files", "one")
    return f"{files} left out {reason} ({names}{more}). To read {them}, name it alone."


def _claim(
    inputs: list[Input], journal: Journal, resume: bool, report: Report
) -> dict[Input, Entry]:
    inputs = list(dict.fromkeys(inputs))
    if own := journal.results_among(inputs):
        paths = [item.path for item in inputs if item in own]
        report.note(f"{printable(paths[0].parent)}: {_left_out(paths, 'as our own output')}")
        inputs = [item for item in inputs if item not in own]
    entries = dict(zip(inputs, journal.claim(inputs), strict=True))
    if resume:
        finished = [item for item, entry in entries.items() if journal.is_finished(entry)]
        for item in finished:
            journal.follow(entries.pop(item))
        report.note(f"Resuming: {len(finished)} of {len(inputs)} files are finished.")
    return entries


def _readings(
    plans: list[Plan], job: Job, entries: dict[Input, Entry], out: Path | None
) -> Iterator[Reading]:
    for each in plans:
        checkpoint = None
        if out and len(each.numbers) > 1 and not (job.cut or each.input.piped):
            checkpoint = Checkpoint(out, entries[each.input].stem, each.input, job)
        yield Reading(each, job, checkpoint)


def _plans(inputs: list[Input], job: Job, report: Report, bound: bool) -> Iterator[Plan]:
    paths: dict[str, Path] = {}
    for item in inputs:
        try:
            each = plan(item, job)
            # Bound pages find their PDF by name, and names in no known encoding may print alike.
            alike = bound and paths.setdefault(item.name, item.path) != item.path
            yield replace(each, is_pdf=False) if alike else each
        except InputError as error:
            report.fail(str(error))


def _cluster(scheduler: str, job: Job, pages: int, stack: ExitStack, report: Report) -> InOrder:
    if find_spec("distributed") is None:
        raise UsageError("--scheduler needs Dask. Install hamnet with its extra: hamnet[dask].")
    from cursive.batch.cluster import connected

    return stack.enter_context(connected(scheduler, job, pages, report.note))


def _write(
    each: Plan, entry: Entry, pages: Pages, folder: Folder, journal: Journal, report: Report
) -> Delivery | None:
    """Write one input's files, unless none of its pages was read."""
    item, delivery = each.input, Delivery(entry)
    if (first := next(pages, None)) is None:
        return None
    try:
        entry = delivery.entry = journal.begin(item, entry)
        if entry.stem != item.stem:
            report.note(f"{item.name}: its name is taken, so its results are called {entry.stem}.")
        delivery.entry = entry._replace(files=folder.write(each, delivery, chain([first], pages)))
    except (InputError, OutputError) as error:
        _stop_if_full(error)
        delivery.error = delivery.error or error
        deque(pages, maxlen=0)  # The next input's results lie behind these.
    return delivery


def _finish(reading: Reading, delivery: Delivery, journal: Journal, report: Report) -> None:
    """Once an input's files are in place, record them."""
    try:
        if delivery.error:
            raise delivery.error
        journal.record(delivery.entry if reading.whole else delivery.entry._replace(stamp=None))
    except (InputError, OutputError) as error:
        _stop_if_full(error)
        report.fail(str(error))
    else:
        if reading.whole and reading.checkpoint:
            reading.checkpoint.clear()


def _stop_if_full(error: CursiveError) -> None:
    if getattr(error.__cause__, "errno", None) in DISK_FULL:
        raise CursiveError(f"{error} Make room, then run again with --resume.") from error
