"""What a proofreader does to a book. Each action is one edit, and is undone as one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cursive.batch.identity import digest
from cursive.document import Box, LineReader
from cursive.errors import CursiveError, UsageError
from cursive.pipeline import read_page
from cursive.proof.book import Book, Proof
from cursive.proof.edits import Change, Edit
from cursive.proof.rereading import new_id
from cursive.proof.retyping import retyped
from cursive.proof.sheet import Block, Line, Sheet, Word
from cursive.proof.upright import shared, size
from cursive.script.alphabet import alphabet_of

SMALLEST_SIDE = 4  # pixels of a drawn box


class Conflict(CursiveError):
    """What an edit was made from has changed since, as it does in a second tab."""


@dataclass(frozen=True)
class LineEdit:
    """What is to change in a line that was seen at `version`. `accepted` are indices of words."""

    id: str
    version: int
    text: str | None = None
    checked: bool | None = None
    deleted: bool | None = None
    accepted: tuple[int, ...] = ()
    rtl: bool | None = None


def edit_lines(book: Book, edits: Mapping[int, Sequence[LineEdit]], what: str = "") -> None:
    """Change lines on the pages with these indices: all of them, or on a Conflict none."""
    with book.lock:
        changes, told = [], []
        for index, own in edits.items():
            proof = _shown(book, index)
            pairs = [(_seen(proof, edit), _edited(proof, edit)) for edit in own]
            if pairs := [(old, new) for old, new in pairs if old != new]:
                changes.append(Change(book.leaves[index].key, tuple(new for _, new in pairs)))
                told += [_describe(*pair) for pair in pairs]
        if changes:
            book.save(what or (told[0] if len(told) == 1 else f"{len(told)} lines"), changes)


def _shown(book: Book, index: int) -> Proof:
    if (proof := book.stored(index)) is None:
        raise Conflict("This page is being read again.")
    return proof


def _seen(proof: Proof, edit: LineEdit) -> Line:
    if edit.id not in proof.sheet.lines or proof.versions.get(edit.id, 0) != edit.version:
        raise Conflict("This line was changed elsewhere, perhaps in another tab.")
    return proof.sheet.lines[edit.id]


def _edited(proof: Proof, edit: LineEdit) -> Line:
    line = proof.sheet.lines[edit.id]
    if edit.text is not None and edit.text != line.text:
        line = retyped(line, proof.read[edit.id], edit.text, proof.sheet.upright)
    words = (
        replace(w, settled=True) if i in edit.accepted else w for i, w in enumerate(line.words)
    )
    return replace(
        line,
        words=tuple(words),
        rtl=line.rtl if edit.rtl is None else edit.rtl,
        checked=line.checked if edit.checked is None else edit.checked,
        deleted=line.deleted if edit.deleted is None else edit.deleted,
    )


def _describe(old: Line, new: Line) -> str:
    if old.deleted != new.deleted:
        return "deleting a line" if new.deleted else "restoring a line"
    if old.text != new.text:
        return "typing"
    if old.checked != new.checked:
        return "checking a line" if new.checked else "unchecking a line"
    return "accepting a word" if old.rtl == new.rtl else "changing a line's direction"


def add_line(book: Book, index: int, area: Box) -> str:
    """Read `area` of the upright page as a new line, and give its id."""
    sheet = book.proof(index).sheet
    upright, whole = sheet.upright, sheet.upright.box
    left, top = max(area.left, 0), max(area.top, 0)
    area = Box(left, top, min(area.right, whole.right), min(area.bottom, whole.bottom))
    if min(area.width, area.height) < SMALLEST_SIDE:
        raise UsageError("That box is too small for a line. Draw it around the whole line.")
    picture = np.asarray(upright.picture(book.scans[book.leaves[index]].image, area).convert("L"))

    def on_page(box: Box) -> Box:
        return upright.on_page(Box(*np.add(box, (left, top, left, top)).tolist()))

    def read(reader: LineReader) -> tuple[Word, ...]:
        found = (word for line in read_page(picture, reader, "line").lines for word in line.words)
        return tuple(
            Word(w.text, on_page(w.box), float(w.confidence), w.alternatives) for w in found
        )

    words = book.with_reader(read)
    line = Line(new_id(), upright.on_page(area), area, words, alphabet_of(sheet.lang).rtl)
    with book.lock:
        others = _shown(book, index).sheet.in_order()
        if any(shared(other.area, area) > 0.8 * size(area) for other in others):
            raise UsageError("A line is there already. Correct it, or delete it first.")
        book.save("adding a line", [Change(book.leaves[index].key, (line,))])
    return line.id


def layout_version(sheet: Sheet) -> str:
    return digest([(block.kind, block.level, block.lines) for block in sheet.blocks])


def edit_blocks(
    book: Book,
    index: int,
    version: str,
    what: str,
    change: Callable[[Sequence[Block]], Sequence[Block]],
) -> None:
    """Change the blocks of a page, which were seen at `version`."""
    with book.lock:
        sheet = _shown(book, index).sheet
        if version != layout_version(sheet):
            raise Conflict("This page's blocks were changed elsewhere. Here they are now.")
        try:
            blocks = tuple(change(sheet.blocks))
        except IndexError as error:
            raise UsageError("The page has no such block.") from error
        if blocks != sheet.blocks:
            book.save(what, [Change(book.leaves[index].key, blocks=blocks)])


def turn(book: Book, way: str, number: int) -> tuple[Edit, int | None, str | None]:
    """Undo or redo edit `number`, which must be the next. Gives its first page and line too."""
    with book.lock:
        edit = book.edits.latest(way)
        if edit is None or edit.number != number:
            raise Conflict(f"The book was changed elsewhere. Look at what is next to {way}.")
        index = next(iter(book.indices(edit.keys)), None)
        if index is None:
            raise UsageError(f"That edit is to {edit.keys[0].file}, on a page that is not open.")
        before = book.stored(index)
        book.edits.turn(way, number)
        book.recount(edit)
        proofs = filter(None, (before, book.stored(index)))
        ids = (id for proof in proofs for id, last in proof.versions.items() if last == number)
        return edit, index, next(ids, None)
