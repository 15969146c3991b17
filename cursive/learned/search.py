"""Find the likeliest texts for some frames, with no cut made until their end.

Each frame has a probability for each label and for a blank. A text is any path through the frames
once repeats are merged and blanks dropped (connectionist temporal classification). A beam of texts
grows frame by frame, ranked by

    log P(text | frames) - weight * (the language's cost of the text - a bonus for each label).

Most frames are surely blank and most others surely one label, so only the rest take any time.
"""

from collections.abc import Sequence
from math import exp
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from cursive.learned.format1.search import Guide as Guide
from cursive.learned.format1.search import beam_search as beam_search
from cursive.learned.format1.search import weigh as weigh
from cursive.learned.language import LETTER_BONUS, Language, State
from hamnet.layers import Floats

BEAM = 6  # texts
FAINTEST = 5.0  # nats below a frame's best score, from which a label is not tried there
NARROWEST = 2e-3  # the share of the best text's score below which a text is dropped


class Frame(NamedTuple):
    """The frame at `place` from the left: the probabilities of the blank and of likely labels."""

    place: int
    blank: float
    labels: dict[str, float]


class Step(NamedTuple):
    """A label at its strongest frame, and what the language charged for it."""

    label: str
    place: int
    chance: float
    cost: float


class Candidate(NamedTuple):
    """A text, its share of all the texts' scores, and the language's state after it and a space."""

    text: str
    share: float
    steps: tuple[Step, ...]
    state: State


def likely_frames(scores: Floats, spellings: Sequence[str]) -> list[Frame]:
    """The frames that may not be blank. Labels with one spelling pool their probabilities."""
    scores = scores[:, : len(spellings) + 1]
    best = scores.max(axis=1)
    likely = scores > (best - np.float32(FAINTEST))[:, None]
    places, labels = np.divmod(np.flatnonzero(likely), likely.shape[1])
    chances = np.exp(scores[places, labels] - best[places])
    totals = np.bincount(places, chances)
    chances = chances / totals[places]
    blanks = np.bincount(places, chances * (labels == 0)).tolist()
    frames: list[Frame] = []
    named = (each[labels > 0].tolist() for each in (places, labels, chances))
    for place, label, chance in zip(*named, strict=True):
        spelling = spellings[label - 1]
        if frames and frames[-1].place == place:
            frames[-1].labels[spelling] = frames[-1].labels.get(spelling, 0) + chance
        else:
            frames.append(Frame(place, blanks[place], {spelling: chance}))
    return frames


def best_path(frames: Sequence[Frame]) -> str:
    """The text of each frame's likeliest label, with no regard to any language."""
    text, last = [], (-2, "")
    for place, blank, labels in frames:
        label = max(labels, key=labels.__getitem__)
        if labels[label] > blank:
            if (place - 1, label) != last:
                text.append(label)
            last = place, label
    return "".join(text)


def search(
    frames: Sequence[Frame], language: Language, state: State, ahead: str
) -> list[Candidate]:
    """The likeliest texts, best first, between `state` and a space with `ahead` beyond it."""
    if certain := _beyond_doubt(frames):
        text = "".join(label for label, _, _ in certain)
        costs, state = language.costs_alone(text)
        steps = tuple(Step(*own, cost) for own, cost in zip(certain, costs, strict=True))
        return [Candidate(text, 1.0, steps, state)]
    follow, weight = language.follow, language.weight
    # For each text: its score if it ends in a blank, and in its label; its state; and its steps.
    beam: dict[str, list[Any]] = {"": [1.0, 0.0, state, ()]}
    last = -2
    for place, blank, labels in frames:
        adjoins, last = abs(place - last) == 1, place
        grown: dict[str, list[Any]] = {}
        floor = 0.0
        for text, (resting, naming, state, steps) in beam.items():
            if not adjoins:
                resting, naming = resting + naming, 0.0
            total, final = resting + naming, text[-1:]
            floor = floor or total * NARROWEST
            again = labels.get(final, 0.0) if naming else 0.0
            if blank or again:
                own = steps
                if again and again > steps[-1].chance:
                    own = (*steps[:-1], Step(final, place, again, steps[-1].cost))
                _add(grown, text, [total * blank, naming * again, state, own])
            for label, chance in labels.items():
                score = chance * (resting if label == final else total)
                if score > floor:
                    after, cost = follow(state, label)
                    score *= exp(weight * (LETTER_BONUS - cost))
                    step = Step(label, place, chance, cost)
                    _add(grown, text + label, [0.0, score, after, (*steps, step)])
        beam = _pruned(grown or beam)

    found = []
    for text, (resting, naming, state, steps) in beam.items():
        state, cost = (state, 0.0) if state[0] else follow(state, " ")
        if steps:
            steps = (*steps[:-1], steps[-1]._replace(cost=steps[-1].cost + cost))
        beyond = state
        for label in ahead if len(beam) > 1 else "":
            beyond, more = follow(beyond, label)
            cost += more
        score = (resting + naming) * exp(weight * (LETTER_BONUS * bool(text) - cost))
        found.append((score, text, steps, state))
    total = sum(entry[0] for entry in found)
    found.sort(key=lambda entry: -entry[0])
    return [Candidate(text, score / total, steps, state) for score, text, steps, state in found]


def _beyond_doubt(frames: Sequence[Frame]) -> list[tuple[str, int, float]]:
    """Each label with its strongest frame and chance, if the frames can spell only one text."""
    found: list[tuple[str, int, float]] = []
    missed, first = 0.0, 0
    for place, blank, labels in frames:
        if len(labels) > 1:
            return []
        ((label, chance),) = labels.items()
        if found and found[-1][0] == label and abs(place - first) == 1:
            missed *= blank
            found[-1] = max(found[-1], (label, place, chance), key=itemgetter(2))
        elif missed > NARROWEST:
            return []
        elif found and found[-1][0] == label and abs(place - first) == 2:
            return []  # one wide letter, or two
        else:
            missed, first = blank, place
            found.append((label, place, chance))
    return found if missed <= NARROWEST else []


def _add(beam: dict[str, list[Any]], text: str, entry: list[Any]) -> None:
    """Pool two ways to one text, and keep the steps of the likelier."""
    held = beam.setdefault(text, entry)
    if held is not entry:
        if entry[0] + entry[1] > held[0] + held[1]:
            held[3] = entry[3]
        held[0] += entry[0]
        held[1] += entry[1]


def _pruned(beam: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The best texts in order, rescaled so that scores cannot underflow."""
    ranked = list(beam.items())
    if len(ranked) > 1:
        ranked.sort(key=lambda item: -item[1][0] - item[1][1])
    best, kept = ranked[0][1][0] + ranked[0][1][1], {}
    for text, entry in ranked[:BEAM]:
        entry[0] /= best
        entry[1] /= best
        if entry[0] + entry[1] < NARROWEST:
            break
        kept[text] = entry
    return kept
