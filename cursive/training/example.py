"""What the layers learn from."""

import unicodedata
from dataclasses import dataclass, replace

from cursive.learned.model import AnyModel, Model
from cursive.script.alphabet import ALPHABETS
from cursive.script.bidi import mirror
from hamnet.layers import Floats


@dataclass(frozen=True)
class Example:
    """A strip and its labels from left to right; for drawn lines, also each label's columns.

    `marks` has each label's mark, "" if it bears none, or None if that is not known.
    """

    ink: Floats
    labels: str
    spans: Floats | None = None
    marks: tuple[str | None, ...] = ()

    def labelled_for(self, model: AnyModel) -> "Example":
        """This example of shapes, with the labels that `model` has for them.

        In format 1 those are a language's own characters, accents included.
        """
        if isinstance(model, Model):
            return self
        labels = ALPHABETS[model.lang].localise(mirror(self.labels) if model.rtl else self.labels)
        marked = zip(labels, self.marks, strict=True)
        own = (unicodedata.normalize("NFC", label + (mark or ""))[0] for label, mark in marked)
        return replace(self, labels="".join(own), marks=())
