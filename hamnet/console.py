"""What both commands need of standard output and standard error."""

import io
import sys
from collections.abc import Callable

Warn = Callable[[str], None]
"""Takes a warning: one line that names its file."""


def to_stderr(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def accept_any_text() -> None:
    """Make redirected output UTF-8, and have a terminal escape what it cannot show.

    Windows gives a redirected stream its code page, which lacks most of what we print.
    """
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            # This pair cannot fail, and hands a file's name on in the bytes that it came in.
            raw = (encoding, stream.errors) == ("utf-8", "surrogateescape")
            errors = "surrogateescape" if raw else "backslashreplace"
            stream.reconfigure(encoding=encoding, errors=errors)
