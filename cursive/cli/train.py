"""`cursive train`: teach a reader a book, a typeface or a hand."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cursive.cli.options import LangOption, MethodOption

if TYPE_CHECKING:
    from cursive.trainer import Training

REPORTS = 10  # lines of progress, where there is no terminal to draw a bar on


def train(
    out: Annotated[Path, typer.Option("--out", metavar="MODEL", help="The model file to write.")],
    folders: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[DIR]...",
            help="Folders of NAME.png lines with NAME.gt.txt, or of ALTO or PAGE XML with its "
            "images; for paper and classic, also folders with a subfolder of images for each "
            "letter.",
        ),
    ] = None,
    fonts: Annotated[
        list[Path] | None,
        typer.Option("--font", metavar="FILE", help="A .ttf or .otf file; repeat it for more."),
    ] = None,
    lang: LangOption = None,
    method: MethodOption = None,
    base: Annotated[
        Path | None,
        typer.Option(
            "--model",
            metavar="FILE",
            help="A model to start from; for paper and classic, to align the lines with.",
            show_default="bundled",
        ),
    ] = None,
    steps: Annotated[
        int | None,
        typer.Option(min=1, help="Training steps.", show_default="to suit the amount of text"),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same model.")] = 0,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on from MODEL.checkpoint, after an interruption.")
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", min=1, metavar="N", help="Cores to use.", show_default="all"),
    ] = None,
) -> None:
    """Make a model from transcribed lines, from font files, or from both."""
    from cursive import trainer

    with _progress() as progress:
        outcome = trainer.train(
            folders or [],
            out,
            lang and lang.value,
            fonts=fonts or [],
            method=method and method.value,
            model=base,
            steps=steps,
            seed=seed,
            warn=_say,
            progress=progress,
            resume=resume,
            jobs=jobs,
        )
    if outcome.prototypes:
        _report_prototypes(outcome)
    else:
        _report_learned(outcome)
    _say(f"Wrote {out}. Read with it by giving --model {out}.")


def _report_prototypes(outcome: "Training") -> None:
    _say(f"Averaged {outcome.prototypes} prototypes.")
    if outcome.missing_letters:
        _say(f"These had no samples, and will not be read: {' '.join(outcome.missing_letters)}")


def _report_learned(outcome: "Training") -> None:
    if outcome.lines:
        _say(f"Trained on {outcome.lines} lines.")
    if outcome.new_characters:
        _say(f"New characters: {' '.join(outcome.new_characters)}")
    before, after = outcome.before, outcome.after
    if before is None or after is None:
        _say("There were too few lines to set any aside, so the error was not measured.")
        return
    _say(f"CER on {after.texts} lines set aside: {before.cer:.2f}% before, {after.cer:.2f}% after.")
    if after.cer > before.cer:
        _say("The error rose. Check the transcriptions, or add more lines.")


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    if not sys.stderr.isatty():

        def now_and_then(done: int, total: int) -> None:
            if done * REPORTS // total > (done - 1) * REPORTS // total:
                _say(f"Training: step {done} of {total}")

        yield now_and_then
        return

    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Training", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _say(message: str) -> None:
    print(message, file=sys.stderr)
