"""Options that several commands share. Declare one as, for example, `lang: LangOption = None`.

The choices are string enumerations, so their values pass straight to the Python API.
"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Lang(StrEnum):
    fa = "fa"
    ar = "ar"
    ur = "ur"
    en = "en"


class Method(StrEnum):
    learned = "learned"
    classic = "classic"


class Layout(StrEnum):
    page = "page"
    line = "line"


LangOption = Annotated[
    Lang | None,
    typer.Option("--lang", help="The text's language.", show_default="the model's own, else fa"),
]
MethodOption = Annotated[
    Method | None,
    typer.Option(
        "--method",
        help="classic is the paper's reader; learned is far more accurate.",
        show_default="the model's own, else learned",
    ),
]
ModelOption = Annotated[
    Path | None,
    typer.Option(
        "--model", metavar="FILE", help="A model from `cursive train`.", show_default="bundled"
    ),
]
LayoutOption = Annotated[
    Layout, typer.Option("--layout", help="Whether each image is a whole page or a single line.")
]
JobsOption = Annotated[
    int | None,
    typer.Option(
        "--jobs", "-j", min=1, metavar="N", help="Pages read at once.", show_default="all cores"
    ),
]
