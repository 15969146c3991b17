"""Adapt a learned model to a book's transcribed lines, to font files, or to both."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from cursive.document import Grey
from cursive.errors import InputError
from cursive.evaluation import Evaluation, evaluate
from cursive.learned.model import AnyModel, Model
from cursive.learned.reader import LearnedReader
from cursive.training.conventions import as_printed, with_conventions
from cursive.training.example import Example
from cursive.training.fit import fit, loss_of, with_labels
from cursive.training.replay import replay_examples
from cursive.training.transcribed import Transcribed, load_lines, varied_examples

RATE = 0.001
COLUMNS = 3600  # a step
PASSES = 10  # over the transcribed lines
STEPS = (200, 1500)  # the fewest and the most
FONT_STEPS = 500
REPLAY_EVERY = 6  # lines
NEW_LABEL_SHARE, MAX_REPEATS = 0.1, 4  # of the lines should hold each new label; and times
TRIAL_SHARE = 0.15  # of the steps come before the lines that do not fit their text are dropped
MISFIT = 3.0  # nats a letter, and times the median line's loss, past which a line does not fit
GROSS_MISFIT = 7.0  # the same before any training, which could learn a wrong line by heart
UNKNOWN_COST = 40.0  # nats that a label may cost before it has been learned
SET_ASIDE = (0.1, 50)  # a share of the lines, and the most
SAMPLE_LINES = 15  # by which a network to start from is chosen
CALIBRATION_LINES = 24  # on which the layers' ranges are measured
PROOF_LINES = 30  # drawn in the fonts, if no transcribed line can be set aside


@dataclass(frozen=True)
class Outcome:
    """`before` and `after` are measured on lines that were not trained on, if there are any."""

    model: AnyModel
    lines: int
    new_labels: str
    before: Evaluation | None
    after: Evaluation | None


def adapt(
    base: AnyModel,
    folders: Sequence[Path] = (),
    fonts: Sequence[Path] = (),
    seed: int = 0,
    steps: int | None = None,
    skip: Callable[[str], None] = lambda reason: None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Outcome:
    """Train a copy of `base`. `skip` hears of each line left out, and `progress` of each step."""
    with threadpool_limits(1):  # The order of BLAS's sums, and so the result, varies with threads.
        lines = load_lines(folders, base, skip)
        shown = {label for line in lines for label in line.example(base).labels}
        new = "".join(sorted(shown - {*base.labels}))
        model = _copy_to_train(base, lines, new)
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
            turns = cycle([*(sources * REPLAY_EVERY)[:REPLAY_EVERY], replay])
            examples = filter(None, (next(source, None) for source in turns))
            for step, _ in enumerate(fit(model.network, examples, count, RATE, COLUMNS), first + 1):
                progress(step, total)

        if isinstance(model, Model):
            inks = (example.ink for example in islice(examples, CALIBRATION_LINES))
            model = replace(model, network=model.network.calibrated(inks))
        model = with_conventions(model, taught) if taught else model
        tests = [(255 - line.ink, line.text) for line in lines if line in aside] or proofs
        return Outcome(model, len(taught), new, _measure(base, tests), _measure(model, tests))


def _copy_to_train(base: AnyModel, lines: Sequence[Transcribed], new: str) -> AnyModel:
    """`base` with the labels `new`, and with that one of its networks which reads `lines` best."""
    if not isinstance(base, Model):
        return replace(base, network=with_labels(base.network, new))
    sample = [line.example(base) for line in lines[:: len(lines) // SAMPLE_LINES + 1]]
    networks = [with_labels(network, new) for network in base.networks()]
    losses = [np.median([loss_of(network, e) for e in sample] or [0]) for network in networks]
    return replace(base, network=networks[int(np.argmin(losses))], others=())


def _require(lines: Sequence[Transcribed], folders: Sequence[Path]) -> None:
    if folders and not lines:
        raise InputError(
            f"{', '.join(map(str, folders))}: no usable lines. "
            "Give images of single lines as NAME.png, each with its text in NAME.gt.txt."
        )


def _aligned(
    lines: Sequence[Transcribed],
    model: AnyModel,
    skip: Callable[[str], None],
    misfit: float,
    unknown: str = "",
) -> list[Transcribed]:
    """The lines whose text plausibly lies along their image, excusing the `unknown` labels."""
    found = []
    for line in lines:
        example = line.example(model)
        excused = UNKNOWN_COST * sum(label in unknown for label in example.labels)
        found.append((loss_of(model.network, example) - excused) / len(example.labels))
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


def _steps_for(lines: Sequence[Transcribed], model: AnyModel) -> int:
    columns = sum(line.example(model).ink.shape[1] for line in lines)
    return int(np.clip(PASSES * columns / COLUMNS, *STEPS)) if lines else 0


def _from_fonts(
    fonts: Sequence[Path], model: AnyModel, seed: int
) -> tuple[Iterator[Example], list[tuple[Grey, str]]]:
    from cursive.training.fonts import font_examples, printer_for, proof_lines

    printer = printer_for(fonts, model)
    return font_examples(printer, model, seed), proof_lines(printer, PROOF_LINES, seed + 1)


def _measure(model: AnyModel, tests: Sequence[tuple[Grey, str]]) -> Evaluation | None:
    reader = LearnedReader(model)
    pairs = [(text, reader.read_lines([image])[0].text) for image, text in tests]
    return evaluate(pairs) if pairs else None
