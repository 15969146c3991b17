"""Bind pages from several inputs into one PDF, each PDF's pages as they were."""

import io
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from typing import IO, Any, BinaryIO, cast

import pikepdf
from pikepdf import Dictionary, Name

from cursive.writers.original import Original
from cursive.writers.pdf.book import book
from cursive.writers.pdf.graft import UNMAPPED, grafted_book
from cursive.writers.pdf.saving import save
from cursive.writers.pdf.sheet import Sheet


@contextmanager
def bound_book(
    stream: BinaryIO, originals: Sequence[Original]
) -> Iterator[Callable[[Sheet], None]]:
    """Like `book`. A sheet without a picture is for a page of the original that it names.

    Each run of pictures, and of pages in one original's order, is first written as a volume.
    """
    by_name = {original.name: original for original in originals}
    with tempfile.TemporaryFile() as volumes:
        starts: list[int] = []
        with ExitStack() as volume:
            source: str | None = None
            numbers: list[int] = []
            add_to_volume: Callable[[Sheet], None]

            def add(sheet: Sheet) -> None:
                nonlocal source, numbers, add_to_volume
                name = None if sheet.picture else sheet.source
                if (
                    not starts
                    or name != source
                    or (name is not None and sheet.number <= numbers[-1])
                ):
                    volume.close()
                    source, numbers = name, []
                    starts.append(volumes.tell())
                    add_to_volume = volume.enter_context(
                        book(volumes)
                        if name is None
                        else grafted_book(volumes, by_name[name]._replace(numbers=numbers))
                    )
                numbers.append(sheet.number)
                add_to_volume(sheet)

            yield add
        parts = [_Part(volumes, *ends) for ends in pairwise([*starts, volumes.tell()])]
        if len(parts) == 1:  # It keeps its bookmarks.
            shutil.copyfileobj(parts[0], stream)
        else:
            _join(parts, stream)


def _join(parts: list["_Part"], stream: BinaryIO) -> None:
    with ExitStack() as opened, pikepdf.new() as whole:
        volumes = [
            opened.enter_context(pikepdf.open(cast(BinaryIO, part), access_mode=UNMAPPED))
            for part in parts
        ]
        layers: list[Any] = []
        hidden: list[Any] = []
        for volume in volumes:
            with warnings.catch_warnings(action="ignore"):  # That form fields only keep their look.
                whole.pages.extend(volume.pages)
            for layer, is_hidden in _optional_content(volume):
                layers.append(whole.copy_foreign(layer))
                hidden += layers[-1:] * is_hidden
        if layers:
            whole.Root.OCProperties = Dictionary(OCGs=layers, D=Dictionary(OFF=hidden))
        preferences = [_entry(volume.Root, "/ViewerPreferences") for volume in volumes]
        if all(each.get("/Direction") == Name.R2L for each in preferences):
            whole.Root.ViewerPreferences = Dictionary(Direction=Name.R2L)
        save(whole, stream)


def _optional_content(pdf: pikepdf.Pdf) -> Iterator[tuple[Any, bool]]:
    """Each layer, and whether it is hidden when the file is opened."""
    properties = _entry(pdf.Root, "/OCProperties")
    usual = _entry(properties, "/D")
    layers, on, off = (
        {item.objgen: item for item in owner.get(key, []) if isinstance(item, Dictionary)}
        for owner, key in [(properties, "/OCGs"), (usual, "/ON"), (usual, "/OFF")]
    )
    for key, layer in layers.items():
        if layer.is_indirect:
            yield layer, key in off or (usual.get("/BaseState") == Name.OFF and key not in on)


def _entry(owner: Any, key: str) -> Any:
    return owner[key] if isinstance(owner.get(key), Dictionary) else Dictionary()


class _Part(io.RawIOBase):
    """A stretch of a file as a file: all the volumes are open at once, and open files are few."""

    def __init__(self, file: IO[bytes], start: int, end: int) -> None:
        self._file, self._start, self._length, self._position = file, start, end - start, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(offset + (0, self._position, self._length)[whence], 0)
        return self._position

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._start + self._position)
        data = self._file.read(max(min(len(buffer), self._length - self._position), 0))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
