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
from numpy.typing import NDArray

from cursive.learned.format1.search import Guide as Guide
from cursive.learned.format1.search import beam_search as beam_search
from cursive.learned.format1.search import weigh as weigh
from cursive.learned.language import LETTER_BONUS, Language, State
from hamnet.layers import Floats

BEAM = 32  # texts at most. Print seldom leaves more than two or three, and handwriting leaves many.
FAINTEST = 5.0  # nats below a frame's best score, from which a label is not tried there
NARROWEST = 5e-3  # the share of the best text's score below which a text is dropped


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


def unsure_of_blank(scores: Floats, labels: int) -> NDArray[np.intp]:
    """The frames at which one of the first `labels` labels is worth trying."""
    return np.flatnonzero(scores[:, 1 : labels + 1].max(axis=1) > scores[:, 0] - FAINTEST)


def likely_frames(
    scores: Floats, spellings: Sequence[str], among: NDArray[np.intp] | None = None
) -> list[Frame]:
    """The frames that may not be blank. Labels with one spelling pool their probabilities.

    `among` are those frames' places, if they are known.
    """
    among = unsure_of_blank(scores, len(spellings)) if among is None else among
    scores = scores[among, : len(spellings) + 1]
    best = scores.max(axis=1)
    likely = scores > (best - np.float32(FAINTEST))[:, None]
    rows, labels = np.divmod(np.flatnonzero(likely), likely.shape[1])
    chances = np.exp(scores[rows, labels] - best[rows])
    chances = chances / np.bincount(rows, chances)[rows]
    blanks = np.bincount(rows, chances * (labels == 0)).tolist()
    named: list[dict[str, float]] = [{} for _ in blanks]
    for row, label, chance in zip(
        *(a[labels > 0].tolist() for a in (rows, labels, chances)), strict=True
    ):
        own, spelling = named[row], spellings[label - 1]
        own[spelling] = own.get(spelling, 0) + chance
    return [Frame(*each) for each in zip(among.tolist(), blanks, named, strict=True) if each[2]]


def best_path(frames: Sequence[Frame]) -> str:
    """The text of each frame's likeliest label, with no regard to any language."""
    text, last = [], (-2, "")
    for place, blank, labels in frames:
        if blank >= 0.5:
            continue
        label = max(labels, key=labels.__getitem__) if len(labels) > 1 else next(iter(labels))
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

    closed = [(entry[2], 0.0) if entry[2][0] else follow(entry[2], " ") for entry in beam.values()]
    beyond = _costs_ahead([state for state, _ in closed], ahead, language)
    found = []
    for (text, (resting, naming, _, steps)), (state, cost) in zip(
        beam.items(), closed, strict=True
    ):
        if steps:
            label, place, chance, own_cost = steps[-1]
            steps = (*steps[:-1], Step(label, place, chance, own_cost + cost))
        toll = cost + beyond[state] - LETTER_BONUS * bool(text)
        found.append(((resting + naming) * exp(-weight * toll), text, steps, state))
    total = sum(entry[0] for entry in found)
    found.sort(key=lambda entry: -entry[0])
    return [Candidate(text, score / total, steps, state) for score, text, steps, state in found]


def _costs_ahead(states: Sequence[State], ahead: str, language: Language) -> dict[State, float]:
    """What `ahead` costs after each of `states`, as far as it costs them differently."""
    reached = {state: state for state in states}
    costs = dict.fromkeys(states, 0.0)
    for label in ahead:
        if len(distinct := set(reached.values())) == 1:
            break
        moves = {state: language.follow(state, label) for state in distinct}
        for start, state in reached.items():
            reached[start], cost = moves[state]
            costs[start] += cost
    return costs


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
