"""Batches of drawn lines, made in another process so that drawing does not hold up learning."""

import multiprocessing
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from multiprocessing.queues import Queue
from pathlib import Path
from queue import Empty

import cv2

from cursive.learned.network import SPREAD
from cursive.training.drawn import drawn_examples
from cursive.training.example import Example
from recipes.learned.material import mixed_lines

PRINTS, POOL = 2, 1000  # times that a set line is printed, and lines that wait to be used again
BATCH = 4096  # columns
WIDTH_STEP, MAX_WIDTH = 32, 768  # columns
AHEAD = 24  # batches
PATIENCE = 600  # seconds for which no batch is taken, after which training must have been killed


@contextmanager
def supply(
    shares: Mapping[str, float], fonts: Path, texts: Path, seed: int
) -> Iterator[Iterator[list[Example]]]:
    """Endless batches of the kinds of line in `shares`."""
    context = multiprocessing.get_context("spawn")
    queue = context.Queue(AHEAD)
    drawer = context.Process(target=_draw, args=(queue, shares, fonts, texts, seed), daemon=True)
    drawer.start()

    def received() -> Iterator[list[Example]]:
        while drawer.is_alive():
            with suppress(Empty):
                yield queue.get(timeout=1)
        raise SystemExit(f"Drawing lines failed, with exit code {drawer.exitcode}.")

    try:
        yield received()
    finally:
        drawer.kill()


def _draw(
    queue: "Queue[list[Example]]", shares: Mapping[str, float], fonts: Path, texts: Path, seed: int
) -> None:
    cv2.setNumThreads(1)
    lines = mixed_lines(shares, fonts, texts, seed)
    for batch in batches(drawn_examples(lines, SPREAD, seed, PRINTS, POOL)):
        queue.put(batch, timeout=PATIENCE)


def batches(examples: Iterator[Example]) -> Iterator[list[Example]]:
    """Examples of nearly one width, about BATCH columns together."""
    waiting = defaultdict(list)
    for example in examples:
        if (width := padded_width(example)) <= MAX_WIDTH:
            waiting[width].append(example)
            if len(waiting[width]) == round(BATCH / width):
                yield waiting.pop(width)


def padded_width(example: Example) -> int:
    return -(-example.ink.shape[1] // WIDTH_STEP) * WIDTH_STEP
