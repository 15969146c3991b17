"""The learned reader's character error rate beside Tesseract's.

    python -m benchmarks.accuracy books [LINES]      # bundled models, also on shrunken lines
    python -m benchmarks.accuracy trained [LINES]    # after cursive train on each book
    python -m benchmarks.accuracy fonts [FONTS]      # fonts that were left out of training
    python -m benchmarks.accuracy vowels [FONTS]     # vowel marks, drawn in those fonts

LINES, by default $HAMNET_DATA/lines, holds a folder LANG-NAME for each book, with train/ and test/.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

import numpy as np
from PIL import Image
from rapidfuzz.distance import Levenshtein

from benchmarks.data import TESSERACT_LANGS, data_path
from cursive.document import Grey, Line, LineReader
from cursive.evaluation import evaluate, fold
from cursive.readers import load_reader
from cursive.rendering.scan import press, scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from cursive.script.alphabet import VOWEL_MARKS
from cursive.script.transcripts import read_transcript
from cursive.sources import list_images, load_image
from recipes.fonts import FOLDER, fonts_for

TESSERACT_MODES = list(product((6, 7, 13), (0, 12)))  # --psm, and the margin added in pixels
SHRUNKEN = 32  # pixels high
DOUBTFUL = 0.9  # confidence
NASKH = {"fa-gulistan"} | {
    f"ar-{name}" for name in ("adab", "buldan", "hayawan", "journals", "kamil", "muntazam")
}
TEXTS = Path(__file__).parent / "texts"
UNSEEN = {"unseen_persian": "fa", "unseen_print": "en", "unseen_script": "en"}


def cer(truths: Sequence[str], outputs: Sequence[str]) -> float:
    return evaluate(zip(truths, outputs, strict=True)).cer


def read_singly(reader: LineReader, images: Sequence[Grey]) -> list[Line]:
    return [reader.read_lines([image])[0] for image in images]


def ours(reader: LineReader, images: Sequence[Grey], truths: Sequence[str]) -> float:
    return cer(truths, [line.text for line in read_singly(reader, images)])


def tesseract(lang: str, images: Sequence[Grey], truths: Sequence[str]) -> float:
    """The lowest error that Tesseract reaches in any of TESSERACT_MODES."""
    rates = []
    with tempfile.TemporaryDirectory() as scratch:
        paths = [f"{scratch}/{number}.png" for number in range(len(images))]
        Path(scratch, "list").write_text("\n".join(paths))
        for mode, margin in TESSERACT_MODES:
            for image, path in zip(images, paths, strict=True):
                Image.fromarray(np.pad(image, margin, constant_values=255)).save(path)
            command = ["tesseract", f"{scratch}/list", "-", "-l", TESSERACT_LANGS[lang]]
            output = subprocess.run(
                [*command, "--psm", str(mode)],
                env=os.environ | {"OMP_THREAD_LIMIT": "1"},
                capture_output=True,
                text=True,
                check=True,
            ).stdout
            rates.append(cer(truths, output.split("\f")[: len(images)]))
    return min(rates)


def load_set(folder: Path, most: int | None = None) -> tuple[list[Grey], list[str]]:
    paths = list_images(folder)
    paths = paths[:: max(len(paths) // (most or len(paths)), 1)][:most]
    return list(map(load_image, paths)), [read_transcript(p.with_suffix(".gt.txt")) for p in paths]


def shrink(image: Grey) -> Grey:
    size = max(1, round(image.shape[1] * SHRUNKEN / len(image))), SHRUNKEN
    return np.asarray(Image.fromarray(image).resize(size, Image.Resampling.LANCZOS))


def wrong_words(texts: Sequence[str], truth: str) -> set[int]:
    """The indices of the words on which an edit falls."""
    words = [fold(text).replace(" ", "") for text in texts]
    owners = [i for i, word in enumerate(words) for _ in word]
    edits = Levenshtein.editops("".join(words), fold(truth).replace(" ", ""))
    return {owners[min(edit.src_pos, len(owners) - 1)] for edit in edits if owners}


def judged_words(lines: Sequence[Line], truths: Sequence[str]) -> Iterator[tuple[float, bool]]:
    """Each word's confidence, and whether it is wrong."""
    for line, truth in zip(lines, truths, strict=True):
        wrong = wrong_words([word.text for word in line.words], truth)
        yield from ((word.confidence, i in wrong) for i, word in enumerate(line.words))


