"""`cursive.evaluate`: read transcribed images, and measure what was read against their text."""

from __future__ import annotations

import tempfile
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from cursive import evaluation
from cursive.batch.inputs import Input
from cursive.batch.job import Job
from cursive.batch.journal import Journal
from cursive.batch.report import Report
from cursive.batch.run import run
from cursive.errors import InputError
from cursive.evaluation import Evaluation
from cursive.importing.exports import TRUTH_SUFFIX
from cursive.importing.staging import Lines, Place, Staged
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES, Limits
from cursive.readers import load_reader
from cursive.script.transcripts import read_transcript
from cursive.sources.folders import list_documents
from cursive.sources.selection import Selection


def evaluate(
    lines: Lines,
    lang: str | None = None,
    *,
    model: Place | None = None,
    method: str | None = None,
    layout: str = "page",
    exact: bool = False,
    pages: str | int | Iterable[int] | None = None,
    password: str | None = None,
    jobs: int | None = 1,
    max_megapixels: float = MAX_MEGAPIXELS,
    max_pages: int = MAX_PAGES,
) -> Evaluation:
    """The error rates and confusions of a reader. The options are those of `cursive eval`.

    `lines` is what `train` takes, except that a folder's images may be whole pages. Text whose
    image cannot be read counts as missed, and standard error says why.

    >>> evaluate("lines", lang="ar", layout="line").cer  # doctest: +SKIP
    """
    job = Job(
        lang=lang,
        method=method,
        model=Path(model) if model else None,
        layout=layout,
        pages=Selection.of(pages),
        password=password,
        limits=Limits(max_megapixels, max_pages),
    )
    return score(lines, job, None, jobs, exact)[0]


def score(
    lines: Lines, job: Job, out: Path | None, jobs: int | None, exact: bool
) -> tuple[Evaluation, int]:
    """The figures, and how many files or lines failed. `out` keeps what was read."""
    load_reader(job.lang, job.method, job.model)  # A bad model fails before any page is cut.
    report = Report()
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as results:
        staged = Staged(lines, Path(scratch), report.fail, job.password, job.limits)
        pairs = [(truth, "") for truth in staged.missed]
        for folder in staged.all_folders:
            is_cut = folder == staged.scratch
            own = replace(job, layout="line", pages=Selection()) if is_cut else job
            pairs += _read(folder, staged.page_images, own, out or Path(results), jobs, report)
    result = evaluation.evaluate(pairs, exact)
    if not result.characters:
        raise InputError(
            f"{staged.name}: the transcriptions hold no text, so there is no rate to give."
        )
    return result, report.failures


def _read(
    folder: Path, pages: Collection[Path], job: Job, out: Path, jobs: int | None, report: Report
) -> list[tuple[str, str]]:
    """Each (truth, output), leaving the `pages` to their XML. What cannot be read is empty."""
    found = [Input(path, path.stem, path.stem, listed=True) for path in list_documents(folder)]
    own = Journal(out, job).results_among(found)
    images = {i.stem: i for i in reversed(found) if i not in own and i.path not in pages}
    truths = {}
    for path in sorted(folder.glob(f"[!.]*{TRUTH_SUFFIX}")):
        stem = path.name.removesuffix(TRUTH_SUFFIX)
        try:
            truths[stem] = read_transcript(path)
        except InputError as error:
            report.fail(str(error))
        if stem not in images:
            report.fail(f"{path}: there is no image beside it, so all its text counts as missed.")
    if not truths:
        raise InputError(
            f"{folder}: no transcription here. "
            "Put a NAME.gt.txt, or ALTO or PAGE XML, by each NAME.png."
        )
    if unscored := images.keys() - truths.keys():
        report.note(f"{folder}: left out for want of a transcription: {len(unscored)} image(s).")

    inputs = [images[stem] for stem in truths if stem in images]
    failures = run([item.path for item in inputs], job, out, jobs)
    report.failures += failures
    # The journal tells this run's results from older files that `out` may hold.
    journal = Journal(out, job)
    outputs = {
        item.stem: (out / f"{entry.stem}.txt").read_text("utf-8")
        for item, entry in zip(inputs, journal.claim(inputs), strict=True)
        if journal.is_finished(entry)
    }
    return [(truth, outputs.get(stem, "")) for stem, truth in truths.items()]
