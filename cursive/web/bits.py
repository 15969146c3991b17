"""The Bits view: the fuzzy Hamming edits between two bit strings, and all their similarities."""

import math

from fastapi import APIRouter
from pydantic import BaseModel, Field

from cursive.errors import InputError
from cursive.web.encoding import Json
from hamnet.fuzzy import SHIFT, operations
from hamnet.measures import HALF_CREDIT, MEASURES, agreements

MAX_BITS = 512

router = APIRouter()


class Pair(BaseModel):
    x: str
    y: str
    shift: float = Field(SHIFT, ge=0, le=100)
    sigma: float = Field(HALF_CREDIT, ge=0, le=100)


@router.post("/bits")
def compare(pair: Pair) -> Json:
    x, y = _parsed(pair.x, "first"), _parsed(pair.y, "second")
    if len(x) != len(y):
        raise InputError(f"The strings have {len(x)} and {len(y)} bits. Make them equally long.")
    edits, counts = operations(x, y, pair.shift), agreements([x], [y])
    values = {name: measure.of(counts, pair.sigma).item() for name, measure in MEASURES.items()}
    names = ("a: both", "b: only x", "c: only y", "n: neither", "d: all bits")
    return {
        "x": "".join(map(str, x)),
        "y": "".join(map(str, y)),
        "fuzzy": sum(edit.cost for edit in edits),
        "hamming": counts.mismatches.item(),
        "operations": [edit._asdict() for edit in edits],
        "agreements": {
            name: count.item() for name, count in zip(names, (*counts, counts.length), strict=True)
        },
        "measures": [
            {"name": name, "formula": MEASURES[name].formula, "value": _finite(value)}
            for name, value in values.items()
        ],
    }


def _parsed(text: str, which: str) -> list[int]:
    """Spaces may group the bits, and a Persian or Arabic keyboard's digits count too."""
    digits = "".join(text.split())
    if not 1 <= len(digits) <= MAX_BITS or not all(d.isdecimal() and int(d) < 2 for d in digits):
        raise InputError(f"The {which} string needs from 1 to {MAX_BITS} digits, each 0 or 1.")
    return [int(digit) for digit in digits]


def _finite(value: float) -> float | None:
    """JSON has no infinity, which Kulzinsky's measure gives to equal strings."""
    return value if math.isfinite(value) else None
