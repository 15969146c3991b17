"""Options that several commands share. Declare one as, for example, `lang: LangOption = None`.

The choices are string enumerations, so their values pass straight to the Python API.
"""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cursive.limits import Limits

if TYPE_CHECKING:
    from cursive.batch.job import Job


class Lang(StrEnum):
    auto = "auto"
    fa = "fa"
    ar = "ar"
    ur = "ur"
    en = "en"


class Method(StrEnum):
    learned = "learned"
    classic = "classic"
    paper = "paper"


class Layout(StrEnum):
    page = "page"
    line = "line"


LangOption = Annotated[
    Lang | None,
    typer.Option(
        "--lang",
        help="The text's language; auto decides it for each page.",
        show_default="the model's own, else auto",
    ),
]
MethodOption = Annotated[
    Method | None,
    typer.Option(
        "--method",
        help="paper is the paper's reader; classic improves on it; learned is far the best.",
        show_default="the model's own, else learned",
    ),
]
ModelOption = Annotated[
    Path | None,
    typer.Option(
        "--model", metavar="FILE", help="A model from `cursive train`.", show_default="bundled"
    ),
]
VowelsOption = Annotated[
    bool, typer.Option("--vowels", help="Also write short vowels, shadda and sukun, as printed.")
]
LayoutOption = Annotated[
    Layout, typer.Option("--layout", help="Whether each image is a whole page or a single line.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", "-j", min=1, metavar="N", help="Pages read at once.", show_default="all cores"
    ),
]
InputsArgument = Annotated[
    list[Path],
    typer.Argument(
        metavar="INPUT...",
        readable=False,  # One unreadable file must not stop the rest.
        help="Images, PDFs, folders of them, or - for standard input.",
    ),
]
PagesOption = Annotated[
    str | None,
    typer.Option("--pages", metavar="RANGES", help="Only these pages of each file: 1-3,7,10-."),
]
PasswordOption = Annotated[
    str | None,
    typer.Option(
        "--password", envvar="CURSIVE_PASSWORD", metavar="TEXT", help="Opens encrypted PDFs."
    ),
]
MaxMegapixelsOption = Annotated[
    float,
    typer.Option(
        "--max-megapixels", min=0, max=1e6, metavar="N", help="Refuse a page larger than this."
    ),
]
MaxPagesOption = Annotated[
    int,
    typer.Option(
        "--max-pages", min=1, max=10**9, metavar="N", help="Refuse a file longer than this."
    ),
]


def job_from(
    lang: Lang | None,
    model: Path | None,
    method: Method | None,
    layout: Layout,
    pages: str | None,
    password: str | None,
    max_megapixels: float,
    max_pages: int,
    *,
    formats: tuple[str, ...],
    overlay: bool = False,
    cut: bool = False,
    vowels: bool = False,
) -> "Job":
    """The Job that the shared options describe. Call it inside `batch_process`: it loads NumPy."""
    from cursive.batch.job import Job
    from cursive.sources.selection import Selection

    return Job(
        lang=None if lang in (None, Lang.auto) else str(lang),
        method=method and method.value,
        model=model,
        layout=layout.value,
        pages=Selection.of(pages),
        formats=formats,
        overlay=overlay,
        cut=cut,
        vowels=vowels,
        password=password,
        limits=Limits(max_megapixels, max_pages),
    )
