"""`cursive read`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cursive.cli import options
from cursive.cli.batch import batch_process
from cursive.errors import UsageError
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES


def read(
    inputs: options.InputsArgument,
    lang: options.LangOption = None,
    model: options.ModelOption = None,
    method: options.MethodOption = None,
    layout: options.LayoutOption = options.Layout.page,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            "-f",
            metavar="LIST",
            help="Any of txt,json,tsv,hocr,alto,page,pdf,md,docx,epub.",
            show_default="txt",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "-o",
            metavar="DIR",
            help="Write each input to DIR/<stem>.<ext>.",
            show_default="standard output",
        ),
    ] = None,
    overlay: Annotated[
        bool, typer.Option("--overlay", help="Also draw lines, words and cuts on each page.")
    ] = False,
    pages: options.PagesOption = None,
    password: options.PasswordOption = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Skip the files and pages already read into --out.")
    ] = False,
    jobs: options.JobsOption = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Read the pages on this Dask cluster.")
    ] = None,
    max_megapixels: options.MaxMegapixelsOption = MAX_MEGAPIXELS,
    max_pages: options.MaxPagesOption = MAX_PAGES,
    vowels: options.VowelsOption = False,
) -> None:
    """Read scans and PDFs into text, searchable PDF, Word, EPUB, hOCR, ALTO or PAGE XML."""
    names = (name.strip() for name in ",".join(formats or ["txt"]).lower().split(","))
    chosen = tuple(dict.fromkeys(names))
    with batch_process():
        from cursive.batch.run import run
        from cursive.writers import check_format

        job = options.job_from(
            lang,
            model,
            method,
            layout,
            pages,
            password,
            max_megapixels,
            max_pages,
            formats=tuple(sorted(map(check_format, chosen))),
            overlay=overlay,
            vowels=vowels,
        )
        if out is None:
            _check_fit_for_stdout(chosen, overlay, resume)
        # A bar would tear the text that it shares a terminal with.
        bar = out is not None or not sys.stdout.isatty()
        if run(inputs, job, out, jobs, scheduler, resume, bar):
            raise typer.Exit(1)


def _check_fit_for_stdout(formats: tuple[str, ...], overlay: bool, resume: bool) -> None:
    from cursive.writers import BINARY

    needs_folder = {
        "More than one --format": len(formats) > 1,
        "--overlay": overlay,
        "--resume": resume,
        f"--format {formats[0]}": formats[0] in BINARY and sys.stdout.isatty(),
    }
    for what, needs in needs_folder.items():
        if needs:
            raise UsageError(f"{what} needs a folder to write to. Give one with --out.")
