"""An endless supply of training lines, drawn from fonts and degraded like scans."""

import re
import unicodedata
from collections import deque
from collections.abc import Iterator
from random import Random

import numpy as np

from cursive.document import Grey
from cursive.errors import InputError
from cursive.learned.model import Model
from cursive.learned.normalise import cut_strip, find_ink, find_pose
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import Drawing, Spans, Style, typeset
from cursive.script.alphabet import HALF_SPACE, KASHIDA, alphabet_of, joining_forms
from cursive.script.bidi import to_scan_order
from cursive.training import augmentation
from cursive.training.fit import Example
from cursive.training.printer import HEIGHT, Habits, Printer
from cursive.training.prose import LOWER, RAISE, embellish
from hamnet.layers import Floats

COLUMNS_A_LETTER = (4, 36)  # a strip outside this range is illegible
MAX_FAILURES = 500  # lines in a row that the fonts cannot draw


def drawn_examples(printer: Printer, model: Model, seed: int) -> Iterator[Example]:
    """Lines for `model`, labelled in its own spelling. The same seed gives the same lines."""
    rng, random = np.random.default_rng(seed), Random(seed)
    habits = printer.habits
    faces, authors = list(printer.faces), list(printer.authors)
    neighbours: deque[Floats] = deque(maxlen=8)
    failures = 0
    while failures < MAX_FAILURES:
        failures += 1
        face = random.choices(faces, list(printer.faces.values()))[0]
        author = random.choices(authors, list(printer.authors.values()))[0]
        length = random.randint(1, 10) if random.random() < 0.15 else random.randint(20, 50)
        text, raised = _dress(author.line(length, random), face, printer, random)
        if not face.covers(author.alphabet.letters[1:3]):
            continue
        order = [face, *random.sample(printer.spares, len(printer.spares))]
        try:
            drawing = typeset(text, order, model.rtl, _style(habits, raised, rng), rng)
        except InputError:
            continue
        labels, spans = _label(text, drawing, model, habits)
        if not labels or not set(labels) <= set(model.labels):
            continue
        image, spans = _augment(drawing, spans, neighbours, habits, rng)
        ink = find_ink(image)
        pose = find_pose(ink)
        if pose is None:
            continue
        stretch = model.stretch * np.exp(rng.normal(-habits.narrowing, 0.1))
        strip = cut_strip(ink, augmentation.misjudge(pose, rng), model.spread, stretch)
        if COLUMNS_A_LETTER[0] < strip.ink.shape[1] / (len(labels) + 1) < COLUMNS_A_LETTER[1]:
            failures = 0
            across, _, first = strip.to_image[0]
            yield Example(strip.ink, labels, ((spans - first) / across).astype(np.float32))
    raise InputError(f"{faces[0].path}: the font cannot draw {authors[0].alphabet.name} text.")


def _dress(text: str, face: Typeface, printer: Printer, random: Random) -> tuple[str, set[int]]:
    """The text as it is printed, and which of its characters are raised."""
    habits = printer.habits
    vowels = random.choice([0.04, 0.1, 0.3, 0.6, 0.9]) * (random.random() < habits.vowels)
    kashidas = random.uniform(0.03, 0.4) * (random.random() < habits.kashidas)
    if face.covers("َ" + KASHIDA):
        text = embellish(text, vowels, kashidas, random)
    if random.random() < 0.15:  # Egyptian printers leave the dots off a final yeh.
        text = re.sub("ي(?![\u0621-\u0652])", "ى", text)
    if random.random() < 0.3 and face.covers(KASHIDA) and habits.kashidas:
        text = text.replace(" - ", f" {KASHIDA * 2} ")
    for plain, others in habits.stand_ins.items():
        if plain in text and random.random() < 0.3:
            other = random.choice(others)
            if any(each.covers(other) for each in (face, *printer.spares)):
                text = text.replace(plain, other)
    if vowels > 0.2 and random.random() < 0.2 and face.covers("ٱ"):
        text = text.replace(" ال", " ٱل")
    printed, raised, up = "", set(), False
    for character in text:
        if character in (RAISE, LOWER):
            up = character == RAISE
        else:
            raised |= {len(printed)} if up else set()
            printed += character
    return printed, raised


