import io
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import cursive
from cursive.errors import InputError, UsageError
from cursive.evaluation import evaluate
from cursive.figures.plots import plot_projection
from cursive.figures.reading import draw_reading
from cursive.figures.separation import draw_separation
from cursive.figures.stages import draw_stages
from cursive.readers import load_reader
from cursive.sources import load_image


def texts_of(figure):
    figure.savefig(io.BytesIO(), dpi=30)
    return [text.get_text() for text in figure.findobj(Text)]


@pytest.mark.parametrize(("rows", "expected"), [(False, [2, 1, 0]), (True, [1, 2])])
def test_a_projection_counts_ink_on_the_axes_given(rows, expected):
    ax = Figure().subplots()
    assert plot_projection(np.array([[1, 0, 0], [1, 1, 0]], bool), rows, ax) is ax
    assert ax.patches[0].get_data().values.tolist() == expected


def test_haq_is_separated_into_beginning_he_and_end_qaf(samples):
    word = load_image(samples / "words" / "haq.png")
    draw_separation(figure := Figure(), word, load_reader("fa", "classic"))
    assert {"a) Prototype حـ", "c) Prototype ـق"} <= set(texts_of(figure))


def test_the_papers_reader_separates_the_first_word_of_a_line(samples):
    line = load_image(samples / "pages" / "typewritten.tif")[40:92]
    draw_separation(figure := Figure(), line, load_reader("fa", "paper"))
    assert {"a) Prototype مـ", "g) Prototype ـر", "estimated width"} <= set(texts_of(figure))


@pytest.mark.parametrize("method", ["paper", "classic"])
def test_the_stages_end_in_the_longest_lines_text(samples, method):
    path = samples / "pages" / "typewritten.tif"
    draw_stages(figure := Figure(), load_image(path), load_reader("fa", method))
    truth = path.with_suffix(".gt.txt").read_text("utf-8").splitlines()[1]
    assert min(evaluate([(truth, text)]).cer for text in texts_of(figure)) < 10


@pytest.mark.parametrize(("method", "decides"), [("paper", True), ("learned", False)])
def test_maxnet_is_said_to_decide_only_where_it_did(samples, method, decides):
    image = load_image(samples / "pages" / "typewritten.tif")[40:92]
    [page] = cursive.read(image, method=method, layout="line", trace=True)
    draw_reading(figure := Figure(), image, page)
    glyphs = [glyph for word in page.lines[0].words for glyph in word.glyphs]
    titles = {f"MAXNET decides, in {glyph.iterations} iterations" for glyph in glyphs}
    assert bool(titles & set(texts_of(figure))) == decides


@pytest.mark.parametrize("method", ["paper", "classic"])
@pytest.mark.parametrize("draw", [draw_separation, draw_stages])
def test_a_blank_image_is_refused(draw, method):
    with pytest.raises(InputError, match="blank"):
        draw(Figure(), np.full((30, 30), 255, np.uint8), load_reader("fa", method))


def test_the_reading_shows_the_text_and_needs_a_trace(samples):
    image = load_image(samples / "lines" / "fa" / "01.png")
    [page] = cursive.read(image, layout="line", trace=True)
    draw_reading(figure := Figure(), image, page)
    assert page.text in texts_of(figure)
    with pytest.raises(UsageError, match="trace=True"):
        draw_reading(Figure(), image, cursive.read(image, layout="line")[0])


def test_the_gallery_shows_every_figure(samples):
    folder = samples.parent / "figures"
    shown = re.findall(r"!\[.*?\]\((.*?)\)", (folder / "README.md").read_text("utf-8"))
    assert sorted(shown) == sorted(p.name for p in folder.iterdir() if p.suffix in (".png", ".gif"))
