import numpy as np
import pytest

from cursive.importing.cutting import cut_line

OUTLINE = np.array([[20, 30], [380, 30], [380, 70], [20, 70]], float)
BASELINE = np.array([[20, 60], [380, 60]], float)


@pytest.fixture
def page():
    """A stroke with an ascender at its left end, on grey paper, over another line."""
    page = np.full((400, 400), 200, np.uint8)
    page[56:60, 30:370] = page[35:60, 30:36] = page[80:90] = 0
    return page


def is_upright(strip):
    ink = strip < 100
    tallest, longest = ink.sum(axis=0).argmax(), ink.sum(axis=1).argmax()
    return tallest < 30 and longest > len(ink) / 2 and ink[longest].sum() > 320


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("way", [1, -1, 0])
def test_a_line_comes_out_upright_however_it_lies_and_its_baseline_runs(page, turns, way):
    outline, baseline = OUTLINE, BASELINE[::way] if way else BASELINE[:0]
    if (turns, way) == (2, -1):
        baseline = BASELINE  # One that runs from left to right on the page is believed.
    for _ in range(turns):
        page = np.rot90(page)
        outline, baseline = (np.c_[p[:, 1], 399 - p[:, 0]] for p in (outline, baseline))
    assert is_upright(
        cut_line(np.ascontiguousarray(page), outline, baseline, 90 * turns * (not way))
    )


def test_a_curved_line_is_straightened_and_its_neighbour_painted_out(page):
    sag = np.round(60 * (np.arange(400) / 200 - 1) ** 2).astype(int)
    page = np.stack([np.roll(column, shift) for column, shift in zip(page.T, sag, strict=True)], 1)
    xs = np.arange(20, 381, 40)
    top, base, bottom = (np.c_[xs, y + sag[xs]].astype(float) for y in (30, 60, 70))
    strip = cut_line(page, np.r_[top, bottom[::-1]], base)
    assert is_upright(strip) and len(strip) < 55
    assert (strip[-6:] > 190).all() and (strip[-6:] < 210).all()


@pytest.mark.parametrize("outline", [OUTLINE + 1e9, OUTLINE[:2], OUTLINE * [1, 0], OUTLINE * 0])
def test_an_outline_that_holds_nothing_gives_no_image(page, outline):
    assert cut_line(page, outline, BASELINE) is None
