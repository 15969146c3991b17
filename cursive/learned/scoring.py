"""Bring each line of a page to the size that suits the network, and score its frames."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cursive import cores
from cursive.document import Grey
from cursive.learned import normalise
from cursive.learned.network import Network
from cursive.learned.normalise import MARGIN, Pose, Strip
from cursive.learned.search import unsure_of_blank
from hamnet.layers import Floats, softmax

SHORT = 40  # spreads; a line this short, some two words, gives a poor measure of its own size
PROBES = 3  # lines that are scored first, to learn how close the page's letters stand
SURE = 0.95  # the certainty about them at which no other network is tried
FEWEST = 6  # labels that tell how close they stand
NARROWEST = 0.85
TOO_CLOSE = 1.3  # how much wider a line must need to be, to be worth scoring again


class Hint(NamedTuple):
    """The row along which a line runs in its image, and its spread, as a finder knows them.

    Such a line is already level, and black on white.
    """

    middle: float
    spread: float


class Scored(NamedTuple):
    """A strip, its frames' scores, and the best of its labels from left to right, at `places`.

    It was cut at `widening`, and its letters stand as if for `wanted`. All but the frames `live`
    are surely blank.
    """

    strip: Strip
    scores: Floats
    shapes: str
    places: NDArray[np.intp]
    widening: float
    wanted: float
    live: NDArray[np.intp] | None = None


def score_lines(
    networks: Iterable[Network],
    images: Sequence[Grey],
    hints: Sequence[Hint | None],
    headroom: float = 1.0,
) -> list[Scored | None]:
    """Each line's scores by the network that suits the page, or None if its image is blank.

    A few lines of a usual length are scored first. They choose among `networks`, which have the
    same labels and are tried in order until one is sure of them. They also tell how much to widen
    the page: Nastaliq has twice as many letters as a typewriter in a line of one size and length.
    A strip holds `headroom` times the usual height of its image.
    """
    given = zip(images, hints, strict=True)
    inks = [~image if hint else normalise.find_ink(image) for image, hint in given]
    poses = {i: p._replace(spread=p.spread * headroom) for i, p in _poses(inks, hints).items()}
    if not poses:
        return [None] * len(images)
    # The very longest are those whose size was most underrated, so they would mislead.
    by_length = sorted(poses, key=lambda i: -_length(poses[i]))
    long = [i for i in by_length if _length(poses[i]) > _length(poses[by_length[0]]) / 2]
    first = max(len(long) - PROBES, 0) // 2
    chosen = by_length[first : first + PROBES]
    trials = []
    for network in networks:
        probes = _score_all(network, inks, poses, dict.fromkeys(chosen, network.stretch))
        trials.append((_certainty(network, probes.values()), network, probes))
        if trials[-1][0] > SURE:
            break
    _, network, probes = max(trials, key=lambda trial: trial[0])
    widening = median(probe.wanted for probe in probes.values())
    lines = probes | _score_all(
        network, inks, poses, {i: widening for i in poses if i not in probes}
    )
    close = {i: own.wanted for i, own in lines.items() if own.wanted > TOO_CLOSE * own.widening}
    lines |= _score_all(network, inks, poses, close)
    return [lines.get(i) for i in range(len(images))]


def _score_all(
    network: Network,
    inks: Sequence[Grey],
    poses: Mapping[int, Pose],
    widenings: Mapping[int, float],
) -> dict[int, Scored]:
    found = cores.each(lambda i: _score(network, inks[i], poses[i], widenings[i]), widenings)
    return dict(zip(widenings, found, strict=True))


def _certainty(network: Network, lines: Iterable[Scored]) -> float:
    """The mean probability of the best labels, against the other labels at their frames."""
    named = np.concatenate(
        [line.scores[line.places, 1 : 1 + len(network.labels)] for line in lines]
    )
    return float(softmax(named).max(axis=1).sum()) / (len(named) + 1e-6)


def _poses(inks: Sequence[Grey], hints: Sequence[Hint | None]) -> dict[int, Pose]:
    """The pose of each line with ink. A short one follows its hint, or else the long ones' size."""
    poses, measured = {}, []
    for i, (ink, hint) in enumerate(zip(inks, hints, strict=True)):
        ends = normalise.inked_columns(ink) if hint else None
        if hint and ends and ends[1] - ends[0] < SHORT * hint.spread:
            poses[i] = Pose(hint.middle, 0, max(hint.spread, normalise.MIN_SPREAD), *ends)
        elif pose := normalise.find_pose(ink, level=hint is not None):
            poses[i] = pose
            measured.append(i)
    if long := [pose.spread for pose in poses.values() if _length(pose) >= SHORT]:
        usual = median(long)
        for i in measured:
            if _length(poses[i]) < SHORT and 0.3 < poses[i].spread / usual < 1.3:
                poses[i] = poses[i]._replace(spread=usual)
    return poses


def widening_to_read(pitch: float) -> float:
    """Narrowing saves time, but more than a little of it loses the dots of small print."""
    return max(normalise.widening_for(pitch), NARROWEST)


def _length(pose: Pose) -> float:
    return (pose.right - pose.left) / pose.spread


def _score(network: Network, ink: Grey, pose: Pose, widening: float) -> Scored:
    strip = normalise.cut_strip(ink, pose, *normalise.widened(network.spread, widening))
    scores = network.score_quickly(strip.ink)
    live, labels = unsure_of_blank(scores, len(network.labels)), network.labels
    best = np.zeros(len(scores) + 1, np.intp)  # after one blank
    best[live + 1] = scores[live, : 1 + len(labels)].argmax(axis=1)
    places = np.flatnonzero((best[1:] > 0) & (best[1:] != best[:-1]))
    shapes = "".join([labels[label - 1] for label in best[places + 1].tolist()])
    pitch = (strip.ink.shape[1] - 2 * MARGIN) / widening / max(len(shapes), 1)
    wanted = widening_to_read(pitch) if len(shapes) >= FEWEST else widening
    return Scored(strip, scores, shapes, places, widening, wanted, live)
