"""The Draw view: pen strokes are put to every method for single characters."""

import threading
from typing import Annotated, Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from cursive.chars import pen
from cursive.chars.bitmaps import thicken
from cursive.chars.examination import Opinion, examine, ideal_recognisers
from cursive.chars.ideals import ALPHABETS
from cursive.chars.recogniser import winners
from cursive.errors import UsageError
from cursive.web.encoding import Json, bitmap_url

SHOWN_GUESSES = 5

Coordinate = Annotated[float, Field(ge=0, le=pen.MAX_SIDE)]

router = APIRouter()
_learning = threading.Lock()


class Drawing(BaseModel):
    alphabet: str
    strokes: list[list[tuple[Coordinate, Coordinate]]]
    pen: float = Field(1, ge=1, le=50)
    scaling: Literal["bilinear", "nearest"] = "bilinear"


@router.get("/alphabets")
def list_alphabets() -> dict[str, str]:
    return ALPHABETS


@router.post("/drawing")
def rank(drawing: Drawing) -> Json | None:
    """Each method's best guesses. With no strokes it only has the methods learn the alphabet."""
    if drawing.alphabet not in ALPHABETS:
        raise UsageError(f"Choose an alphabet from {', '.join(ALPHABETS)}.")
    with _learning:
        recognisers = ideal_recognisers(drawing.alphabet)
    if not drawing.strokes:
        return None
    found = examine(thicken(pen.draw(drawing.strokes), drawing.pen), recognisers, drawing.scaling)
    return {
        "scaled": bitmap_url(found.scaled),
        "thinned": bitmap_url(found.thinned),
        "strokes": found.strokes,
        "opinions": [_ranking(opinion) for opinion in found.opinions],
    }


def _ranking(opinion: Opinion) -> Json:
    best = winners(opinion.ranked)
    ranked = [
        {"label": label, "score": score, "best": label in best}
        for label, score in opinion.ranked[:SHOWN_GUESSES]
    ]
    return {"method": opinion.method, "unit": opinion.unit, "ranked": ranked}
