"""Put the views, the guard and the static page together."""

from pathlib import Path

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from cursive.web import bits, draw, maxnet, read
from cursive.web.guard import MEGABYTE
from cursive.web.serving import STATIC, guarded_app, serve
from cursive.web.shelf import Shelf

__all__ = ["create_app", "serve"]


def create_app(max_upload_megabytes: float, model: Path | None = None) -> FastAPI:
    """The application. With `model`, the Read view uses that in place of the bundled models."""
    shelf = Shelf(round(max_upload_megabytes * MEGABYTE), model)
    app = guarded_app(shelf.max_bytes)
    app.state.shelf = shelf
    for view in (read, maxnet, draw, bits):
        app.include_router(view.router, prefix="/api")
    app.mount("/", StaticFiles(directory=STATIC, html=True))
    return app
