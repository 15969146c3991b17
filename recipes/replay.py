"""Rebuild the lines that `cursive train` replays.

usage: python -m recipes.replay TEXTS [FONTS]
"""

import sys
from collections import Counter
from itertools import islice
from pathlib import Path

from cursive.learned.network import SPREAD
from cursive.training.drawn import drawn_examples
from cursive.training.example import Example
from cursive.training.replay import replay_path, save_replay
from recipes.fonts import FOLDER
from recipes.learned import SEED
from recipes.learned.material import mixed_lines

DRAWN, KEPT = 1500, 400  # lines
SHARES = {
    "fa": {"persian": 9, "persian_nastaliq": 1},
    "ar": {"arabic": 1},
    "ur": {"urdu": 3, "urdu_naskh": 1},
    "en": {"english": 7, "typewritten": 1, "script": 2},
}


def rarest(examples: list[Example]) -> list[Example]:
    """Take, one by one, the line that is richest in the labels and marks taken least."""
    taken, seen = [], Counter[str | None]()

    def worth(i: int) -> float:
        kinds = dict.fromkeys([*examples[i].labels, *examples[i].marks])
        return sum(1 / (3 + seen[kind]) for kind in kinds) / examples[i].ink.shape[1] ** 0.5

    for _ in range(KEPT):
        taken.append(examples.pop(max(range(len(examples)), key=worth)))
        seen.update([*taken[-1].labels, *taken[-1].marks])
    return taken


def save_replays(fonts: Path, texts: Path) -> None:
    for lang, shares in SHARES.items():
        examples = drawn_examples(mixed_lines(shares, fonts, texts, SEED), SPREAD, SEED, pool=1)
        first_cuts = list(islice(examples, 0, 2 * DRAWN, 2))
        save_replay(rarest(first_cuts), replay_path(lang))


def main() -> None:
    if not sys.argv[1:]:
        raise SystemExit(__doc__)
    save_replays(Path(sys.argv[2]) if sys.argv[2:] else FOLDER, Path(sys.argv[1]))


if __name__ == "__main__":
    main()
