"""Text added to PDFs. Each is 480 points square, as `laid_out` pages are at 300 dpi."""

import io
from dataclasses import replace

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from pikepdf import Dictionary, Name
from PIL import Image

import cursive
from cursive import writers
from cursive.sources.source import Scan
from cursive.writers.original import Original

LINES = [
    "منت خدای را عز و جل که طاعتش موجب قربت است",
    "هر نفسی که فرو رود ممد حیات است و چون برآید",
    "مفرح ذات پس در هر نفسی دو نعمت موجود است",
]
ENGLISH = ["the quick brown fox jumps over the lazy dog", "and runs far away from that old farm"]
SCAN = b"q 480 0 0 480 0 0 cm /Scan Do Q "
STAMP = b"BT /Plain 8 Tf 10 10 Td (Scanned with a phone) Tj ET "
OLD = b"BT /Plain 12 Tf 100 330 Td (stale words) Tj ET "
BLANK = Scan(Image.new("1", (2000, 2000), 1), (300, 300))


@pytest.fixture(scope="module")
def jpeg():
    noise = np.random.default_rng(0).integers(100, 256, (300, 300), np.uint8)
    Image.fromarray(noise).save(file := io.BytesIO(), "JPEG")
    return file.getvalue()


@pytest.fixture
def drawn(jpeg, dejavu):
    def pdf_of(content, form=b"", edit=None, pages=1, **entries):
        pdf = pikepdf.new()
        scan = Dictionary(Subtype=Name.Image, Width=300, Height=300, BitsPerComponent=8)
        scan.ColorSpace, scan.Filter = Name.DeviceGray, Name.DCTDecode
        plain = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)
        fonts = Dictionary(Plain=plain)
        if b"/Own" in content + form:
            fonts.Own = embedded_font(pdf, dejavu)
        resources = Dictionary(Font=fonts, XObject=Dictionary(Scan=pdf.make_stream(jpeg, scan)))
        resources.ExtGState = {"/Clear": {"/ca": 0}, "/Multiply": {"/BM": Name.Multiply}}
        resources.XObject.Form = pdf.make_stream(
            form, Subtype=Name.Form, BBox=[0, 0, 480, 480], Resources=Dictionary(Font=fonts)
        )
        shared = pdf.make_indirect(resources)
        for _ in range(pages):
            page = pdf.add_blank_page(page_size=(480, 480))
            page.Resources, page.Contents = shared, pdf.make_stream(content)
            for key, value in entries.items():
                page[f"/{key}"] = value
        if edit:
            edit(pdf)
        pdf.save(file := io.BytesIO())
        return file.getvalue()

    return pdf_of


def embedded_font(pdf, path):
    descriptor = Dictionary(Type=Name.FontDescriptor, FontName=Name.Own, Flags=32)
    descriptor.FontFile2 = pdf.make_stream(path.read_bytes())
    font = Dictionary(Type=Name.Font, Subtype=Name.TrueType, BaseFont=Name.Own)
    font.Encoding, font.FontDescriptor = Name.WinAnsiEncoding, descriptor
    font.FirstChar, font.LastChar, font.Widths = 0, 255, [576] * 256
    return pdf.make_indirect(font)


def typeset(page, spell=str):
    """Visible text on each word of `page`."""
    words = [word for line in page.lines for word in line.words]
    return "".join(
        f"BT /Own 10 Tf {0.24 * word.box.left} {483 - 0.24 * word.box.bottom} Td"
        f"({spell(word.text)}) Tj ET "
        for word in words
    ).encode()


def grafted(source, *pages, numbers=None, password=None):
    original = Original("scan.png", source, password, numbers or [page.number for page in pages])
    with writers.document("pdf", result := io.BytesIO(), original=original) as add:
        for page in pages:
            add(writers.render("pdf", page, page.number, BLANK, grafted=True))
    return result.getvalue()


def look(content, index=0):
    return pdfium.PdfDocument(content)[index].render().to_pil().tobytes()


