import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cursive.finding import network
from cursive.finding.ownership import Surroundings, own_ink
from cursive.finding.paths import LinePath, smoothed
from cursive.finding.pyramid import Pyramid
from cursive.finding.straightening import straighten
from cursive.view import SAG_POWERS, PageView
from hamnet.runtime import Exact

NOTHING = np.zeros((0, 4))


@given(
    st.floats(-180, 180),
    st.lists(st.floats(-15, 15), min_size=len(SAG_POWERS), max_size=len(SAG_POWERS)),
    st.floats(1, 2),
)
def test_a_point_comes_back_from_the_page_to_its_place_in_the_view(angle, sag, stretch):
    view = PageView(900, 1200, angle, tuple(sag), (1, stretch))
    points = np.random.default_rng(0).random((20, 2)) * view.box[2:]
    assert np.abs(view.from_page(view.to_page(points)) - points).max() < 0.1


def path_through(rows_at, left=50, right=950):
    columns = np.linspace(left, right, 32)
    return LinePath(np.column_stack([columns, rows_at(columns)]), size=20)


def test_curved_lines_lie_level_in_the_straightened_view():
    page = PageView(1000, 1000)
    paths = [
        path_through(lambda x, y=y: y + 0.08 * x + 1e-7 * y * (x - 300) ** 2)
        for y in range(100, 800, 60)
    ]
    view = straighten(paths, page)
    assert max(np.ptp(view.from_page(path.points)[:, 1]) for path in paths) < 4


def test_a_few_short_words_do_not_turn_or_bend_the_page():
    paths = [path_through(lambda x: 100 + 0.02 * x, 500, 560)]
    assert straighten(paths, PageView(1000, 1000)) == PageView(1000, 1000)


def test_a_path_keeps_its_curve_and_loses_its_wobble():
    wobble = np.random.default_rng(0).normal(0, 0.8, 32)
    level = smoothed(path_through(lambda x: 100 + wobble))
    assert np.ptp(level.points[:, 1]) == 0
    curved = smoothed(path_through(lambda x: 1e-4 * x**2 + wobble))
    assert np.abs(curved.points[:, 1] - 1e-4 * curved.points[:, 0] ** 2).max() < 1.5


def test_a_lone_dot_stays_unless_a_neighbour_is_nearer():
    dark = np.zeros((68, 300), np.uint8)
    dark[22:42, 40:260:12] = dark[22:42, 41:260:12] = 255
    dark[50:52, 100:102] = dark[60:62, 200:202] = dark[38:40, 264:266] = 255
    below = np.array([[30.0, 66, 270, 78]])
    ink, _ = own_ink(dark, None, Surroundings((40, 260), 24, below, NOTHING))
    assert (ink[50, 100], ink[38, 264], ink[60, 200]) == (255, 255, 0)
    ink, _ = own_ink(dark, None, Surroundings((40, 260), 24, NOTHING, NOTHING))
    assert np.array_equal(ink, dark)


def test_reducing_averages_fine_stripes_away():
    stripes = np.tile(np.uint8([0, 255]), (400, 200))
    assert np.ptp(Pyramid(stripes).scaled(0.17)) <= 1


def test_the_network_in_8_bits_maps_a_page_as_its_definition_does(prose):
    image = Pyramid(prose.image[:640, :1152]).scaled(1 / 3)[:192, :384]
    net = network.load()
    exact = network.u_net(net.layers)(Exact(), network.standardise(image)[None, :, :, None])[0]
    text = 1 / (1 + np.exp(-exact[..., -len(network.COARSE)]))
    assert text.mean() > 0.1
    assert np.abs(net(image).text - text).mean() < 0.02
