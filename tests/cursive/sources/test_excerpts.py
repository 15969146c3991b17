"""A page taken from a book without decoding it gives just what it gave in the book."""

import io
import pickle
import shutil
import subprocess

import numpy as np
import pytest
import tifffile
from PIL import Image

from cursive.errors import InputError
from cursive.sources import open_source
from cursive.sources.djvu_bundle import _chunk, _even
from cursive.sources.source import Excerpt, Scan


def outcome(content, number, name):
    try:
        with open_source(content, name=name) as source:
            scan = source.scan(number)
    except InputError as error:
        return str(error)
    return scan.image.mode, scan.image.size, scan.image.tobytes(), scan.dpi, scan.stored_bytes


def travels_alike(book, number):
    """Check it, and give what travels."""
    with open_source(book, name="book") as source:
        extracted = source.extract(number)
    if isinstance(extracted, Excerpt):
        far = outcome(bytes(extracted), number, "book")
    else:
        far = outcome(extracted, 1, f"book, page {number}")
    assert far == outcome(book, number, "book")
    return extracted


def by_pillow(picture, mode, **options):
    first, *others = (picture.rotate(turn, expand=True).convert(mode) for turn in (0, 90, 180))
    first.save(content := io.BytesIO(), "TIFF", save_all=True, append_images=others, **options)
    return content.getvalue()


@pytest.mark.parametrize(
    ("mode", "compression"),
    [("1", "group4"), ("1", "group3"), ("1", "raw"), ("P", "tiff_lzw"), ("RGB", "jpeg")],
)
def test_a_tiff_page_travels_undecoded(picture, mode, compression):
    book = by_pillow(picture, mode, compression=compression, dpi=(204, 98), tiffinfo={274: 6})
    for number in 1, 2, 3:
        assert len(travels_alike(book, number)) < len(book) * 0.7


@pytest.mark.parametrize("bigtiff", [False, True])
@pytest.mark.parametrize("byteorder", "<>")
@pytest.mark.parametrize("options", [{"rowsperstrip": 7}, {"tile": (32, 32), "compression": 8}, {}])
def test_so_does_one_in_any_layout(grey, bigtiff, byteorder, options):
    with tifffile.TiffWriter(content := io.BytesIO(), bigtiff=bigtiff, byteorder=byteorder) as book:
        book.write(grey, subifds=1, **options)
        book.write(grey[::2, ::2], subfiletype=1)
        book.write(grey.T * np.uint16(257), resolution=(300, 300), **options)
    for number in 1, 2:
        assert isinstance(travels_alike(content.getvalue(), number), bytes)


def test_damage_in_a_strip_travels_with_its_page(picture):
    book = bytearray(by_pillow(picture, "1", compression="group4"))
    page = tifffile.TiffFile(io.BytesIO(book)).pages[1]
    middle = page.dataoffsets[0] + page.databytecounts[0] // 2
    book[middle : middle + 8] = bytes(8)
    assert isinstance(travels_alike(bytes(book), 2), bytes)
    assert "page 2: damaged" in outcome(bytes(book), 2, "book")


@pytest.mark.parametrize("length", [0, 10])
def test_a_page_with_a_wrong_strip_length_is_decoded_where_the_book_is(picture, length):
    book = io.BytesIO(by_pillow(picture, "1"))
    tifffile.TiffFile(book).pages[1].tags["StripByteCounts"].overwrite(length)
    assert isinstance(travels_alike(book.getvalue(), 2), Scan)


@pytest.fixture
def djvu_book(tmp_path, grey):
    """Two pages that each include a part of their own, and one that includes none."""
    if not shutil.which("cjb2"):
        pytest.skip("DjVuLibre makes the test's book")
    for number in 1, 2, 3:
        Image.fromarray(np.rot90(grey > 128, number)).save(tmp_path / "ink.pbm")
        subprocess.run(["cjb2", "ink.pbm", page := tmp_path / f"{number}.djvu"], cwd=tmp_path)
        if number < 3:
            notes = _chunk(b"ANTa", b"(zoom d%d00)" % number + b" " * 5001)
            (tmp_path / f"{number}.iff").write_bytes(b"AT&T" + _chunk(b"FORM", b"DJVI" + notes))
            content, link = page.read_bytes()[12:], _even(_chunk(b"INCL", b"%d.iff" % number))
            page.write_bytes(b"AT&T" + _chunk(b"FORM", content[:22] + link + content[22:]))
    subprocess.run(["djvm", "-c", "book.djvu", "1.djvu", "2.djvu", "3.djvu"], cwd=tmp_path)
    return (tmp_path / "book.djvu").read_bytes()


def test_a_djvu_page_travels_undecoded_with_the_parts_that_it_includes(djvu_book):
    first, second, third = (travels_alike(djvu_book, number) for number in (1, 2, 3))
    assert b"(zoom d100)" in bytes(first) and b"(zoom d200)" in bytes(second)
    assert bytes(second).count(b"Sjbz") == 1
    assert b"zoom" not in third


def test_djvu_pages_that_travel_together_carry_the_shared_parts_once(djvu_book):
    with open_source(djvu_book) as book:
        assert pickle.dumps([book.extract(1), book.extract(2)]).count(b"(zoom d100)") == 1
