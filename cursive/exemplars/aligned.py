"""Exemplars from transcribed lines: the text names each letter, and a reader says where it is."""

from collections.abc import Callable, Iterator
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from cursive.document import Box, Glyph, LineReader
from cursive.errors import InputError
from cursive.evaluation import fold
from cursive.exemplars.labelled import Exemplar, LabelledLine
from cursive.script.alphabet import HALF_SPACE, alphabet_of
from cursive.script.forms import letter_forms
from cursive.script.transcripts import read_transcript, visible
from cursive.sources import list_images, load_image

MIN_AGREEMENT = 0.4  # of the characters; a text that agrees less with the reading is another line's


def align_lines(
    folder: Path, reader: LineReader, skip: Callable[[str], None]
) -> Iterator[LabelledLine]:
    """Every usable line in `folder`. `skip` is told of each of the others, and why."""
    for path in list_images(folder):
        try:
            yield _align(path, reader)
        except InputError as error:
            skip(str(error))


def _align(path: Path, reader: LineReader) -> LabelledLine:
    transcript = read_transcript(path.with_suffix(".gt.txt"))
    text = visible(alphabet_of(reader.lang).localise(transcript))
    image = load_image(path)
    [line] = reader.read_lines([image])
    glyphs = [glyph for word in line.words for glyph in word.glyphs if glyph.text != HALF_SPACE]
    places = [i for i, character in enumerate(text) if character not in (" ", HALF_SPACE)]
    typed, read = [fold(text[i]) for i in places], [fold(glyph.text) for glyph in glyphs]
    if not typed or Levenshtein.normalized_similarity(typed, read) < MIN_AGREEMENT:
        raise InputError(f"{path}: its transcription could not be matched to the image.")
    found: dict[int, Glyph] = {}
    for step in Levenshtein.opcodes(typed, read):
        if step.tag in ("equal", "replace"):
            pairs = places[step.src_start : step.src_end], glyphs[step.dest_start : step.dest_end]
            found.update(zip(*pairs, strict=True))
    return LabelledLine(image, list(_whole_subwords(text, found)))


def _whole_subwords(text: str, found: dict[int, Glyph]) -> Iterator[Exemplar]:
    """Leave out each subword with a letter that the reader missed, since its cuts are wrong."""
    subword, whole = [], True
    for at, form in letter_forms(text):
        glyphs = [found[i] for i in range(at.start, at.stop) if i in found]
        if len(glyphs) == len(form.text):
            box = Box.around(glyph.box for glyph in glyphs)
            if form.text.isdigit() and fold(form.text) == fold(glyphs[0].text):
                form = form._replace(text=glyphs[0].text)  # Transcribers type 12 for ۱۲.
            subword.append(Exemplar(form, box.left, box.right, text.count(" ", 0, at.start)))
        else:
            whole = False
        if not form.joins_left:
            yield from subword if whole else ()
            subword, whole = [], True
