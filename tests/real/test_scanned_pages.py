from functools import cache

import pytest

import cursive
from benchmarks.composing import Variant
from benchmarks.pages import LINE_COUNTS, cer_composed, cer_singly
from cursive.evaluation import evaluate


@pytest.fixture(scope="module")
def text_of(data):
    return cache(lambda name: cursive.read(data("pages", f"{name}.tif"), lang="ar")[0].text)


@pytest.mark.parametrize(("name", "count"), LINE_COUNTS.items())
def test_a_scan_gives_its_lines(text_of, name, count):
    assert abs(len(text_of(name).splitlines()) - count) <= 1


@pytest.mark.parametrize("pair", [("irshad-grey", "irshad-bw"), ("imama-colour", "imama-bw")])
def test_two_scans_of_a_page_read_alike(text_of, pair):
    assert evaluate([(text_of(f"{pair[0]}-300dpi"), text_of(f"{pair[1]}-600dpi"))]).cer < 7


@pytest.mark.parametrize("variant", [Variant(skew=4, shade=True), Variant(gap=-0.05, columns=2)])
def test_a_composed_page_reads_as_well_as_its_lines(data, variant):
    lines = sorted(data("lines", "ar-muntazam", "train").glob("*.png"))[:20]
    assert cer_composed(lines, "ar", variant) < cer_singly(lines, "ar") + 0.6
