"""How many words a proofreader looks at and corrects, to bring a book to a given error.

    python -m benchmarks.proofreading [SET] [--lines 400] [--checked 80] [--target 0.5]

The book is composed from the training lines of a public set. The proofreader is played from their
transcriptions, makes no mistakes, and edits through the code behind `cursive proof`. It stops as
soon as the whole book has reached the target, which a person could not know.
"""

import argparse
import math
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from rapidfuzz.distance import Levenshtein

from benchmarks.composing import LINES_A_PAGE, compose_pages
from benchmarks.data import data_path
from cursive.batch.job import Job
from cursive.evaluation import evaluate, fold
from cursive.proof.actions import LineEdit, edit_lines
from cursive.proof.book import Book
from cursive.proof.learning import learn
from cursive.proof.sheet import DOUBT_LEVELS, Line
from cursive.sources import list_images

EVERY_WORD = math.inf  # a level of confidence


class Stretch(NamedTuple):
    """The words that were read, each as (line, word) indices, for the fewest true words."""

    places: list[tuple[int, int]]
    truth: list[str]


def stretches(read: Sequence[Sequence[str]], truth: Sequence[Sequence[str]]) -> Iterator[Stretch]:
    """Cut both texts wherever their alignment has a space, or a line's end, in both."""

    def joined(lines: Sequence[Sequence[str]]) -> str:
        return "".join(
            " ".join("".join(fold(w).split()) for w in line) + "\n" for line in lines if line
        )

    def words_to(text: str, end: int) -> int:
        return text.count(" ", 0, end + 1) + text.count("\n", 0, end + 1)

    ours, theirs = joined(read), joined(truth)
    places = [(i, j) for i, line in enumerate(read) for j in range(len(line))]
    words = [word for line in truth for word in line]
    cuts = [
        (words_to(ours, same.a + k), words_to(theirs, same.b + k))
        for same in Levenshtein.editops(ours, theirs).as_matching_blocks()
        for k in range(same.size)
        if ours[same.a + k].isspace()
    ]
    for (a, b), (c, d) in pairwise(dict.fromkeys([(0, 0), *cuts, (len(places), len(words))])):
        if a < c:
            yield Stretch(places[a:c], words[b:d])


@dataclass
class Proofreader:
    """`looked` counts the words compared with the page, and `corrected` those changed."""

    book: Book
    truths: Sequence[str]
    target: float
    looked: int = 0
    corrected: int = 0
    errors: list[int] = field(default_factory=list)

    def measure(self) -> float:
        self.errors = [self._errors(i, self.book.page(i).text) for i in range(len(self.truths))]
        return self.cer

    @property
    def cer(self) -> float:
        return 100 * sum(self.errors) / sum(len(fold(truth)) for truth in self.truths)

    def finish(self, levels: Sequence[float]) -> None:
        """Go through the book at each level in turn, until the target is reached."""
        for level in levels:
            for index in range(len(self.truths)):
                if self.cer > self.target:
                    self.visit(index, level)

    def visit(self, index: int, level: float, check: bool = False) -> None:
        """Look at the words of a page that are marked at `level`. Checking goes on to its end."""
        proof = self.book.proof(index)
        lines = proof.sheet.in_order()
        typed = [[[word.text] for word in line.words] for line in lines]
        seen: defaultdict[int, set[int]] = defaultdict(set)
        read = [[word.text for word in line.words] for line in lines]
        for places, truth in stretches(read, list(map(str.split, self.truths[index].splitlines()))):
            if self.cer <= self.target and not check:
                break
            if not any(lines[i].is_doubtful(lines[i].words[j], level) for i, j in places):
                continue
            self.looked += len(places)
            for i, j in places:
                seen[i].add(j)
            if fold(" ".join(read[i][j] for i, j in places)) != fold(" ".join(truth)):
                self.corrected += max(len(places), len(truth))
                for i, j in places:
                    typed[i][j] = truth if (i, j) == places[0] else []
                self.errors[index] = self._errors(index, "\n".join(map(_text, typed)))
        edits = [_edit(lines[i], proof.versions, typed[i], own, check) for i, own in seen.items()]
        edit_lines(self.book, {index: edits})

    def _errors(self, index: int, text: str) -> int:
        return evaluate([(self.truths[index], text)]).character_errors


def _text(line: list[list[str]]) -> str:
    return " ".join(word for words in line for word in words)


def _edit(
    line: Line, versions: Mapping[str, int], typed: list[list[str]], seen: set[int], check: bool
) -> LineEdit:
    origins = [j for j, words in enumerate(typed) for _ in words]
    accepted = tuple(place for place, j in enumerate(origins) if j in seen)
    return LineEdit(line.id, versions.get(line.id, 0), _text(typed), check or None, None, accepted)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("set", nargs="?", default="ar-hayawan")
    parser.add_argument("--lines", type=int, default=400)
    parser.add_argument("--checked", type=int, default=80, help="lines read in full, to learn from")
    parser.add_argument("--target", type=float, default=0.5, help="CER, in per cent")
    parser.add_argument("--steps", type=int, help="of training; by default, the editor's")
    options = parser.parse_args()
    paths = list_images(data_path("lines", options.set, "train"))[: options.lines]
    by_doubt = [*DOUBT_LEVELS, EVERY_WORD]
    ways = {
        "every word in turn": [EVERY_WORD],
        "doubtful words first": by_doubt,
        "learning": by_doubt,
    }
    with tempfile.TemporaryDirectory() as name:
        (scans := Path(name, "scans")).mkdir()
        truths = []
        for number, (page, truth) in enumerate(compose_pages(paths), 1):
            Image.fromarray(page).save(scans / f"{number}.png", compress_level=1)
            truths.append(truth)
        print(f"{options.set}: {len(paths)} lines, {sum(len(t.split()) for t in truths)} words")
        for way, levels in ways.items():
            Path(name, "proof", "edits.jsonl").unlink(missing_ok=True)
            with Book([scans], Path(name), Job(options.set[:2])) as book:
                person = Proofreader(book, truths, options.target)
                first = person.measure()
                if way == "learning":
                    for index in range(options.checked // LINES_A_PAGE):
                        person.visit(index, EVERY_WORD, check=True)
                    checked = person.cer
                    print(f"  {learn(book, lambda *progress: None, options.steps)}")
                    print(
                        f"  checking: {person.looked} looked at, {person.corrected} corrected; "
                        f"rereading took the CER from {checked:.2f}% to {person.measure():.2f}%"
                    )
                person.finish(levels)
                print(
                    f"{way}: CER {first:.2f}% to {person.measure():.2f}%, "
                    f"{person.looked} words looked at, {person.corrected} corrected",
                    flush=True,
                )


if __name__ == "__main__":
    main()
