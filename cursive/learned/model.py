"""Everything that the learned reader knows, and how it is kept in a model file."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from cursive import modelfile
from cursive.learned.format1 import model as format1
from cursive.learned.format1.model import KIND as KIND
from cursive.learned.format1.model import encode_words as encode_words
from cursive.learned.language import Language
from cursive.learned.network import HasNetwork, Network, check_text
from cursive.script.alphabet import ALPHABETS

FORMAT = 2
NETWORKS = {
    "fa": ("print", "nastaliq"),
    "ar": ("print",),
    "ur": ("nastaliq", "print"),
    "en": ("print",),
}
"""The bundled networks that each bundled language is read with, the usual one first."""


@dataclass(frozen=True, eq=False)
class Model(HasNetwork):
    """A network that names shapes, and the language that makes text of them.

    `honorific` is how a book's transcriber wrote that glyph, if not in the usual way. `others`
    names the bundled networks that are tried on a page which this one reads badly.
    """

    language: Language
    honorific: str = ""
    others: tuple[str, ...] = ()

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        """The fields of release 0.1, which began with `lang`, still make a model of format 1."""
        if "lang" in named or (fields and isinstance(fields[0], str)):
            return format1.from_fields(*fields, **named)
        return super().__new__(cls)

    def networks(self) -> Iterator[Network]:
        """Each is loaded only when it is asked for."""
        yield self.network
        yield from map(bundled_network, self.others)

    @property
    def lang(self) -> str:
        return self.language.lang

    @property
    def rtl(self) -> bool:
        return ALPHABETS[self.lang].rtl

    @property
    def words(self) -> dict[str, float]:
        return self.language.words


AnyModel = Model | format1.Model


def save(model: AnyModel, path: Path) -> None:
    """Write `model`, whole, in the format that it came in."""
    if isinstance(model, format1.Model):
        modelfile.save(format1.to_file(model), path)
        return
    (shape, weights), (own, letters) = model.network.to_stored(), model.language.to_stored()
    settings = shape | own | {"honorific": model.honorific}
    modelfile.save(modelfile.ModelFile(KIND, settings, weights | letters, FORMAT), path)


def from_file(file: modelfile.ModelFile, path: Path) -> AnyModel:
    """The model in `file`, checked so thoroughly that reading with it cannot fail."""
    with modelfile.checking(path):
        if file.format < FORMAT:
            return format1.from_file(file)
        honorific = str(file.settings.get("honorific", ""))
        check_text(honorific)
        language = Language.from_stored(file)
        if "plans" not in file.settings:
            usual, *others = NETWORKS[language.lang]
            return Model(bundled_network(usual), language, honorific, tuple(others))
        if not (network := Network.from_stored(file)).marks:
            raise ValueError("its network scores no marks")
        return Model(network, language, honorific)


@cache
def bundled_network(name: str) -> Network:
    path = modelfile.BUNDLED / f"network-{name}.model"
    with modelfile.checking(path):
        return Network.from_stored(modelfile.load(path))


@cache
def bundled_language(lang: str) -> Language:
    path = modelfile.BUNDLED / f"{KIND}-{lang}.model"
    with modelfile.checking(path):
        return Language.from_stored(modelfile.load(path))
