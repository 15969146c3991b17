"""A book on the proofreader's desk, with the work that goes on around it."""

import secrets
from typing import Self

from cursive.batch.identity import digest
from cursive.proof.book import Book
from cursive.proof.chores import Chore, ReadingAhead

STOP_SECONDS = 5


class Desk:
    """`start` is the page of the last edit.

    `name` is the same whenever this book is opened, so a tab outlives a restart but cannot write
    into another book. `sitting` is new each time.
    """

    def __init__(self, book: Book) -> None:
        self.book = book
        pages = [(leaf.volume.plan.input.path.resolve(), leaf.number) for leaf in book.leaves]
        self.name, self.sitting = digest(book.out.resolve(), pages), secrets.token_hex(4)
        last = book.edits.latest("undo")
        self.start = next(iter(book.indices(last.keys if last else ())), 0)
        self.learning, self.exporting = Chore(), Chore()
        self.reading = ReadingAhead(book, self.start)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.learning.stop(STOP_SECONDS)
        self.exporting.stop(STOP_SECONDS)
        self.reading.stop()
