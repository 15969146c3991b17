from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hamnet
from hamnet.multisets import PieceIndex

STRINGS = st.text("hvlr", max_size=8)


def test_the_letter_b_gives_the_papers_pieces():
    expected = Counter(["$hv", "hvh", "vhr", "hrv", "rvh", "vhv", "hv$"])
    assert hamnet.puzzle_pieces("hvhrvhv", mask="111") == expected


def test_a_mask_reads_only_under_its_ones_and_repeats_are_counted():
    assert hamnet.puzzle_pieces("hvhvh", "101") == {"$v": 1, "hh": 2, "vv": 1, "v$": 1}


def test_a_string_shorter_than_the_mask_still_gives_a_piece():
    assert hamnet.puzzle_pieces("v", [1, 1, 1, 1]) == {"$v$$": 1}


def test_exact_matching_reports_the_tie_of_k_and_m():
    assert PieceIndex(["vrlv", "vh", "vrlv"]).exact("vrlv").tolist() == [True, False, True]


@given(STRINGS, st.lists(STRINGS, min_size=1, max_size=5), st.sampled_from(["1", "111", "1011"]))
def test_matching_is_the_intersection_of_multisets(string, prototypes, mask):
    pieces = hamnet.puzzle_pieces(string, mask)
    known = [hamnet.puzzle_pieces(prototype, mask) for prototype in prototypes]
    index = PieceIndex(prototypes, mask)
    assert index.probability(string).tolist() == [(pieces & k).total() / k.total() for k in known]
    assert index.exact(string).tolist() == [pieces == k for k in known]


@pytest.mark.parametrize("arguments", [("hv", ""), ("hv", "000"), ("hv", "12"), ("h$v", "11")])
def test_bad_masks_and_strings_are_refused(arguments):
    with pytest.raises(ValueError, match=r"mask|cannot hold"):
        hamnet.puzzle_pieces(*arguments)
