import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.textpath import TextPath

from hamnet import maxnet, plots


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def run():
    return maxnet([4, 8, 6], epsilon=0.25)


@pytest.mark.parametrize(("asked", "row"), [(0, 0), (1, 1), (-1, -1), (99, -1)])
def test_the_bars_are_the_outputs_at_the_iteration(ax, run, asked, row):
    assert plots.plot_outputs(run, asked, ["a", "b", "c"], ax) is ax
    assert [bar.get_height() for bar in ax.patches] == run.history[row].tolist()


def test_the_curves_are_the_history_with_the_strongest_first(ax, run):
    plots.plot_convergence(run, ["a", "b", "c"], ax)
    assert [line.get_label() for line in ax.lines] == ["b", "c", "a"]
    assert np.array_equal([line.get_ydata() for line in ax.lines], run.history.T[[1, 2, 0]])


def test_labels_of_the_wrong_number_are_refused(ax, run):
    with pytest.raises(ValueError, match="each of 3 nodes"):
        plots.plot_outputs(run, labels=["a"], ax=ax)


def test_matplotlib_joins_persian_letters_from_right_to_left():
    initial_hah_and_final_qaf = "\ufea3\ufed6"
    assert np.array_equal(
        TextPath((0, 0), "حق").vertices, TextPath((0, 0), initial_hah_and_final_qaf).vertices
    )
    outline = TextPath((0, 0), "اب").vertices
    assert outline[outline[:, 1].argmax(), 0] > 0.8 * outline[:, 0].max()


def test_a_plot_makes_its_own_axes_when_given_none():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    ax = plots.plot_bitmap(np.eye(3))
    assert np.array_equal(ax.images[0].get_array(), np.eye(3))
    pyplot.close(ax.figure)