def _style(habits: Habits, raised: set[int], rng: np.random.Generator) -> Style:
    metal = rng.random() < 0.4
    plain = rng.random() < 0.15
    return Style(
        space=HEIGHT * habits.space * np.exp(0.45 * rng.normal()),
        space_jitter=rng.uniform(0, 0.4),
        gap=HEIGHT * habits.space * rng.uniform(0, habits.gap) * (rng.random() < 0.5),
        overlap=HEIGHT * rng.uniform(0, habits.overlap) if habits.overlap else 0,
        crack=HEIGHT * rng.uniform(0, 0.07) * metal,
        wobble=HEIGHT * rng.uniform(0, 0.02) * metal,
        mark_jitter=HEIGHT * rng.uniform(0, 0.07),
        raised=raised,
        sign_scale=rng.uniform(0.8, 1.35) if rng.random() < 0.4 else 1,
        round_quotes=rng.random() < 0.3,
        stack=HEIGHT * rng.uniform(0.2, 0.42) * (rng.random() < habits.stacks),
        borrow_signs=rng.random() < 0.35,
        raised_scale=rng.uniform(0.5, 0.85),
        raised_by=HEIGHT * rng.uniform(0.3, 0.7),
        features={"liga": not plain, "dlig": rng.random() < 0.4, "kern": rng.random() < 0.7},
    )


def _label(text: str, drawing: Drawing, model: Model, habits: Habits) -> tuple[str, Spans]:
    """The labels in scan order, spelled as the model's language spells what is drawn."""
    plain = {other: sign for sign, others in habits.stand_ins.items() for other in others}
    spelled = [plain.get(character, character) for character in text.replace("ٱ", "ا")]
    letters = [i for i, character in enumerate(text) if not unicodedata.combining(character)]
    for i, form in zip(letters, joining_forms("".join(text[i] for i in letters)), strict=True):
        if text[i] in "یى":
            spelled[i] = "ي" if form in ("initial", "medial") else "ى"
        elif text[i : i + 2] == "ه\u0654":
            spelled[i] = "ۀ"
        elif text[i - 1 : i + 3] == f" {KASHIDA * 2} ":
            spelled[i] = "-"
        if spelled[i] == "ۀ" and "ۀ" not in model.labels:
            spelled[i] = "ه"
        elif spelled[i] == HALF_SPACE and HALF_SPACE not in model.labels:
            spelled[i] = " "
    local = alphabet_of(model.lang).localise("".join(spelled))
    # Digits take their direction from the set that is printed, not from the one that labels them.
    scanned = [
        (i, label if local[i] == text[i] else local[i])
        for i, label in to_scan_order(text, model.rtl)
        if local[i] != KASHIDA and not unicodedata.combining(local[i])
    ]
    return "".join(label for _, label in scanned), drawing.spans[[i for i, _ in scanned]]


def _augment(
    drawing: Drawing,
    spans: Spans,
    neighbours: deque[Floats],
    habits: Habits,
    rng: np.random.Generator,
) -> tuple[Grey, Spans]:
    """The line as a scanned crop, and the labels' spans in it."""
    clean = drawing.coverage * np.float32(1 / 255)
    above, below, side = int(rng.integers(1, 12)), int(rng.integers(1, 12)), 6
    ink = np.zeros((len(clean) + above + below, clean.shape[1] + 2 * side), np.float32)
    ink[above:-below, side:-side] = clean
    if neighbours and rng.random() < habits.crowding:
        augmentation.crowd(ink, neighbours, rng, reach=min(above, below) + 8)
    neighbours.append(clean)
    if rng.random() < 0.85:
        slant = habits.slant + rng.normal() * (0.05 if rng.random() < 0.9 else 0.18)
        ink = augmentation.bend(ink, rng, rng.uniform(0.2, 1) * habits.bend, slant)
    if rng.random() < 0.2:
        ink = augmentation.reweigh(ink, rng)
    if rng.random() < 0.8:
        ink = augmentation.print_badly(ink, rng)
    if habits.blots and rng.random() < habits.blots:
        ink = np.hstack([ink, augmentation.blot(len(ink), rng)])
    if habits.mottle:
        ink = augmentation.mottle(ink, rng, rng.uniform(0, habits.mottle))

    # A line cutter may shave the tallest marks, the deepest tails and the first letter.
    top, bottom, right = (int(rng.integers(n + 1)) * (rng.random() < 0.15) for n in (7, 6, 7))
    if len(clean) > HEIGHT * 1.4 and clean.shape[1] > 4 * HEIGHT:
        ink = ink[above + top if top else 0 : -below - bottom if bottom else None]
        ink = ink[:, : -side - right if right else None]
    image = augmentation.digitise(np.ascontiguousarray(ink), rng, 0.42, habits.greyness)
    return image, (spans + side) * image.shape[1] / ink.shape[1]
