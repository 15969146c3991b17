"""`cursive eval`."""

import json
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cursive.cli import options
from cursive.cli.batch import batch_process
from cursive.errors import UsageError
from cursive.limits import MAX_MEGAPIXELS, MAX_PAGES

if TYPE_CHECKING:
    from cursive.evaluation import Evaluation


def evaluate_folder(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="DIR",
            help="Holds each NAME.png with its NAME.gt.txt, or ALTO or PAGE XML with its images.",
        ),
    ],
    lang: options.LangOption = None,
    model: options.ModelOption = None,
    method: options.MethodOption = None,
    layout: options.LayoutOption = options.Layout.page,
    exact: Annotated[
        bool,
        typer.Option(
            "--exact/--fold",
            help="Whether vowel marks, half-spaces, forms of yeh and kaf, digit sets and the "
            "spaces beside punctuation count.",
        ),
    ] = False,
    confusions: Annotated[
        int, typer.Option(min=0, metavar="N", help="List this many of the commonest confusions.")
    ] = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Keep what was read here.")
    ] = None,
    formats: Annotated[
        str, typer.Option("--format", "-f", metavar="LIST", help="Formats to keep beside txt.")
    ] = "txt",
    pages: options.PagesOption = None,
    password: options.PasswordOption = None,
    jobs: options.JobsOption = None,
    max_megapixels: options.MaxMegapixelsOption = MAX_MEGAPIXELS,
    max_pages: options.MaxPagesOption = MAX_PAGES,
    vowels: options.VowelsOption = False,
) -> None:
    """Read transcribed images, and report the error rates and the commonest confusions."""
    with batch_process():
        from cursive.evaluator import score
        from cursive.writers import check_format

        kept = {check_format(name.strip()) for name in formats.lower().split(",")} | {"txt"}
        if out is None and len(kept) > 1:
            raise UsageError("--format needs a folder to write to. Give one with --out.")
        job = options.job_from(
            lang,
            model,
            method,
            layout,
            pages,
            password,
            max_megapixels,
            max_pages,
            formats=tuple(sorted(kept)),
            vowels=vowels,
        )
        result, failures = score(folder, job, out, jobs, exact)
    typer.echo(_as_json(result, exact, confusions) if as_json else _as_text(result, confusions))
    if failures:
        raise typer.Exit(1)


def _as_json(result: "Evaluation", exact: bool, confusions: int) -> str:
    figures = {"cer": round(result.cer, 4), "wer": round(result.wer, 4), "exact": exact}
    listed = [confusion._asdict() for confusion in result.confusions[:confusions]]
    return json.dumps(figures | vars(result) | {"confusions": listed}, ensure_ascii=False)


def _as_text(result: "Evaluation", confusions: int) -> str:
    lines = [
        f"CER {result.cer:.2f}%  WER {result.wer:.2f}%",
        f"{result.character_errors} of {result.characters} characters and {result.word_errors} of "
        f"{result.words} words are wrong, in {result.texts} file(s).",
    ]
    if listed := result.confusions[:confusions]:
        lines += ["", "Commonest confusions:"]
        # Latin words between the two sides keep a terminal from swapping them.
        lines += [
            f"{c.times:6}  truth {_shown(c.truth)} read as {_shown(c.output)}" for c in listed
        ]
    return "\n".join(lines)


def _shown(text: str, longest: int = 20) -> str:
    """`text` in quotes, or its name if it cannot be seen."""
    if not text:
        return "nothing"
    if len(text) == 1 and unicodedata.category(text) in ("Zs", "Cf", "Mn"):
        return unicodedata.name(text).lower()
    return f'"{text[:longest]}{"…" * (len(text) > longest)}"'
