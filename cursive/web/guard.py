"""Answer only this computer's own page, and take no more than a set number of bytes.

Any web site can make a browser send requests to a loopback port. Its Origin gives it away, or its
Host if it has pointed a name of its own at 127.0.0.1.
"""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MEGABYTE = 10**6
UPLOAD_PATH = "/api/documents"
MAX_OTHER_BYTES = MEGABYTE
LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d+)?", re.IGNORECASE)
RESPONSE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def too_large(limit: int) -> str:
    return f"over the limit of {limit / MEGABYTE:g} MB. Raise it with --max-upload."


class Guard:
    """ASGI middleware in front of every route."""

    def __init__(self, app: ASGIApp, max_upload_bytes: int) -> None:
        self.app = app
        self.max_upload_bytes = max_upload_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(RESPONSE_HEADERS)
            await send(message)

        if is_own(Headers(scope=scope), scope["path"]):
            await self.app(scope, self._bounded(scope, receive), send_with_headers)
        else:
            refusal = {"detail": "Only the page whose address cursive printed may use this server."}
            await JSONResponse(refusal, 403)(scope, receive, send_with_headers)

    def _bounded(self, scope: Scope, receive: Receive) -> Receive:
        """Count the body as it arrives, since a request need not declare its length."""
        uploading = scope["path"] == UPLOAD_PATH
        limit = self.max_upload_bytes if uploading else MAX_OTHER_BYTES
        received = 0

        async def counting() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                cause = f"The file is {too_large(limit)}" if uploading else "Too much was sent."
                raise HTTPException(413, cause)
            return message

        return counting


def is_own(headers: Headers, path: str) -> bool:
    """Whether a request is addressed to loopback and comes from the page served there."""
    host = headers.get("host", "")
    followed_link = path == "/" and headers.get("sec-fetch-mode") == "navigate"
    return (
        LOOPBACK.fullmatch(host) is not None
        and headers.get("origin", f"http://{host}") == f"http://{host}"
        and (headers.get("sec-fetch-site", "none") in ("same-origin", "none") or followed_link)
    )
