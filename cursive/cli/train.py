"""`cursive train`: teach a reader a book or a typeface."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from cursive.cli.options import LangOption, Method, MethodOption
from cursive.errors import OutputError, UsageError

REPORTS = 10  # lines of progress, where there is no terminal to draw a bar on


def train(
    out: Annotated[Path, typer.Option("--out", metavar="MODEL", help="The model file to write.")],
    folders: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[DIR]...",
            help="Folders of NAME.png lines with NAME.gt.txt; for paper and classic, "
            "also folders with a subfolder of images for each letter.",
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
) -> None:
    """Make a model from transcribed lines, from font files, or from both."""
    folders, fonts = folders or [], fonts or []
    averaging = method in (Method.classic, Method.paper)
    if averaging and base and not folders:
        raise UsageError(f"with --method {method}, --model only aligns lines. Leave it out.")
    if not folders and not fonts:
        raise UsageError("there is nothing to learn from. Give a folder of lines, or --font FILE.")
    _check_destination(out, [*fonts, *([base] if base else [])])
    if averaging:
        _train_prototypes(folders, fonts, lang and str(lang), str(method), base, out)
    else:
        _train_learned(folders, fonts, lang and str(lang), base, out, steps, seed)
    _say(f"Wrote {out}. Read with it by giving --model {out}.")


def _train_prototypes(
    folders: Sequence[Path],
    fonts: Sequence[Path],
    lang: str | None,
    method: str,
    aligner: Path | None,
    out: Path,
) -> None:
    from cursive import modelfile
    from cursive.exemplars.gathering import scanned_lines
    from cursive.readers import DEFAULT_LANG, load_reader
    from cursive.script.alphabet import alphabet_of

    lang = load_reader(lang, model=aligner).lang if aligner else lang or DEFAULT_LANG
    lines = scanned_lines(folders, lang, lambda why: _say(f"Skipped {why}"), aligner)
    if method == Method.paper:
        from cursive.paper.training import average_letters

        net = average_letters(fonts, lines, lang)
        model, texts = net.to_file(), [form.text for form in net.classes]
    else:
        from cursive.classic.training import average_shapes

        prototypes = average_shapes(fonts, lines, lang)
        model, texts = prototypes.to_file(), list(prototypes.texts)
    modelfile.save(model, out)
    _say(f"Averaged {len(texts)} prototypes.")
    if missing := [letter for letter in alphabet_of(lang).letters if letter not in texts]:
        _say(f"These had no samples, and will not be read: {' '.join(missing)}")


def _train_learned(
    folders: Sequence[Path],
    fonts: Sequence[Path],
    lang: str | None,
    base: Path | None,
    out: Path,
    steps: int | None,
    seed: int,
) -> None:
    from cursive.learned.model import save
    from cursive.learned.reader import LearnedReader
    from cursive.readers import load_reader
    from cursive.training.adapt import adapt

    reader = load_reader(lang, "learned", base)
    assert isinstance(reader, LearnedReader)
    with _progress() as progress:
        outcome = adapt(
            reader.model, folders, fonts, seed, steps, lambda why: _say(f"Skipped {why}"), progress
        )
    save(outcome.model, out)
    if outcome.lines:
        _say(f"Trained on {outcome.lines} lines.")
    if outcome.new_labels:
        _say(f"New characters: {' '.join(outcome.new_labels)}")
    before, after = outcome.before, outcome.after
    if before is None or after is None:
        _say("There were too few lines to set any aside, so the error was not measured.")
        return
    _say(f"CER on {after.texts} lines set aside: {before.cer:.2f}% before, {after.cer:.2f}% after.")
    if after.cer > before.cer:
        _say("The error rose. Check the transcriptions, or add more lines.")


def _check_destination(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse now what would otherwise fail, or destroy something, minutes from now."""
    import zipfile

    try:
        if out.is_dir():
            raise UsageError(f"{out}: is a folder. Give --out the name of a file.")
        if out.exists():
            if any(path.exists() and out.samefile(path) for path in inputs):
                raise UsageError(f"{out}: is one of the inputs. Give --out another name.")
            if out.stat().st_size and out.suffix != ".model" and not zipfile.is_zipfile(out):
                raise UsageError(f"{out}: exists and is not a model. Give --out another name.")
        folder = next(parent for parent in out.absolute().parents if parent.exists())
    except OSError as error:
        raise OutputError(f"{out}: cannot be written ({error.strerror}).") from error
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise OutputError(f"{out}: cannot be written ({folder} is not a writable folder).")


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
