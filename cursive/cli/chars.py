"""`cursive chars`: train, evaluate, use and compare recognisers of single characters."""

import json
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from cursive.errors import InputError, UsageError

app = typer.Typer(no_args_is_help=True, help="Recognise single handwritten characters.")

DATA_HELP = "A folder with a subfolder for each label, or an .npz of images and labels."
METHOD_HELP = (
    "layers, hamming-net, hamming, gsc, gsc-weighted, fuzzy, flat-cross, hausdorff or puzzle."
)
CONFUSIONS_SHOWN = 8

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="From `cursive chars train`.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.command()
def train(
    out: Annotated[Path, typer.Option(metavar="MODEL", help="The model file to write.")],
    data: Annotated[Path | None, typer.Argument(metavar="[DATA]", help=DATA_HELP)] = None,
    method: Annotated[str, typer.Option(metavar="M", help=METHOD_HELP)] = "layers",
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Change a setting, such as measure=jaccard. `cursive chars methods` lists them.",
        ),
    ] = None,
    letters: Annotated[
        str | None,
        typer.Option(
            help="Instead of DATA, learn these letters from a font. Or name an alphabet: latin, "
            "digits, macedonian, russian, persian, persian-digits."
        ),
    ] = None,
    font: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The font for --letters.", show_default="DejaVu Sans"),
    ] = None,
) -> None:
    """Learn characters from labelled images, or ideal letters from a font."""
    from cursive.chars.examples import load_examples
    from cursive.chars.ideals import ideal_letters
    from cursive.chars.methods import parse_settings
    from cursive.chars.recogniser import Recogniser

    if (data is None) == (letters is None and font is None):
        raise UsageError("Give either DATA, or --letters and perhaps --font.")
    changes = parse_settings(method, settings or [])
    examples = load_examples(data) if data else ideal_letters(letters or "latin", font)
    _check_destination(out, [examples.source, *examples.names])
    with _warning_in_one_line(), _progress(method) as progress:
        recogniser = Recogniser.train(examples, method, progress, **changes)
    recogniser.save(out)
    counts = f"{len(recogniser.labels)} labels from {len(examples.labels)} images"
    typer.echo(f"{out}: {method} learned {counts}.", err=True)


@app.command("eval")
def evaluate(
    model: Model,
    data: Annotated[Path, typer.Argument(metavar="DATA", help=DATA_HELP)],
    as_json: AsJson = False,
) -> None:
    """Measure a model's accuracy on labelled images."""
    from cursive.chars import scoring
    from cursive.chars.examples import load_examples
    from cursive.chars.recogniser import Recogniser

    with _warning_in_one_line():
        report = scoring.evaluate(Recogniser.load(model), load_examples(data))
    if as_json:
        typer.echo(json.dumps(asdict(report), ensure_ascii=False))
        return
    typer.echo(f"accuracy   {report.accuracy:.2%} ({report.correct} of {report.total})")
    typer.echo(f"speed      {report.milliseconds:.2f} ms an image, by {report.method}")
    for name, count, meaning in (
        ("ties", report.ties, "had more than one label with the best score"),
        ("unmatched", report.unmatched, "got no label"),
        ("unknown", report.unknown, "have a label that the model lacks"),
    ):
        if count:
            typer.echo(f"{name:<11}{count} {meaning}")
    for truth, answer, count in report.confusions[:CONFUSIONS_SHOWN]:
        typer.echo(f"confused   {truth} read as {answer} ({count})")


@app.command()
def read(
    model: Model,
    images: Annotated[
        list[Path], typer.Argument(metavar="IMAGE...", help="Images, or folders of images.")
    ],
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="List the N best labels, with scores.")
    ] = None,
    word: Annotated[
        bool, typer.Option("--word", help="Each image is a whole word. Needs a hausdorff model.")
    ] = False,
) -> None:
    """Print each image's name and, after a tab, its label."""
    from cursive.chars.recogniser import Recogniser, winners
    from cursive.chars.words import read_word
    from cursive.sources import list_images, load_image

    if word and top:
        raise UsageError("--top ranks single characters. Leave it out with --word.")
    recogniser = Recogniser.load(model)

    def answers(path: Path) -> list[str]:
        if path.is_dir():
            raise InputError(f"{path}: the folder holds no images. Name the images to read.")
        if word:
            return ["".join(x.label for x in read_word(recogniser, load_image(path), str(path)))]
        ranked = recogniser.rank(load_image(path), str(path))
        if not ranked:
            raise InputError(f"{path}: no reference matches it. Train on more, or another method.")
        if len(tied := winners(ranked)) > 1:
            typer.echo(f"{path}: a tie between {', '.join(tied)}.", err=True)
        return [f"{x.label}\t{x.score:.6g}" for x in ranked[:top]] if top else [ranked[0].label]

    failed = False
    for given in images:
        for path in (list_images(given) if given.is_dir() else []) or [given]:
            try:
                for answer in answers(path):
                    typer.echo(f"{typer.format_filename(path)}\t{answer}")
            except InputError as error:
                typer.echo(str(error), err=True)
                failed = True
    raise typer.Exit(int(failed))


@app.command()
def compare(
    training: Annotated[Path, typer.Argument(metavar="TRAIN", help=DATA_HELP)],
    test: Annotated[Path, typer.Argument(metavar="TEST", help="Other examples, likewise.")],
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", metavar="M", help="Only this; repeatable.", show_default="all"),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Train every method on TRAIN, and print its accuracy and speed on TEST."""
    from cursive.chars import scoring
    from cursive.chars.examples import load_examples
    from cursive.chars.methods import METHODS, choose_method
    from cursive.chars.recogniser import Recogniser

    for name in methods or []:
        choose_method(name)
    known, unseen = load_examples(training), load_examples(test)
    rows: list[dict[str, Any]] = []
    with _warning_in_one_line():
        for name in methods or METHODS:
            start = time.process_time()
            with _progress(name) as progress:
                recogniser = Recogniser.train(known, name, progress)
            seconds = time.process_time() - start
            report = scoring.evaluate(recogniser, unseen)
            if not as_json:
                if not rows:
                    typer.echo("method        accuracy  training (s)  an image (ms)")
                speeds = f"{seconds:14.1f}{report.milliseconds:15.2f}"
                typer.echo(f"{name:<14}{report.accuracy:8.2%}{speeds}")
            rows.append(asdict(report) | {"training_seconds": seconds})
    if as_json:
        typer.echo(json.dumps(rows, ensure_ascii=False))


@app.command("methods")
def list_methods() -> None:
    """List the methods, with the settings that `train --set` can change."""
    from cursive.chars.methods import METHODS

    for name, method in METHODS.items():
        typer.echo(f"{name:<14}" + " ".join(f"{k}={v}" for k, v in asdict(method).items()))


def _check_destination(out: Path, inputs: list[str]) -> None:
    """Refuse before training, rather than after it."""
    if out.is_dir():
        raise UsageError(f"{out}: this is a folder. Give --out the name of a file.")
    if out.exists() and any(Path(name).exists() and out.samefile(name) for name in inputs):
        raise UsageError(f"{out}: this is one of the inputs. Give --out another name.")


@contextmanager
def _warning_in_one_line() -> Iterator[None]:
    told = set()

    def tell(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in told:
            told.add(str(message))
            typer.echo(str(message), err=True)

    with warnings.catch_warnings():
        warnings.showwarning = tell
        yield


@contextmanager
def _progress(description: str) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(
        console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task(f"Training {description}", total=None)
        yield lambda share: bar.update(task, total=1, completed=share)
