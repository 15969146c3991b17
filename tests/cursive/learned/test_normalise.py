import cv2
import numpy as np
import pytest

from cursive.learned.normalise import ROWS, cut_strip, find_ink, find_pose


def comb(slope=0.0, scale=1):
    """Upright strokes 20 rows tall, standing on a rule."""
    image = np.full((100, 600), 255, np.uint8)
    for column in range(20, 580):
        base = round(50 + slope * (column - 300))
        image[base - (20 if column % 12 < 3 else 3) : base, column] = 0
    return cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_NEAREST)


def test_the_pose_is_the_mean_and_spread_of_upright_edges():
    ink = find_ink(comb())
    edges = np.abs(np.diff(ink.astype(float), axis=1)).sum(axis=1)
    middle = np.average(np.arange(100), weights=edges)
    pose = find_pose(ink)
    assert (pose.left, pose.right, pose.slope) == (20, 580, 0)
    assert pose.middle == pytest.approx(middle, abs=0.1)
    spread = np.average(abs(np.arange(100) - middle), weights=edges)
    assert pose.spread == pytest.approx(spread, abs=0.1)


@pytest.mark.parametrize("slope", [-0.04, 0.02])
def test_a_slope_is_found(slope):
    assert find_pose(find_ink(comb(slope))).slope == pytest.approx(slope, abs=0.004)


def test_size_and_lighting_do_not_change_the_strip():
    large = comb(scale=4)
    dull = ((60 + 0.6 * large) * np.linspace(1, 0.5, large.shape[1])).astype(np.uint8)
    plain, other = (cut_strip(ink, find_pose(ink), 5).ink for ink in map(find_ink, (comb(), dull)))
    assert len(plain) == len(other) == ROWS
    assert abs(plain.shape[1] - other.shape[1]) <= 4
    assert np.abs(plain.mean(axis=1) - other.mean(axis=1)).mean() < 0.03


@pytest.mark.parametrize("level", [0, 128, 255])
def test_plain_or_grainy_paper_holds_no_line(level):
    grain = np.random.default_rng(0).normal(level, 4, (50, 300)).clip(0, 255).astype(np.uint8)
    assert find_pose(find_ink(grain)) is None
    assert find_pose(find_ink(np.full((50, 300), level, np.uint8))) is None


def test_a_neighbouring_line_does_not_change_the_pose():
    crowded = comb()[:80]
    crowded[:14] = comb()[36:50]
    alone, found = (find_pose(find_ink(image)) for image in (comb()[:80], crowded))
    assert found == pytest.approx(alone, abs=0.1)
