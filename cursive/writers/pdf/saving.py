"""Save a PDF that pikepdf holds, compactly and with the same bytes each time."""

import io
import warnings
from typing import Any, BinaryIO, cast

import pikepdf


def save(target: pikepdf.Pdf, stream: BinaryIO) -> None:
    sink = _Sink(stream)
    with warnings.catch_warnings(action="ignore"):  # Of form fields that keep only their look.
        target.save(
            cast(BinaryIO, sink),
            object_stream_mode=pikepdf.ObjectStreamMode.generate,
            deterministic_id=not target.is_encrypted,
            static_id=target.is_encrypted,
        )
    if sink.error is not None:
        raise sink.error


class _Sink(io.RawIOBase):
    """Holds back a failure to write, since qpdf may abort the process if it meets one."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def writable(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        if self.error is None:
            try:
                self._stream.write(content)
            except OSError as error:
                self.error = error
        return len(content)