@pytest.mark.parametrize(
    ("content", "form"),
    [
        (SCAN + STAMP, b""),
        (SCAN + b"3 Tr " + OLD + b"0 Tr " + STAMP, b""),
        (SCAN + b"q /Clear gs " + OLD + b"Q " + STAMP, b""),
        (OLD + SCAN + STAMP, b""),
        (b"/Form Do " + SCAN + STAMP, OLD),
        (SCAN + b"q 3 Tr /Form Do Q " + STAMP, OLD),
        (SCAN + b"/Form Do", b"q 3 Tr " + OLD + b"Q " + STAMP),
        (SCAN + b"BT /Plain 8 Tf 9 TL 10 28 Td 3 Tr (x)' 0 Tr(Scanned with a phone)' ET", b""),
        (STAMP + b"/Multiply gs " + SCAN, b""),
        (STAMP + b"0 50 480 430 re W n " + SCAN, b""),
    ],
    ids=[
        "no old layer", "invisible", "clear", "under the scan", "a form under the scan",
        "an invisible form", "both in a form", "both in one object", "a see-through scan",
        "a clipped scan",
    ],
)  # fmt: skip
def test_hidden_text_goes_and_a_stamp_and_the_scan_stay(
    drawn, laid_out, extract, jpeg, content, form
):
    source = drawn(content, form)
    result = grafted(source, laid_out([LINES]))
    assert " ".join(extract(result)) == " ".join([*LINES, "Scanned with a phone"])
    assert look(result) == look(source)
    assert jpeg in result
    assert len(result) < 1.3 * len(source)


def test_a_second_reading_replaces_the_first_and_leaves_nothing_of_it(drawn, laid_out, extract):
    once = grafted(drawn(SCAN), laid_out([LINES]))
    twice = grafted(once, laid_out([LINES[::-1]]))
    assert extract(twice) == LINES[::-1]
    assert len(twice) < len(once) + 200


def test_a_page_that_was_not_read_keeps_its_old_text(drawn, laid_out, extract):
    source = drawn(SCAN + b"/Form Do", b"3 Tr " + OLD, pages=2)
    assert extract(grafted(source, laid_out([LINES]), numbers=[1, 2])) == [*LINES, "stale words"]


def test_sound_text_is_kept_and_only_what_it_lacks_is_added(drawn, laid_out, extract):
    source = drawn(typeset(laid_out([["", *ENGLISH]], "en")))
    misread = laid_out([["words in a picture", ENGLISH[0].replace("fox", "box"), ENGLISH[1]]], "en")
    result = grafted(source, misread)
    assert " ".join(extract(result)) == " ".join(["words in a picture", *ENGLISH])


@pytest.mark.parametrize("in_form", [False, True])
@pytest.mark.parametrize("confidence", [0.5, 1.0])
def test_text_that_extracts_as_nonsense_gives_way(drawn, laid_out, extract, in_form, confidence):
    page = laid_out([LINES])
    nonsense = typeset(page, lambda text: "".join(chr(97 + ord(c) % 26) for c in text))
    source = drawn(b"/Form Do", nonsense) if in_form else drawn(nonsense)
    lines = [
        replace(line, words=tuple(replace(word, confidence=confidence) for word in line.words))
        for line in page.lines
    ]
    result = grafted(source, replace(page, lines=tuple(lines)))
    assert extract(result) == LINES
    assert look(result) == look(source)


def test_the_text_of_an_annotation_is_found_once(drawn, laid_out, extract):
    page = laid_out([ENGLISH], "en")

    def annotate(pdf):
        looks = Dictionary(N=pdf.pages[0].Resources.XObject.Form)
        pdf.pages[0].Annots = [Dictionary(Subtype=Name.Stamp, Rect=[0, 0, 480, 480], AP=looks)]

    source = drawn(SCAN, typeset(page), annotate)
    result = grafted(source, page)
    assert extract(result) == ENGLISH
    assert look(result) == look(source) != look(drawn(SCAN))


