"""The requests that the editor's page makes. Every change is answered with the page it leaves."""

from collections.abc import Sequence
from itertools import chain, islice
from typing import Annotated, Literal

from fastapi import APIRouter, Body, Depends, Header, HTTPException, Query, Request, Response
from fastapi.responses import FileResponse
from pydantic import BaseModel, Field

from cursive import writers
from cursive.document import Box, Kind
from cursive.errors import UsageError
from cursive.proof import actions, blocks, exporting, learning, misreadings, views
from cursive.proof.actions import LineEdit
from cursive.proof.desk import Desk
from cursive.proof.misreadings import Place
from cursive.proof.sheet import DEFAULT_LEVEL, DOUBT_LEVELS, KINDS, Block, Json
from cursive.proof.upright import Upright

PAGE_SIDE, WORD_SIDE = 3000, 600  # the most pixels that a picture is sent with
MOST_OCCURRENCES = 2000
LONGEST_LINE = 2000  # characters

Pixel = Annotated[int, Field(ge=-(10**6), le=10**6)]
Count = Annotated[int, Field(ge=0)]
Text = Annotated[str, Field(max_length=LONGEST_LINE)]

router = APIRouter()


def _desk(request: Request, x_book: Annotated[str | None, Header()] = None) -> Desk:
    desk: Desk = request.app.state.desk
    if x_book != desk.name and (x_book or request.method != "GET"):
        raise HTTPException(410, "Another book is open at this address now. Reload the page.")
    return desk


At = Annotated[Desk, Depends(_desk)]


def _index(desk: At, index: int) -> int:
    if not 0 <= index < len(desk.book.leaves):
        raise HTTPException(404, f"The book has no page {index + 1}.")
    return index


Index = Annotated[int, Depends(_index)]


@router.get("/book")
def book(desk: At) -> Json:
    return {
        "name": desk.name,
        "title": exporting.title(desk.book),
        "pages": len(desk.book.leaves),
        "start": desk.start,
        "kinds": KINDS,
        "formats": list(writers.EXTENSIONS),
        "levels": DOUBT_LEVELS,
        "level": DEFAULT_LEVEL,
        "fewest": learning.FEWEST_LINES,
    }


@router.get("/pages/{index}")
def page(desk: At, index: Index) -> Json:
    desk.reading.focus = index
    return views.page(desk, index)


@router.get("/pages/{index}/state")
def state(desk: At, index: Index) -> Json:
    return views.state(desk, index)


@router.get("/pages/{index}/picture")
def picture(
    desk: At, index: Index, area: Annotated[list[Pixel] | None, Query()] = None
) -> Response:
    """The upright page, or an `area` of it."""
    upright: Upright = (desk.book.stored(index) or desk.book.proof(index)).sheet.upright
    if area and (len(area) != 4 or area[0] >= area[2] or area[1] >= area[3]):
        raise UsageError("An area is its left, top, right and bottom.")
    image = desk.book.scans[desk.book.leaves[index]].image
    part, most = (Box(*area), WORD_SIDE) if area else (upright.box, PAGE_SIDE)
    return Response(views.jpeg(upright.picture(image, part, most)), media_type="image/jpeg")


@router.get("/pages/{index}/doubt")
def next_doubt(desk: At, index: Index, level: float, back: bool = False) -> Json:
    """The next page, round the book, that has a doubtful word or has not been read."""
    if level not in DOUBT_LEVELS:
        raise UsageError(f"There is no level {level}.")
    book = desk.book
    others = list(chain(range(index + 1, len(book.leaves)), range(index)))
    for other in [*(others[::-1] if back else others), index]:
        tally = book.tallies.get(other)
        if tally.doubts[DOUBT_LEVELS.index(level)] if tally else other not in book.failures:
            return {"index": other}
    return {"index": None}


@router.post("/pages/{index}/lines")
def edit_lines(desk: At, index: Index, edits: list[LineEdit]) -> Json:
    if any(len(edit.text or "") > LONGEST_LINE for edit in edits):
        raise UsageError(f"A line holds at most {LONGEST_LINE} characters.")
    actions.edit_lines(desk.book, {index: edits})
    return views.page(desk, index)


@router.post("/pages/{index}/new-line")
def add_line(desk: At, index: Index, area: tuple[Pixel, Pixel, Pixel, Pixel]) -> Json:
    added = actions.add_line(desk.book, index, Box(*area))
    return views.page(desk, index) | {"added": added}


class BlockEdit(BaseModel):
    """`to` is where a block moves, or the block that it joins. It is split before `line`."""

    layout: str
    action: Literal["kind", "move", "split", "join"]
    block: Count
    kind: Kind = "paragraph"
    level: Annotated[int, Field(ge=0, le=9)] = 0
    to: Count = 0
    line: str = ""


@router.post("/pages/{index}/blocks")
def edit_blocks(desk: At, index: Index, edit: BlockEdit) -> Json:
    def change(old: Sequence[Block]) -> Sequence[Block]:
        match edit.action:
            case "kind":
                return blocks.with_kind(old, edit.block, edit.kind, edit.level)
            case "move":
                return blocks.moved(old, edit.block, edit.to)
            case "split":
                return blocks.split(old, edit.block, edit.line)
            case "join":
                return blocks.joined(old, edit.block, edit.to)

    verb = {"kind": "changing", "move": "moving", "split": "splitting", "join": "joining"}
    actions.edit_blocks(desk.book, index, edit.layout, f"{verb[edit.action]} a block", change)
    return views.page(desk, index)


@router.post("/history/{way}")
def turn(desk: At, way: Literal["undo", "redo"], number: Annotated[int, Body()]) -> Json:
    edit, index, line = actions.turn(desk.book, way, number)
    return {"what": edit.what, "index": index, "line": line}


@router.get("/misreadings")
def find(desk: At, wrong: Text, inside: bool = False) -> Json:
    found = list(islice(misreadings.find(desk.book, wrong, inside), MOST_OCCURRENCES + 1))
    return {"found": found[:MOST_OCCURRENCES], "more": len(found) > MOST_OCCURRENCES}


class Correction(BaseModel):
    wrong: Annotated[Text, Field(min_length=1)]
    right: Text
    places: list[Place]


@router.post("/misreadings")
def correct(desk: At, correction: Correction) -> Json:
    for place in correction.places:
        _index(desk, place.page)
    misreadings.correct(desk.book, correction.wrong, correction.right, correction.places)
    return {}


@router.post("/learning/{action}")
def learn(desk: At, action: Literal["start", "stop", "adopt", "forget"]) -> Json:
    """`adopt` takes the last model even if its error rose; `forget` goes back to the first."""
    if action == "start":
        desk.learning.start(lambda progress: learning.learn(desk.book, progress))
    elif action == "stop":
        desk.learning.stop()
    elif action == "forget":
        learning.adopt(desk.book, None)
    elif learned := desk.learning.status.get("result"):
        learning.adopt(desk.book, learned.model)
    return {}


@router.post("/export/{format}")
def export(desk: At, format: str) -> Json:
    writers.check_format(format)
    desk.exporting.start(lambda progress: exporting.export(desk.book, format, progress))
    return {}


@router.post("/stop-export")
def stop_export(desk: At) -> Json:
    desk.exporting.stop()
    return {}


@router.get("/export/{format}")
def download(desk: At, format: str) -> FileResponse:
    path = exporting.export_path(desk.book, format)
    if not path.is_file():
        raise HTTPException(404, "The book has not been exported in this format.")
    return FileResponse(path, filename=path.name, media_type="application/octet-stream")
