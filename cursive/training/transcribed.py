"""Training lines from a user's folders of NAME.png and NAME.gt.txt."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import cast

import cv2
import numpy as np

from cursive.document import Grey
from cursive.errors import InputError
from cursive.learned import normalise
from cursive.learned.format1 import pose as format1
from cursive.learned.identify import identify
from cursive.learned.model import AnyModel, Model
from cursive.learned.normalise import Pose, cut_strip, find_ink
from cursive.learned.scoring import FEWEST, widening_to_read
from cursive.script.alphabet import JOINS_BACKWARD, alphabet_of
from cursive.script.bidi import direction_of_line
from cursive.script.labels import VOWELS, shapes_of
from cursive.script.transcripts import as_set, read_transcript, visible
from cursive.sources import list_images, load_image
from cursive.training import augmentation
from cursive.training.augmentation import Random
from cursive.training.example import Example
from hamnet.layers import Floats

KEPT_SPREAD = 7.5  # pixels; larger lines are shrunk to the size that `augmentation` is made for
SAMPLE, LINE = 100, 200  # transcriptions that tell the language, and characters of each
BORDER = 4  # pixels of room for strokes to be pushed into


@dataclass(frozen=True, eq=False)
class Transcribed:
    """A line's ink and its text. `printed` is what of that text is on the paper."""

    path: Path
    ink: Grey
    pose: Pose
    text: str
    printed: str

    def example(self, model: AnyModel) -> Example:
        """The line as `model` would cut it, with its labels.

        Where a transcriber gave no vowels, whether the letters bear any is not known.
        """
        shapes = shapes_of(self.printed, direction_of_line(self.printed, model.rtl))
        vowelled = any(mark in self.printed for mark in VOWELS)
        marks = (
            mark if mark or vowelled or label not in JOINS_BACKWARD else None
            for _, label, mark in shapes
        )
        strip = cut_strip(self.ink, self.pose, *self.scale(model))
        labels = "".join(shape.label for shape in shapes)
        return Example(strip.ink, labels, marks=tuple(marks)).labelled_for(model)

    def scale(self, model: AnyModel) -> tuple[float, float]:
        """The spread and the stretch at which `model` reads such a line."""
        spread, stretch, count = (
            model.network.spread,
            model.network.stretch,
            len(visible(self.text)),
        )
        if not isinstance(model, Model) or count < FEWEST:
            return spread, stretch
        pitch = (self.pose.right - self.pose.left) * spread / self.pose.spread / count
        return normalise.widened(spread, widening_to_read(pitch))


def language_of(folders: Sequence[Path]) -> str:
    """The language of the transcriptions in `folders`, told as that of a page is."""
    shapes = []
    for path in sorted(path for folder in folders for path in folder.glob("*.gt.txt"))[:SAMPLE]:
        with suppress(InputError):  # `load_lines` will tell of it.
            text = as_set(read_transcript(path, warn=lambda _: None))[:LINE]
            shapes += [" ", *(shape.label for shape in shapes_of(text, rtl=True))]
    return identify("".join(shapes))


def load_lines(
    folders: Sequence[Path], model: AnyModel, skip: Callable[[str], None]
) -> list[Transcribed]:
    """Every usable line in `folders`. `skip` is told of each of the others, and why."""
    lines = []
    for folder in folders:
        if not folder.is_dir():
            raise InputError(f"{folder}: not a folder. Give one of NAME.png and NAME.gt.txt files.")
        for path in list_images(folder):
            try:
                lines.append(_load_line(path, model))
            except InputError as error:
                skip(str(error))
    return lines


def _load_line(path: Path, model: AnyModel) -> Transcribed:
    transcript = path.with_suffix(".gt.txt")
    if not transcript.exists():
        raise InputError(f"{path}: there is no {transcript.name} beside it.")
    text = alphabet_of(model.lang).localise(read_transcript(transcript))
    if "\n" in text:
        raise InputError(f"{transcript}: holds several lines. Split pages with cursive cut.")
    if not visible(text):
        raise InputError(f"{transcript}: the transcription is empty.")
    is_new = isinstance(model, Model)
    find_pose = normalise.find_pose if is_new else format1.find_pose
    ink = find_ink(load_image(path))
    pose = find_pose(ink)
    if pose and pose.spread > KEPT_SPREAD:
        size = [max(1, round(side * KEPT_SPREAD / pose.spread)) for side in ink.shape[::-1]]
        ink = cast(Grey, cv2.resize(ink, size, interpolation=cv2.INTER_AREA))
    ink = np.pad(ink, BORDER)
    pose = find_pose(ink)
    if pose is None:
        raise InputError(f"{path}: the image is blank.")
    return Transcribed(path, ink, pose, text, as_set(text) if is_new else visible(text))


def varied_examples(
    lines: Sequence[Transcribed], model: AnyModel, seed: int, by_hand: bool = False
) -> Iterator[Example]:
    """The lines over and over in random order, each time a little different.

    Those written `by_hand` differ more, as a writer's letters do from day to day.
    """
    rng, vary = np.random.default_rng(seed), _as_rewritten if by_hand else _as_reprinted
    plain = {line: replace(line.example(model), ink=np.empty(0, "f")) for line in set(lines)}
    scales = {line: line.scale(model) for line in plain}
    while True:
        for i in rng.permutation(len(lines)):
            yield replace(plain[lines[i]], ink=vary(lines[i], *scales[lines[i]], rng))


def _as_reprinted(line: Transcribed, spread: float, stretch: float, rng: Random) -> Floats:
    ink, size = line.ink * np.float32(1 / 255), line.pose.spread / KEPT_SPREAD
    if rng.random() < 0.7:
        ink = augmentation.bend(ink, rng, size * rng.uniform(0.2, 0.9), 0.04 * rng.normal())
    if size > 0.75 and rng.random() < 0.5:
        ink = augmentation.print_badly(ink, rng)
    elif rng.random() < 0.3:
        ink = augmentation.soften(ink, rng, size)
    pose, stretch = augmentation.misjudge(line.pose, rng), stretch * np.exp(0.08 * rng.normal())
    return cut_strip((ink * 255).astype(np.uint8), pose, spread, stretch).ink


def _as_rewritten(line: Transcribed, spread: float, stretch: float, rng: Random) -> Floats:
    ink = line.ink * np.float32(1 / 255)
    if rng.random() < 0.4:
        ink = augmentation.reweigh(ink, rng)
    if rng.random() < 0.25:
        ink = augmentation.fade(ink, rng)
    if rng.random() < 0.15:
        ink = augmentation.stain(ink, rng)
    strip = augmentation.cut_askew(
        (ink * 255).astype(np.uint8),
        augmentation.misjudge(line.pose, rng, 1.5),
        spread,
        stretch * np.exp(0.12 * rng.normal()),
        slant=0.13 * rng.normal(),
        amount=rng.uniform(0.01, 0.07),
        rng=rng,
    ).ink
    strip **= np.float32(np.exp(0.3 * rng.normal()))
    return augmentation.rub_out(strip, rng) if rng.random() < 0.5 else strip
