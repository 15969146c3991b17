"""Adapt a learned model to a book's transcribed lines, to font files, or to both."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from cursive import cores
from cursive.document import Grey
from cursive.errors import InputError
from cursive.evaluation import Evaluation, evaluate
from cursive.learned.model import AnyModel, Model
from cursive.learned.reader import LearnedReader
from cursive.training.checkpoint import Checkpoint, Progress
from cursive.training.conventions import as_printed, with_conventions
from cursive.training.example import Example
from cursive.training.fit import fit, loss_of, with_labels
from cursive.training.regimen import PRINT, Regimen, regimen_for
from cursive.training.replay import replay_examples
from cursive.training.transcribed import Transcribed, load_lines, varied_examples

FONT_STEPS = 500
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
    *,
    checkpoint: Path | None = None,
    resume: bool = False,
    jobs: int | None = None,
    note: Callable[[str], None] = lambda news: None,
) -> Outcome:
    """Train a copy of `base`. `skip` hears of each line left out, and `progress` of each step.

    The training is saved at `checkpoint` now and then, and with `resume` goes on from there.
    """
    threads = cores.threads_for(jobs)
    # The order of BLAS's sums, and so the result, would vary with its own threads.
    with threadpool_limits(1), cores.using(threads):
        lines = load_lines(folders, base, skip)
        shown = {label for line in lines for label in line.example(base).labels}
        new = "".join(sorted(shown - {*base.labels}))
        model = _copy_to_train(base, lines, new)
        lines = cores.each(partial(as_printed, model=model), lines)
        losses = _losses(lines, model, new)
        lines = _without(lines, gross := _misfits(losses, GROSS_MISFIT), skip)
        _require(lines, folders)
        order = np.random.default_rng(seed).permutation(len(lines))
        aside = {lines[i] for i in order[: min(round(SET_ASIDE[0] * len(lines)), SET_ASIDE[1])]}

        regimen = regimen_for(float(np.median(np.delete(losses, gross)))) if lines else PRINT
        columns = sum(line.example(model).ink.shape[1] for line in lines)
        total = steps or regimen.steps_for(columns) * bool(lines) + FONT_STEPS * bool(fonts)
        drawn, proofs = _from_fonts(fonts, model, seed) if fonts else (None, [])
        saved = Checkpoint(checkpoint, model.network, _makings(lines, fonts, seed, total))
        first, misfits = saved.restore() if resume else Progress()
        if regimen.by_hand:
            note("These lines are far from print, so they are taught as handwriting, for longer.")
        if first:
            note(f"Resuming after step {first} of {total}.")

        lessons = _Lessons(model, regimen, new, drawn)

        def teach(step: int) -> list[Transcribed]:
            kept = [line for line in _without(lines, misfits, skip) if line not in aside]
            _require(kept, folders)
            lessons.take_from(kept, seed + step)
            return kept

        taught, trial = teach(first), round(TRIAL_SHARE * total)
        training = fit(
            model.network,
            lessons,
            total,
            regimen.rate,
            regimen.columns,
            decay=regimen.decay,
            dropout=regimen.dropout,
            first=first,
            threads=threads,
        )
        for step, _ in enumerate(training, first + 1):
            if step == trial:
                misfits = _misfits(_losses(lines, model), MISFIT)
                taught = teach(step)
            saved.note(Progress(step, misfits))
            progress(step, total)

        model = _ready_to_read(model, regimen, lessons)
        model = with_conventions(model, taught) if taught else model
        fitting = (line for i, line in enumerate(lines) if i not in misfits)
        tests = [(255 - line.ink, line.text) for line in fitting if line in aside] or proofs
        return Outcome(model, len(taught), new, _measure(base, tests), _measure(model, tests))


class _Lessons(Iterator[Example]):
    """Transcribed lines and those `drawn` in fonts by turns, with a bundled one now and then."""

    def __init__(
        self, model: AnyModel, regimen: Regimen, new: str, drawn: Iterator[Example] | None
    ) -> None:
        self._model, self._regimen, self._new, self._drawn = model, regimen, new, drawn
        self._examples: Iterator[Example] = iter(())

    def take_from(self, lines: Sequence[Transcribed], seed: int) -> None:
        by_hand, every = self._regimen.by_hand, self._regimen.replay_every
        varied = varied_examples(_stress(lines, self._new), self._model, seed, by_hand)
        sources = [varied] * bool(lines) + ([self._drawn] if self._drawn else [])
        turns = cycle([*(sources * every)[:every], replay_examples(self._model, seed)])
        self._examples = filter(None, (next(source, None) for source in turns))

    def __next__(self) -> Example:
        return next(self._examples)


def _makings(
    lines: Sequence[Transcribed], fonts: Sequence[Path], seed: int, steps: int
) -> Iterator[bytes]:
    yield repr((seed, steps)).encode()
    yield from (font.read_bytes() for font in fonts)
    for line in lines:
        yield line.text.encode() + line.ink.tobytes()


def _ready_to_read(model: AnyModel, regimen: Regimen, examples: Iterable[Example]) -> AnyModel:
    """`model` with the ranges for 8 bits, and with the regimen's trust in the language."""
    if not isinstance(model, Model):
        return model
    network = model.network.calibrated(e.ink for e in islice(examples, CALIBRATION_LINES))
    weight = max(model.language.weight, regimen.language_weight)
    return replace(model, network=network, language=replace(model.language, weight=weight))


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


def _losses(lines: Sequence[Transcribed], model: AnyModel, unknown: str = "") -> list[float]:
    """Each line's loss a letter, excusing the `unknown` labels."""

    def loss(line: Transcribed) -> float:
        example = line.example(model)
        excused = UNKNOWN_COST * sum(label in unknown for label in example.labels)
        return (loss_of(model.network, example) - excused) / len(example.labels)

    return cores.each(loss, lines)


def _misfits(losses: Sequence[float], misfit: float) -> tuple[int, ...]:
    """The indices of the lines whose text does not plausibly lie along their image."""
    limit = misfit * max(float(np.median(losses)), 1) if losses else 0
    return tuple(i for i, loss in enumerate(losses) if not loss < limit)


def _without(
    lines: Sequence[Transcribed], misfits: Sequence[int], skip: Callable[[str], None]
) -> list[Transcribed]:
    for i in misfits:
        skip(f"{lines[i].path}: its transcription cannot be aligned with the image.")
    return [line for i, line in enumerate(lines) if i not in misfits]


def _stress(lines: Sequence[Transcribed], new: str) -> list[Transcribed]:
    """The lines, with those that hold a rare new label repeated until it is common enough."""
    stressed = list(lines)
    for label in new:
        holders = [line for line in lines if label in line.printed]
        share = min(NEW_LABEL_SHARE, 1 / len(new))
        stressed += holders * min(int(share * len(lines) / max(len(holders), 1)), MAX_REPEATS)
    return stressed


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
