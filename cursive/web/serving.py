"""What `cursive serve` and `cursive proof` share: a guarded application, served on loopback."""

import mimetypes
import os
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse

from cursive.errors import CursiveError
from cursive.web.guard import MAX_OTHER_BYTES, Guard

HOST = "127.0.0.1"
STATIC = Path(__file__).parent / "static"
SHUTDOWN_SECONDS = 2


def guarded_app(max_upload_bytes: int = MAX_OTHER_BYTES) -> FastAPI:
    """An application with no routes yet, which tells each error in one sentence."""
    # FastAPI's documentation pages load their scripts from the internet.
    app = FastAPI(openapi_url=None)
    # Some Windows registries call scripts plain text, which browsers then refuse to run.
    mimetypes.add_type("text/javascript", ".js")
    app.add_middleware(Guard, max_upload_bytes=max_upload_bytes)

    @app.exception_handler(CursiveError)
    def report(_: Request, error: CursiveError) -> JSONResponse:
        hint = " (That is an option of the cursive command.)" if " --" in str(error) else ""
        return JSONResponse({"detail": f"{error}{hint}"}, 400)

    @app.exception_handler(RequestValidationError)
    def report_field(_: Request, error: RequestValidationError) -> JSONResponse:
        first = error.errors()[0]
        field = next(part for part in reversed(first["loc"]) if isinstance(part, str))
        return JSONResponse({"detail": f"{field}: {first['msg']}."}, 422)

    return app


def serve(app: FastAPI, port: int, announce: Callable[[str], None]) -> None:
    """Listen on `port`, or on any free one if it is 0, tell `announce` the address, and run."""
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise CursiveError(f"port {port}: {cause}. Choose another with --port.") from error
    with listener:
        announce(f"http://{HOST}:{listener.getsockname()[1]}/")
        config = uvicorn.Config(
            app,
            log_level="warning",
            lifespan="off",
            ws="none",
            timeout_graceful_shutdown=SHUTDOWN_SECONDS,
        )
        uvicorn.Server(config).run([listener])
