import numpy as np

from benchmarks.composing import Variant, compose_page, write_pages
from cursive.sources import load_image


def test_lines_run_down_the_right_column_and_then_the_left_flush_right():
    lines = [np.full((10, 50 - 5 * shade), shade, np.uint8) for shade in range(3)]
    page = compose_page(lines, Variant(columns=2))
    corners = [np.argwhere(page == shade).max(axis=0).tolist() for shade in range(3)]
    assert corners == [[29, 139], [42, 139], [29, 69]]


def test_overlapping_lines_keep_each_others_ink():
    black, white = np.zeros((10, 10), np.uint8), np.full((10, 10), 255, np.uint8)
    assert (compose_page([black, white], Variant(gap=-0.5)) == 0).sum() == 100


def test_each_page_is_written_with_its_text(samples, tmp_path):
    pages = write_pages(samples / "lines" / "fa", tmp_path, Variant(skew=3, shade=True), 4)
    texts = [page.with_suffix(".gt.txt").read_text("utf-8").splitlines() for page in pages]
    assert list(map(len, texts)) == [4, 2]
    image = load_image(pages[0])
    assert image[:, :20].mean() > 2 * image[:, -20:].mean()
