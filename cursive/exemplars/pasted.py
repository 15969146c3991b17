"""Exemplars from a folder of images for each letter, which are pasted together into lines."""

import re
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle
from pathlib import Path

import numpy as np

from cursive.errors import InputError
from cursive.exemplars.drills import ROUNDS, Word, drill_lines
from cursive.exemplars.labelled import Exemplar, LabelledLine
from cursive.exemplars.placing import Placed, place_letters
from cursive.imaging import MIN_CONTRAST, binarize, contrast
from cursive.script.alphabet import KASHIDA, Alphabet
from cursive.script.forms import FORM_NAMES, LetterForm
from cursive.script.transcripts import visible
from cursive.sources import list_images, load_image

MID_GREY = 127
MAX_ROUNDS = 100  # An average of more samples than this hardly changes.
GAP, SPACE = 0.2, 1.0  # between unjoined letters and between words, in median letter heights

_NAMED_FORM = re.compile(f"(.+)[-_. ]({'|'.join(FORM_NAMES)})")
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,6})")


def class_folders(folder: Path) -> list[Path]:
    """The subfolders of `folder`, or none if it is a folder of transcribed lines."""
    if any(path.with_suffix(".gt.txt").exists() for path in list_images(folder)):
        return []
    return sorted(path for path in folder.iterdir() if path.is_dir() and path.name[0] != ".")


def paste_lines(
    folders: Sequence[Path], alphabet: Alphabet, skip: Callable[[str], None]
) -> Iterator[LabelledLine]:
    """Lines of the letters in `folders`. `skip` is told of each image that is left out, and why."""
    letters = []
    for folder in folders:
        form = form_named(folder, alphabet)
        if not (paths := list_images(folder)):
            skip(f"{folder}: this letter has no images.")
        for path in paths:
            try:
                image = load_image(path)  # An alef with no margin is all of one shade.
                ink = binarize(image, None if contrast(image) >= MIN_CONTRAST else MID_GREY)
                if not ink.any():
                    raise InputError(f"{path}: the image is blank.")
                letters.append((form, ink))
            except InputError as error:
                skip(str(error))
    if not letters:
        return
    placed = place_letters(letters)
    samples: dict[LetterForm, list[Placed]] = defaultdict(list)
    for letter in placed:
        samples[letter.form].append(letter)
    size = float(np.median([len(letter.ink) for letter in placed]))
    supply = {form: cycle(each) for form, each in samples.items()}
    rounds = min(max(ROUNDS, *map(len, samples.values())), MAX_ROUNDS)
    for words in drill_lines(list(samples), rounds):
        yield _paste(words, supply, size)


def form_named(folder: Path, alphabet: Alphabet) -> LetterForm:
    """The class that a folder's name stands for: ب, بـ, ب-initial, ﺑ or U+0628-initial."""
    name = _CODE_POINT.sub(lambda code: chr(min(int(code[1], 16), sys.maxunicode)), folder.name)
    joins = name.startswith(KASHIDA), name.endswith(KASHIDA)
    if named := _NAMED_FORM.fullmatch(name):
        name, joins = named[1], FORM_NAMES[named[2]]
    elif len(name) == 1 and (tag := re.match(r"<(\w+)>", unicodedata.decomposition(name))):
        joins = FORM_NAMES.get(tag[1], joins)
    text = alphabet.localise(visible(unicodedata.normalize("NFKC", name).strip(KASHIDA)))
    ligature = len(text) in (2, 3) and alphabet.rtl and set(text) <= set(alphabet.letters)
    if not (len(text) == 1 or ligature) or not text.isprintable():
        raise InputError(
            f"{folder}: not the name of a letter. Name each subfolder like ب, ب-initial or U+002E, "
            "or give a folder of NAME.png lines with NAME.gt.txt."
        )
    return LetterForm(text, *joins)


def _paste(
    words: Sequence[Word], supply: Mapping[LetterForm, Iterator[Placed]], size: float
) -> LabelledLine:
    """Set `words` from right to left, each letter with the next of its samples."""
    gap, space = max(round(GAP * size), 1), max(round(SPACE * size), 2)
    stamps, pen = [], space
    for number, word in enumerate(words):
        for form in word:
            letter = next(supply[form])
            stamps.append((letter, pen, number))
            pen += letter.ink.shape[1] + gap * (not form.joins_left)
        pen += space
    baseline = space + max(letter.baseline for letter, _, _ in stamps)
    depth = max(len(letter.ink) - letter.baseline for letter, _, _ in stamps)
    image = np.full((baseline + depth + space, pen), 255, np.uint8)
    exemplars = []
    for (form, ink, row), indent, number in stamps:
        left, right = pen - indent - ink.shape[1], pen - indent
        image[baseline - row :][: len(ink), left:right][ink] = 0
        exemplars.append(Exemplar(form, left, right, number))
    return LabelledLine(image, exemplars)
