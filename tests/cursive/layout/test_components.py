import cv2
import numpy as np
import pytest

from cursive.layout.components import Components, make_thumbnail


def test_measures_agree_with_opencv():
    ink = np.random.default_rng(0).random((60, 80)) < 0.3
    components = Components.of(ink)
    _, _, stats, centres = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    ours = np.column_stack(
        [components.left, components.top, components.width, components.height, components.area]
    )
    assert np.array_equal(ours[1:], stats[1:])
    assert np.allclose(np.column_stack([components.x, components.y])[1:], centres[1:])


def test_text_size_follows_the_resolution(prose):
    small, large = (
        make_thumbnail(prose.image),
        make_thumbnail(cv2.resize(prose.image, None, fx=3, fy=3)),
    )
    assert large.factor > small.factor
    sizes = [thumbnail.factor * thumbnail.components.text_size() for thumbnail in (small, large)]
    assert sizes[1] == pytest.approx(3 * sizes[0], rel=0.15)


def test_heavy_type_is_not_taken_for_blots(english, dejavu):
    english.font = dejavu.with_name("DejaVuSans-Bold.ttf")
    english.paragraph(100, 1100, 150, 3).assert_lines_found()
