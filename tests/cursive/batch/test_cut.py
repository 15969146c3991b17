from pathlib import Path


def test_each_line_gets_an_image_and_the_draft_that_it_reads_as(cursive_, files, texts):
    assert cursive_("cut book.tif --pages 2 --out lines").exit_code == 0
    stems = ["book.p0002-001", "book.p0002-002"]
    assert set(files("lines")) == {stem + end for stem in stems for end in (".png", ".gt.txt")}
    assert "".join(files("lines")[f"{stem}.gt.txt"].decode() for stem in stems) == texts[1]
    assert cursive_("read lines --layout line").stdout == texts[1]


def test_a_transcription_and_its_image_are_never_replaced(cursive_, files, pages):
    cursive_("cut scans/p1.png --out lines")
    Path("lines/p1-001.gt.txt").write_text("corrected")
    before = files("lines")
    pages[1].save("scans/p1.png")
    assert "2 were there already" in cursive_("cut scans/p1.png --out lines").stderr
    assert files("lines") == before
