"""The tables of docs/studying/characters.md and docs/studying/measures.md, printed as Markdown.

    python -m benchmarks.characters methods|measures|words|strings|speed [--data DIR] [--set NAME]

DIR, by default $HAMNET_DATA/characters, holds NAME-train.npz and NAME-test.npz.
Times are processor time.
"""

import argparse
import time
import timeit
from pathlib import Path

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy.spatial.distance import cdist, directed_hausdorff
from scipy.stats import binomtest

import hamnet
from benchmarks.data import data_path
from cursive.chars import pen
from cursive.chars.composing import compose_word
from cursive.chars.examples import as_examples, load_examples
from cursive.chars.ideals import ideal_letters
from cursive.chars.methods import METHODS, choose_method
from cursive.chars.methods.puzzle import STRINGS
from cursive.chars.recogniser import Recogniser
from cursive.chars.scoring import evaluate
from cursive.chars.words import read_word
from hamnet import pointsets
from hamnet.measures import HALF_CREDIT, MEASURES, agreements
from hamnet.verification import distributions
from hamnet.voting import blocks, vote

SETS = ("latin-capitals", "cyrillic", "arabic-letters", "persian-digits")
SETS_OF = {"words": ["cyrillic"], "strings": ["latin-capitals"]}
VARIANTS = (
    ("hamming", {"stretch": 0.5}),
    ("fuzzy", {"size": 100}),
    ("hausdorff", {"variant": "modified"}),
    ("hausdorff", {"variant": "partial"}),
    ("puzzle", {"matching": "exact"}),
    ("puzzle", {"matching": "symmetric"}),
    ("puzzle", {"lines": "edges"}),
    ("puzzle", {"lines": "outline"}),
)
MAX_SLOW_TEST = 2000
"""The fuzzy distance in 100 × 100 pixels is left out for a larger test set than this."""
TUNINGS = (
    ("azzoo", "sigma"),
    ("azzoo", "groups"),
    ("azzoo", "bits"),
    ("hamming", "bits"),
    ("inner-product", "bits"),
)
TABLE_1 = {
    "A": "llhrr", "B": "hvhrvhv", "C": "hlvrh", "D": "hrvlhv", "E": "hvhvh", "F": "hvhv",
    "G": "hlvrhvh", "H": "hvhvv", "I": "hhvhh", "J": "hhvl", "K": "vrlv", "L": "vh",
    "M": "vrlv", "N": "vrv", "O": "hlvrhlvr", "P": "hvhvv", "Q": "hvrrhv", "R": "hvhrrvv",
    "S": "hlvrvlh", "T": "hhv", "U": "vrhlv", "V": "rl", "W": "rlrl", "X": "rrll",
    "Y": "rlv", "Z": "hlh",
}  # fmt: skip
"""The puzzle paper's string for each letter."""
VERIFICATION_PAIRS = 5000
WORDS, WORD_LENGTH = 50, 5
HAND_WOBBLE = 0.06
"""The standard deviation of the slant and stretch with which a writer's letter is repeated."""


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def methods(train, test):
    header("method", "accuracy (%)", "ties", "training (s)", "an image (ms)")
    for name, settings in (*((name, {}) for name in METHODS), *VARIANTS):
        if "size" in settings and len(test.labels) > MAX_SLOW_TEST:
            continue
        start = time.process_time()
        recogniser = Recogniser.train(train, name, **settings)
        seconds = time.process_time() - start
        report = evaluate(recogniser, test)
        title = " ".join([name, *(f"{key}={value}" for key, value in settings.items())])
        speeds = f"{seconds:.1f}", f"{report.milliseconds:.2f}"
        row(title, f"{100 * report.accuracy:.2f}", report.ties, *speeds)


def measures(train, test):
    """Each measure's errors on GSC-style bits, with the exact McNemar p against plain AZZOO."""
    gsc = choose_method("gsc")
    names = sorted({*train.labels, *test.labels})

    def encoded(examples):
        inked = np.array([picture.any() for picture in examples.pictures])
        bits = gsc.vectors([picture for picture in examples.pictures if picture.any()])
        return bits, np.searchsorted(names, examples.labels)[inked]

    (known, owners), (unseen, truth) = encoded(train), encoded(test)
    tuned = {
        f"{measure} tune={tune}": choose_method("gsc", measure=measure, tune=tune).tuned_weights(
            known, owners
        )
        for measure, tune in TUNINGS
    }
    right = {name: [] for name in (*MEASURES, *tuned)}
    for rows in blocks(len(unseen), len(known)):
        counts = agreements(unseen[rows], known)
        for name, hits in right.items():
            if name in tuned:
                scores = hamnet.similarity(unseen[rows], known, weights=tuned[name])
            else:
                scores = MEASURES[name].of(counts, HALF_CREDIT)
            hits += list(vote(scores, owners, len(names), gsc.neighbours).argmax(1) == truth[rows])

    header("measure", f"errors of {len(truth)}", "p")
    for name, hits in right.items():
        changes = np.array(hits, int) - np.array(right["azzoo"], int)
        differ = np.count_nonzero(changes)
        p = binomtest((changes > 0).sum(), differ).pvalue if differ else 1
        row(name, hits.count(False), f"{p:.3f}")
    print(f"\nThe sweep chose σ = {tuned['azzoo tune=sigma'][1, 0]}.")

    header("measure", "FAR (%)", "FRR (%)", "right (%)", "area under ROC")
    for name in MEASURES:
        threshold = distributions(known, owners, name, pairs=VERIFICATION_PAIRS).bayes_threshold()
        scores = distributions(unseen, truth, name, pairs=VERIFICATION_PAIRS)
        row(name, *(f"{100 * x:.1f}" for x in scores.rates(threshold)), f"{scores.roc().area:.3f}")


