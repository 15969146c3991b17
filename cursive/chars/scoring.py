"""How well and how fast a recogniser names labelled examples."""

import time
from collections import Counter
from dataclasses import dataclass

from cursive.chars.examples import Examples
from cursive.chars.recogniser import Recogniser, inks_of, winners


@dataclass(frozen=True)
class Report:
    """`accuracy` runs from 0 to 1, and `milliseconds` is processor time an image.

    `ties` counts images whose best score was shared, `unmatched` those that got no label, and
    `unknown` those whose true label the model lacks. `confusions` are (truth, answer, count).
    """

    method: str
    accuracy: float
    correct: int
    total: int
    ties: int
    unmatched: int
    unknown: int
    milliseconds: float
    by_label: dict[str, float]
    confusions: list[tuple[str, str, int]]


def evaluate(recogniser: Recogniser, examples: Examples) -> Report:
    """Name every example. One that is blank or unmatched counts as wrong."""
    start = time.process_time()
    scores = recogniser.scores(inks_of(examples, recogniser.method, "counted as wrong"))
    seconds = time.process_time() - start
    answers = [winners(recogniser.ranked(row)) for row in scores]
    pairs = Counter((t, a[0]) for t, a in zip(examples.labels, answers, strict=True) if a)
    totals = Counter(examples.labels)
    correct = sum(pairs[label, label] for label in totals)
    return Report(
        method=recogniser.name,
        accuracy=correct / len(answers),
        correct=correct,
        total=len(answers),
        ties=sum(len(answer) > 1 for answer in answers),
        unmatched=answers.count([]),
        unknown=sum(count for label, count in totals.items() if label not in recogniser.labels),
        milliseconds=1000 * seconds / len(answers),
        by_label={label: pairs[label, label] / totals[label] for label in sorted(totals)},
        confusions=[(t, a, count) for (t, a), count in pairs.most_common() if t != a],
    )
