"""Read a transcription however it was saved, and reduce it to what can be seen on the line."""

import codecs
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from cursive.errors import InputError
from cursive.script.alphabet import (
    HALF_SPACE,
    JOINS_BACKWARD,
    JOINS_BOTH_SIDES,
    KASHIDA,
    VOWEL_MARKS,
)
from hamnet.console import Warn, to_stderr

MAX_BYTES = 2**20

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PRESENTATION_FORMS = re.compile("[\ufb00-\ufdf9\ufdfb-\ufefc]")
_UNSEEN = re.compile("[\u00ad\u061c\u200b\u200d-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\x1a]")
# What other code pages look like when they are taken for Windows-1256.
_MISREAD = re.compile("[A-Za-zà-ü][\u0621-\u06d2]|(?!و)[\u0621-\u06d2][A-Za-zà-ü]|[¢¤¦¨¬¯´¸ƒ]")
_TWO_BYTE = {"gb18030": "GBK", "cp950": "Big5", "cp932": "Shift JIS", "cp949": "EUC-KR"}
_HALF_SPACE = re.compile(f"(?P<before>.?)[{VOWEL_MARKS}]*{HALF_SPACE}(?=(?P<after>.?))")
_PLAIN = str.maketrans({"–": "-", "‐": "-", "‑": "-", "…": "...", "ە": "ه"})


def read_transcript(path: Path, warn: Warn = to_stderr) -> str:
    """The text in `path`, in NFC with ordinary letters, single spaces and no direction marks.

    `warn` is told if its encoding is in doubt.
    """
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}).") from error
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: too large for a transcription (over 1 MiB).")
    try:
        encoding = _encoding_of(content)
        text = _UNSEEN.sub("", content.decode(encoding))
    except UnicodeError as error:
        raise InputError(
            f"{path}: the text's encoding is damaged or unknown. Save it as UTF-8."
        ) from error
    if any(unicodedata.category(c) == "Cc" and not c.isspace() for c in text):
        raise InputError(f"{path}: not a text file. Save the transcription as UTF-8 text.")
    if encoding == "cp1256" and (rival := _rival_of(content)):
        warn(f"{path}: read as Windows-1256, but its encoding may be {rival}. Save it as UTF-8.")
    text = _PRESENTATION_FORMS.sub(lambda form: unicodedata.normalize("NFKC", form[0]), text)
    lines = (" ".join(line.split()) for line in unicodedata.normalize("NFC", text).splitlines())
    return "\n".join(filter(None, lines))


def _encoding_of(content: bytes) -> str:
    """The likeliest encoding, or a UnicodeError if none is likely."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16 every other byte of Latin or Arabic text is 0 or 6, which no other text holds.
    odd, even = (sum(byte in (0, 6) for byte in content[start::2]) for start in (1, 0))
    if max(odd, even) > len(content) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # Arabic in Windows-1256 is almost never valid UTF-8 by chance; a cut-off file mostly is.
        salvaged = content.decode("utf-8", "replace")
        if sum("\u0600" <= c <= "\u06ff" for c in salvaged) > 2 * salvaged.count("\ufffd"):
            raise
        if _MISREAD.search(content.decode("cp1256")):
            raise
        return "cp1256"
    return "utf-8"


def _rival_of(content: bytes) -> str | None:
    """A code page of two bytes a character that fits as well.

    Arabic seldom fits one, since a word with an odd number of letters leaves a byte over.
    """
    for encoding, name in _TWO_BYTE.items():
        with suppress(UnicodeDecodeError):
            # Shift JIS has these in single bytes, just where Windows-1256 has its letters.
            if not re.search("[\uff61-\uff9f]", content.decode(encoding)):
                return name
    return None


def visible(text: str) -> str:
    """The letters and signs of `text`, in their plainest forms and without their vowel marks."""
    text = as_set(re.sub(f"[{VOWEL_MARKS}]", "", text).translate(_PLAIN))
    return "".join(c for c in text if not unicodedata.combining(c))


def as_set(text: str) -> str:
    """The characters of `text` that leave a trace on paper.

    Kashidas go, and so does a half-space that parts nothing. A kashida that stands alone is a dash.
    """
    text = re.sub(rf"(?<![\w{VOWEL_MARKS}]){KASHIDA}+(?!\w)", "-", text).replace(KASHIDA, "")
    text = re.sub("[یى]\u0654", "ئ", text.replace("ه\u0654", "ۀ"))
    text = re.sub(f"{HALF_SPACE}+", HALF_SPACE, unicodedata.normalize("NFC", text))
    return " ".join(_HALF_SPACE.sub(_if_it_parts, text).split())


def _if_it_parts(match: re.Match[str]) -> str:
    parts = match["before"] in JOINS_BOTH_SIDES and match["after"] in JOINS_BACKWARD
    return match[0] if parts else match[0][:-1]
