"""Read line images with a learned model."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cursive.document import Box, Glyph, Grey, Line
from cursive.learned import identify
from cursive.learned.boxes import Letters, boxes_by_line
from cursive.learned.confidence import confidence, evidence
from cursive.learned.decoding import Reading, decode
from cursive.learned.language import Language
from cursive.learned.model import KIND, AnyModel, Model, bundled_language
from cursive.learned.network import FRAME, contest
from cursive.learned.scoring import Hint, Scored, score_lines
from cursive.learned.search import Frame, Step, likely_frames
from cursive.learned.spelling import Speller
from cursive.script.alphabet import HALF_SPACE, HONORIFIC
from cursive.script.bidi import direction_of_line, from_display_order, mirror
from cursive.script.labels import UNKNOWN
from cursive.script.words import CLOSING, OPENING, assemble_line

HONORIFIC_CONTEXT = 5  # letters of its line; with fewer it is an ornament, not four words
VOWELS_HEADROOM = 1.13  # or the highest marks would lie outside the strip
DOUBTFUL = 0.95  # the confidence under which a word keeps its other readings
_LOOSE_SPACE = re.compile(f"(?<=[{re.escape(OPENING)}]) | (?=[{re.escape(CLOSING)}])")


@dataclass(frozen=True)
class LearnedReader:
    """Normalise, score, search, then put boxes to the letters.

    With `vowels`, short vowels, shadda and sukun are written. With `auto`, each page is read in the
    bundled language that its shapes speak for. A model of format 1 can do neither.
    """

    model: AnyModel
    vowels: bool = False
    auto: bool = False

    @property
    def lang(self) -> str:
        """The model's language, which with `auto` is that of a page that leaves it in doubt."""
        return self.model.lang

    @property
    def method(self) -> str:
        return KIND

    def read_lines(
        self,
        images: Sequence[Grey],
        trace: bool = False,
        hints: Sequence[Hint | None] | None = None,
    ) -> list[Line]:
        """Read the lines of one page. `hints` place those that are too short to be measured."""
        if not isinstance(self.model, Model):
            from cursive.learned.format1.reader import Reader

            return Reader(self.model).read_lines(images, trace)
        headroom = VOWELS_HEADROOM if self.vowels else 1
        scored = score_lines(self.model.networks(), images, hints or [None] * len(images), headroom)
        page = PageReader(
            self.model, " ".join(s.shapes for s in scored if s), self.vowels, self.auto
        )
        return page.lines(scored, [image.shape for image in images], trace)


