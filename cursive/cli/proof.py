"""`cursive proof`."""

import os
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cursive.cli import options
from cursive.cli.batch import batch_process
from cursive.errors import CursiveError
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES

if TYPE_CHECKING:
    from cursive.proof.book import Book


def proof(
    inputs: Annotated[
        list[Path],
        typer.Argument(
            metavar="INPUT...", readable=False, help="One book: images, PDFs or folders of them."
        ),
    ],
    out: Annotated[
        Path,
        typer.Option("--out", "-o", metavar="DIR", help="Holds the edits, models and exports."),
    ],
    lang: options.LangOption = None,
    model: options.ModelOption = None,
    vowels: Annotated[
        bool | None,
        typer.Option(help="Also read short vowels, shadda and sukun.", show_default="as last time"),
    ] = None,
    pages: options.PagesOption = None,
    password: options.PasswordOption = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 8001,
    browser: Annotated[bool, typer.Option(help="Open the page, if this is a terminal.")] = True,
    export: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Only write the corrected book, in formats: txt,pdf."),
    ] = None,
    max_megapixels: options.MaxMegapixelsOption = MAX_MEGAPIXELS,
    max_pages: options.MaxPagesOption = MAX_PAGES,
) -> None:
    """Correct a book in the browser, teach the reader from the corrections, and export it."""
    if export is None and not (find_spec("fastapi") and find_spec("uvicorn")):
        raise CursiveError('the editor needs the web extra. Install it with pip install ".[web]".')
    with batch_process():
        from cursive.proof.book import Book
        from cursive.writers import check_format

        names = [] if export is None else export.lower().split(",")
        job = options.job_from(
            lang,
            model,
            None,
            options.Layout.page,
            pages,
            password,
            max_megapixels,
            max_pages,
            formats=tuple(dict.fromkeys(check_format(name.strip()) for name in names)),
        )
        job = replace(job, lang=lang and lang.value)  # Here "auto" is not the same as none given.
        with Book(inputs, out, job, _say, vowels) as book:
            if job.formats:
                _export(book)
            else:
                _serve(book, port, browser)


def _export(book: "Book") -> None:
    from cursive.proof.exporting import export

    book.warn_of_strays()
    for format in book.job.formats:
        exported = export(book, format, lambda stage, done, total: None)
        for warning in exported.warnings:
            _say(warning)
        _say(f"Wrote {exported.path}.")
    if book.failures:
        raise typer.Exit(1)


def _serve(book: "Book", port: int, browser: bool) -> None:
    from cursive.proof.desk import Desk

    def announce(address: str) -> None:
        _say(f"Open {address} in a browser. Edits are saved in {book.out}. Ctrl+C stops.")
        if browser and sys.stderr.isatty() and _has_display():
            import threading
            import webbrowser

            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with Desk(book) as desk:  # The first page is being read while the server is imported.
        from cursive.proof.app import create_app
        from cursive.web.serving import serve

        serve(create_app(desk), port, announce)


def _has_display() -> bool:
    """Without a display, Python would start a text browser in this very terminal."""
    return sys.platform in ("win32", "darwin") or bool(
        {"DISPLAY", "WAYLAND_DISPLAY"} & {*os.environ}
    )


def _say(message: str) -> None:
    typer.echo(message, err=True)
