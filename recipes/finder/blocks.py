"""The parts of a page, and how often each is chosen.

Each fills an area from the top, and gives the row at which it ends.
"""

from collections.abc import Callable

from recipes.finder.figures import figure, ornament
from recipes.finder.prose import blank, folio, heading, items, notes, panel, paragraph, verse
from recipes.finder.sheet import Area, Sheet, Type
from recipes.finder.tables import contents, scattered, table

Block = Callable[[Sheet, Type, Area], float]
BLOCKS: dict[Block, float] = {
    paragraph: 9,
    heading: 3,
    items: 3.5,
    table: 2.6,
    verse: 0.8,
    contents: 1.5,
    figure: 2.8,
    ornament: 1.4,
    scattered: 2,
    notes: 0.6,
    panel: 0.9,
    folio: 2.5,
    blank: 1,
}
