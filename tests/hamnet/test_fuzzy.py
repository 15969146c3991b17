import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import hamnet
from hamnet.fuzzy import exact_distances, flat_cross_distances, operations

SHIFTS = st.sampled_from([0, 0.15, 0.5, 0.7, 1, 3])


def brute_force(a, b, shift):
    """Try deleting each set bit of a, and moving it to each set bit of b."""

    def least(sources, targets):
        if not sources:
            return len(targets)
        first, *rest = sources
        moves = (
            shift * np.abs(first - target).sum() + least(rest, targets[:i] + targets[i + 1 :])
            for i, target in enumerate(targets)
        )
        return min([1 + least(rest, targets), *moves])

    return least(list(np.argwhere(a)), list(np.argwhere(b)))


def pairs(*shape):
    cells = st.lists(st.integers(0, np.prod(shape) - 1), max_size=5)
    pattern = cells.map(lambda ones: np.isin(np.arange(np.prod(shape)), ones).reshape(shape))
    return st.tuples(pattern, pattern)


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [("1100100000", "1100010000", 0.5), ("1100100000", "1100000001", 2), ("011", "110", 1)],
)
def test_the_worked_examples_hold(a, b, expected):
    assert hamnet.fuzzy_hamming(a, b, shift=0.5) == expected


@given(pairs(12) | pairs(4, 5), SHIFTS)
def test_the_distance_is_the_optimum(pair, shift):
    assert hamnet.fuzzy_hamming(*pair, shift) == pytest.approx(brute_force(*pair, shift))


@given(pairs(4, 5), SHIFTS)
def test_the_bulk_distance_is_the_optimum(pair, shift):
    a, b = pair
    assert exact_distances(a, np.array([b, a]), shift) == pytest.approx(
        [brute_force(a, b, shift), 0]
    )


@given(pairs(4, 5), SHIFTS)
def test_flat_cross_sums_the_rows_and_columns(pair, shift):
    a, b = pair
    expected = sum(brute_force(p, q, shift) for p, q in zip([*a, *a.T], [*b, *b.T], strict=True))
    assert hamnet.fuzzy_hamming(a, b, shift, flat_cross=True) == pytest.approx(expected)


def test_flat_cross_of_stacks_agrees_with_long_single_lines():
    stack = np.random.default_rng(0).random((3, 2, 60)) < 0.4
    expected = [
        [sum(map(hamnet.fuzzy_hamming, [*a, *a.T], [*b, *b.T])) for b in stack[1:]] for a in stack
    ]
    assert np.allclose(flat_cross_distances(stack, stack[1:]), expected)


@given(arrays(bool, (2, 30)) | arrays(bool, (2, 5, 6)), SHIFTS)
def test_the_operations_turn_one_pattern_into_the_other(pair, shift):
    edited = pair[0].copy()
    for operation in operations(*pair, shift):
        for position, before in ((operation.source, True), (operation.target, False)):
            if position is not None:
                assert edited[position] == before
                edited[position] = not before
    assert np.array_equal(edited, pair[1])


@given(arrays(bool, (2, 5, 6)))
def test_dear_shifts_leave_the_hamming_distance(pair):
    assert hamnet.fuzzy_hamming(*pair, shift=2) == (pair[0] != pair[1]).sum()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(("10", "100"), "one shape"), (("12", "10"), "only 0 and 1"), (("1", "1", -1), "negative")],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        hamnet.fuzzy_hamming(*arguments)
