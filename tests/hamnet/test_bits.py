import numpy as np
import pytest

from hamnet import bits


@pytest.mark.parametrize("n_bits", [1, 9, 64, 65, 200, 256, 512, 700, 1024, 1400])
def test_kernels_agree_with_counting_unequal_bits(n_bits):
    rng = np.random.default_rng(n_bits)
    queries = rng.random((20, n_bits)) < 0.5
    prototypes = rng.random((2 * bits.BLOCK + 3, n_bits)) < 0.5
    prototypes[-1] = queries[0]
    expected = (queries[:, None] != prototypes).sum(axis=2)
    packed = bits.pack(queries), bits.pack(prototypes)
    assert np.array_equal(bits.distances(*packed), expected)
    assert np.array_equal(bits.nearest(*packed), expected.argmin(axis=1))


def test_every_way_of_writing_bits_packs_alike():
    for pattern in ([1, 0, 1], [1, -1, 1], [True, False, True], [1.0, 0.0, 1.0]):
        assert bits.pack([pattern]).tolist() == [[0b101]]


def test_packing_does_not_depend_on_memory_order():
    patterns = np.random.default_rng(0).random((5, 130)) < 0.5
    assert np.array_equal(bits.pack(np.asfortranarray(patterns)), bits.pack(patterns))


@pytest.mark.parametrize("patterns", [[[0, 2]], [[0, -1, 1]], [[np.nan]], [["1"]], [0, 1]])
def test_what_is_not_rows_of_bits_is_refused(patterns):
    with pytest.raises(ValueError, match=r"[Bb]its"):
        bits.pack(patterns)
