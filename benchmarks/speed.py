"""Time whole `cursive read` processes: beside Tesseract, on several cores, and on a long book.

    python -m benchmarks.speed [FOLDER...] --lang ar

Each FOLDER holds pages as NAME.png with NAME.gt.txt; they repeat if there are too few. Without a
FOLDER, pages are composed from the test lines of the six printed Arabic sets in $HAMNET_DATA.
Needs Linux, and Tesseract with its data for the language.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.composing import write_pages
from benchmarks.data import data_path
from cursive import writers
from cursive.document import Page
from cursive.evaluation import evaluate
from cursive.script.transcripts import read_transcript
from cursive.sources import list_images, open_source

TESSERACT_LANGS = {"ar": "ara", "fa": "fas", "ur": "urd", "en": "eng"}
BOOKS = ("adab", "buldan", "hayawan", "journals", "kamil", "muntazam")
PARTS = ("tesseract", "jobs", "scale")

Command = Sequence[object]


class Run(NamedTuple):
    """Seconds, the peak resident memory of the largest process, and what was printed."""

    wall: float
    cpu: float
    megabytes: float
    output: str


def measure(command: Command) -> Run:
    start = time.perf_counter()
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as messages:
        environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
        arguments = list(map(str, command))
        process = subprocess.Popen(arguments, stdout=output, stderr=messages, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        messages.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(arguments)} failed:\n{messages.read().decode()}")
        cpu = usage.ru_utime + usage.ru_stime
        return Run(wall, cpu, usage.ru_maxrss * 1024 / 1e6, output.read().decode())


def compare(commands: dict[str, Command], rounds: int) -> tuple[list[Run], list[Run]]:
    """Run two commands in turn, so that a drifting machine slows both, and print their ratio."""
    pairs = [[measure(command) for command in commands.values()] for _ in range(rounds)]
    first, second = map(list, zip(*pairs, strict=True))
    for name, runs in zip(commands, (first, second), strict=True):
        show(name, runs)
    ratios = [a.wall / b.wall for a, b in pairs]
    by_cpu = median(a.cpu / b.cpu for a, b in pairs)
    spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
    print(f"  ratio of times: {median(ratios):.2f} ({spread}); of CPU times: {by_cpu:.2f}")
    return first, second


def show(name: str, runs: list[Run]) -> None:
    wall, cpu, megabytes = (median(run[field] for run in runs) for field in range(3))
    print(f"  {name:<28}{wall:8.2f} s{cpu:8.2f} s CPU{megabytes:7.0f} MB", flush=True)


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


def beside_tesseract(read: Command, folder: Path, truth: list[str], lang: str, rounds: int) -> None:
    print(f"{len(truth)} pages, one thread, one process")
    listing = folder.with_suffix(".list")
    listing.write_text("".join(f"{path}\n" for path in list_images(folder)))
    tesseract = ["tesseract", listing, "-", "-l", TESSERACT_LANGS[lang], "--psm", 3]
    ours = [*read, folder, "--jobs", 1, "--out", out := folder.with_name("texts")]
    theirs, _ = compare({"tesseract --psm 3": tesseract, "cursive read --jobs 1": ours}, rounds)
    outputs = {
        "Tesseract": theirs[0].output.split("\f")[: len(truth)],
        "cursive": [path.read_text("utf-8") for path in sorted(out.glob("*.txt"))],
    }
    for name, texts in outputs.items():
        print(f"  CER of {name}: {evaluate(zip(truth, texts, strict=True)).cer:.1f}%")


def on_several_cores(read: Command, source: Path, jobs: int, rounds: int) -> None:
    commands = {f"--jobs {n}": [*read, source, "--jobs", n] for n in (1, jobs)}
    one, several = compare(commands, rounds)
    if len({run.output for run in one + several}) > 1:
        sys.exit("The outputs differ.")
    print("  the outputs are identical")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    parser.add_argument("--lang", choices=TESSERACT_LANGS, default="ar")
    parser.add_argument("--pages", type=int, default=30)
    parser.add_argument("--long", type=int, default=300, help="pages in the long book")
    parser.add_argument("--jobs", type=int, default=max(len(os.sched_getaffinity(0)), 2))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", choices=PARTS, action="append")
    options = parser.parse_args()
    parts, counts = options.only or PARTS, (options.pages, options.long)
    if options.jobs < 2:
        parser.error("--jobs is compared with one job, so give 2 or more.")
    if "tesseract" in parts and not shutil.which("tesseract"):
        parser.error("Tesseract is not installed. Install it, or choose other parts with --only.")
    read = [sys.executable, "-m", "cursive", "read", "--lang", options.lang]

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        given = [page for folder in options.folders for page in list_images(folder)]
        pages = given if options.folders else composed_pages(scratch)
        folders = {n: link_pages(pages, n, scratch / str(n)) for n in set(counts)}
        measure([*read, pages[0]])  # The first run after installing compiles the kernels.
        print("Start-up")
        show("one page", [measure([*read, pages[0]]) for _ in range(options.rounds)])
        if "tesseract" in parts:
            chosen = islice(cycle(pages), options.pages)
            truth = [read_transcript(page.with_suffix(".gt.txt")) for page in chosen]
            beside_tesseract(read, folders[options.pages], truth, options.lang, options.rounds)
        for count in counts if "jobs" in parts else ():
            print(f"{count} pages, {len(os.sched_getaffinity(0))} usable cores")
            on_several_cores(read, folders[count], options.jobs, options.rounds)
        if "scale" in parts:
            print("Time and memory by length, one process")
            for count in counts:
                show(f"{count} images to text", [measure([*read, folders[count], "--jobs", 1])])
            for count in counts:
                book = bind_pages(pages, count, scratch / "book.pdf", options.lang)
                command = [*read, book, "--jobs", 1, "--format", "pdf", "--out", scratch / "out"]
                show(f"{count}-page PDF to PDF", [measure(command)])


if __name__ == "__main__":
    main()
