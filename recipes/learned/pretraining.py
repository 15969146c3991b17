"""Train the network from nothing on drawn lines, in stages, with checkpoints."""

import time
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from cursive import modelfile
from cursive.learned.network import PLANS, SPREAD
from cursive.script.labels import LABELS, MARKS
from cursive.training.drawn import drawn_examples
from cursive.training.fit import unit_length
from hamnet import layers as stacks
from hamnet.layers import Layer, Plan
from hamnet.learning import Descent
from recipes.learned import BUILD, SEED
from recipes.learned.gradients import batches, gradients, rough_product
from recipes.learned.material import SHARES, mixed_lines

PRINTS, POOL = 2, 1000  # times that a set line is printed, and lines that wait to be used again
DECAY = 0.04
WARM_UP = 60  # steps, whenever the optimiser starts
STEPS_PER_CHECKPOINT = 250
BLANK_HEAD_START = 4.0  # nats


class Stage(NamedTuple):
    """`steps` steps of `batches` batches each, at a rate that runs between `rates`."""

    steps: int
    batches: int
    rates: tuple[float, float]


class Course(NamedTuple):
    """Stages on the kinds of line in `shares`, for the layers that the course `after` left."""

    shares: Mapping[str, float]
    stages: tuple[Stage, ...]
    after: str = ""


# Early gradients agree with each other, so small batches do as well there as large ones.
_COMMON = (
    Stage(700, 1, (0.0016, 0.0016)),
    Stage(3300, 2, (0.0016, 0.0016)),
    Stage(2750, 3, (0.0016, 0.000971)),
)
_NASKH = {"arabic_book": 28, "arabic": 13, "persian_office": 22, "persian": 13, "urdu_naskh": 2}
_NASKH |= {"english": 12, "typewritten": 3, "script": 6, "persian_nastaliq": 1}
_PRINT = {"arabic_book": 28, "arabic": 10, "persian_compounds": 28, "persian": 8, "urdu_naskh": 5}
_PRINT |= {"english": 6, "scholarly": 7, "typewritten": 3, "script": 5, "persian_nastaliq": 0.5}
_NASTALIQ = {"urdu": 66, "persian_nastaliq": 27, "urdu_naskh": 3, "arabic": 2, "english": 2}
COURSES = {
    "common": Course(SHARES, _COMMON),
    "naskh": Course(_NASKH, (Stage(500, 3, (0.001, 0.00085)),), after="common"),
    "print": Course(_PRINT, (Stage(3000, 3, (0.00085, 0)),), after="naskh"),
    "nastaliq": Course(_NASTALIQ, (Stage(1400, 2, (0.001, 0)),), after="common"),
}


def pretrain(name: str, fonts: Path, texts: Path) -> list[Layer]:
    """The layers at the end of a course. One that was stopped goes on from its checkpoint."""
    course, checkpoint = COURSES[name], BUILD / f"{name}.checkpoint"
    if checkpoint.exists():
        first, layers = load_checkpoint(checkpoint)
    else:
        first, layers = 0, pretrain(course.after, fonts, texts) if course.after else _new_layers()
    plan = [
        (stage.batches, float(rate))
        for stage in course.stages
        for rate in np.linspace(*stage.rates, stage.steps, endpoint=False)
    ]
    cv2.setNumThreads(1)
    seed = SEED + first + list(COURSES).index(name)
    lines = mixed_lines(course.shares, fonts, texts, seed)
    source = batches(drawn_examples(lines, SPREAD, seed, PRINTS, POOL))
    descent, losses, letters = Descent(layers, DECAY, rough_product), [], 0
    for done, (count, rate) in enumerate(plan[first:], first + 1):
        group = list(islice(source, count))
        found, parts = gradients(layers, group)
        descent.step(unit_length(parts), rate * min((done - first) / WARM_UP, 1))
        losses += filter(np.isfinite, found)
        letters += sum(len(example.labels) for batch in group for example in batch)
        if done % STEPS_PER_CHECKPOINT == 0 or done == len(plan):
            _save_checkpoint(done, layers, checkpoint)
            loss, minutes = sum(losses) / letters, time.process_time() / 60
            print(f"{name} {done} of {len(plan)}: loss {loss:.4f}, {minutes:.1f} min", flush=True)
            losses, letters = [], 0
    return layers


def _new_layers() -> list[Layer]:
    head = Plan(1 + len(LABELS) + len(MARKS), rivals=1)
    layers = stacks.new_layers([*PLANS, head], 1, np.random.default_rng(SEED))
    layers[-1].weights[-1, [0, 1 + len(LABELS)]] = BLANK_HEAD_START
    return layers


def _save_checkpoint(done: int, layers: Sequence[Layer], path: Path) -> None:
    plans, arrays = stacks.to_arrays(layers)
    modelfile.save(modelfile.ModelFile("checkpoint", {"done": done, "plans": plans}, arrays), path)


def load_checkpoint(path: Path) -> tuple[int, list[Layer]]:
    """How many steps are done, and the layers."""
    file = modelfile.load(path)
    return file.settings["done"], stacks.from_arrays(file.settings["plans"], file.arrays, 1)
