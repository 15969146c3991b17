"""Score any engine's output, so that all are measured alike.

    python -m benchmarks.scoring lines|documents TRUTH OUTPUT

TRUTH holds each NAME.gt.txt and OUTPUT each NAME.txt. An output that is missing counts as empty.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from cursive.evaluation import evaluate, fold

TRUTH_SUFFIX = ".gt.txt"
LEADER = re.compile(r"([-._…] ?){3,}")
BULLETS_AND_BARS = dict.fromkeys(map(ord, "|•◦●○▪■□◆❑❖"), " ")
PLAIN_SEPARATORS = {
    ord("\N{ARABIC DECIMAL SEPARATOR}"): ".",
    ord("\N{ARABIC THOUSANDS SEPARATOR}"): "\N{ARABIC COMMA}",
}
WORD = re.compile(r"\w+")
LONG_NUMBER = re.compile(r"\d(?:[.:/\N{ARABIC COMMA}]?\d)+")  # two digits or more, as in 1402/7/1


@dataclass(frozen=True)
class DocumentScore:
    """The rates are percentages of the truth, at most 100. Only `cer` depends on reading order.

    `missed` counts the words that the output lacks and `extra` those that it adds. Of the truth's
    `numbers`, `exact_numbers` are in the output with every digit right.
    """

    cer: float
    missed: float
    extra: float
    exact_numbers: int
    numbers: int

    @property
    def exact(self) -> float:
        """The percentage of numbers that are exact."""
        return 100 * self.exact_numbers / self.numbers if self.numbers else 100.0


def score_document(truth: str, output: str) -> DocumentScore:
    """Compare two texts after folding, without their leaders, bullets and table rules."""
    truth, output = _content(truth), _content(output)
    words, numbers = Counter(WORD.findall(truth)), Counter(LONG_NUMBER.findall(truth))
    surplus = Counter(WORD.findall(output))
    surplus.subtract(words)
    missed, extra = (100 * part.total() / max(words.total(), 1) for part in (-surplus, +surplus))
    return DocumentScore(
        cer=min(evaluate([(truth, output)], exact=True).cer, 100.0),
        missed=missed,
        extra=min(extra, 100.0),
        exact_numbers=(numbers & Counter(LONG_NUMBER.findall(output))).total(),
        numbers=numbers.total(),
    )


def _content(text: str) -> str:
    return fold(LEADER.sub(" ", text).translate(BULLETS_AND_BARS)).translate(PLAIN_SEPARATORS)


def summarise(scores: Iterable[DocumentScore]) -> DocumentScore:
    """Each document weighs the same in the rates, however long. Numbers are counted together."""
    every = list(scores)
    return DocumentScore(
        cer=fmean(score.cer for score in every),
        missed=fmean(score.missed for score in every),
        extra=fmean(score.extra for score in every),
        exact_numbers=sum(score.exact_numbers for score in every),
        numbers=sum(score.numbers for score in every),
    )


def paired_texts(truths: Path, outputs: Path) -> dict[str, tuple[str, str]]:
    """The (truth, output) of each NAME in two folders."""
    pairs = {}
    for truth in sorted(truths.glob(f"*{TRUTH_SUFFIX}")):
        name = truth.name.removesuffix(TRUTH_SUFFIX)
        output = outputs / f"{name}.txt"
        pairs[name] = truth.read_text("utf-8"), output.read_text("utf-8") if output.exists() else ""
    return pairs


def print_documents(scores: dict[str, DocumentScore]) -> None:
    print("| document | CER | missed | extra | numbers exact |\n|---|--:|--:|--:|--:|")
    for name, score in (*scores.items(), ("all", summarise(scores.values()))):
        numbers = f"{score.exact:.0f}% of {score.numbers}" if score.numbers else ""
        print(f"| {name} | {score.cer:.1f} | {score.missed:.1f} | {score.extra:.1f} | {numbers} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("unit", choices=["lines", "documents"])
    parser.add_argument("truth", type=Path)
    parser.add_argument("output", type=Path)
    options = parser.parse_args()
    if not options.output.is_dir():
        parser.error(f"{options.output} is not a folder.")
    if not (pairs := paired_texts(options.truth, options.output)):
        parser.error(f"{options.truth} holds no NAME{TRUTH_SUFFIX}.")
    if options.unit == "lines":
        result = evaluate(pairs.values())
        print(f"CER {result.cer:.2f}%  WER {result.wer:.2f}%")
    else:
        print_documents({name: score_document(*pair) for name, pair in pairs.items()})


if __name__ == "__main__":
    main()
