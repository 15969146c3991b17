"""Write the corrected book, as one file in DIR/export, holding one page at a time."""

import os
from dataclasses import dataclass
from pathlib import Path

from cursive import writers
from cursive.document import Page
from cursive.errors import InputError, OutputError
from cursive.files import replacing
from cursive.proof.book import Book
from cursive.proof.chores import Progress
from cursive.sources.opening import printable
from cursive.writers.original import Original

FOLDER = "export"


@dataclass(frozen=True)
class Exported:
    """`warnings` name the pages that were left out, and whatever else the user should know."""

    format: str
    path: str
    pages: int
    warnings: tuple[str, ...]


def title(book: Book) -> str:
    """A book in one file has its name. One in several has their folder's."""
    paths = list(dict.fromkeys(leaf.volume.plan.input.path for leaf in book.leaves))
    folders = {Path(os.path.normpath(path.absolute())).parent for path in paths}
    if len(paths) == 1:
        return printable(paths[0].stem)
    return (printable(folders.pop().name) if len(folders) == 1 else "") or "book"


def export_path(book: Book, format: str) -> Path:
    suffix = writers.extension(writers.check_format(format), len(book.leaves))
    return book.out / FOLDER / (title(book) + suffix)


def _shows_scan(format: str, page: Page) -> bool:
    has_picture = any(block.kind == "picture" for block in page.blocks)
    return format == "pdf" or (format in writers.ILLUSTRATED and has_picture)


def export(book: Book, format: str, progress: Progress) -> Exported:
    """Pages that have not been read yet are read now."""
    path = export_path(book, format)
    plans = [volume.plan for volume in dict.fromkeys(leaf.volume for leaf in book.leaves)]
    if path.exists() and any(p.input.path.exists() and path.samefile(p.input.path) for p in plans):
        raise OutputError(f"{path}: one of the inputs has this name. Move it out of {FOLDER}.")
    originals = [
        Original(plan.input.name, plan.input.path, book.job.password, plan.numbers)
        for plan in plans
        if plan.is_pdf and format == "pdf"
    ]
    warnings = list(filter(None, map(writers.signature_warning, originals)))
    alone, pages = len(plans) == 1, 0
    original = originals[0] if alone and originals else originals
    name = plans[0].input.name if alone else title(book)
    with replacing(path) as stream, writers.document(format, stream, name, original) as add:
        for index, leaf in enumerate(book.leaves):
            progress("Exporting", index, len(book.leaves))
            try:
                page = book.page(index)
                scan = book.scans[leaf] if _shows_scan(format, page) else None
            except InputError as error:
                warnings.append(str(error))
                continue
            ordinal = leaf.number if alone else index + 1
            add(writers.render(format, page, ordinal, scan, grafted=leaf.volume.plan.is_pdf))
            pages += 1
        if not pages:
            raise InputError(warnings[-1])
    return Exported(format, printable(path), pages, tuple(warnings))
