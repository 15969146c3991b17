"""Rebuild the bundled learned models from open fonts, word lists and running text.

usage: python -m recipes.learned TEXTS [--fonts FOLDER] [--out FOLDER] [--only PART]

Training keeps checkpoints in build/, and goes on from them if it was stopped. Delete them to
start from nothing.
"""

import argparse
from itertools import islice
from pathlib import Path

from threadpoolctl import threadpool_limits

from cursive import modelfile
from cursive.learned.model import FORMAT
from cursive.learned.network import SPREAD, Network
from cursive.script.alphabet import ALPHABETS
from cursive.script.labels import LABELS, MARKS
from cursive.training.drawn import drawn_examples
from recipes.fonts import FOLDER
from recipes.learned import SEED
from recipes.learned.languages import build_language, save_bigrams, save_language
from recipes.learned.material import mixed_lines

WIDENINGS = {"print": 1.0, "nastaliq": 1.35}  # at which each network first tries a page
CALIBRATION_LINES = 100


def networks(fonts: Path, texts: Path, out: Path) -> None:
    for name in WIDENINGS:
        save_network(name, fonts, texts, out)


def save_network(name: str, fonts: Path, texts: Path, out: Path) -> None:
    from recipes.learned.pretraining import COURSES, pretrain

    trained = Network(tuple(pretrain(name, fonts, texts)), LABELS, MARKS, stretch=WIDENINGS[name])
    lines = mixed_lines(COURSES[name].shares, fonts, texts, SEED)
    samples = islice(drawn_examples(lines, SPREAD, SEED, pool=50), CALIBRATION_LINES)
    stored = trained.calibrated(example.ink for example in samples).to_stored()
    file = modelfile.ModelFile("network", *stored, FORMAT)
    modelfile.save(file, out / f"network-{name}.model", compressed=False)


def languages(fonts: Path, texts: Path, out: Path) -> None:
    for lang in ALPHABETS:
        save_language(build_language(lang, texts), out)
    save_bigrams(texts, out)


def main() -> None:
    parts = {part.__name__: part for part in (networks, languages)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", type=Path, help="a folder of LANG-NAME.txt.xz")
    parser.add_argument("--fonts", type=Path, default=FOLDER)
    parser.add_argument("--out", type=Path, default=modelfile.BUNDLED)
    parser.add_argument("--only", choices=parts)
    args = parser.parse_args()
    with threadpool_limits(1):
        for name in [args.only] if args.only else parts:
            parts[name](args.fonts, args.texts, args.out)


if __name__ == "__main__":
    main()
