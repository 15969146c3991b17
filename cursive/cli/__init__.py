"""The `cursive` command: one module a command, and one handler for every error.

Command modules import the library inside their functions, so that `--help` stays instant.
"""

from typing import Any

import typer
from typer.core import TyperGroup

from cursive.cli import chars, cut, proof, read, serve, train
from cursive.cli.eval import evaluate_folder
from cursive.errors import CursiveError
from hamnet.console import accept_any_text

INTERRUPTED_EXIT_CODE = 130


class _ReportingErrors(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except CursiveError as error:
            typer.echo(str(error), err=True)
            raise typer.Exit(error.exit_code) from error
        except KeyboardInterrupt as interrupt:
            typer.echo("Interrupted.", err=True)
            raise typer.Exit(INTERRUPTED_EXIT_CODE) from interrupt


app = typer.Typer(
    cls=_ReportingErrors,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


@app.callback()
def _cursive() -> None:
    """Read Persian, Arabic, Urdu and English documents with Hamming nets."""


app.command()(read.read)
app.command()(cut.cut)
app.command()(proof.proof)
app.command()(train.train)
app.command("eval")(evaluate_folder)
app.command()(serve.serve)
app.add_typer(chars.app, name="chars")


def main() -> None:
    """Run the command line."""
    accept_any_text()
    app(prog_name="cursive")
