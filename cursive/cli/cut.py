"""`cursive cut`."""

from pathlib import Path
from typing import Annotated

import typer

from cursive.cli import options
from cursive.cli.batch import batch_process
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES, Limits


def cut(
    inputs: options.InputsArgument,
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="DIR", help="Gets NAME.png and NAME.gt.txt.")
    ],
    lang: options.LangOption = None,
    model: options.ModelOption = None,
    method: options.MethodOption = None,
    layout: options.LayoutOption = options.Layout.page,
    pages: options.PagesOption = None,
    password: options.PasswordOption = None,
    jobs: options.JobsOption = None,
    max_megapixels: options.MaxMegapixelsOption = MAX_MEGAPIXELS,
    max_pages: options.MaxPagesOption = MAX_PAGES,
) -> None:
    """Cut pages into line images with draft transcriptions, to correct and train on.

    A transcription that is already there is never replaced, nor is its image.
    """
    with batch_process():
        from cursive.batch.job import Job
        from cursive.batch.run import run
        from cursive.sources.selection import Selection

        job = Job(
            lang=lang and lang.value,
            method=method and method.value,
            model=model,
            layout=layout.value,
            pages=Selection.of(pages),
            formats=(),
            cut=True,
            password=password,
            limits=Limits(max_megapixels, max_pages),
        )
        if run(inputs, job, out, jobs):
            raise typer.Exit(1)
