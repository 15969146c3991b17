"""How well three extractors give back what was read into searchable PDFs, and how much they grow.

    HAMNET_PDFJS=node_modules/pdfjs-dist python benchmarks/searchable.py fa/*.pdf ar/*.pdf

Each file's language is the name of its folder, and its first page is read. Word order is scored on
our text alone: it is the share of neighbouring words in a line that come out as neighbours.
"""

import base64
import io
import json
import os
import re
import subprocess
import sys
import unicodedata
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image

import cursive
from cursive import writers
from cursive.sources.opening import open_source
from cursive.writers.original import Original

PDFJS = Path(__file__).parent.parent / "tests" / "cursive" / "writers" / "pdfjs.mjs"


def by_poppler(content: bytes) -> str:
    return subprocess.check_output(["pdftotext", "-", "-"], input=content).decode()


def by_pdfium(content: bytes) -> str:
    return pdfium.PdfDocument(content)[0].get_textpage().get_text_range()


def by_pdfjs(content: bytes) -> str:
    command = ["node", str(PDFJS), os.environ["HAMNET_PDFJS"]]
    return json.loads(subprocess.check_output(command, input=base64.b64encode(content)))


def neighbours(text: str) -> Counter[tuple[str, str]]:
    plain = re.sub("[\u200e\u200f\u202a-\u202c]", "", unicodedata.normalize("NFC", text))
    return Counter(pairwise(plain.split()))


def growth(path: Path, page: cursive.Page) -> float:
    """Of the whole file, with text on its first page."""
    with open_source(path) as source:
        scan = source.scan(1)
        original = Original(path.name, path, None, source.numbers()) if source.is_pdf else None
    with writers.document("pdf", result := io.BytesIO(), original=original) as add:
        add(writers.render("pdf", page, 1, scan, grafted=original is not None))
    return len(result.getvalue()) / path.stat().st_size


def main(paths: list[Path]) -> None:
    extractors = {"Poppler": by_poppler, "PDFium": by_pdfium, "pdf.js": by_pdfjs}
    totals: Counter[str] = Counter()
    for path in paths:
        (page,) = cursive.read(path, path.parent.name, pages=1)
        alone = cursive.export([page], "pdf", Image.new("1", (page.width, page.height), 1))
        wanted = sum((neighbours(line.text) for line in page.lines), Counter())
        found = {name: (wanted & neighbours(by(alone))).total() for name, by in extractors.items()}
        totals.update(found, pairs=wanted.total())
        print(f"{path.name}: {growth(path, page):.2f} times; of {wanted.total()} pairs, {found}")
    for name in extractors:
        print(f"{name}: {totals[name] / totals['pairs']:.1%} of {totals['pairs']} pairs")


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])