def words(train, test):
    """Strings of test letters, read with other writers' letters and with one alphabet."""
    rng = np.random.default_rng(0)
    chosen = rng.choice(len(test.labels), WORDS * WORD_LENGTH, replace=False)
    labels = [test.labels[place] for place in chosen]
    alphabet = dict(zip(test.labels, test.pictures, strict=True))

    def rewritten(letter):
        canvas = np.pad(letter, len(letter) // 3).astype(np.uint8)
        wobble = np.eye(2, 3) + np.pad(rng.normal(0, HAND_WOBBLE, (2, 2)), ((0, 0), (0, 1)))
        return cv2.warpAffine(canvas, wobble, canvas.shape) > 0

    header("references", "true cuts", "apart", "touching", "joined")
    own = as_examples(alphabet.values(), list(alphabet))
    for title, references, letters in (
        ("the training set", train, [test.pictures[place] for place in chosen]),
        ("one alphabet", own, [rewritten(alphabet[label]) for label in labels]),
    ):
        recogniser = Recogniser.train(references, "hausdorff")
        shares = [evaluate(recogniser, as_examples(letters, labels)).accuracy]
        for spacing in ("apart", "touching", "joined"):
            errors = 0
            for at in range(0, len(labels), WORD_LENGTH):
                read = read_word(recogniser, compose_word(letters[at : at + WORD_LENGTH], spacing))
                errors += Levenshtein.distance(
                    [x.label for x in read], labels[at : at + WORD_LENGTH]
                )
            shares.append(1 - errors / len(labels))
        row(title, *(f"{100 * share:.1f}" for share in shares))


def strings(train, test):
    """How many letters give the very string of the puzzle paper's Table 1."""
    header("lines", "DejaVu Sans", f"of {len(test.labels)} handwritten", "which are")
    for lines, string_of in STRINGS.items():
        ink = choose_method("puzzle", lines=lines).ink
        printed, written = (
            [
                label
                for picture, label in zip(examples.pictures, examples.labels, strict=True)
                if string_of(ink(picture)) == TABLE_1[label]
            ]
            for examples in (ideal_letters(), test)
        )
        row(lines, " ".join(printed), len(written), " ".join(sorted(set(written))))


def speed():
    def milliseconds(work):
        return 1000 * min(timeit.repeat(work, timer=time.process_time, number=1, repeat=4))

    def race(title, ours, theirs):
        mine, scipy = milliseconds(ours), milliseconds(theirs)
        row(title, f"{mine:.1f}", f"{scipy:.1f}", f"{scipy / mine:.1f}")

    ideals = ideal_letters()
    bits = np.random.default_rng(0).random((1000, 512)) < 0.3
    skeletons = choose_method("hausdorff", size=100).skeletons(ideals.pictures)
    points = [np.argwhere(skeleton) for skeleton in skeletons]
    header("work", "ours (ms)", "SciPy (ms)", "ratio")
    race(
        "Yule, 1,000 × 1,000 vectors of 512 bits",
        lambda: hamnet.similarity(bits, bits, "yule"),
        lambda: cdist(bits, bits, "yule"),
    )
    race(
        "Hausdorff, 26 × 26 skeletons, with their transforms",
        lambda: pointsets.hausdorff_distances(*[pointsets.shapes_of(skeletons)] * 2),
        lambda: [
            (directed_hausdorff(a, b), directed_hausdorff(b, a)) for a in points for b in points
        ],
    )
    drawn = pen.draw(
        [[(0, 0), (0, 200), (130, 190), (130, 110), (0, 95), (120, 80), (110, 0), (0, 0)]]
    )
    for name in ("fuzzy", "flat-cross"):
        recogniser = Recogniser.train(ideals, name, size=100)
        spent = milliseconds(lambda recogniser=recogniser: recogniser.rank(drawn))
        row(f"{name}: a drawn B against 26 ideals, 100 × 100", f"{spent:.1f}", "", "")


def main():
    tables = {"methods": methods, "measures": measures, "words": words, "strings": strings}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=[*tables, "speed"])
    parser.add_argument("--data", type=Path, help="by default $HAMNET_DATA/characters")
    parser.add_argument("--set", action="append", dest="sets", metavar="NAME")
    options = parser.parse_args()
    if options.table == "speed":
        speed()
        return
    folder = options.data or data_path("characters")
    for name in options.sets or SETS_OF.get(options.table, SETS):
        print(f"\n## {name}")
        parts = (load_examples(folder / f"{name}-{part}.npz") for part in ("train", "test"))
        tables[options.table](*parts)


if __name__ == "__main__":
    main()
