"""Set the net's weights by averaging letters over fonts and scans."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from cursive import modelfile
from cursive.classic.prototypes import Prototypes, Specimen
from cursive.classic.scans import cut_specimens
from cursive.document import Ink
from cursive.errors import InputError, UsageError
from cursive.exemplars.labelled import LabelledLine
from cursive.script.alphabet import alphabet_of
from hamnet.patterns import average

Examples = list[Specimen]

ALIKE_BITS = 15  # less than a dot, so that no prototype stands in for one with other dots


def train_classic(fonts: Sequence[Path], lang: str, out: Path) -> None:
    """Write the model file `out`, with the prototypes of `fonts`."""
    if out.resolve() in [font.resolve() for font in fonts]:
        raise UsageError(f"{out}: the model would overwrite a font. Give another --out.")
    modelfile.save(average_fonts(fonts, lang).to_file(), out)


def average_fonts(fonts: Sequence[Path], lang: str) -> Prototypes:
    """Each letter in each form averaged over `fonts`, and the shapes that the average misses."""
    if not fonts:
        raise UsageError("there is no font to learn from. Give at least one --font.")
    return average_shapes(fonts, (), lang)


def average_shapes(fonts: Sequence[Path], lines: Iterable[LabelledLine], lang: str) -> Prototypes:
    """The same over `fonts` and the letters of scanned `lines` together."""
    alphabet = alphabet_of(lang)
    shapes = cut_specimens(lines, joined=alphabet.rtl)
    for font in fonts:
        from cursive.classic.specimens import draw_specimens  # Only fonts need the train extra.

        shapes += draw_specimens(font, alphabet)
    if not shapes:
        raise InputError("no letters were found to learn from. Check the images and their labels.")
    classes: dict[tuple, list[Examples]] = defaultdict(list)
    for shape in shapes:
        classes[shape[0].text, shape[0].joins].append(shape)
    groups = [group for key in sorted(classes) for group in _choose(classes[key])]
    return Prototypes(
        lang,
        tuple(font.name for font in fonts),
        tuple(group[0].text for group in groups),
        np.array([_bits(group) for group in groups]),
        np.array([np.mean([s.width for s in group]) for group in groups], np.float32),
        np.array([group[0].joins for group in groups]),
        np.array([np.mean([s.bearings for s in group], axis=0) for group in groups], np.float32),
    )


def _choose(shapes: Sequence[Examples]) -> list[Examples]:
    """All the examples of one class together, then each shape that is unlike those chosen."""
    groups = [[specimen for shape in shapes for specimen in shape]]
    for shape in shapes:
        if all(np.count_nonzero(_bits(shape) != _bits(group)) > ALIKE_BITS for group in groups):
            groups.append(shape)
    return groups


def _bits(examples: Examples) -> Ink:
    return average([specimen.bits for specimen in examples])
