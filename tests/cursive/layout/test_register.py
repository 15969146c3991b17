import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from cursive.document import Box, Line
from cursive.layout.components import make_thumbnail
from cursive.layout.register import Frame, find_angles


@pytest.mark.parametrize("angle", [-10, -1.5, 4, 10, 90, 83])
def test_the_angle_is_found_to_a_quarter_of_a_degree(prose, angle):
    page = Image.fromarray(prose.image).rotate(angle, Image.BILINEAR, True, fillcolor=255)
    assert find_angles(make_thumbnail(np.array(page)).components)[0] == pytest.approx(
        angle, abs=0.25
    )


def test_a_straight_page_is_left_exactly_as_it_is(prose):
    assert find_angles(make_thumbnail(prose.image).components)[0] == 0


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_quarter_turns_lose_no_pixel(turns):
    upright = np.random.default_rng(0).integers(0, 256, (30, 41), np.uint8)
    page = np.ascontiguousarray(np.rot90(upright, turns))
    frame = Frame.of(page, 90 * turns)
    assert np.array_equal(frame.cut(page, frame.box), upright)


@given(st.floats(-180, 180), st.integers(5, 190), st.integers(5, 110))
def test_a_mark_seen_in_the_view_is_placed_where_it_was_printed(angle, x, y):
    page = np.full((120, 200), 255, np.uint8)
    page[y : y + 3, x : x + 3] = 0
    frame = Frame.of(page, angle)
    cut = Box(2, 1, *frame.box[2:])
    rows, columns = np.nonzero(frame.cut(page, cut) < 128)
    seen = Box(columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)
    placed = frame.place(Line((), seen), cut, block=0).box
    assert np.abs(np.subtract(placed, (x, y, x + 3, y + 3))).max() <= 2
