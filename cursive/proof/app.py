"""Put the editor's routes, the guard and its static page together."""

from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles

from cursive.proof.actions import Conflict
from cursive.proof.desk import Desk
from cursive.proof.routes import router
from cursive.web import serving

STATIC = Path(__file__).parent / "static"


def create_app(desk: Desk) -> FastAPI:
    app = serving.guarded_app()
    app.state.desk = desk
    app.include_router(router, prefix="/api")
    app.mount("/web", StaticFiles(directory=serving.STATIC))
    app.mount("/", StaticFiles(directory=STATIC, html=True))

    @app.exception_handler(Conflict)
    def report(_: Request, conflict: Conflict) -> JSONResponse:
        return JSONResponse({"detail": str(conflict)}, 409)

    return app
