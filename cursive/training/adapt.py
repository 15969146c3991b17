"""Adapt a learned model to a book's transcribed lines, to font files, or to both."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from cursive.document import Grey
from cursive.errors import InputError
from cursive.evaluation import Evaluation, evaluate
from cursive.learned.model import Model
from cursive.learned.reader import LearnedReader
from cursive.script.alphabet import alphabet_of
from cursive.training.conventions import as_printed, with_conventions
from cursive.training.fit import CHUNK, Example, fit, losses, with_labels
from cursive.training.replay import replay_examples
from cursive.training.transcribed import Transcribed, load_lines, varied_examples

RATE = 0.001
CHUNKS = 2
PASSES = 15  # over the transcribed lines
STEPS = (200, 2200)  # the fewest and the most
FONT_STEPS = 500
REPLAY_EVERY = 6  # lines
NEW_LABEL_SHARE, MAX_REPEATS = 0.1, 4  # of the lines should hold each new label; and times
TRIAL_SHARE = 0.15  # of the steps come before the lines that do not fit their text are dropped
MISFIT = 3.0  # nats a letter, and times the median line's loss, past which a line does not fit
GROSS_MISFIT = 7.0  # the same before any training, which could learn a wrong line by heart
UNKNOWN_COST = 40.0  # nats that a label may cost before it has been learned
SET_ASIDE = (0.1, 50)  # a share of the lines, and the most
PROOF_LINES = 30  # drawn in the fonts, if no transcribed line can be set aside


@dataclass(frozen=True)
class Outcome:
    """`before` and `after` are measured on lines that were not trained on, if there are any."""

    model: Model
    lines: int
    new_labels: str
    before: Evaluation | None
    after: Evaluation | None


def adapt(
    base: Model,
    folders: Sequence[Path] = (),
    fonts: Sequence[Path] = (),
    seed: int = 0,
    steps: int | None = None,
    skip: Callable[[str], None] = lambda reason: None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Outcome:
    """Train a copy of `base`. `skip` hears of each line left out, and `progress` of each step."""
    with threadpool_limits(1):  # The order of BLAS's sums, and so the result, varies with threads.
        lines = load_lines(folders, alphabet_of(base.lang), skip)
        new = "".join(sorted({c for line in lines for c in line.labels(base.rtl)} - {*base.labels}))
        model = with_labels(base, base.labels + new)
        lines = _aligned(
            [as_printed(line, model) for line in lines], model, skip, GROSS_MISFIT, new
        )
        _require(lines, folders)
        order = np.random.default_rng(seed).permutation(len(lines))
        aside = {lines[i] for i in order[: min(round(SET_ASIDE[0] * len(lines)), SET_ASIDE[1])]}

        drawn, proofs = _from_fonts(fonts, model, seed) if fonts else (None, [])
        replay = replay_examples(model, seed)
        total = steps or _steps_for(lines, model) + FONT_STEPS * bool(fonts)
        trial = round(TRIAL_SHARE * total) if lines else 0
        for first, count in (0, trial), (trial, total - trial):
            if first:
                lines = _aligned(lines, model, skip, MISFIT)
            taught = [line for line in lines if line not in aside]
            _require(taught, folders)
            sources = [varied_examples(_stress(taught, new), model, seed + first)] if taught else []
            sources += [drawn] if drawn else []
            examples = map(next, cycle([*(sources * REPLAY_EVERY)[:REPLAY_EVERY], replay]))
            for step, _ in enumerate(fit(model, examples, count, RATE, CHUNKS), first + 1):
                progress(step, total)

        model = with_conventions(model, taught) if taught else model
        tests = [(255 - line.ink, line.text) for line in lines if line in aside] or proofs
        return Outcome(model, len(taught), new, _measure(base, tests), _measure(model, tests))


def _require(lines: Sequence[Transcribed], folders: Sequence[Path]) -> None:
    if folders and not lines:
        raise InputError(
            f"{', '.join(map(str, folders))}: no usable lines. "
            "Give images of single lines as NAME.png, each with its text in NAME.gt.txt."
        )


def _aligned(
    lines: Sequence[Transcribed],
    model: Model,
    skip: Callable[[str], None],
    misfit: float,
    unknown: str = "",
) -> list[Transcribed]:
    """The lines whose text plausibly lies along their image, excusing the `unknown` labels."""
    found = []
    for line in lines:
        excused = UNKNOWN_COST * sum(label in unknown for label in line.printed)
        found.append((losses(model, [line.example(model)])[0][0] - excused) / len(line.printed))
    limit = misfit * max(float(np.median(found)), 1) if lines else 0
    kept = []
    for line, loss in zip(lines, found, strict=True):
        if loss < limit:
            kept.append(line)
        else:
            skip(f"{line.path}: its transcription cannot be aligned with the image.")
    return kept


def _stress(lines: Sequence[Transcribed], new: str) -> list[Transcribed]:
    """The lines, with those that hold a rare new label repeated until it is common enough."""
    stressed = list(lines)
    for label in new:
        holders = [line for line in lines if label in line.printed]
        share = min(NEW_LABEL_SHARE, 1 / len(new))
        stressed += holders * min(int(share * len(lines) / max(len(holders), 1)), MAX_REPEATS)
    return stressed


def _steps_for(lines: Sequence[Transcribed], model: Model) -> int:
    columns = sum(line.example(model).ink.shape[1] for line in lines)
    return int(np.clip(PASSES * columns / (CHUNK * CHUNKS), *STEPS)) if lines else 0


def _from_fonts(
    fonts: Sequence[Path], model: Model, seed: int
) -> tuple[Iterator[Example], list[tuple[Grey, str]]]:
    from cursive.training.drawn import drawn_examples
    from cursive.training.fonts import printer_for, proof_lines

    printer = printer_for(fonts, model)
    return drawn_examples(printer, model, seed), proof_lines(printer, PROOF_LINES, seed + 1)


def _measure(model: Model, tests: Sequence[tuple[Grey, str]]) -> Evaluation | None:
    reader = LearnedReader(model)
    pairs = [(text, reader.read_lines([image])[0].text) for image, text in tests]
    return evaluate(pairs) if pairs else None
