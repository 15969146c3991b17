"""Write files so that they are whole or absent, and destroy nothing: see `hamnet.files`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from cursive.errors import OutputError
from hamnet.files import Ledger


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a stream whose bytes become `path` only if the block ends without an exception.

    A file there that is not our own unchanged work is first moved to NAME.~1~, with a warning.
    """
    with writing(path), Ledger(path.parent).replacing(path.name) as stream:
        yield stream


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content`, or leave it as it was."""
    with replacing(path) as stream:
        stream.write(content)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Report what the system refuses in this block as a failure to write `path`."""
    try:
        yield
    except OSError as error:
        raise OutputError(f"{path}: cannot be written ({error.strerror or error}).") from error
