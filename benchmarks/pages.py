"""Measure page layout: composed pages against their lines, line counts, and two scans of a page.

python benchmarks/pages.py ../shared
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

import cursive
from cursive.evaluation import evaluate
from cursive.layout.components import sketch_page
from cursive.layout.enhance import enhance
from cursive.layout.register import Frame, find_angles
from cursive.layout.splitting import split_by_ridges

VARIANTS = ["", "--skew 4", "--shade", "--gap -0.05", "--columns 2"]
LINES_A_PAGE = 20
LINE_COUNTS = {
    "irshad-grey-300dpi": 22,
    "irshad-bw-600dpi": 22,
    "imama-colour-300dpi": 23,
    "imama-bw-600dpi": 23,
    "asma-300dpi": 14,
    "mutamad-300dpi": 27,
}
TWICE_SCANNED = [
    ("irshad-grey-300dpi", "irshad-bw-600dpi"),
    ("imama-colour-300dpi", "imama-bw-600dpi"),
]


def read(path: Path, lang: str, layout: str = "page") -> str:
    return cursive.read(path, lang=lang, layout=layout)[0].text


def truth(path: Path) -> str:
    return path.with_suffix(".gt.txt").read_text("utf-8")


def cer_singly(lines: Path, lang: str) -> float:
    """Lines are read one by one but scored in pages, so that both rates count the same spaces."""
    paths = sorted(lines.glob("*.png"))
    pages = [paths[start : start + LINES_A_PAGE] for start in range(0, len(paths), LINES_A_PAGE)]
    return evaluate(
        ("\n".join(map(truth, page)), "\n".join(read(path, lang, "line") for path in page))
        for page in pages
    ).cer


def cer_composed(composer: Path, lines: Path, lang: str, variant: str) -> float:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([sys.executable, composer, lines, out, *variant.split()], check=True)
        return evaluate((truth(path), read(path, lang)) for path in Path(out).glob("*.png")).cer


def tesseract(path: Path) -> str:
    command = ["tesseract", str(path), "-", "-l", "ara", "--psm", "3"]
    one_thread = os.environ | {"OMP_THREAD_LIMIT": "1"}
    return subprocess.run(command, env=one_thread, capture_output=True, check=True).stdout.decode()


def layout_milliseconds(path: Path) -> float:
    """The least CPU time of five runs, from a decoded page to its line images."""
    image, times = np.array(Image.open(path).convert("L")), []
    for _ in range(5):
        start = time.process_time()
        page = enhance(image)
        if sketch := sketch_page(page):
            split_by_ridges(page, sketch, Frame.of(page, find_angles(sketch.pieces)[0]), True)
        times.append(time.process_time() - start)
    return 1000 * min(times)


def row(*cells: object) -> None:
    print("|", " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells), "|")


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("shared", type=Path, help="the folder that holds data/ and tools/")
    parser.add_argument("--books", nargs="*", default=["ar-kamil", "ar-muntazam"])
    parser.add_argument("--split", choices=["train", "test"], default="test")
    options = parser.parse_args()

    composer = options.shared / "tools" / "compose_pages.py"
    header("CER (%)", "lines singly", *(f"`{v}`" if v else "plain" for v in VARIANTS))
    for book in options.books:
        lines, lang = options.shared / "data" / "lines" / book / options.split, book[:2]
        composed = [cer_composed(composer, lines, lang, variant) for variant in VARIANTS]
        row(book, cer_singly(lines, lang), *composed)

    scans = {name: options.shared / "data" / "pages" / f"{name}.tif" for name in LINE_COUNTS}
    ours = {name: read(path, "ar") for name, path in scans.items()}
    header("page", "lines listed", "lines found", "layout (ms)")
    for name, count in LINE_COUNTS.items():
        row(name, count, len(ours[name].splitlines()), round(layout_milliseconds(scans[name])))

    header("difference between two scans (% of characters)", "cursive", "Tesseract")
    for first, second in TWICE_SCANNED:
        pairs = (ours[first], ours[second]), (tesseract(scans[first]), tesseract(scans[second]))
        row(first.partition("-")[0], *(evaluate([pair]).cer for pair in pairs))


if __name__ == "__main__":
    main()