def books(sets: Sequence[Path]) -> None:
    print(f"| set | Tesseract | bundled | at {SHRUNKEN} pixels |\n|---|---|---|---|")
    judged = []
    for book in sets:
        lang, (images, truths) = book.name[:2], load_set(book / "test")
        reader = load_reader(lang)
        lines = read_singly(reader, images)
        judged += list(judged_words(lines, truths)) if book.name in NASKH else []
        full = cer(truths, [line.text for line in lines])
        small = ours(reader, list(map(shrink, images)), truths)
        print(f"| {book.name} | {tesseract(lang, images, truths):.1f} | {full:.2f} | {small:.2f} |")
    confidences, wrong = np.array(judged).T
    print("\n| confidence | share of words | of which wrong | share of all wrong words |")
    print("|---|---|---|---|")
    for low, high in (0, 0.5), (0.5, DOUBTFUL), (DOUBTFUL, 0.99), (0.99, 1.01):
        band = (low <= confidences) & (confidences < high)
        shares = band.mean(), wrong[band].mean(), wrong[band].sum() / wrong.sum()
        print(f"| {low} to {min(high, 1)} | " + " | ".join(f"{s:.1%}" for s in shares) + " |")
    least_sure = np.argsort(confidences)[: len(wrong) // 10]
    print(f"\nThe least sure tenth holds {wrong[least_sure].sum() / wrong.sum():.0%} of the wrong.")


def trained(sets: Sequence[Path]) -> None:
    print("| set | trained | minutes | MB |\n|---|---|---|---|")
    for book in sets:
        with tempfile.TemporaryDirectory() as scratch:
            model, start = Path(scratch, "book.model"), time.monotonic()
            options = ["train", str(book / "train"), "--lang", book.name[:2], "--out", str(model)]
            process = subprocess.Popen([sys.executable, "-m", "cursive", *options])
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, minutes = status, (time.monotonic() - start) / 60
            rate = ours(load_reader(model=model), *load_set(book / "test"))
        print(f"| {book.name} | {rate:.2f} | {minutes:.1f} | {usage.ru_maxrss / 977:.0f} |")


def drawn(texts: Sequence[str], font: Path, rtl: bool, rng: np.random.Generator) -> list[Grey]:
    faces = [Typeface.with_height(font, 36), Typeface(font.parent / "DejaVuSans.ttf", 46)]
    inks = [typeset(text, faces, rtl).coverage / np.float32(255) for text in texts]
    return [scan(press(np.pad(ink, 10), rng, 0.6, 0.45, 0.05), rng) for ink in inks]


def fonts(folder: Path) -> None:
    """Each sentence of texts/ in each font, drawn like a scan of 12-point type at 300 dpi."""
    print("| font | Tesseract | bundled |\n|---|---|---|")
    rng = np.random.default_rng(0)
    for role, lang in UNSEEN.items():
        truths = (TEXTS / f"{lang}.txt").read_text("utf-8").splitlines()
        for path in fonts_for(role, folder):
            images = drawn(truths, path, lang != "en", rng)
            rates = tesseract(lang, images, truths), ours(load_reader(lang), images, truths)
            print(f"| {role}: {path.stem} | {rates[0]:.2f} | {rates[1]:.2f} |")


def marks(text: str) -> list[tuple[str, str]]:
    """Each letter of `text` with the vowel marks on it."""
    return re.findall(f"([^{VOWEL_MARKS}])([{VOWEL_MARKS}]*)", unicodedata.normalize("NFC", text))


def vowels(folder: Path) -> None:
    """A letter's marks are right if the letter is found and bears just those."""
    print("| font | marked letters | right | spare marks |\n|---|---|---|---|")
    rng, reader = np.random.default_rng(0), load_reader("ar", vowels=True)
    truths = (TEXTS / "ar-vowelled.txt").read_text("utf-8").splitlines()
    for path in fonts_for("unseen_persian", folder):
        pairs = []
        for truth, line in zip(
            truths, read_singly(reader, drawn(truths, path, True, rng)), strict=True
        ):
            printed, read = marks(truth), marks(line.text)
            steps = Levenshtein.opcodes([c for c, _ in printed], [c for c, _ in read])
            found = {
                step.src_start + i: read[step.dest_start + i][1]
                for step in steps
                if step.tag == "equal"
                for i in range(step.src_end - step.src_start)
            }
            pairs += [(mark, found.get(i)) for i, (c, mark) in enumerate(printed) if c.isalpha()]
        right = [mark == read for mark, read in pairs if mark]
        spare = [bool(read) for mark, read in pairs if not mark]
        print(f"| {path.stem} | {len(right)} | {np.mean(right):.1%} | {np.mean(spare):.1%} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["books", "trained", "fonts", "vowels"])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--only", default="*", help="a pattern for the books' folder names")
    args = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    if args.part in ("fonts", "vowels"):
        {"fonts": fonts, "vowels": vowels}[args.part](args.folder or FOLDER)
    else:
        folder = args.folder or data_path("lines")
        {"books": books, "trained": trained}[args.part](sorted(folder.glob(args.only)))
