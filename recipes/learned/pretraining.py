"""Train the network from nothing on drawn lines, in stages, with checkpoints."""

import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cursive import modelfile
from cursive.learned.network import PLANS
from cursive.script.labels import LABELS, MARKS
from cursive.training.fit import unit_length
from hamnet import layers as stacks
from hamnet.layers import Layer, Plan
from hamnet.learning import Descent
from recipes.learned import BUILD, SEED
from recipes.learned.gradients import gradients, rough_product
from recipes.learned.material import SHARES
from recipes.learned.supply import supply

THREADS = 2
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
_OFFICE = {"arabic_book": 28, "arabic": 10, "persian_compounds": 28, "persian": 8, "urdu_naskh": 5}
_OFFICE |= {"english": 6, "scholarly": 7, "typewritten": 3, "script": 5, "persian_nastaliq": 0.5}
_PRINT = {"arabic_book": 18, "arabic": 8, "vowelled": 7, "urdu_naskh": 3, "urdu": 2}
_PRINT |= {"persian_compounds": 18, "persian_office": 8, "persian": 7, "persian_book": 7}
_PRINT |= {"english": 6, "scholarly": 5, "typewritten": 4, "script": 6.5, "persian_nastaliq": 1}
_NASTALIQ = {"urdu_lithograph": 50, "urdu": 24, "persian_nastaliq": 22}
_NASTALIQ |= {"urdu_naskh": 1.5, "arabic": 1.5, "english": 1}
COURSES = {
    "common": Course(SHARES, _COMMON),
    "naskh": Course(_NASKH, (Stage(500, 3, (0.001, 0.00085)),), after="common"),
    "office": Course(_OFFICE, (Stage(3000, 3, (0.00085, 0)),), after="naskh"),
    "print": Course(
        _PRINT, (Stage(1750, 4, (0.0011, 0.0011)), Stage(9750, 6, (0.0011, 0))), after="office"
    ),
    "nastaliq": Course(_NASTALIQ, (Stage(4200, 4, (0.0012, 0)),), after="print"),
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
    if first >= len(plan):
        return layers
    seed, started = SEED + first + list(COURSES).index(name), time.monotonic()
    descent, losses, letters = Descent(layers, DECAY, rough_product), [], 0
    with supply(course.shares, fonts, texts, seed) as source, ThreadPoolExecutor(THREADS) as pool:
        for done, (count, rate) in enumerate(plan[first:], first + 1):
            group = list(islice(source, count))
            found, parts = gradients(layers, group, pool.map)
            descent.step(unit_length(parts), rate * min((done - first) / WARM_UP, 1), pool.map)
            losses += filter(np.isfinite, found)
            letters += sum(len(example.labels) for batch in group for example in batch)
            if done % STEPS_PER_CHECKPOINT == 0 or done == len(plan):
                _save_checkpoint(done, layers, checkpoint)
                loss, minutes = sum(losses) / letters, (time.monotonic() - started) / 60
                print(f"{name} {done}/{len(plan)}: loss {loss:.4f}, {minutes:.1f} min", flush=True)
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
