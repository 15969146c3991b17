"""Words set once in every typeface, from which lines are pasted together quickly."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from random import Random

import cv2
import numpy as np

from cursive.document import Grey
from cursive.errors import InputError
from cursive.finding.paths import SPREADS_A_SIZE
from cursive.learned.normalise import find_pose
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from cursive.script.alphabet import ALPHABETS
from cursive.training.printer import HEIGHT
from cursive.training.prose import LOWER, RAISE, Author, Vocabulary, embellish
from recipes.fonts import fonts_for
from recipes.learned.material import open_face
from recipes.learned.text import word_counts

SIZE = 24  # pixels; the text size at which words are kept
ROWS = 72  # of a word's image, whose middle row is the line's
WORDS = 130  # of each kind, in each typeface
SHARES = {"naskh": 0.56, "nastaliq": 0.12, "print": 0.28, "script": 0.04}
FIGURES = ["#", "#", "#", "##", "##", "###", "####", "#.##", "##,###", "#/##", "##%", "(##)"]
FIGURES += ["#0", "#00", "#0000", "0.0##", "####/##/##", "#.", "#-", "(#)", "#-#", "$"]


@dataclass(frozen=True, eq=False)
class Case:
    """A typeface's words as coverage, by kind: plain, marked (vowels or capitals) and figures."""

    role: str
    rtl: bool
    words: dict[str, list[Grey]]


def cases(fonts: Path, more: Iterable[Path], seed: int) -> dict[Case, float]:
    """Every typeface with how often it is chosen. `more` are further Arabic-script fonts."""
    random = Random(seed)
    roles = {role: fonts_for(role, fonts) for role in SHARES}
    for path in more:
        nastaliq = "Nastaliq" in path.name or "Gulzar" in path.name
        roles["nastaliq" if nastaliq else "naskh"][path] = 4
    latin = Vocabulary(word_counts("en"))
    authors = {
        lang: Author(ALPHABETS[lang], Vocabulary(word_counts(lang)), latin) for lang in ALPHABETS
    }
    spare = Typeface.with_height(fonts / "FreeSerif.ttf", HEIGHT)
    found = {}
    for role, weights in roles.items():
        rtl = role in ("naskh", "nastaliq")
        langs = {"naskh": ["fa", "ar"], "nastaliq": ["ur", "fa"]}.get(role, ["en"])
        for path, weight in weights.items():
            face = open_face(path) if rtl else Typeface.with_height(path, HEIGHT, "l")
            words = _set_words([face, spare], [authors[lang] for lang in langs], random)
            share = weight**0.5 / sum(each**0.5 for each in weights.values())
            found[Case(role, rtl, words)] = SHARES[role] * share
    return found


def _set_words(
    faces: list[Typeface], authors: list[Author], random: Random
) -> dict[str, list[Grey]]:
    rtl = authors[0].alphabet.rtl

    def text(kind: str) -> str:
        author = random.choice(authors)
        if kind == "figures":
            digits = author.alphabet.digits if random.random() < 0.75 else "0123456789"
            if random.random() < 0.1:
                return random.choice(author.alphabet.letters)
            shape = random.choice(FIGURES).replace("0", digits[0])
            return "".join(random.choice(digits) if sign == "#" else sign for sign in shape)
        word = random.choice(author.line(30, random).split())
        word = word.replace(RAISE, "").replace(LOWER, "") + "..." * (random.random() < 0.01)
        if not rtl:
            return word.upper() if kind == "marked" else word
        return embellish(word, 0.7 * (kind == "marked"), 0.06, random)

    words: dict[str, list[Grey]] = {"plain": [], "marked": [], "figures": []}
    for kind, images in words.items():
        for _ in range(WORDS if kind == "plain" else WORDS // 2):
            try:
                drawing = typeset(text(kind), faces, rtl)
            except InputError:
                continue
            tall = np.pad(drawing.coverage, ((4 * HEIGHT, 4 * HEIGHT), (0, 0)))
            top = drawing.baseline + HEIGHT
            if drawing.coverage.any():
                images.append(tall[max(top, 0) :][: 6 * HEIGHT, 1:-1])
    words = {kind: [w for w in each if len(w) == 6 * HEIGHT] for kind, each in words.items()}
    return {
        kind: _to_size(images, words["marked" if kind == "marked" and not rtl else "plain"])
        for kind, images in words.items()
    }


def _to_size(images: list[Grey], sample: list[Grey]) -> list[Grey]:
    """Centre and scale the images by the line reader's own measure of `sample`."""
    pose = find_pose(np.hstack(sample))
    assert pose is not None
    scale = SIZE / (SPREADS_A_SIZE * pose.spread)
    middle = pose.middle + pose.slope * (pose.left + pose.right) / 2
    matrix = np.array([[scale, 0, 0], [0, scale, (ROWS - 1) / 2 - scale * middle]])
    return [
        cv2.warpAffine(image, matrix, (max(round(image.shape[1] * scale), 2), ROWS))
        for image in images
    ]
