"""`cursive cut`."""

from pathlib import Path
from typing import Annotated

import typer

from cursive.cli import options
from cursive.cli.batch import batch_process
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES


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
    vowels: options.VowelsOption = False,
) -> None:
    """Cut pages into line images with draft transcriptions, to correct and train on.

    A transcription that is already there is never replaced, nor is its image.
    """
    with batch_process():
        from cursive.batch.run import run

        job = options.job_from(
            lang,
            model,
            method,
            layout,
            pages,
            password,
            max_megapixels,
            max_pages,
            formats=(),
            cut=True,
            vowels=vowels,
        )
        if run(inputs, job, out, jobs):
            raise typer.Exit(1)
