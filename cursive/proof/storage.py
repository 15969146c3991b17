"""What the files under DIR/proof have in common: their version, their JSON and their lock."""

import json
import sys
from pathlib import Path
from typing import Any, BinaryIO

from cursive.errors import InputError, OutputError
from cursive.files import writing
from cursive.proof.sheet import Json

FORMAT_VERSION = 1
DAMAGE = (ValueError, KeyError, TypeError, RecursionError)
"""What parsing a damaged record can raise."""


def encode(record: Json) -> bytes:
    """One line of UTF-8, with the format's version. A dataclass becomes an object."""
    versioned = {"format": FORMAT_VERSION, **record}
    text = json.dumps(versioned, ensure_ascii=False, separators=(",", ":"), default=_fields)
    return text.encode("utf-8", "backslashreplace")  # A path may hold bytes that are not text.


def _fields(item: Any) -> Json:
    return {name: getattr(item, name) for name in item.__dataclass_fields__}


def decode(content: bytes, path: Path) -> Json:
    record: Json = json.loads(content)
    if record["format"] > FORMAT_VERSION:
        raise InputError(
            f"{path}: it is in format {record['format']}, of a later hamnet. Upgrade to open it."
        )
    return record


def claim(folder: Path) -> BinaryIO:
    """Keep other editors out of `folder` until the stream is closed or this process ends."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        stream = (folder / "lock").open("ab")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError) as error:
        stream.close()
        raise OutputError(
            f"{folder.parent}: another cursive proof is at work here. Use its page, or stop it."
        ) from error
    except OSError:  # A disk that has no locks goes without.
        pass
    return stream
