"""What the manual of 0.1.0 shows, as a name or as a file, can still be imported."""

from importlib import import_module
from operator import attrgetter

import numpy as np
import pytest

# Each package, and the modules in it.
MODULES = {
    "hamnet": "bits competition compiled demos fuzzy hopfield layers learning matching measures "
    "multisets plots tuning verification",
    "cursive": "batch chars classic cli document errors figures files layout learned modelfile "
    "pipeline readers rendering script sources training web writers",
    "cursive.chars": "examples pen recogniser",
    "cursive.classic": "baseline enhance fitting pieces reader segment separation windows",
    "cursive.layout": "clutter columns components cutting enhance gutters lines pictures register "
    "verdicts",
    "cursive.learned": "boxes model normalise search wordmodel",
    "cursive.script": "bidi",
    "cursive.training": "printer prose wear",
}

# Each module, and the names in it: those shown, and those since renamed in a module shown.
NAMES = {
    "hamnet": "HammingNet HopfieldNet NearestNeighbours fuzzy_hamming hausdorff maxnet "
    "puzzle_pieces similarity",
    "hamnet.fuzzy": "operations",
    "hamnet.matching": "LowerSubnet",
    "hamnet.measures": "distance",
    "hamnet.multisets": "PieceIndex",
    "hamnet.plots": "animate_outputs plot_bitmap plot_contours plot_convergence plot_distributions "
    "plot_hamming_net plot_hopfield_net plot_outputs plot_roc plot_sigma_sweep plot_thresholds "
    "plot_weights",
    "hamnet.tuning": "accuracy_weights evolve_weights sigma_sweep",
    "hamnet.verification": "distributions",
    "cursive": "CursiveError Page export read",
    "cursive.chars.examples": "load_examples",
    "cursive.chars.pen": "draw",
    "cursive.chars.recogniser": "Recogniser",
    "cursive.classic.enhance": "binarize binarize_finely crop pen_width register stretch_contrast",
    "cursive.classic.fitting": "fit_pieces",
    "cursive.classic.pieces": "Components.pieces Piece",
    "cursive.classic.reader": "ClassicReader.find_pieces",
    "cursive.classic.segment": "runs split_lines",
    "cursive.classic.windows": "Strip",
    "cursive.document": "Glyph Line LineReader Page Word",
    "cursive.layout.components": "Sketch.pieces binarize halve sketch_page",
    "cursive.layout.enhance": "enhance stretch_contrast",
    "cursive.learned.search": "Guide.tolls",
    "cursive.learned.wordmodel": "Trie build follow",
    "cursive.modelfile": "FORMAT_VERSION",
    "cursive.training.wear": "bend digitise print_badly",
}


@pytest.mark.parametrize("package", MODULES)
def test_released_modules_import(package):
    for module in MODULES[package].split():
        assert import_module(f"{package}.{module}").__doc__


@pytest.mark.parametrize("module", NAMES)
def test_released_names_are_there(module):
    assert attrgetter(*NAMES[module].split())(import_module(module))


def test_a_moved_module_is_the_new_one_itself():
    from cursive.training import augmentation, wear

    assert wear is augmentation


def test_a_renamed_keyword_is_taken_by_its_old_name():
    from hamnet.layers import Plan, new_layers, run
    from hamnet.learning import gradients

    layers, traces = new_layers([Plan(2)], 1, np.random.default_rng(0)), []
    scores = run(layers, np.ones((1, 2, 2, 1)), traces)
    old, new = gradients(layers, traces, slope=scores), gradients(layers, traces, upstream=scores)
    assert old[0].any()
    assert np.array_equal(old, new)


def test_a_renamed_field_is_taken_and_given_by_its_old_name():
    from cursive.layout.components import Sketch

    sketch = Sketch(grey=None, factor=2, pieces="these")
    assert sketch.components == sketch.pieces == "these"


def test_line_rows_gives_each_band_of_ink():
    from cursive.classic.segment import line_rows

    ink = np.zeros((60, 40), bool)
    ink[5:20, 5:30] = ink[35:50, 5:30] = True
    assert line_rows(ink) == [(5, 20), (35, 50)]
