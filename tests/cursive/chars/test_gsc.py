import numpy as np
import pytest

from cursive.chars import gsc
from cursive.chars.ideals import ideal_letters

CUP = np.ones((30, 30), bool)
CUP[:24, 6:24] = False


def concavities(ink):
    """Whether any cell is open up, down, left or right, or holds a hole."""
    return gsc.gsc_features([ink]).reshape(32, 16)[27:].any(axis=1).tolist()


def test_there_are_512_bits_and_each_feature_is_used():
    bits = gsc.gsc_features(ideal_letters().pictures)
    assert bits.shape == (26, 512)
    assert bits.reshape(26, 32, 16).any(axis=(0, 2)).all()
    assert len(np.unique(bits, axis=0)) == 26


@pytest.mark.parametrize(
    ("ink", "opening"),
    [(CUP, 0), (CUP[::-1], 1), (CUP.T, 2), (CUP.T[:, ::-1], 3), (CUP | CUP[::-1], 4)],
)
def test_a_cup_is_open_on_its_open_side_only(ink, opening):
    assert concavities(ink) == [place == opening for place in range(5)]


def test_an_upright_bar_has_sideways_gradients_and_vertical_strokes():
    shares = gsc.cell_shares([np.ones((60, 4), bool)], stretch=0)[0, :, 1:3].sum(axis=(1, 2))
    assert np.flatnonzero(shares[:12]).tolist() == [0, 6]
    assert (shares[12:16] > 0).tolist() == [False, False, True, True]
    assert shares[25] == 0 < shares[26]


def test_the_grid_shares_the_ink_equally():
    bands = gsc.equal_ink_bands(np.array([[0, 4, 2, 2, 1, 1, 1, 1, 4, 0]], np.float32))[0]
    assert [np.flatnonzero(band).tolist() for band in bands] == [[1], [2, 3], [4, 5, 6, 7], [8]]
