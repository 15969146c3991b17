"""Read whole real documents, beside Tesseract.

python -m benchmarks.documents [LANG...] [--no-tesseract]
"""

import argparse
import io
import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import cursive
from benchmarks.data import TESSERACT_LANGS, data_path
from benchmarks.scoring import TRUTH_SUFFIX, DocumentScore, print_documents, score_document
from cursive.sources import open_source

Engine = Callable[[Path, str], str]


def ours(path: Path, lang: str) -> str:
    return "\n".join(page.text for page in cursive.read(path, lang=lang))


def tesseract(path: Path, lang: str) -> str:
    """Tesseract opens no PDF, so it is given the same decoded pages, with their resolution."""
    command = ["tesseract", "-", "-", "-l", TESSERACT_LANGS[lang], "--psm", "3"]
    one_thread, texts = os.environ | {"OMP_THREAD_LIMIT": "1"}, []
    with open_source(path) as source:
        for number in source.numbers():
            scan = source.scan(number)
            scan.image.save(page := io.BytesIO(), "PNG", dpi=scan.dpi, compress_level=1)
            done = subprocess.run(
                command, input=page.getvalue(), env=one_thread, capture_output=True, check=True
            )
            texts.append(done.stdout.decode())
    return "\n".join(texts)


def score_folder(folder: Path, lang: str, engine: Engine = ours) -> dict[str, DocumentScore]:
    """The score of each document in `folder` that has a transcription."""
    truths = {path: path.with_suffix(TRUTH_SUFFIX) for path in sorted(folder.iterdir())}
    return {
        path.stem: score_document(truth.read_text("utf-8"), engine(path, lang))
        for path, truth in truths.items()
        if truth.exists()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("langs", nargs="*", default=list(TESSERACT_LANGS), metavar="LANG")
    parser.add_argument("--no-tesseract", action="store_true")
    options = parser.parse_args()
    engines = {"hamnet": ours} | ({} if options.no_tesseract else {"Tesseract": tesseract})
    for lang in options.langs:
        for name, engine in engines.items():
            print(f"\n{lang}, {name}\n")
            print_documents(score_folder(data_path("documents", lang), lang, engine))


if __name__ == "__main__":
    main()
