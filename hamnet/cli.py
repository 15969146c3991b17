"""The `hamnet` command."""

from pathlib import Path
from typing import Annotated

import typer

from hamnet import demos
from hamnet.console import accept_any_text

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def _hamnet() -> None:
    """See the Hamming net and MAXNET at work."""


@app.command()
def demo(
    name: Annotated[str | None, typer.Argument(help="The demo to run.", show_default=False)] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save figures here, and open no window.")
    ] = None,
) -> None:
    """List the demos, run one by NAME, or draw them all with --out alone."""
    if name is not None and name not in demos.DEMOS:
        typer.echo(f"There is no demo {name!r}. Choose from {', '.join(demos.DEMOS)}.", err=True)
        raise typer.Exit(2)
    if out is not None:
        _save([name] if name else list(demos.DEMOS), out)
    elif name is not None:
        _show(name)
    else:
        for listed, entry in demos.DEMOS.items():
            typer.echo(f"{listed:14}{entry.summary}")
        typer.echo("\nRun one with `hamnet demo NAME`, or draw them all with --out DIR.", err=True)


def _save(names: list[str], folder: Path) -> None:
    for name in names:
        try:
            report, path = demos.save(name, folder)
        except OSError as error:
            message = f"{folder}: cannot be written ({error.strerror}). Give another --out."
            typer.echo(message, err=True)
            raise typer.Exit(1) from error
        typer.echo(f"== {name}\n{report.text}\n" if len(names) > 1 else report.text)
        typer.echo(f"Wrote {path}", err=True)


def _show(name: str) -> None:
    from matplotlib import pyplot

    figure = pyplot.figure(name)
    report = demos.draw(name, figure)
    typer.echo(report.text)
    if figure.canvas.required_interactive_framework:
        pyplot.show()
        return
    if report.film:
        figure.canvas.draw()  # Matplotlib warns of a film that is dropped before its first frame.
    pyplot.close(figure)
    typer.echo("No window can be opened here. Add --out DIR to save the figure.", err=True)


def main() -> None:
    """Run the command line."""
    accept_any_text()
    app(prog_name="hamnet")
