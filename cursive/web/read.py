"""The Read view: take a file, read a page of it, explain a letter, and write any format."""

from typing import Annotated

import numpy as np
from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool

from cursive.api import export
from cursive.errors import InputError
from cursive.script.alphabet import ALPHABETS
from cursive.web.encoding import Json, bitmap_url, contest, page_url
from cursive.web.guard import too_large
from cursive.web.shelf import Choice, Shelf
from cursive.writers import EXTENSIONS, check_format
from hamnet.competition import maxnet

SHOWN_RIVALS = 10

router = APIRouter()


def _shelf(request: Request) -> Shelf:
    return request.app.state.shelf


TheShelf = Annotated[Shelf, Depends(_shelf)]
Chosen = Annotated[Choice, Depends()]


@router.get("/settings")
def settings(shelf: TheShelf) -> Json:
    return {
        "languages": {
            lang: {"name": ALPHABETS[lang].name, "methods": methods}
            for lang, methods in shelf.methods.items()
        },
        "formats": EXTENSIONS,
        "max_bytes": shelf.max_bytes,
        "too_large": too_large(shelf.max_bytes),
    }


@router.post("/documents")
async def upload(request: Request, shelf: TheShelf, name: str = "upload") -> Json:
    """The body is the file itself."""
    kept = await run_in_threadpool(shelf.add, await request.body(), name)
    return {"id": kept.key, "pages": kept.pages}


@router.get("/documents/{key}/pages/{number}")
def read_page(key: str, number: int, shelf: TheShelf, choice: Chosen) -> Json:
    """`lines` holds words, and a word holds glyphs, in logical order."""
    file = shelf.find(key)
    page = shelf.traced(file, number, choice)
    return {
        "picture": page_url(file.scan(number).image),
        "width": page.width,
        "height": page.height,
        "lang": page.lang,
        "rtl": ALPHABETS[page.lang].rtl,
        "lines": [
            [
                [{"text": g.text, "box": g.box, "confidence": g.confidence} for g in word.glyphs]
                for word in line.words
            ]
            for line in page.lines
        ],
    }


@router.get("/documents/{key}/pages/{number}/letters/{index}")
def explain(key: str, number: int, index: int, shelf: TheShelf, choice: Chosen) -> Json:
    """Replay the contest behind the page's glyph with this index."""
    page = shelf.traced(shelf.find(key), number, choice)
    decisions = [g.decision for line in page.lines for word in line.words for g in word.glyphs]
    if not 0 <= index < len(decisions) or (decision := decisions[index]) is None:
        raise InputError("No contest was held for this letter. Choose another.")
    strongest = np.argsort(-decision.scores, kind="stable")[:SHOWN_RIVALS].tolist()
    return {
        "window": bitmap_url(decision.window),
        "contest": contest(
            maxnet(decision.scores, decision.epsilon),
            decision.labels,
            decision.prototypes,
            strongest,
        ),
    }


@router.get("/documents/{key}/as/{format}")
def download(key: str, format: str, shelf: TheShelf, choice: Chosen) -> Response:
    """All the pages as one file. It is marked as a download, so no browser runs it as a page."""
    check_format(format)
    file = shelf.find(key)
    pages = [shelf.read(file, number, choice) for number in range(1, file.pages + 1)]
    return Response(
        export(pages, format, file.content),
        media_type="application/octet-stream",
        headers={"Content-Disposition": "attachment"},
    )
