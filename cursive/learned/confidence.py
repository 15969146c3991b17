"""How likely a word is to be right, from what the picture and the language say of it.

This is a logistic regression. `python -m benchmarks.calibration` fits its weights.
"""

from collections.abc import Sequence
from math import exp, log, prod

from cursive.learned.decoding import Reading

LEAST_DOUBT = 1e-3

WEIGHTS = (0.8, -0.19, -0.17, -0.36, 0.16, -0.34, -0.22)


def evidence(words: Sequence[Reading], seen: Sequence[Sequence[float]]) -> list[tuple[float, ...]]:
    """For each word of a line, whose labels have the probabilities `seen`, the regression's inputs.

    They are 1, the search's doubt of it, the doubt that all its labels are there, the language's
    cost for each label, its length, the doubt of the whole line, and the number of its rivals.
    """
    line = 1 - sum(map(sum, seen)) / max(sum(map(len, seen)), 1)
    return [
        (
            1,
            _log_odds(1 - word.share),
            _log_odds(1 - prod(chances)),
            sum(step.cost for step in word.steps) / (len(chances) + 1),
            log(len(chances)),
            _log_odds(line),
            len(word.rivals),
        )
        for word, chances in zip(words, seen, strict=True)
    ]


def confidence(inputs: Sequence[float]) -> float:
    return 1 / (1 + exp(-sum(w * x for w, x in zip(WEIGHTS, inputs, strict=True))))


def _log_odds(doubt: float) -> float:
    return log((max(doubt, 0) + LEAST_DOUBT) / (max(1 - doubt, 0) + LEAST_DOUBT))
