"""The book and its pages, as the editor's scripts show them. Areas are on the upright page."""

import io

from PIL import Image

from cursive.proof.actions import layout_version
from cursive.proof.book import Proof
from cursive.proof.desk import Desk
from cursive.proof.misreadings import without_shared_signs
from cursive.proof.retyping import corrections
from cursive.proof.sheet import DOUBT_LEVELS, Json, Line
from cursive.script.alphabet import alphabet_of

JPEG_QUALITY = 88


def state(desk: Desk, index: int) -> Json:
    """What changes while the page with this index is on the screen."""
    book = desk.book
    with book.lock:
        tallies = list(book.tallies.values())
        edits = {way: book.edits.latest(way) for way in ("undo", "redo")}
        return {
            "read": len(book.current | set(book.failures)),
            "failed": len(book.failures),
            "lines": sum(tally.lines for tally in tallies),
            "checked": sum(tally.checked for tally in tallies),
            "doubts": [sum(t.doubts[i] for t in tallies) for i in range(len(DOUBT_LEVELS))],
            **{way: e and {"number": e.number, "what": e.what} for way, e in edits.items()},
            "index": index,
            "revision": [desk.sitting, book.revisions[index]],
            "model": book.settings.learned,
            "learning": desk.learning.status,
            "exporting": desk.exporting.status,
        }


def page(desk: Desk, index: int) -> Json:
    book = desk.book
    proof = book.proof(index)
    with book.lock:  # The page and its revision must be of one moment.
        proof, now = book.stored(index) or proof, state(desk, index)
    sheet = proof.sheet
    return {
        "index": index,
        "label": book.leaves[index].label,
        "size": sheet.upright.box[2:],
        "angle": sheet.upright.angle,
        "lang": sheet.lang,
        "rtl": alphabet_of(sheet.lang).rtl,
        "warnings": sheet.warnings,
        "layout": layout_version(sheet),
        "blocks": [
            {
                "kind": block.kind,
                "level": block.level,
                "lines": block.lines,
                "area": sheet.upright.area_of(block.box),
                "cells": block.cells,
            }
            for block in sheet.blocks
        ],
        "lines": {id: _line(proof, line) for id, line in sheet.lines.items()},
        "state": now,
    }


def _line(proof: Proof, line: Line) -> Json:
    return {
        "id": line.id,
        "version": proof.versions.get(line.id, 0),
        "area": line.area,
        "text": line.text,
        "rtl": line.rtl,
        "checked": line.checked,
        "deleted": line.deleted,
        "words": [
            {
                "text": word.text,
                "area": proof.sheet.upright.area_of(word.box),
                "confidence": word.confidence,
                "alternatives": word.alternatives,
                "settled": word.settled,
            }
            for word in line.words
        ],
        "corrections": [
            {"pair": without_shared_signs(wrong, right), "words": list(words)}
            for wrong, right, words in corrections(proof.read[line.id], line)
        ],
    }


def jpeg(image: Image.Image) -> bytes:
    image.save(stream := io.BytesIO(), "JPEG", quality=JPEG_QUALITY)
    return stream.getvalue()