class _Spelled(NamedTuple):
    """A line's labels from left to right: their frames, texts and confidences.

    `doubtful` has the words that keep their rivals, each with the index of its first label.
    """

    scored: Scored
    places: list[int]
    texts: list[str]
    chances: list[float]
    marks: list[int]
    doubtful: list[tuple[int, Reading]]

    def letters(self, shape: tuple[int, ...]) -> Letters:
        blank = np.array([text in (" ", HALF_SPACE) for text in self.texts])
        return Letters(self.scored.strip, np.array(self.places) * FRAME + FRAME // 2, blank, shape)


@dataclass(frozen=True, eq=False)
class PageReader:
    """Makes text of the scored lines of a page, whose best labels are `shapes`."""

    model: Model
    shapes: str
    vowels: bool = False
    auto: bool = False

    @cached_property
    def lang(self) -> str:
        return identify.identify(self.shapes) if self.auto else self.model.lang

    @cached_property
    def _speller(self) -> Speller:
        lang = (
            identify.arabic_script_language(self.shapes, "ar") if self.lang == "en" else self.lang
        )
        return Speller(self.model.network, lang, self.vowels, self.model.honorific)

    def _language_for(self, rtl: bool | None) -> Language:
        lang = self.lang if rtl is None else self._speller.lang if rtl else "en"
        return self.model.language if lang == self.model.lang else bundled_language(lang)

    def words(self, scored: Scored) -> tuple[list[Reading], list[list[float]]]:
        """A line's words from left to right, and the probability that each label is there."""
        letters = self._speller.letters
        needed = scored.shapes.count(HONORIFIC) * HONORIFIC_CONTEXT
        if needed and needed > sum(map(str.isalpha, scored.shapes)):
            letters = letters.replace(HONORIFIC, UNKNOWN)
        frames = likely_frames(scored.scores, letters, scored.live)
        self._speller.allow_for_twins(frames)
        words = decode(frames, self._language_for)
        at = {frame.place: frame for frame in frames}
        return words, [[_seen(step, at) for step in word.steps] for word in words]

    def blank_line(self, shape: tuple[int, ...]) -> Line:
        return Line((), Box(0, 0, shape[1], shape[0]), lang=self.lang)

    def line(self, scored: Scored, shape: tuple[int, ...], trace: bool) -> Line:
        return self.lines([scored], [shape], trace)[0]

    def lines(
        self, scored: Sequence[Scored | None], shapes: Sequence[tuple[int, ...]], trace: bool
    ) -> list[Line]:
        """A Line for each image of these `shapes`. It has no words where nothing was read."""
        lines = list(map(self.blank_line, shapes))
        read = {i: line for i, own in enumerate(scored) if own and (line := self._spell(own))}
        boxes = boxes_by_line([line.letters(shapes[i]) for i, line in read.items()])
        for (i, line), own in zip(read.items(), boxes, strict=True):
            lines[i] = self._line(line, own, trace)
        return lines

    def _spell(self, scored: Scored) -> _Spelled | None:
        words, seen = self.words(scored)
        if not words:
            return None
        marks = self._speller.marks_at(scored.scores, scored.live)
        places: list[int] = []
        texts: list[str] = []
        chances: list[float] = []
        doubtful = []
        for word, own, inputs in zip(words, seen, evidence(words, seen), strict=True):
            if places:
                places.append((places[-1] + word.steps[0].place) // 2)
                texts.append(" ")
                chances.append(1)
            # A word is as sure as its least sure glyph.
            sure, least = confidence(inputs), min(own)
            if sure < DOUBTFUL and word.rivals:
                doubtful.append((len(places), word))
            places += [step.place for step in word.steps]
            texts += self._speller.spell(word.steps, marks)
            chances += [sure if chance == least else max(chance, sure) for chance in own]
        return _Spelled(scored, places, texts, chances, marks, doubtful)

    def _line(self, spelled: _Spelled, boxes: list[Box], trace: bool) -> Line:
        rtl = direction_of_line(shown := "".join(spelled.texts), self.lang != "en")
        texts = map(mirror, spelled.texts) if rtl and mirror(shown) != shown else spelled.texts
        glyphs = list(map(Glyph, texts, boxes, spelled.chances))
        if trace:
            glyphs = list(map(self._traced, glyphs, spelled.places, repeat(spelled.scored)))
        line = assemble_line(glyphs[:: -1 if rtl else 1], rtl, Box(0, 0, 1, 1), close_up=True)
        found = {id(boxes[first]): word for first, word in spelled.doubtful}
        return replace(self._with_rivals(line, found, spelled.marks, rtl), lang=self.lang, rtl=rtl)

    @cached_property
    def _contestants(self) -> tuple[list[str], NDArray[np.bool_]]:
        """The distinct letters, and for each the labels that the language spells as it."""
        distinct = sorted(set(self._speller.letters))
        return distinct, np.array(distinct)[:, None] == np.array([*self._speller.letters])

    def _traced(self, glyph: Glyph, place: int, scored: Scored) -> Glyph:
        distinct, spelled_as = self._contestants
        own = scored.scores[place, 1 : spelled_as.shape[1] + 1]
        scores, centre = np.where(spelled_as, own, -np.inf).max(axis=1), place * FRAME + FRAME // 2
        return replace(glyph, decision=contest(scored.strip.ink, centre, scores, distinct))

    def _with_rivals(
        self, line: Line, found: dict[int, Reading], marks: list[int], rtl: bool
    ) -> Line:
        """Give each word the rivals of the readings in it, known by their first glyphs' boxes."""
        if not found:
            return line
        words = []
        for word in line.words:
            readings = [found[id(glyph.box)] for glyph in word.glyphs if id(glyph.box) in found]
            others: list[str] = []
            for reading in readings:
                own, *rivals = (
                    from_display_order(self._speller.spell(steps, marks), rtl).strip(HALF_SPACE)
                    for steps in (reading.steps, *reading.rivals)
                )
                others += [word.text.replace(own, rival, 1) for rival in rivals]
            others = [_LOOSE_SPACE.sub("", other) for other in others]
            others = [other for other in dict.fromkeys(others) if other not in ("", word.text)]
            words.append(replace(word, alternatives=tuple(others)) if others else word)
        return replace(line, words=tuple(words))


def _seen(step: Step, frames: dict[int, Frame]) -> float:
    """The label's probability at its frame and the two beside it, which may share it."""
    if step.chance > 0.999:
        return step.chance
    beside = (frames.get(step.place + side) for side in (-1, 1))
    return min(step.chance + sum(frame.labels.get(step.label, 0) for frame in beside if frame), 1)
