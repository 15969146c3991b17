"""Set the net's weights by averaging letters over fonts."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cursive import modelfile
from cursive.classic.prototypes import Prototypes
from cursive.classic.specimens import Specimen, draw_specimens
from cursive.errors import UsageError
from cursive.script.alphabet import alphabet_of
from hamnet.patterns import average

ALIKE_BITS = 90  # two drawings of a letter that differ by more would average to neither
ALIKE_WIDTHS = 1.3  # the same, as a ratio of widths


def train_classic(fonts: Sequence[Path], lang: str, out: Path) -> None:
    """Write the model file `out`, with the prototypes of `fonts`."""
    if out.resolve() in [font.resolve() for font in fonts]:
        raise UsageError(f"{out}: the model would overwrite a font. Give another --out.")
    modelfile.save(average_fonts(fonts, lang).to_file(), out)


def average_fonts(fonts: Sequence[Path], lang: str) -> Prototypes:
    """One prototype for each letter in each form, and another only where its shapes are unlike."""
    if not fonts:
        raise UsageError("the classic method learns from fonts. Give at least one --font.")
    classes: dict[tuple, list[list[Specimen]]] = defaultdict(list)
    for font in fonts:
        shapes = draw_specimens(font, alphabet_of(lang))
        # Matched before any is added, so that the alternatives within one font stay apart.
        homes = [_most_alike(shape, classes[shape[0].text, shape[0].joins]) for shape in shapes]
        for shape, home in zip(shapes, homes, strict=True):
            if home:
                home.extend(shape)
            else:
                classes[shape[0].text, shape[0].joins].append(list(shape))
    groups = [group for key in sorted(classes) for group in classes[key]]
    return Prototypes(
        lang,
        tuple(font.name for font in fonts),
        tuple(group[0].text for group in groups),
        np.array([_bits(group) for group in groups]),
        np.array([_width(group) for group in groups], np.float32),
        np.array([group[0].joins for group in groups]),
        np.array([np.mean([s.bearings for s in group], axis=0) for group in groups], np.float32),
    )


def _most_alike(shape: list[Specimen], groups: list[list[Specimen]]) -> list[Specimen] | None:
    """The group whose average is nearest to that of `shape`, if it is near enough."""
    bits, width = _bits(shape), _width(shape)
    alike = [g for g in groups if 1 / ALIKE_WIDTHS < _width(g) / width < ALIKE_WIDTHS]
    distances = [np.count_nonzero(_bits(group) != bits) for group in alike]
    return alike[int(np.argmin(distances))] if alike and min(distances) <= ALIKE_BITS else None


def _bits(group: Sequence[Specimen]) -> np.ndarray:
    return average([specimen.bits for specimen in group])


def _width(group: Sequence[Specimen]) -> float:
    return sum(specimen.width for specimen in group) / len(group)
