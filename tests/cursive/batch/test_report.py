"""What a run says on standard error though nothing fails."""

from dataclasses import replace
from pathlib import Path

import pikepdf
import pytest

from cursive.batch import tasks


@pytest.mark.parametrize("out", ["", "--out out"])
def test_a_pages_warnings_are_one_line_that_names_it(cursive_, monkeypatch, out):
    def warning(*arguments, read=tasks.read_scan):
        return replace(read(*arguments), warnings=("it is faint.", "it is small."))

    monkeypatch.setattr(tasks, "read_scan", warning)
    done = cursive_(f"read book.tif --pages 2-3 {out}")
    assert done.exit_code == 0
    assert done.stderr.splitlines() == [
        f"book.tif, page {number}: it is faint. It is small." for number in (2, 3)
    ]


def test_only_a_searchable_copy_warns_of_a_signature(cursive_, pages):
    pages[0].save("plain.pdf", resolution=300)
    with pikepdf.open("plain.pdf") as pdf:
        value = pikepdf.Dictionary(Type=pikepdf.Name.Sig, ByteRange=[0, 1, 2, 3], Contents=b"0")
        field = pikepdf.Dictionary(FT=pikepdf.Name.Sig, T="approval", V=value)
        pdf.Root.AcroForm = pikepdf.Dictionary(Fields=[pdf.make_indirect(field)], SigFlags=3)
        pdf.save("signed.pdf")
    assert cursive_("read signed.pdf").stderr == ""
    for out in "", "--out out":
        done = cursive_(f"read signed.pdf plain.pdf -f pdf {out}")
        (warning,) = done.stderr.splitlines()
        assert done.exit_code == 0 and warning.startswith("signed.pdf: ") and "signature" in warning


def test_the_files_that_a_folder_leaves_out_are_counted(cursive_):
    for name in "a.doc", "b.raw", "c", "d.xyz", "p1.gt.txt", "p1.txt.~1~", ".hidden":
        Path("scans", name).touch()
    for _ in range(2):  # The second run finds the results of the first there too.
        done = cursive_("read scans --out scans")
        assert done.exit_code == 0
        (note,) = done.stderr.splitlines()
        assert note.startswith("scans: 4 files left out") and "a.doc, b.raw, c and 1 more" in note
