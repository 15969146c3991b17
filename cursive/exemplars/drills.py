"""Lines of nonsense words that show every letter form between varied neighbours."""

import random
from collections.abc import Iterator, Sequence

from cursive.script.forms import LAM_ALEF, LetterForm, would_join

Word = list[LetterForm]

ROUNDS = 12  # times that each form is shown
WORDS_PER_LINE = 12
# Neighbours are as common as in prose, so that a line has a baseline, and alefs to be measured by.
COMMON = "ا" * 8 + "للمننييییببتتددرروههسفقعح" + "eeettaaoinshhrddll"
COMMON_WEIGHT = 20


def drill_lines(forms: Sequence[LetterForm], rounds: int = ROUNDS) -> Iterator[list[Word]]:
    """Lines of words, made of `forms` alone."""
    rng = random.Random(0)
    targets = list(forms) * rounds
    rng.shuffle(targets)
    words = [_word_around(target, forms, rng) for target in targets]
    count = -(-len(words) // WORDS_PER_LINE)
    return (words[i::count] for i in range(count))


def _word_around(target: LetterForm, forms: Sequence[LetterForm], rng: random.Random) -> Word:
    def choose(fitting: Sequence[LetterForm]) -> Word:
        weights = [1 + COMMON_WEIGHT * COMMON.count(f.text) * (len(f.text) == 1) for f in fitting]
        return rng.choices(fitting, weights) if fitting else []

    letters, word = [form for form in forms if form.text.isalpha()], [target]
    while word[0].joins_right or rng.random() < 0.4:
        if not (before := choose([form for form in letters if _may_follow(form, word[0])])):
            break
        word = before + word
    while word[-1].joins_left or rng.random() < 0.4:
        if not (after := choose([form for form in letters if _may_follow(word[-1], form)])):
            break
        word += after
    return word


def _may_follow(first: LetterForm, second: LetterForm) -> bool:
    ligature = LAM_ALEF.fullmatch(first.text + second.text)
    return first.joins_left == second.joins_right == would_join(first, second) and not ligature