def test_a_watermark_across_the_print_takes_no_word_away(drawn, laid_out, by_pdfium):
    source = drawn(SCAN + b"BT /Plain 90 Tf 120 280 Td (DRAFT) Tj ET")
    found = by_pdfium(grafted(source, laid_out([LINES])))
    assert sorted(found.split()) == sorted(" ".join([*LINES, "DRAFT"]).split())


@pytest.mark.parametrize(
    ("content", "entries"),
    [
        (b"q q 480 0 0 480 0 0 cm /Scan Do 0 0 .1 .1 re W n q", {}),
        (b"Q 480 0 0 480 0 0 cm Q /Scan Do Q Q", {}),
        (SCAN + b"BT (never closed", {}),
        (SCAN + b"1 2 cm /Lost Do Tr", {}),
        (SCAN, {"CropBox": [0, 0, 0, 0]}),
        (SCAN, {"CropBox": [480, 480, 0, 0]}),
        (SCAN, {"CropBox": [-50, -50, 900, 900]}),
        (SCAN, {"UserUnit": 5}),
    ],
)
def test_words_lie_on_the_print_of_an_odd_page(drawn, laid_out, content, entries):
    source, page = drawn(content, **entries), laid_out([LINES])
    result = grafted(source, page)
    assert look(result) == look(source)
    text = pdfium.PdfDocument(result)[0].get_textpage()
    text.count_rects(*text.search("طاعتش").get_next())
    left, bottom, right, top = np.array(text.get_rect(0)) / 0.24
    box = page.lines[0].words[7].box
    assert (left, 2000 - top, right, 2000 - bottom) == pytest.approx(tuple(box), abs=20)


def test_the_copy_of_an_encrypted_file_is_the_same_each_time(drawn, laid_out):
    with pikepdf.open(io.BytesIO(drawn(SCAN + STAMP))) as pdf:
        pdf.save(locked := io.BytesIO(), encryption=pikepdf.Encryption(user="key", owner="key"))
    first, second = (grafted(locked.getvalue(), laid_out([LINES]), password="key") for _ in "12")
    assert first == second


def test_pdfs_bound_with_pictures_keep_their_scans_and_hidden_layers(
    drawn, laid_out, extract, jpeg
):
    def hide(pdf):
        layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="notes"))
        pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
        pdf.pages[0].Resources.XObject.Form.OC = layer

    source = drawn(SCAN + b"/Form Do", b"0 0 99 99 re f", hide, pages=2)
    originals = [Original("a.pdf", source, None, [1, 2])]
    order = [("a.pdf", 2), ("b.png", 1), ("a.pdf", 1)]
    with writers.document("pdf", result := io.BytesIO(), original=originals) as add:
        for line, (name, number) in zip(LINES, order, strict=True):
            page = replace(laid_out([[line]]), source=name, number=number)
            add(writers.render("pdf", page, number, BLANK, grafted=name == "a.pdf"))
    assert extract(result.getvalue()) == LINES
    assert look(result.getvalue(), 2) == look(source) == look(drawn(SCAN))
    assert jpeg in result.getvalue()


def test_export_keeps_a_pdfs_own_pictures(drawn, laid_out, extract, jpeg):
    source = drawn(SCAN + STAMP)
    result = cursive.export([laid_out([LINES])], "pdf", source)
    assert jpeg in result
    assert " ".join(extract(result)) == " ".join([*LINES, "Scanned with a phone"])


@pytest.mark.parametrize("signed", [False, True])
def test_only_a_field_that_has_been_signed_is_warned_of(drawn, signed):
    def add_field(pdf):
        field = Dictionary(FT=Name.Sig, T="approval")
        if signed:
            field.V = Dictionary(Type=Name.Sig, ByteRange=[0, 1, 2, 3], Contents="00")
        group = pdf.make_indirect(Dictionary(T="office", Kids=[field]))
        group.Kids.append(group)
        pdf.Root.AcroForm = Dictionary(Fields=[group])

    warning = writers.signature_warning(Original("a.pdf", drawn(SCAN, edit=add_field), None, [1]))
    assert ("a.pdf: it is signed" in warning) if signed else warning is None
