"""Choose among the four quarter turns of the rule-based finder's angle, by reading a sample."""

from __future__ import annotations

from collections.abc import Callable

from cursive.document import Line, LineReader
from cursive.doubt import LEGIBLE, SURE, confidence
from cursive.layout.splitting import Cutout
from cursive.orientation import SAMPLE_LINES, TURN_GAIN, assured_confidence
from cursive.view import opposite

ReadCutouts = list[tuple[Cutout, Line]]


def better_angle(
    lines: ReadCutouts,
    angles: tuple[float, float],
    split: Callable[[float], list[Cutout]],
    reader: LineReader,
) -> float | None:
    """The angle at which a sample reads clearly better than `lines` did at `angles[0]`, if any.

    Half a turn is tried first, then `angles[1]`, which lies crosswise, both ways up.
    """
    if confidence(line for _, line in lines) >= SURE:
        return None
    sample = longest([cutout for cutout, _ in lines])
    as_read = [line for cutout, line in lines if cutout in sample]
    scores = {opposite(angles[0]): _assured(sample, reader, half_turn=True)}
    if max(confidence(as_read), *scores.values()) < LEGIBLE:
        crosswise = longest(split(angles[1]))
        scores[angles[1]] = _assured(crosswise, reader, half_turn=False)
        scores[opposite(angles[1])] = _assured(crosswise, reader, half_turn=True)
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > confidence(as_read) + TURN_GAIN else None


def _assured(cutouts: list[Cutout], reader: LineReader, half_turn: bool) -> float:
    return assured_confidence([cutout.image for cutout in cutouts], reader, half_turn)


def longest(cutouts: list[Cutout]) -> list[Cutout]:
    return sorted(cutouts, key=lambda cutout: -cutout.box.width)[:SAMPLE_LINES]
