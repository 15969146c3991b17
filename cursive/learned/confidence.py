"""How likely a word is to be right, from what the picture and the language say of it.

This is a logistic regression. `python -m benchmarks.calibration` fits its weights.
"""

from collections.abc import Sequence
from math import exp, log

from cursive.learned.decoding import Reading

LEAST_DOUBT = 1e-3

WEIGHTS = (0.28, -0.2, -0.24, -0.49, -0.09, -0.51)


def evidence(words: Sequence[Reading], seen: Sequence[Sequence[float]]) -> list[tuple[float, ...]]:
    """For each word of a line, whose labels have the probabilities `seen`, the regression's inputs.

    They are 1, the search's doubt of it, the doubt of its faintest label, the language's cost for
    each label, its length, and the doubt of the whole line.
    """
    line = 1 - sum(map(sum, seen)) / max(sum(map(len, seen)), 1)
    return [
        (
            1,
            _log_odds(1 - word.share),
            _log_odds(1 - min(chances)),
            sum(step.cost for step in word.steps) / (len(chances) + 1),
            log(len(chances)),
            _log_odds(line),
        )
        for word, chances in zip(words, seen, strict=True)
    ]


def confidence(inputs: Sequence[float]) -> float:
    return 1 / (1 + exp(-sum(w * x for w, x in zip(WEIGHTS, inputs, strict=True))))


def _log_odds(doubt: float) -> float:
    return log((max(doubt, 0) + LEAST_DOUBT) / (max(1 - doubt, 0) + LEAST_DOUBT))
