"""What a page costs the client of `cursive read --scheduler`, and so how many workers it can feed.

    python -m benchmarks.cluster [--only KIND] [--pages 3000]

It starts a Dask cluster on this computer's loopback. The client never decodes a page, so its cost
depends on a file's bytes and not on its pixels. So that two workers can keep up, each "page" is a
tiny picture, read with `--layout line` and padded with metadata to the size of a scanned page.
Most are blank; a few hold a scanned word from $HAMNET_DATA. DjVu needs DjVuLibre's cjb2 and djvm.
"""

import argparse
import io
import logging
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import dask
import numpy as np
import pikepdf
import tifffile
from distributed import LocalCluster
from PIL import Image, PngImagePlugin

from benchmarks.data import data_path
from benchmarks.processes import measure
from cursive.sources import list_images

SIZE = 128, 64  # pixels
PADDING = np.random.default_rng(0).bytes(150_000)
WORD_EVERY = 100  # pages
WORKER_SECONDS = 0.1  # for a book page
FEW = 20  # pages in the run that measures start-up
# These cost by the second and not by the page, and would count against the pages on a busy machine.
SLOW_TIMERS = {
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__WORKER__MEMORY__MONITOR_INTERVAL": "10s",
    "DASK_DISTRIBUTED__ADMIN__SYSTEM_MONITOR__INTERVAL": "10s",
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "2s",
}


def pictures() -> tuple[Image.Image, Image.Image]:
    """The blank one, and the one with a word."""
    line = Image.open(list_images(data_path("lines", "ar-buldan", "test"))[0]).convert("L")
    word = line.crop((line.width - 2 * line.height, 0, line.width, line.height))
    return Image.new("L", SIZE, 255), word.resize(SIZE)


def as_png(picture: Image.Image) -> bytes:
    (chunks := PngImagePlugin.PngInfo()).add(b"paDd", PADDING, after_idat=True)
    picture.save(content := io.BytesIO(), "PNG", pnginfo=chunks)
    return content.getvalue()


def as_jpeg(picture: Image.Image) -> bytes:
    picture.save(content := io.BytesIO(), "JPEG", quality=90)
    comment = b"\xff\xfe" + (len(PADDING) // 3 + 2).to_bytes(2) + bytes(len(PADDING) // 3)
    return content.getvalue()[:-2] + 3 * comment + content.getvalue()[-2:]


def as_djvu(picture: Image.Image) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        picture.convert("1", dither=Image.Dither.NONE).save(Path(name, "page.pbm"))
        subprocess.run(["cjb2", "page.pbm", "page.djvu"], cwd=name, check=True)
        page = Path(name, "page.djvu").read_bytes()[12:]
    page += bytes(len(page) % 2) + b"ANTa" + len(PADDING).to_bytes(4) + b" " * len(PADDING)
    return b"AT&TFORM" + len(page).to_bytes(4) + page


def files(contents: Sequence[bytes], folder: Path, suffix: str) -> list[str]:
    names = [f"{number:06}{suffix}" for number in range(len(contents))]
    first: dict[bytes, str] = {}
    for name, content in zip(names, contents, strict=True):
        if first.setdefault(content, name) == name:
            (folder / name).write_bytes(content)
        else:
            os.link(folder / first[content], folder / name)
    return names


def coded(code: Callable[[Image.Image], bytes], words: Sequence[bool]) -> list[bytes]:
    contents = list(map(code, pictures()))
    return [contents[word] for word in words]


def tiff(words: Sequence[bool], folder: Path) -> None:
    arrays, tags = list(map(np.asarray, pictures())), [(65000, 7, len(PADDING), PADDING, False)]
    with tifffile.TiffWriter(folder / "book.tif") as book:
        for word in words:
            book.write(arrays[word], rowsperstrip=1, metadata=None, extratags=tags)


def pdf(words: Sequence[bool], folder: Path) -> None:
    name, shape = pikepdf.Name, {"Width": SIZE[0], "Height": SIZE[1], "BitsPerComponent": 8}
    kind = {"Subtype": name.Image, "ColorSpace": name.DeviceGray, "Filter": name.DCTDecode}
    points = SIZE[0] // 4, SIZE[1] // 4
    with pikepdf.new() as book:
        for jpeg in coded(as_jpeg, words):
            added = book.add_blank_page(page_size=points)
            picture = book.make_stream(jpeg, **shape, **kind)
            added.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Scan=picture))
            added.Contents = book.make_stream(b"%d 0 0 %d 0 0 cm /Scan Do" % points)
        book.save(folder / "book.pdf")


def djvu(words: Sequence[bool], folder: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        names = files(coded(as_djvu, words), Path(name), ".djvu")
        subprocess.run(["djvm", "-c", folder / "book.djvu", *names], cwd=name, check=True)


KINDS: dict[str, Callable[[Sequence[bool], Path], object]] = {
    "png": lambda words, folder: files(coded(as_png, words), folder, ".png"),
    "jpeg": lambda words, folder: files(coded(as_jpeg, words), folder, ".jpg"),
    "tiff": tiff,
    "pdf": pdf,
    "djvu": djvu,
}


def costs(kind: str, count: int, address: str) -> tuple[float, float, float, float]:
    """The input's bytes, the client's and the scheduler's CPU seconds, and the client's peak MB."""
    with tempfile.TemporaryDirectory() as name:
        (given := Path(name, "given")).mkdir()
        KINDS[kind](words := [number % WORD_EVERY == 1 for number in range(count)], given)
        read = [sys.executable, "-m", "cursive", "read", given, "--lang", "ar", "--layout", "line"]
        before = sum(os.times()[:2])  # The scheduler runs in this process.
        run = measure([*read, "--scheduler", address, "--out", out := Path(name, "out")])
        scheduler = sum(os.times()[:2]) - before
        written = b"\f".join(path.read_bytes() for path in sorted(out.glob("*.txt")))
        if [bool(text.strip()) for text in written.split(b"\f")] != words:
            sys.exit(f"{kind}: the words were not found on the pages that hold them.")
        size = sum(path.stat().st_size for path in given.iterdir())
        return size, run.cpu, scheduler, run.megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pages", type=int, default=3000)
    parser.add_argument("--only", choices=KINDS, action="append")
    options = parser.parse_args()
    if options.pages < 10 * FEW:
        parser.error(f"--pages must be {10 * FEW} or more, or start-up would hide their cost.")
    os.environ.update(SLOW_TIMERS)
    dask.config.refresh()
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
