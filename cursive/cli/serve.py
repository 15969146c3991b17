"""`cursive serve`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from cursive.cli.options import ModelOption
from cursive.errors import CursiveError


def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 8000,
    model: ModelOption = None,
    max_upload: Annotated[
        int, typer.Option(min=1, metavar="MB", help="The largest file that the page takes.")
    ] = 50,
) -> None:
    """Serve a page, to this computer only, that reads documents and shows the nets at work."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise CursiveError('the page needs the web extra. Install it with pip install ".[web]".')
    from cursive.web import app

    app.serve(
        app.create_app(max_upload, model),
        port,
        lambda address: typer.echo(f"Open {address} in a browser. Ctrl+C stops.", err=True),
    )
