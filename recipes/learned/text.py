"""The words and the running text of each language."""

import lzma
import re
import unicodedata
from functools import cache
from pathlib import Path

import wordfreq

from cursive.script.alphabet import ALPHABETS, HALF_SPACE, JOINS_BACKWARD, JOINS_BOTH_SIDES, KASHIDA
from cursive.script.labels import LABELS, TANWIN, VOWELS
from cursive.script.transcripts import visible

WORDS = {"ar": 150_000, "fa": 40_000, "ur": 30_000, "en": 60_000}
MAX_CHARACTERS = 4_000_000  # of one file, so that verse does not outweigh all the prose

_FOLLOWS_NO_JOIN = re.compile(
    f"(?<![{''.join(JOINS_BOTH_SIDES)}]){HALF_SPACE}|{HALF_SPACE}(?![{''.join(JOINS_BACKWARD)}])"
)


@cache
def word_counts(lang: str) -> dict[str, float]:
    """The commonest words that the alphabet can spell, with the rarest counted once.

    Counts are flattened, since the lists come from today's news and web and books do not.
    """
    alphabet = ALPHABETS[lang]
    allowed = set(alphabet.letters + {"fa": HALF_SPACE, "en": "'"}.get(lang, ""))
    shares: dict[str, float] = {}
    for entry, share in wordfreq.get_frequency_dict(lang).items():
        if len(shares) == WORDS[lang]:
            break
        word = alphabet.localise(entry)
        word = word if word.isalpha() else visible(word)
        if word and allowed.issuperset(word):
            shares[word] = shares.get(word, 0) + share
    rarest = min(shares.values())
    return {word: round((share / rarest) ** 0.8, 1) for word, share in shares.items()}


@cache
def sentences(lang: str, folder: Path) -> list[str]:
    """The lines of the files LANG-*.txt.xz in `folder` that have labels for all they hold."""
    paths = sorted(folder.glob(f"{lang}-*.txt.xz"))
    if not paths:
        raise SystemExit(f"{folder}: no {lang}-*.txt.xz. docs/using/fonts.md lists the texts.")
    alphabet = ALPHABETS[lang]
    known = re.escape(LABELS + alphabet.letters + alphabet.digits + VOWELS + TANWIN + "\u0654")
    foreign, found = re.compile(f"[^{known}]"), []
    for path in paths:
        whole = lzma.decompress(path.read_bytes()).decode()
        text = "\n".join(whole.splitlines()[:: len(whole) // MAX_CHARACTERS + 1])
        for other, own in (*alphabet.variants.items(), (KASHIDA, "")):
            text = text.replace(other, own)
        text = _FOLLOWS_NO_JOIN.sub("", unicodedata.normalize("NFC", text))
        text = text if lang == "fa" else text.replace(HALF_SPACE, " ")
        found += [line for line in text.splitlines() if not foreign.search(line)]
    return found
