"""Set an author's lines in a printer's faces, and label what was set."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate
from math import exp
from random import Random

import numpy as np

from cursive.document import Grey
from cursive.errors import InputError
from cursive.learned.normalise import Pose, find_pose
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import Drawing, Spans, Style, typeset
from cursive.script.alphabet import HALF_SPACE, JOINS_BACKWARD, JOINS_BOTH_SIDES, KASHIDA
from cursive.script.labels import UNKNOWN, VOWELS, shapes_of
from cursive.training.printer import HEIGHT, Habits, Printer
from cursive.training.prose import LOWER, RAISE, STRANGE, embellish

MAX_FAILURES = 500  # lines in a row that the fonts cannot draw
SHORT_SHARE = 0.25  # of the lines are a word or two, as in a table's cell
SAMPLES = {True: "من در این کتاب سه حکایت از بهار و علم دیدم", False: "The lazy dog ran up a hill"}

_READ_AS = {"\ufd3f": ")", "\ufd3e": "("} | dict.fromkeys(STRANGE, UNKNOWN)
_PARTS_A_JOIN = re.compile(f"(?<=[{''.join(JOINS_BOTH_SIDES)}]) (?=[{''.join(JOINS_BACKWARD)}])")
_VOWEL = re.compile(f"[{VOWELS}]")


@dataclass(frozen=True)
class SetLine:
    """Clean ink, and its labels from left to right, each with its mark and its columns.

    `pose` is measured on this line, and `usual` is that of a long line in the same face.
    """

    ink: Grey
    labels: str
    marks: tuple[str, ...]
    spans: Spans
    pose: Pose
    usual: Pose
    habits: Habits
    by_hand: bool


def set_lines(printer: Printer, seed: int) -> Iterator[SetLine]:
    """Lines without end. The same seed gives the same lines."""
    rng, random = np.random.default_rng(seed), Random(seed)
    habits, faces, authors = printer.habits, list(printer.faces), list(printer.authors)
    weights = list(accumulate(printer.faces.values()))
    read_as = {c: sign for sign, others in habits.stand_ins.items() for c in others} | _READ_AS
    failures = 0
    while failures < MAX_FAILURES:
        failures += 1
        face = random.choices(faces, cum_weights=weights)[0]
        author = random.choices(authors, list(printer.authors.values()))[0]
        rtl = author.alphabet.rtl
        if not face.covers(author.alphabet.letters[1:3]):
            continue
        short = random.random() < SHORT_SHARE
        length = random.choice([1, 1, 1, 2, 4, 7, 12]) if short else random.randint(18, 42)
        text, raised = _dress(author.line(length, random), face, habits, random)
        by_hand = random.random() < habits.by_hand
        if habits.half_spaces and not by_hand:
            text = _close_up(text, habits.half_spaces, random)
        style = replace(_style(printer, face, rtl, by_hand, random), raised=raised)
        order = [face, *random.sample(printer.spares, len(printer.spares))]
        try:
            drawing = typeset(text, order, rtl, style, rng)
        except InputError:
            continue
        text = re.sub(rf"(?<!\w){KASHIDA}(?!\w)", "-", text)
        shapes, pose = shapes_of(text, rtl), find_pose(drawing.coverage)
        if shapes and pose:
            failures = 0
            yield SetLine(
                drawing.coverage,
                "".join(read_as.get(shape.label, shape.label) for shape in shapes),
                tuple(shape.mark for shape in shapes),
                drawing.spans[[shape.place for shape in shapes]],
                pose,
                _usual_pose(drawing, pose, face, rtl),
                habits,
                by_hand,
            )
    raise InputError(f"{faces[0].path}: the font cannot draw {authors[0].alphabet.name} text.")


def _dress(text: str, face: Typeface, habits: Habits, random: Random) -> tuple[str, set[int]]:
    """The text as it is printed, and which of its characters are raised."""
    vowels = random.choice(habits.densities) * (random.random() < habits.vowels)
    kashidas = random.uniform(0.03, 0.4) * (random.random() < habits.kashidas)
    if len(_VOWEL.findall(text)) > 4:
        kept = random.choice([0.2, 0.6, 1, 1]) * face.covers("َ")
        text, vowels = _VOWEL.sub(lambda mark: mark[0] * (random.random() < kept), text), 0
    if face.covers("َ" + KASHIDA):
        text = embellish(text, vowels, kashidas, random)
        if habits.kashidas and random.random() < 0.4:
            text = re.sub(r"(?<![^\W\d])-(?= )", KASHIDA, text)
    if random.random() < 0.15:  # Egyptian printers leave the dots off a final yeh.
        text = re.sub("ي(?![\u0621-\u06d3])", "ى", text)
    for plain, others in habits.stand_ins.items():
        other, is_bullet = random.choice(others), plain == "•"  # Bullets come from other faces.
        if plain in text and (random.random() < 0.7 if is_bullet else _seldom(face, other, random)):
            text = text.replace(plain, other)
    if vowels > 0.2 and random.random() < 0.15 and face.covers("ٱ"):
        text = text.replace(" ال", " ٱل")
    printed, raised, up = "", set(), False
    for character in unicodedata.normalize("NFC", text):
        if character in (RAISE, LOWER):
            up = character == RAISE
        else:
            raised |= {len(printed)} if up else set()
            printed += character
    return printed, raised


def _seldom(face: Typeface, character: str, random: Random) -> bool:
    return random.random() < 0.12 and face.covers(character)


def _close_up(text: str, share: float, random: Random) -> str:
    """Make half-spaces of a share of the spaces, so that only the gap tells the two apart."""
    return _PARTS_A_JOIN.sub(lambda _: HALF_SPACE if random.random() < share else " ", text)


def _style(printer: Printer, face: Typeface, rtl: bool, by_hand: bool, random: Random) -> Style:
    """A computer keeps the font's own spacing between letters. A hand keeps nothing for long."""
    habits, uniform = printer.habits, random.uniform

    def sometimes(share: float, value: float, otherwise: float = 0) -> float:
        return value if random.random() < share else otherwise

    space = HEIGHT * habits.space
    if random.random() < 0.6 and (not by_hand or not rtl):
        space = max(face.shape(" ", rtl)[0].advance, 0.6 * space)
    tracking = HEIGHT * sometimes(0.3, uniform(-0.04, 0.07 if rtl else 0.14))
    style = Style(
        space=space * exp(max(random.gauss(0.08, 0.25), -0.2)) * sometimes(0.05, 2.5, 1)
        + 2 * tracking,
        space_jitter=sometimes(0.15, 0.3),
        mark_jitter=HEIGHT * uniform(0, 0.025),
        dot_jitter=HEIGHT * sometimes(0.4, 0.012),
        dot_scale=sometimes(0.5, uniform(0.9, 1.2), 1),
        sign_scale=sometimes(0.4, uniform(0.8, 1.3), 1),
        round_quotes=rtl and random.random() < 0.25,
        borrow_signs=random.random() < 0.25,
        raised_scale=uniform(0.45, 0.8),
        raised_by=HEIGHT * uniform(0.3, 0.75),
        tracking=tracking,
        small_capitals=sometimes(0.25, uniform(0.72, 0.85), 1),
        latin=random.choice(printer.latin) if printer.latin else None,
        latin_scale=uniform(0.8, 1.25) if rtl else 1,
        numerals=random.choice(list(printer.faces)) if rtl and random.random() < 0.3 else None,
        lang="ur" if random.random() < habits.urdu_digits else "",
        features={
            "liga": random.random() < 0.85,
            "dlig": rtl and random.random() < 0.4,
            "kern": random.random() < 0.75,
            "onum": random.random() < 0.15,
        },
    )
    if not by_hand:
        return style
    return replace(
        style,
        space=style.space if not rtl else space * exp(random.gauss(-0.05, 0.4)),
        space_jitter=uniform(0.1, 0.55 if rtl else 0.25),
        gap=HEIGHT * sometimes(0.65, uniform(0, habits.gap)),
        overlap=HEIGHT * uniform(0, habits.overlap),
        crack=HEIGHT * sometimes(0.6 if habits.stacks else 0, uniform(0, 0.08)),
        wobble=HEIGHT * uniform(0, 0.02 if rtl else 0.035),
        mark_jitter=HEIGHT * uniform(0, 0.07),
        mark_rise=HEIGHT * sometimes(0.4, uniform(0, 0.2)),
        dot_jitter=HEIGHT * uniform(0.2, 1) * habits.dots,
        dot_scale=uniform(0.88, 1.25),
        dot_loss=sometimes(0.15, uniform(0, 0.12)),
        comma_rise=HEIGHT * sometimes(0.3, uniform(0.1, 0.55)),
        stack=HEIGHT * sometimes(habits.stacks, uniform(0.2, 0.42)),
    )


def _usual_pose(drawing: Drawing, pose: Pose, face: Typeface, rtl: bool) -> Pose:
    if (measures := _measure_face(face, rtl)) is None:
        return pose
    return Pose(drawing.baseline + measures[0], 0, measures[1], pose.left, pose.right)


@cache
def _measure_face(face: Typeface, rtl: bool) -> tuple[float, float] | None:
    """How far below the baseline the middle of a long line lies, and its spread."""
    words = [word for word in SAMPLES[rtl].split() if face.covers(word)]
    drawing = typeset(" ".join(words), [face], rtl)
    if (pose := find_pose(drawing.coverage)) is None:
        return None
    return pose.middle + pose.slope * (pose.left + pose.right) / 2 - drawing.baseline, pose.spread
