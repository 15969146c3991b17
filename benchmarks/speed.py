"""Time whole `cursive read` processes: beside Tesseract, on several cores, and on a long book.

    python -m benchmarks.speed [FOLDER...] [--lang ar] [--only PART]...

Each FOLDER holds pages as NAME.png with NAME.gt.txt; they repeat if there are too few. Without a
FOLDER, pages are composed from the test lines of the six printed Arabic sets in $HAMNET_DATA.
Needs Linux. The parts book, page and documents need Tesseract with its data for the languages, and
predict needs faiss-cpu.
"""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from itertools import cycle, islice
from pathlib import Path

import cursive
import hamnet
from benchmarks import arithmetic
from benchmarks.composing import write_pages
from benchmarks.data import TESSERACT_LANGS, data_path
from benchmarks.processes import Command, Run, compare, measure, show
from cursive import writers
from cursive.document import Page
from cursive.evaluation import evaluate
from cursive.script.transcripts import read_transcript
from cursive.sources import list_images, open_source
from cursive.sources.folders import list_documents

BOOKS = ("adab", "buldan", "hayawan", "journals", "kamil", "muntazam")
PARTS = ("book", "page", "documents", "jobs", "memory", "first", "layers", "predict")
WITH_TESSERACT = {"book", "page", "documents"}
LAYER_PAGES = 6


def composed_pages(folder: Path) -> list[Path]:
    lines = {book: data_path("lines", f"ar-{book}", "test") for book in BOOKS}
    return [page for book in BOOKS for page in write_pages(lines[book], folder / book)]


def link_pages(pages: list[Path], count: int, folder: Path) -> Path:
    folder.mkdir()
    for number, page in enumerate(islice(cycle(pages), count)):
        (folder / f"{number:05}{page.suffix}").symlink_to(page.resolve())
    return folder


def bind_pages(pages: list[Path], count: int, book: Path, lang: str) -> Path:
    """One PDF of scans without text, each stored anew as a scanner would."""
    with book.open("wb") as stream, writers.document("pdf", stream) as add:
        for number, path in enumerate(islice(cycle(pages), count), 1):
            with open_source(path) as source:
                scan = source.scan(1)
                add(writers.render("pdf", Page(*scan.image.size, (), lang), number, scan))
    return book


def read(source: Path, lang: str, *options: object) -> Command:
    return [sys.executable, "-m", "cursive", "read", source, "--lang", lang, *options]


def tesseract(folder: Path, lang: str) -> Command:
    """One process for all the images in `folder`."""
    listing = folder.with_suffix(".list")
    listing.write_text("".join(f"{path}\n" for path in list_images(folder)))
    return ["tesseract", listing, "-", "-l", TESSERACT_LANGS[lang], "--psm", 3]


