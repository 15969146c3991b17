"""Learn from the corrections: train on the checked lines, and read on with the better model."""

import json
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from cursive.errors import CursiveError, InputError, UsageError
from cursive.proof.book import Book
from cursive.proof.chores import Progress
from cursive.proof.lessons import write_lessons
from cursive.proof.settings import MODELS
from cursive.proof.sheet import Json

FEWEST_LINES = 10  # Of fewer, none would be set aside to measure the error on.


@dataclass(frozen=True)
class Learned:
    """`before` and `after` are the CER, in per cent, on `tested` lines that were not `taught`.

    `before` is that of the model that the book began with, from which every training starts.
    """

    model: str
    taught: int
    skipped: int
    tested: int
    before: float | None
    after: float | None

    @property
    def is_worse(self) -> bool:
        return self.before is not None and self.after is not None and self.after > self.before


def learn(book: Book, progress: Progress, steps: int | None = None) -> Learned:
    """Train a model, and read with it from now on unless its error is higher."""
    with book.lock:
        indices = book.indices(book.edits.pages())
    models = book.folder / MODELS
    name = next(name for n in count(1) if not (models / (name := f"{n}.model")).exists())
    with tempfile.TemporaryDirectory() as folder:
        langs = Counter[str]()
        for done, index in enumerate(indices):
            progress("Cutting out the checked lines", done, len(indices))
            with suppress(InputError):  # The page itself says why it cannot be read.
                if (lines := write_lessons(book, index, Path(folder))) and (
                    p := book.stored(index)
                ):
                    langs[p.sheet.lang] += lines
        if langs.total() < FEWEST_LINES:
            raise UsageError(
                f"Learning needs {FEWEST_LINES} checked lines or more, and there are "
                f"{langs.total()}. Enter checks a line."
            )
        progress("Starting to train", 0, 0)
        model = book.settings.model
        task = {"lines": folder, "out": str(models / name), "model": model, "steps": steps}
        outcome = _train(task | {"lang": None if model else langs.most_common(1)[0][0]}, progress)
    learned = Learned(name, **outcome)
    if not learned.is_worse:
        adopt(book, name)
    return learned


def adopt(book: Book, name: str | None) -> None:
    """Read with this model in DIR/proof/models, or with None as the book was read at first."""
    book.use(replace(book.settings, learned=name))


def _train(task: Json, progress: Progress) -> Json:
    command = [sys.executable, "-P", "-m", "cursive.proof.trainer", json.dumps(task)]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as trainer:
        try:
            for news in map(json.loads, trainer.stdout or ()):
                if "error" in news:
                    raise CursiveError(news["error"].replace(task["lines"], "the checked lines"))
                if "outcome" in news:
                    return dict(news["outcome"])
                progress("Training", news["done"], news["total"])
        finally:
            trainer.kill()
    raise CursiveError("Training stopped early. The terminal may show why.")
