"""Fit the weights in cursive/learned/confidence.py to the words of the books' training lines.

    python -m benchmarks.calibration [--lines N]

The network never learned from these lines, so it errs on them as it does on any other.
"""

import argparse
from collections.abc import Iterator, Sequence

import numpy as np
from sklearn.linear_model import LogisticRegression

from benchmarks.accuracy import NASKH, load_set, wrong_words
from benchmarks.data import data_path
from cursive.document import Grey
from cursive.learned.confidence import evidence
from cursive.learned.model import Model
from cursive.learned.reader import PageReader
from cursive.learned.scoring import score_lines
from cursive.readers import load_reader
from cursive.script.bidi import from_display_order
from cursive.script.words import SPELLED_OUT

BOOKS = sorted(NASKH | {"fa-fihi", "ur-nastaliq", "en-print", "en-typewriter"})


def judged(model: Model, image: Grey, truth: str) -> Iterator[tuple[Sequence[float], bool]]:
    """The evidence for each word of a line, and whether the word is right."""
    for scored in filter(None, score_lines(model.networks(), [image], [None])):
        words, seen = PageReader(model, scored.shapes).words(scored)
        way = -1 if model.rtl else 1
        texts = [
            from_display_order([SPELLED_OUT.get(s.label, s.label) for s in word.steps], model.rtl)
            for word in words[::way]
        ]
        wrong = wrong_words(texts, truth)
        yield from ((own, i not in wrong) for i, own in enumerate(evidence(words, seen)[::way]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=100, help="of each book")
    count, rows = parser.parse_args().lines, []
    for book in BOOKS:
        model = load_reader(book[:2]).model
        for image, truth in zip(*load_set(data_path("lines", book, "train"), count), strict=True):
            rows += judged(model, image, truth)
    fitted = LogisticRegression(fit_intercept=False, max_iter=1000).fit(*zip(*rows, strict=True))
    print(f"{len(rows)} words: WEIGHTS = {tuple(np.round(fitted.coef_[0], 2).tolist())}")


if __name__ == "__main__":
    main()