class Parts:
    """A method for each of PARTS."""

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self._options, self._scratch, self._lang = options, scratch, options.lang
        given = [page for folder in options.folders for page in list_images(folder)]
        self._pages = given if options.folders else composed_pages(scratch)
        counts = {1, options.pages, options.long}
        self._folders = {n: link_pages(self._pages, n, scratch / str(n)) for n in counts}
        self._one_job: dict[int, list[Run]] = {}
        measure(read(self._pages[0], self._lang))  # Fills the caches; `first` goes without them.

    def book(self) -> None:
        count, out = self._options.pages, self._scratch / "texts"
        print(f"{count} pages, one thread, one process")
        folder = self._folders[count]
        commands = {
            "tesseract --psm 3": tesseract(folder, self._lang),
            "cursive read --jobs 1": read(folder, self._lang, "--jobs", 1, "--out", out),
        }
        theirs, _ = compare(commands, self._options.rounds)
        outputs = {
            "Tesseract": theirs[0].output.split("\f")[:count],
            "cursive": [path.read_text("utf-8") for path in sorted(out.glob("*.txt"))],
        }
        chosen = islice(cycle(self._pages), count)
        truth = [read_transcript(page.with_suffix(".gt.txt")) for page in chosen]
        for name, texts in outputs.items():
            print(f"  CER of {name}: {evaluate(zip(truth, texts, strict=True)).cer:.1f}%")

    def page(self) -> None:
        print("One page, whole process")
        folder = self._folders[1]
        commands = {
            "tesseract --psm 3": tesseract(folder, self._lang),
            "cursive read": read(folder, self._lang),
        }
        compare(commands, 2 * self._options.rounds + 1)

    def documents(self) -> None:
        print("Documents, one thread, once; Tesseract is given their pages already decoded")
        theirs, ours, pages = [], [], 0
        for lang in TESSERACT_LANGS:
            folder = data_path("documents", lang)
            with tempfile.TemporaryDirectory(dir=self._scratch) as decoded:
                for path in list_documents(folder):
                    with open_source(path) as source:
                        for number in source.numbers():
                            pages += 1
                            source.scan(number).image.save(Path(decoded, f"{pages}.pnm"))
                theirs.append(measure(tesseract(Path(decoded), lang)))
            ours.append(measure(read(folder, lang, "--jobs", 1)))
            show(f"tesseract --psm 3, {lang}", theirs[-1:])
            show(f"cursive read --jobs 1, {lang}", ours[-1:])
        wall, cpu = (sum(r[n] for r in theirs) / sum(r[n] for r in ours) for n in (0, 1))
        print(f"  ratio of times on all {pages} pages: {wall:.2f}; of CPU times: {cpu:.2f}")

    def jobs(self) -> None:
        count, jobs = self._options.long, self._options.jobs
        print(f"{count} pages, {len(os.sched_getaffinity(0))} usable cores")
        folder = self._folders[count]
        commands = {f"--jobs {n}": read(folder, self._lang, "--jobs", n) for n in (1, jobs)}
        self._one_job[count], several = compare(commands, self._options.long_rounds)
        if len({run.output for run in self._one_job[count] + several}) > 1:
            sys.exit("The outputs differ.")
        print("  the outputs are identical")

    def memory(self) -> None:
        print("Time and memory by length, one process")
        counts = self._options.pages, self._options.long
        for count in counts:
            command = read(self._folders[count], self._lang, "--jobs", 1)
            show(f"{count} images to text", self._one_job.get(count) or [measure(command)])
        for count in counts:
            book = bind_pages(self._pages, count, self._scratch / f"{count}.pdf", self._lang)
            options = "--jobs", 1, "--format", "pdf", "--out", self._scratch / "out"
            show(f"{count}-page PDF to PDF", [measure(read(book, self._lang, *options))])

    def first(self) -> None:
        print("One page, by a new copy of the packages with only the bytecode that pip leaves")
        site, cache = self._scratch / "site", str(self._scratch / "cache")
        for package in cursive, hamnet:
            source, stale = Path(package.__file__).parent, shutil.ignore_patterns("__pycache__")
            shutil.copytree(source, site / source.name, ignore=stale)
        compileall.compile_dir(site, quiet=1)
        command = read(self._pages[0].resolve(), self._lang)
        empty = {"XDG_CACHE_HOME": cache, "NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(site)}
        for name in "the first read", "the second":
            show(name, [measure(command, site, **empty)])

    def layers(self) -> None:
        arithmetic.report(self._pages[:: max(len(self._pages) // LAYER_PAGES, 1)], self._lang)

    def predict(self) -> None:
        subprocess.run([sys.executable, "-m", "benchmarks.hamming_search"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--lang", choices=TESSERACT_LANGS, default="ar")
    parser.add_argument("--pages", type=int, default=30)
    parser.add_argument("--long", type=int, default=300, help="pages in the long book")
    parser.add_argument("--jobs", type=int, default=max(len(os.sched_getaffinity(0)), 2))
    parser.add_argument("--rounds", type=int, default=3, help="of the part book")
    parser.add_argument("--long-rounds", type=int, default=1, help="of the part jobs")
    parser.add_argument("--only", choices=PARTS, action="append")
    options = parser.parse_args()
    chosen = [part for part in PARTS if part in (options.only or PARTS)]
    if options.jobs < 2:
        parser.error("--jobs is compared with one job, so give 2 or more.")
    if WITH_TESSERACT.intersection(chosen) and not shutil.which("tesseract"):
        parser.error("Tesseract is not installed. Install it, or choose other parts with --only.")
    if "predict" in chosen and not find_spec("faiss"):
        parser.error("FAISS is missing. Install faiss-cpu, or choose other parts with --only.")
    with tempfile.TemporaryDirectory() as scratch:
        parts = Parts(options, Path(scratch))
        for part in chosen:
            getattr(parts, part)()
            sys.stdout.flush()


if __name__ == "__main__":
    main()
