"""ZIP files that have the same bytes whenever they are written."""

import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

NO_DATE = "1980-01-01T00:00:00Z"
"""For formats that demand a date. It is the earliest in a ZIP file."""

Put = Callable[[str, str | bytes], None]
"""Adds a named file, unless that name is there already."""

_STORED = ("mimetype", ".png", ".jpeg")


@contextmanager
def archive(stream: BinaryIO) -> Iterator[Put]:
    """It is made aside: written into a pipe, its headers would lack the sizes that EPUB needs."""
    with tempfile.TemporaryFile() as scratch:
        with zipfile.ZipFile(scratch, "w") as files:

            def put(name: str, content: str | bytes) -> None:
                if name not in files.NameToInfo:
                    entry = zipfile.ZipInfo(name)
                    entry.create_system, entry.external_attr = 3, 0o100644 << 16
                    method = zipfile.ZIP_STORED if name.endswith(_STORED) else zipfile.ZIP_DEFLATED
                    files.writestr(entry, content, method)

            yield put
        scratch.seek(0)
        shutil.copyfileobj(scratch, stream)
