"""Read line images with a model of format 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cursive.document import Box, Glyph, Grey, Line
from cursive.learned.boxes import letter_boxes
from cursive.learned.format1.model import Model
from cursive.learned.format1.pose import find_pose
from cursive.learned.format1.search import Indices, beam_search, weigh
from cursive.learned.network import FRAME, FRAMES_PER_WINDOW, contest
from cursive.learned.normalise import Pose, Strip, cut_strip, find_ink
from cursive.script.alphabet import HALF_SPACE
from cursive.script.words import assemble_line
from hamnet.layers import Floats, softmax

SHORT = 60  # spreads; a line this short, some three words, gives a poor measure of its own size
SURE = 0.9  # the mean confidence at which a short line is not tried at other sizes
POOR = 0.8  # that at which a long one is not
LONG_NUMBER = 3  # digits in a line


class Reading(NamedTuple):
    """One attempt at a line. `frames` and `peaks` run in scan order."""

    strip: Strip
    frames: Floats
    labels: Indices
    peaks: Indices
    confidences: Floats

    @property
    def confidence(self) -> float:
        return float(self.confidences.mean()) if len(self.labels) else 0.0


@dataclass(frozen=True)
class Reader:
    """Normalise, score, search, then put boxes to the letters."""

    model: Model

    def read_lines(self, images: Sequence[Grey], trace: bool = False) -> list[Line]:
        inks = [find_ink(image) for image in images]
        poses = [find_pose(ink) for ink in inks]
        long = [pose.spread for pose in poses if pose and not _is_short(pose)]
        usual = float(np.median(long)) if long else None
        lines = []
        for ink, pose in zip(inks, poses, strict=True):
            glyphs = self._glyphs(self._best_reading(ink, pose, usual), ink, trace) if pose else []
            whole = Box(0, 0, *ink.shape[::-1])
            lines.append(assemble_line(glyphs, self.model.rtl, whole, close_up=True))
        return lines

    def _best_reading(self, ink: Grey, pose: Pose, usual: float | None) -> Reading:
        """Read the line; if it is in doubt, also at other sizes, such as the page's usual one."""
        best = self._read(ink, pose)
        spreads = []
        if _is_short(pose) and best.confidence < SURE:
            spreads = [usual or 1.5 * pose.spread, 1.2 * pose.spread, 0.82 * pose.spread]
        elif best.confidence < POOR:  # Vowel marks and neighbouring lines make it seem larger.
            spreads = [0.8 * pose.spread]
        for spread in spreads:
            other = self._read(ink, tried := pose._replace(spread=spread))
            if other.confidence > best.confidence:
                best, pose = other, tried
        if sum(self.model.labels[label - 1].isdigit() for label in best.labels) >= LONG_NUMBER:
            # A digit that falls between two windows can lose in both, and no language model will
            # miss it. Half a window along, it falls in one.
            shift = round(FRAME * best.strip.to_image[0, 0])
            other = self._read(ink, pose._replace(left=pose.left - shift))
            best = max(best, other, key=self._evidence)
        return best

    def _evidence(self, reading: Reading) -> float:
        """The number of glyphs found, spaces aside, less twice the doubt about each label."""
        glyphs = sum(self.model.labels[label - 1] != " " for label in reading.labels)
        return glyphs - 2 * float((1 - reading.confidences).sum())

    def _read(self, ink: Grey, pose: Pose) -> Reading:
        model = self.model
        strip = cut_strip(ink, pose, model.network.spread, model.network.stretch)
        scores = model.network.score(strip.ink)
        frames = softmax(scores[::-1] if model.rtl else scores)
        labels, starts = beam_search(frames, model.guide)
        peaks, confidences = weigh(frames, labels, starts)
        # A wide glyph that straddles two windows can win both; two of them would not fit there.
        echoes = (labels[1:] == labels[:-1]) & (np.diff(peaks) <= FRAMES_PER_WINDOW)
        kept = np.ones(len(labels), bool)
        kept[1:] = ~(echoes & model.is_wide[labels[1:]])
        return Reading(strip, frames, labels[kept], peaks[kept], confidences[kept])

    def _glyphs(self, reading: Reading, ink: Grey, trace: bool) -> list[Glyph]:
        strip, frames, labels, peaks, confidences = reading
        texts = [self.model.spellings[label - 1] for label in labels.tolist()]
        step = -1 if self.model.rtl else 1
        centres = (len(frames) - 1 - peaks if self.model.rtl else peaks) * FRAME + FRAME // 2
        blank = np.array([text in (" ", HALF_SPACE) for text in texts], bool)
        boxes = letter_boxes(strip, centres[::step].copy(), blank[::step].copy(), ink.shape)[::step]

        # A space is no glyph of any word, so doubt about it passes to the letter before it.
        confidences = confidences.copy()
        spaces = np.flatnonzero(blank[1:])
        confidences[spaces] = np.minimum(confidences[spaces], confidences[spaces + 1])

        glyphs = []
        for i, confidence in enumerate(confidences.tolist()):
            decision = None
            if trace:
                scores = np.log(frames[peaks[i], 1:].astype(np.float64))
                decision = contest(strip.ink, centres[i], scores, self.model.labels)
            glyphs.append(Glyph(texts[i], boxes[i], confidence, decision=decision))
        return glyphs


def _is_short(pose: Pose) -> bool:
    return pose.right - pose.left < SHORT * pose.spread
