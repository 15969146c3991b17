"""Rebuild the lines that `cursive train` replays, from open fonts and word lists.

usage: python -m recipes.replay [FONTS_FOLDER]
"""

import sys
from collections import Counter
from itertools import islice
from pathlib import Path

from cursive.training.drawn import drawn_examples
from cursive.training.fit import Example
from cursive.training.replay import replay_path, save_replay
from recipes.fonts import FOLDER
from recipes.learned import RECIPES, SEED, printer_for, starting_model

DRAWN, KEPT = 1200, 300  # lines


def rarest(examples: list[Example]) -> list[Example]:
    """Take, one by one, the line that is richest in the labels that have been taken least."""
    taken, seen = [], Counter[str]()

    def worth(i: int) -> float:
        example = examples[i]
        return (
            sum(1 / (3 + seen[label]) for label in set(example.text)) / example.ink.shape[1] ** 0.5
        )

    for _ in range(KEPT):
        taken.append(examples.pop(max(range(len(examples)), key=worth)))
        seen.update(taken[-1].text)
    return taken


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    for lang in RECIPES:
        lines = drawn_examples(
            printer_for(lang, folder, RECIPES[lang].stages[-1]),
            starting_model(lang, None),
            SEED + 3,
        )
        save_replay(rarest(list(islice(lines, DRAWN))), replay_path(lang))


if __name__ == "__main__":
    main()
