"""The MAXNET view: a pattern goes through noise, the lower subnet and the recurrence."""

from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from fastapi import APIRouter
from pydantic import BaseModel, Field

from cursive.errors import UsageError
from cursive.web.encoding import Json, bitmap_url, contest
from hamnet.competition import maxnet
from hamnet.demos.letters import CHE, SHAPE, SMALL_LETTERS, from_marks, letters
from hamnet.matching import LowerSubnet
from hamnet.patterns import add_noise

MAX_ITERATIONS = 2000
"""Every output of every iteration is sent to the page, so a run is cut short here."""

router = APIRouter()


class Net(NamedTuple):
    """Square prototypes of `side` pixels, and the label that the view opens with."""

    subnet: LowerSubnet
    side: int
    labels: list[str]
    first: str


class Trial(BaseModel):
    net: Literal["persian", "small"]
    pattern: str = Field(pattern="^[01]*$")
    noise: float = Field(0, ge=0, le=1)
    seed: int = Field(0, ge=0)
    epsilon: float | None = None


@cache
def nets() -> dict[str, Net]:
    small = LowerSubnet([from_marks(rows) for rows in SMALL_LETTERS.values()])
    return {
        "persian": Net(LowerSubnet(letters().prototypes), SHAPE[0], letters().labels.tolist(), CHE),
        "small": Net(small, 3, list(SMALL_LETTERS), "C"),
    }


@router.get("/nets")
def list_nets() -> Json:
    return {
        name: {
            "side": net.side,
            "labels": net.labels,
            "first": net.first,
            "patterns": ["".join(map(str, row)) for row in net.subnet.prototypes.astype(int)],
        }
        for name, net in nets().items()
    }


@router.post("/maxnet")
def decide(trial: Trial) -> Json:
    subnet, side, labels, _ = nets()[trial.net]
    clean = np.array([digit == "1" for digit in trial.pattern], np.bool_)
    noisy = add_noise(clean, trial.noise, np.random.default_rng(trial.seed))
    try:
        run = maxnet(subnet.scores([noisy])[0], trial.epsilon, max_iterations=MAX_ITERATIONS)
    except ValueError as error:
        raise UsageError(str(error)) from error
    return {
        "input": bitmap_url(noisy.reshape(side, side)),
        "flipped": int((noisy != clean).sum()),
        "contest": contest(
            run, labels, subnet.prototypes.reshape(-1, side, side), range(len(labels))
        ),
    }
