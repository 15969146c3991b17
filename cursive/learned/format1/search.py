"""Find the likeliest text for a line's frames, with no cut made until the line's end.

Each frame has a probability for each label and for a blank, label 0. A text is any path through
the frames once repeats are merged and blanks dropped (connectionist temporal classification). A
beam of texts grows frame by frame, ranked by

    log P(text | frames) - weight * language model's cost(text) - the labels' penalties.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cursive.learned.ngram import BOUNDARY, Trie, follow
from hamnet.compiled import kernel
from hamnet.layers import Floats

Indices = NDArray[np.int32]

BEAM = 16  # texts
FAINTEST = 1e-3  # probability below which a label is not tried at a frame
NARROWEST = 1e-5  # share of the best text's score below which a text is dropped
IDLE_COST = 1.0  # nats, at least, for a space or sign that ends no word
DEAREST = 11.0  # nats that the language model may charge for a letter, so that clear print prevails
HASH_FACTOR = 1_000_003


class Guide(NamedTuple):
    """The language model as the search sees it: each label's symbol, and its penalty in `tolls`."""

    trie: Trie
    symbols: Indices
    tolls: Floats
    weight: float


@kernel
def beam_search(frames: Floats, guide: Guide) -> tuple[Indices, Indices]:
    """The best text's labels, and the frame at which each begins."""
    size = BEAM * (frames.shape[1] + 1)
    # A text is a row of each table. Columns of `facts`: hash, last label, language model node, the
    # link to the text before that label, the label's frame. `ends`: ending in blank, in the label.
    facts, ends = np.zeros((size, 5), np.int64), np.zeros((size, 2))
    kept_facts, kept_ends = np.zeros((BEAM, 5), np.int64), np.zeros((BEAM, 2))
    links = np.zeros((BEAM * len(frames) + 1, 3), np.int32)
    own_link, kept_link = np.zeros(size, np.int64), np.zeros(BEAM, np.int64)
    kept_facts[0, 2], kept_ends[0, 0] = 1 + BOUNDARY, 1.0
    kept, linked = 1, 1

    for t in range(len(frames)):
        chances = frames[t]
        for i in range(kept):
            for column in range(5):
                facts[i, column] = kept_facts[i, column]
            own_link[i] = kept_link[i]
            ends[i, 0] = (kept_ends[i, 0] + kept_ends[i, 1]) * chances[0] + 1e-300
            ends[i, 1] = kept_ends[i, 1] * chances[facts[i, 1]]
        count = kept
        for label in range(1, len(chances) if chances[0] < 1 - FAINTEST else 0):
            if chances[label] < FAINTEST:
                continue
            for i in range(kept):
                before = kept_ends[i, 0] + (kept_ends[i, 1] if facts[i, 1] != label else 0)
                node, cost = _spell(guide, facts[i, 2], label)
                name = facts[i, 0] * HASH_FACTOR + label
                j = 0
                while j < kept and facts[j, 0] != name:
                    j += 1
                if j == kept:
                    j, count = count, count + 1
                    facts[j, 0], facts[j, 1], facts[j, 2] = name, label, node
                    facts[j, 3], facts[j, 4] = own_link[i], t
                    own_link[j], ends[j, 0], ends[j, 1] = -1, 0, 0
                ends[j, 1] += before * chances[label] * np.exp(-cost)

        kept, top = 0, 0.0
        while kept < BEAM:
            best, score = _best(ends, count)
            top = max(top, score)
            if score <= top * NARROWEST:
                break
            if own_link[best] < 0:
                own_link[best], linked = linked, linked + 1
                links[own_link[best], 0] = facts[best, 3]
                links[own_link[best], 1] = facts[best, 1]
                links[own_link[best], 2] = facts[best, 4]
            for column in range(5):
                kept_facts[kept, column] = facts[best, column]
            kept_link[kept] = own_link[best]
            for column in range(2):
                kept_ends[kept, column], ends[best, column] = ends[best, column] / top, 0
            kept += 1

    for i in range(kept):
        if guide.trie.symbol[kept_facts[i, 2]] != BOUNDARY:
            closing = np.exp(-guide.weight * follow(guide.trie, kept_facts[i, 2], BOUNDARY)[1])
            kept_ends[i, 0] *= closing
            kept_ends[i, 1] *= closing
    return _unwind(links, kept_link[_best(kept_ends, kept)[0]])


@kernel
def _spell(guide: Guide, node: int, label: int) -> tuple[int, float]:
    """The language model's node after `label`, and what the label costs."""
    symbol = guide.symbols[label]
    if symbol == BOUNDARY and guide.trie.symbol[node] == BOUNDARY:
        return node, max(guide.tolls[label], guide.weight * IDLE_COST)
    node, cost = follow(guide.trie, node, symbol)
    return node, guide.weight * min(cost, DEAREST) + guide.tolls[label]


@kernel
def _best(ends: NDArray[np.float64], count: int) -> tuple[int, float]:
    best, score = 0, 0.0
    for i in range(count):
        if ends[i, 0] + ends[i, 1] > score:
            best, score = i, ends[i, 0] + ends[i, 1]
    return best, score


@kernel
def _unwind(links: Indices, last: int) -> tuple[Indices, Indices]:
    length, link = 0, last
    while link:
        length, link = length + 1, links[link, 0]
    labels, starts = np.empty(length, np.int32), np.empty(length, np.int32)
    for i in range(length - 1, -1, -1):
        labels[i], starts[i], last = links[last, 1], links[last, 2], links[last, 0]
    return labels, starts


@kernel
def weigh(frames: Floats, labels: Indices, starts: Indices) -> tuple[Indices, Floats]:
    """Each label's strongest frame, and the probability that the text is right around it.

    That is the chance that the label is there, times the chance that the frames nearest to it hold
    nothing but it, its neighbours and blanks. So it falls for a wrong, a spare or a missed letter.
    """
    count = len(labels)
    peaks, confidences = np.empty(count, np.int32), np.empty(count, np.float32)
    for i in range(count):
        # A text enters the beam at the first trace of a label, which may be well before its peak.
        peak = max(starts[i], min(peaks[i - 1] + 1, len(frames) - 1)) if i else starts[i]
        stop = starts[i + 2] + 1 if i + 2 < count else len(frames)
        if i + 1 < count and labels[i + 1] == labels[i]:
            stop = starts[i + 1]
        for t in range(peak, stop):
            if frames[t, labels[i]] > frames[peak, labels[i]]:
                peak = t
            elif frames[peak, labels[i]] > 0.5:
                break
        peaks[i] = peak
    for i in range(count):
        start = (peaks[i - 1] + peaks[i]) // 2 + 1 if i else 0
        stop = (peaks[i] + peaks[i + 1]) // 2 + 1 if i + 1 < count else len(frames)
        label, before, after = labels[i], labels[max(i - 1, 0)], labels[min(i + 1, count - 1)]
        present, clean = 0.0, 1.0
        for t in range(min(start, peaks[i]), stop):
            present += frames[t, label]
            explained = frames[t, 0] + frames[t, label]
            explained += frames[t, before] * (before != label) + frames[t, after] * (after != label)
            clean = min(clean, explained)
        confidences[i] = min(present, clean, 1.0)
    return peaks, confidences
