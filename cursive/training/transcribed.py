"""Training lines from a user's folders of NAME.png and NAME.gt.txt."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import cv2
import numpy as np

from cursive.document import Grey
from cursive.errors import InputError
from cursive.learned.model import Model
from cursive.learned.normalise import Pose, cut_strip, find_ink, find_pose
from cursive.script.alphabet import Alphabet
from cursive.script.bidi import to_scan_order
from cursive.script.transcripts import read_transcript, visible
from cursive.sources import list_images, load_image
from cursive.training import augmentation
from cursive.training.fit import Example

KEPT_SPREAD = 7.5  # pixels; larger lines are shrunk to the size that `augmentation` is made for
BORDER = 4  # pixels of room for strokes to be pushed into


@dataclass(frozen=True, eq=False)
class Transcribed:
    """A line's ink and its text. `printed` is that text as the model's labels, in logical order."""

    path: Path
    ink: Grey
    pose: Pose
    text: str
    printed: str

    def labels(self, rtl: bool) -> str:
        return "".join(label for _, label in to_scan_order(self.printed, rtl))

    def example(self, model: Model) -> Example:
        strip = cut_strip(self.ink, self.pose, model.spread, model.stretch)
        return Example(strip.ink, self.labels(model.rtl))


def load_lines(
    folders: Sequence[Path], alphabet: Alphabet, skip: Callable[[str], None]
) -> list[Transcribed]:
    """Every usable line in `folders`. `skip` is told of each of the others, and why."""
    lines = []
    for folder in folders:
        if not folder.is_dir():
            raise InputError(f"{folder}: not a folder. Give one of NAME.png and NAME.gt.txt files.")
        for path in list_images(folder):
            try:
                lines.append(_load_line(path, alphabet))
            except InputError as error:
                skip(str(error))
    return lines


def _load_line(path: Path, alphabet: Alphabet) -> Transcribed:
    transcript = path.with_suffix(".gt.txt")
    if not transcript.exists():
        raise InputError(f"{path}: there is no {transcript.name} beside it.")
    text = alphabet.localise(read_transcript(transcript))
    if "\n" in text:
        raise InputError(f"{transcript}: holds several lines. Split pages with cursive cut.")
    if not visible(text):
        raise InputError(f"{transcript}: the transcription is empty.")
    ink = find_ink(load_image(path))
    pose = find_pose(ink)
    if pose and pose.spread > KEPT_SPREAD:
        size = [max(1, round(side * KEPT_SPREAD / pose.spread)) for side in ink.shape[::-1]]
        ink = cast(Grey, cv2.resize(ink, size, interpolation=cv2.INTER_AREA))
    ink = np.pad(ink, BORDER)
    pose = find_pose(ink)
    if pose is None:
        raise InputError(f"{path}: the image is blank.")
    return Transcribed(path, ink, pose, text, visible(text))


def varied_examples(lines: Sequence[Transcribed], model: Model, seed: int) -> Iterator[Example]:
    """The lines over and over in random order, each time a little different."""
    rng = np.random.default_rng(seed)
    labels = [line.labels(model.rtl) for line in lines]
    while True:
        for i in rng.permutation(len(lines)):
            ink, pose = lines[i].ink * np.float32(1 / 255), lines[i].pose
            size = pose.spread / KEPT_SPREAD
            if rng.random() < 0.7:
                ink = augmentation.bend(ink, rng, size * rng.uniform(0.2, 0.9), 0.04 * rng.normal())
            if size > 0.75 and rng.random() < 0.5:
                ink = augmentation.print_badly(ink, rng)
            elif rng.random() < 0.3:
                ink = augmentation.soften(ink, rng, size)
            stretch = model.stretch * np.exp(0.07 * rng.normal())
            augmented = (ink * 255).astype(np.uint8)
            strip = cut_strip(augmented, augmentation.misjudge(pose, rng), model.spread, stretch)
            yield Example(strip.ink, labels[i])
