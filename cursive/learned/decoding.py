"""From a line's frames to its words, each read in the language of its own script."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cursive.learned.language import START, Language
from cursive.learned.search import Candidate, Frame, Step, best_path, search
from cursive.script.bidi import direction_of_letters

SURE_SPACE = 0.9  # the probability from which the frames on each side are searched apart
LOOK_AHEAD = 2  # labels of the next word that help to choose among a word's readings
MAX_RIVALS = 4


class Reading(NamedTuple):
    """A word's labels from left to right, and the probability of that text among all searched.

    `rivals` are the other texts for the same frames, best first.
    """

    steps: tuple[Step, ...]
    share: float
    rivals: tuple[tuple[Step, ...], ...]


def decode(
    frames: Sequence[Frame], language_for: Callable[[bool | None], Language]
) -> list[Reading]:
    """The words from left to right.

    `language_for` gives the language of letters that run right to left (True), of those that run
    left to right (False), and of a stretch without letters (None).
    """
    stretches = [(own, best_path(own)) for own in _between_sure_spaces(frames)]
    words: list[Reading] = []
    for language, members in groupby(stretches, lambda s: language_for(direction_of_letters(s[1]))):
        way = 1 if language.lang == "en" else -1
        run, state = list(members)[::way], START
        found: list[Reading] = []
        for i, (own, _) in enumerate(run, 1):
            ahead = run[i][1][::way][:LOOK_AHEAD] if i < len(run) else ""
            candidates = search(own[::way], language, state, ahead)
            state = candidates[0].state
            found += _words(candidates, way)
        words += found[::way]
    return words


def _between_sure_spaces(frames: Sequence[Frame]) -> Iterator[list[Frame]]:
    stretch: list[Frame] = []
    for is_space, run in groupby(frames, _is_space):
        members, unspaced = list(run), 1.0
        for frame in members if is_space else ():
            unspaced *= frame.blank
        if unspaced > 1 - SURE_SPACE:
            stretch += members
        elif stretch:
            yield stretch
            stretch = []
    if stretch:
        yield stretch


def _is_space(frame: Frame) -> bool:
    return " " in frame.labels and len(frame.labels) == 1


def _words(candidates: Sequence[Candidate], way: int) -> Iterator[Reading]:
    """The words of the best text, each compared with what the others have in its frames."""
    best, *others = (_split(candidate.steps) for candidate in candidates)
    for word in best:
        text, share = _text(word), candidates[0].share
        rivals: dict[str, tuple[Step, ...]] = {}
        for candidate, words in zip(candidates[1:], others, strict=True):
            there = words if len(best) == 1 else [other for other in words if _overlap(word, other)]
            if len(there) == 1 and _text(there[0]) == text:
                share += candidate.share
            elif there and not any(_overlap(w, o) for w in best if w is not word for o in there):
                parted = [(Step(" ", other[0].place, 1, 0), *other) for other in there]
                steps = tuple(step for other in parted for step in other)[1:]
                rivals.setdefault(_text(steps), steps[::way])
        yield Reading(word[::way], share, tuple(rivals.values())[:MAX_RIVALS])


def _split(steps: tuple[Step, ...]) -> list[tuple[Step, ...]]:
    """The words, each with the cost of the space after it."""
    words, start = [], 0
    for i, step in enumerate(steps):
        if step.label == " ":
            if i > start:
                last = steps[i - 1]
                words.append((*steps[start : i - 1], Step(*last[:3], last.cost + step.cost)))
            start = i + 1
    return words + [steps[start:]] * (start < len(steps))


def _text(steps: Sequence[Step]) -> str:
    return "".join(step.label for step in steps)


def _overlap(one: Sequence[Step], other: Sequence[Step]) -> bool:
    ends, others = (sorted((word[0].place, word[-1].place)) for word in (one, other))
    return ends[0] <= others[1] and others[0] <= ends[1]
