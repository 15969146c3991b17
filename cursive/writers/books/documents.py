"""Open a book's file, take its pages' parts, and write it when the last has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from cursive.writers.archive import archive
from cursive.writers.books import epub, word
from cursive.writers.books.binding import bind
from cursive.writers.books.markdown import markdown
from cursive.writers.books.passages import Leaf


@contextmanager
def book_document(format: str, stream: BinaryIO, title: str) -> Iterator[Callable[[bytes], None]]:
    leaves: list[Leaf] = []
    if format == "md":
        yield lambda part: leaves.append(Leaf.unpack(part)[0])
        stream.write(markdown(bind(leaves, title)).encode())
        return
    package = word if format == "docx" else epub
    with archive(stream) as put:

        def add(part: bytes) -> None:
            leaf, pictures = Leaf.unpack(part)
            leaves.append(leaf)
            for name, content in pictures.items():
                put(f"{package.PICTURES}/{name}", content)

        package.begin(put)
        yield add
        package.write(bind(leaves, title), put)
