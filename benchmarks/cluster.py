"""What a page costs the client of `cursive read --scheduler`, and so how many workers it can feed.

    python -m benchmarks.cluster [--only KIND] [--pages 3000]

It starts a Dask cluster on this computer's loopback. The client never decodes a page, so its cost
depends on a file's bytes and not on its pixels. Each "page" here is therefore one scanned line
from $HAMNET_DATA, read with `--layout line`, with grain added so that it takes as many bytes as a
book page. DjVu needs DjVuLibre's c44 and djvm.
"""

import argparse
import io
import logging
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pikepdf
import tifffile
from distributed import LocalCluster
from PIL import Image

from benchmarks.data import data_path
from benchmarks.processes import measure
from cursive.sources import list_images

SIZE = 1200, 160  # pixels
GRAIN = 12  # greys; the standard deviation
WORKER_SECONDS = 0.1  # for a book page
FEW = 20  # pages in the run that measures start-up


def grainy_line() -> Image.Image:
    line = Image.open(list_images(data_path("lines", "ar-buldan", "test"))[0]).convert("L")
    line.thumbnail(SIZE)
    page = Image.new("L", SIZE, 255)
    page.paste(line, (0, (SIZE[1] - line.height) // 2))
    noise = np.random.default_rng(0).normal(0, GRAIN, SIZE[::-1])
    return Image.fromarray((30 + 0.75 * np.asarray(page) + noise).clip(0, 255).astype(np.uint8))


def files(page: Image.Image, count: int, folder: Path, suffix: str) -> None:
    page.save(first := folder / f"0{suffix}", quality=95)
    for number in range(1, count):
        os.link(first, folder / f"{number}{suffix}")


def tiff(page: Image.Image, count: int, folder: Path) -> None:
    with tifffile.TiffWriter(folder / "book.tif") as book:
        for _ in range(count):
            book.write(np.asarray(page), rowsperstrip=8, metadata=None)


def pdf(page: Image.Image, count: int, folder: Path) -> None:
    page.save(jpeg := io.BytesIO(), "JPEG", quality=95)
    name, shape = pikepdf.Name, {"Width": SIZE[0], "Height": SIZE[1], "BitsPerComponent": 8}
    kind = {"Subtype": name.Image, "ColorSpace": name.DeviceGray, "Filter": name.DCTDecode}
    with pikepdf.new() as book:
        for _ in range(count):
            added = book.add_blank_page(page_size=SIZE)
            picture = book.make_stream(jpeg.getvalue(), **shape, **kind)
            added.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Scan=picture))
            added.Contents = book.make_stream(b"%d 0 0 %d 0 0 cm /Scan Do" % SIZE)
        book.save(folder / "book.pdf")


def djvu(page: Image.Image, count: int, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        page.save(Path(name, "page.pgm"))
        subprocess.run(["c44", "-slice", "105", "page.pgm", "0.djvu"], cwd=name, check=True)
        names = [f"{number}.djvu" for number in range(count)]
        for other in names[1:]:
            os.link(Path(name, names[0]), Path(name, other))
        subprocess.run(["djvm", "-c", folder / "book.djvu", *names], cwd=name, check=True)


KINDS: dict[str, Callable[[Image.Image, int, Path], None]] = {
    "png": partial(files, suffix=".png"),
    "jpeg": partial(files, suffix=".jpg"),
    "tiff": tiff,
    "pdf": pdf,
    "djvu": djvu,
}


def costs(kind: str, count: int, address: str) -> tuple[float, float, float, float]:
    """The input's bytes, the client's and the scheduler's CPU seconds, and the client's peak MB."""
    with tempfile.TemporaryDirectory() as name:
        (given := Path(name, "given")).mkdir()
        KINDS[kind](grainy_line(), count, given)
        read = [sys.executable, "-m", "cursive", "read", given, "--lang", "ar", "--layout", "line"]
        before = sum(os.times()[:2])  # The scheduler runs in this process.
        run = measure([*read, "--scheduler", address, "--out", out := Path(name, "out")])
        scheduler = sum(os.times()[:2]) - before
        texts = [text for path in out.glob("*.txt") for text in path.read_bytes().split(b"\f")]
        if len(texts) != count or len(set(texts)) != 1 or not texts[0].strip():
            sys.exit(f"{kind}: the pages are copies of one, but their texts are not.")
        size = sum(path.stat().st_size for path in given.iterdir())
        return size, run.cpu, scheduler, run.megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pages", type=int, default=3000)
    parser.add_argument("--only", choices=KINDS, action="append")
    options = parser.parse_args()
    if options.pages < 10 * FEW:
        parser.error(f"--pages must be {10 * FEW} or more, or start-up would hide their cost.")
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    ) as cluster:
        print(f"{options.pages} pages, less a run of {FEW}; workers at {WORKER_SECONDS} s a page")
        print("input  kB a page  client, ms  scheduler, ms  workers fed  client's peak MB")
        for kind in options.only or KINDS:
            few, many = (costs(kind, n, cluster.scheduler_address) for n in (FEW, options.pages))
            size, client, scheduler, _ = np.subtract(many, few) / (options.pages - FEW)
            fed = WORKER_SECONDS / max(client, scheduler)
            print(
                f"{kind:<5}{size / 1e3:11.0f}{client * 1e3:12.2f}{scheduler * 1e3:15.2f}"
                f"{fed:13.0f}{many[3]:18.0f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
