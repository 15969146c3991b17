"""Measure the line finder: composed pages against their lines, line counts, and its time.

python -m benchmarks.pages
"""

import argparse
import time
from pathlib import Path

import cv2

import cursive
from benchmarks.composing import Variant, compose_pages
from benchmarks.data import data_path
from cursive.evaluation import evaluate
from cursive.finding.finder import find_lines
from cursive.layout.finder import find_lines as find_by_rules
from cursive.readers import load_reader
from cursive.sources import open_source

VARIANTS = {
    "plain": Variant(),
    "skewed 4°": Variant(skew=4),
    "shaded": Variant(shade=True),
    "overlapping": Variant(gap=-0.05),
    "two columns": Variant(columns=2),
}
LINES_A_PAGE = 20
LINE_COUNTS = {
    "irshad-grey-300dpi": 22,
    "irshad-bw-600dpi": 22,
    "imama-colour-300dpi": 23,
    "imama-bw-600dpi": 23,
    "asma-300dpi": 14,
    "mutamad-300dpi": 27,
}


def cer_singly(paths: list[Path], lang: str) -> float:
    """Lines are read one by one but scored in pages, so that both rates count the same spaces."""
    truths = [path.with_suffix(".gt.txt").read_text("utf-8") for path in paths]
    texts = [cursive.read(path, lang=lang, layout="line")[0].text for path in paths]
    pages = (slice(start, start + LINES_A_PAGE) for start in range(0, len(paths), LINES_A_PAGE))
    return evaluate(("\n".join(truths[page]), "\n".join(texts[page])) for page in pages).cer


def cer_composed(paths: list[Path], lang: str, variant: Variant) -> float:
    pages = compose_pages(paths, variant)
    return evaluate((text, cursive.read(page, lang=lang)[0].text) for page, text in pages).cer


def finding_milliseconds(path: Path) -> list[int]:
    """From a decoded page to its line images, by the network and by rules: the least of five."""
    with open_source(path) as source:
        scan = source.scan(1)
    reader, least = load_reader("ar"), []
    for find in lambda: find_lines(scan.image), lambda: find_by_rules(scan.grey(), reader):
        times = []
        for _ in range(5):
            start = time.process_time()
            find()
            times.append(time.process_time() - start)
        least.append(round(1000 * min(times)))
    return least


def row(*cells: object) -> None:
    print("|", " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells), "|")


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--books", nargs="*", default=["ar-kamil", "ar-muntazam"])
    parser.add_argument("--split", choices=["train", "test"], default="test")
    options = parser.parse_args()
    cv2.setNumThreads(1)

    header("CER (%)", "lines singly", *VARIANTS)
    for book in options.books:
        paths = sorted(data_path("lines", book, options.split).glob("*.png"))[:100]
        composed = [cer_composed(paths, book[:2], variant) for variant in VARIANTS.values()]
        row(book, cer_singly(paths, book[:2]), *composed)

    header("page", "lines listed", "lines found", "network (ms)", "rules (ms)")
    for name, count in LINE_COUNTS.items():
        path = data_path("pages", f"{name}.tif")
        found = cursive.read(path, lang="ar")[0].text.splitlines()
        row(name, count, len(found), *finding_milliseconds(path))


if __name__ == "__main__":
    main()
