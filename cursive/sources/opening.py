"""Open an input by what it holds, whatever its name says."""

import io
import os
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cursive.document import Grey
from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.pixels import from_array
from cursive.sources.raster import RasterSource, scan_of
from cursive.sources.source import Scan, SingleScan, Source, decoding

Readable = str | os.PathLike[str] | bytes | BinaryIO | NDArray[Any] | Image.Image | Scan
"""A path, a file's bytes, an open binary file, an array or a Pillow image."""

HEAD_BYTES = 1024  # A PDF's signature may lie anywhere in these.
TIFF_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def open_source(
    source: Readable,
    password: str | None = None,
    limits: Limits | None = None,
    name: str | None = None,
) -> Source:
    """Open `source` without decoding it. `name` is what messages call it."""
    limits = limits or Limits()
    if isinstance(source, str | os.PathLike):
        name = name or printable(source)
        return _open_stream(_open_file(Path(source), name), name, limits, password)
    if isinstance(source, np.ndarray | Image.Image | Scan):
        name = name or "image"
        return SingleScan(_scan_in_memory(source, name, limits), name, limits)
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise TypeError(
            f"expected a path, bytes, an array or an image, not {type(source).__name__}"
        )
    return _open_stream(io.BytesIO(content), name or "input", limits, password)


def load_image(source: Readable) -> Grey:
    """The first page of `source`, or an InputError that says why there is none."""
    with open_source(source) as opened:
        return opened.scan(1).grey()


def printable(path: str | os.PathLike[str]) -> str:
    """A path as one line of valid text, even if its bytes are in no known encoding."""
    text = os.fsencode(path).decode("utf-8", "replace")
    return "".join("\ufffd" if character < " " else character for character in text)


def _open_file(path: Path, name: str) -> BinaryIO:
    try:
        stream = path.open("rb")
        if stream.seekable():
            return stream
        with stream:
            return io.BytesIO(stream.read())
    except FileNotFoundError as error:
        raise InputError(f"{name}: no such file or folder. Check the path.") from error
    except OSError as error:
        raise InputError(f"{name}: cannot be opened ({error.strerror}).") from error


def _open_stream(stream: BinaryIO, name: str, limits: Limits, password: str | None) -> Source:
    try:
        with decoding(name):
            head = stream.read(HEAD_BYTES)
            stream.seek(0)
        if not head:
            raise InputError(f"{name}: the file is empty. Copy or scan it again.")
        if head.startswith(TIFF_SIGNATURES):
            from cursive.sources.tiff import TiffSource

            return TiffSource(stream, name, limits)
        if head.startswith(b"AT&TFORM"):
            from cursive.sources.djvu import DjvuSource

            return DjvuSource(stream, name, limits)
        if b"%PDF-" in head and not head.startswith((b"\x89PNG", b"\xff\xd8")):
            from cursive.sources.pdf import PdfSource

            return PdfSource(stream, name, limits, password)
        return RasterSource(stream, name, limits)
    except BaseException:
        stream.close()
        raise


def _scan_in_memory(source: NDArray[Any] | Image.Image | Scan, name: str, limits: Limits) -> Scan:
    if isinstance(source, Scan):
        return source
    if isinstance(source, Image.Image):
        if 0 in source.size:
            raise InputError(f"{name}: it has no pixels.")
        limits.check_size(*source.size, name)
        with decoding(name):
            return scan_of(source)
    shaped = source.ndim == 2 or (source.ndim == 3 and source.shape[2] <= 4)
    if not shaped or source.size == 0 or source.dtype.kind not in "buif":
        raise InputError(
            f"{name}: an array of {source.dtype} with shape {source.shape} is not a picture. "
            "Give numbers as (rows, columns) or (rows, columns, up to 4 channels)."
        )
    limits.check_size(source.shape[1], source.shape[0], name)
    return Scan(from_array(source))
