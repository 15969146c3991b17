"""How soon `cursive proof` has the first page of a long book, and its memory as it reads on.

    python -m benchmarks.opening [PAGE.pdf] [--pages 500] [--lang fa]

The book is a PDF whose pages all repeat the first of PAGE.pdf, by default a drawn sample. Time is
the server's CPU time, from its start until it has sent the first page's text and picture.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import httpx
import pikepdf
import psutil

SAMPLE = Path(__file__).parent.parent / "samples" / "pages" / "two-pages.pdf"
REPORTS = 5


def write_book(page: Path, pages: int, path: Path) -> None:
    """Each copy has a picture of its own, as in a scanned book, so no cache can serve them all."""
    with pikepdf.new() as book:
        for _ in range(pages):
            with pikepdf.open(page) as one:
                book.pages.append(one.pages[0])
        book.save(path)


def watch(server: psutil.Process, client: httpx.Client, pages: int, began: float) -> None:
    client.get("pages/0").raise_for_status()
    client.get("pages/0/picture").raise_for_status()
    cpu, wall = sum(server.cpu_times()[:2]), time.monotonic() - began
    print(f"first page: {cpu:.2f} s of CPU, {wall:.2f} s by the clock", flush=True)
    for due in range(pages // REPORTS, pages + 1, pages // REPORTS):
        while (read := client.get("pages/0/state").json()["read"]) < due:
            time.sleep(0.5)
        print(f"{read} pages read: {server.memory_info().rss / 1e6:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("page", nargs="?", type=Path, default=SAMPLE)
    parser.add_argument("--pages", type=int, default=500)
    parser.add_argument("--lang", default="fa")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_book(options.page, options.pages, book := Path(folder, "book.pdf"))
        command = [sys.executable, "-m", "cursive", "proof", str(book), "--out", folder]
        command += ["--lang", options.lang, "--port", "0"]
        began = time.monotonic()
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            try:
                url = next(m[0] for line in server.stderr if (m := re.search(r"http://\S+", line)))
                with httpx.Client(base_url=f"{url}api/", timeout=300, trust_env=False) as client:
                    watch(psutil.Process(server.pid), client, options.pages, began)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
