import io
import os
import sys
import zlib

import numpy as np
import pikepdf
import pytest
from pikepdf import Name
from PIL import Image

from cursive.errors import InputError
from cursive.sources import load_image, open_source


def pdf_of(grey, dpi=300, margin=0.0, rotate=0, data=None, **saving):
    height, width = (side * 72 / dpi for side in grey.shape)
    pdf = pikepdf.new()
    page = pdf.add_blank_page(page_size=(width + 2 * margin, height + 2 * margin))
    scan = pdf.make_stream(
        data or zlib.compress(grey.tobytes()),
        Subtype=Name.Image,
        Width=grey.shape[1],
        Height=grey.shape[0],
        ColorSpace=Name.DeviceGray,
        BitsPerComponent=8,
        Filter=Name.DCTDecode if data else Name.FlateDecode,
    )
    page.Resources = {"/XObject": {"/Scan": scan}}
    page.Contents = pdf.make_stream(f"{width} 0 0 {height} {margin} {margin} cm /Scan Do".encode())
    page.Rotate = rotate
    pdf.save(content := io.BytesIO(), **saving)
    return content.getvalue()


@pytest.mark.parametrize("dpi", [72, 96, 150, 300, 437, 600])
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_scanned_page_comes_back_pixel_for_pixel(grey, dpi, rotate):
    with open_source(pdf_of(grey, dpi, rotate=rotate)) as source:
        scan = source.scan(1)
    assert np.array_equal(scan.grey(), np.rot90(grey, -rotate // 90))
    assert scan.dpi == pytest.approx((dpi, dpi), rel=1e-3)


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_scan_inside_a_margin_is_not_resampled(grey, rotate):
    found = np.rot90(load_image(pdf_of(grey, margin=2.47, rotate=rotate)), rotate // 90)
    rows, columns = grey.shape
    corners = [(top, left) for top in (10, 11, 12) for left in (10, 11, 12)]
    assert any(np.array_equal(found[y : y + rows, x : x + columns], grey) for y, x in corners)


def test_a_page_without_a_scan_is_drawn_at_300_dpi():
    pdf = pikepdf.new()
    pdf.add_blank_page(page_size=(72, 144)).Contents = pdf.make_stream(b"0 0 36 144 re f")
    pdf.save(content := io.BytesIO())
    grey = load_image(content.getvalue())
    assert grey.shape == (600, 300)
    assert grey[:, :149].max() == 0 and grey[:, 151:].min() == 255


@pytest.mark.parametrize(
    ("strings", "mode", "under", "dpi"),
    [(1, 0, False, 150), (40, 3, False, 150), (40, 0, True, 150), (40, 0, False, 300)],
)
def test_a_coarse_picture_sets_the_resolution_unless_it_is_behind_type(strings, mode, under, dpi):
    def write(pdf, page, scan):
        page.contents_add(b"BT %d Tr %s ET " % (mode, b"(word) Tj " * strings), prepend=under)

    found = shown(changed(pdf_of(np.zeros((50, 2000), np.uint8), 150), write))
    assert found.dpi == pytest.approx((dpi, dpi), rel=1e-3)


def test_an_encrypted_file_needs_its_password(grey):
    content = pdf_of(grey, encryption=pikepdf.Encryption(user="رمز", owner="other"))
    for password, cause in (None, "encrypted"), ("guess", "wrong"):
        with pytest.raises(InputError, match=f"{cause}.*--password"):
            open_source(content, password)
    with open_source(content, "رمز") as source:
        assert np.array_equal(source.scan(1).grey(), grey)
        assert np.array_equal(load_image(source.extract(1)), grey)


def test_a_page_whose_picture_is_damaged_does_not_pass_for_blank(grey):
    with pytest.raises(InputError, match="picture cannot be decoded"):
        load_image(pdf_of(grey, data=b"not a JPEG"))
    assert load_image(pdf_of(np.full_like(grey, 255))).min() == 255


def changed(content, change):
    """`content` after `change(pdf, page, its scan)`."""
    with pikepdf.open(io.BytesIO(content)) as pdf:
        change(pdf, pdf.pages[0], pdf.pages[0].Resources.XObject.Scan)
        pdf.save(result := io.BytesIO())
    return result.getvalue()


def shown(content):
    """The first page, which must be the same when it travels alone."""
    with open_source(content) as source, open_source(source.extract(1)) as alone:
        here, there = source.scan(1), alone.scan(1)
    assert here.image == there.image and here.dpi == there.dpi
    return here


def black_pixel(pdf, **entries):
    usual = {"Subtype": Name.Image, "ColorSpace": Name.DeviceGray, "BitsPerComponent": 8}
    return pdf.make_stream(b"\0", Width=1, Height=1, **usual, **entries)


def into_form(pdf, page, **entries):
    """Move all that the page shows into a form."""
    form = pdf.make_stream(
        page.Contents.read_bytes(),
        Subtype=Name.Form,
        BBox=page.MediaBox,
        Resources=page.Resources,
        **entries,
    )
    page.Contents, page.Resources = pdf.make_stream(b""), {}
    return form


@pytest.mark.parametrize("dpi", [150, 300, 600])
@pytest.mark.parametrize("kind", ["SMask", "Mask"])
def test_a_tiny_picture_shaped_by_a_mask_is_read_in_the_mask_s_pixels(grey, kind, dpi):
    expected = grey if kind == "SMask" else (grey > 128) * 255

    def mask(pdf, page, scan):
        if kind == "SMask":
            scan.write((~grey).tobytes())
        else:
            scan.write(np.packbits(grey > 128, axis=1).tobytes())
            scan.ImageMask, scan.BitsPerComponent = True, 1
            del scan.ColorSpace
        page.Resources.XObject.Scan = black_pixel(pdf, **{kind: scan})

    assert np.array_equal(shown(changed(pdf_of(grey, dpi), mask)).grey(), expected)


def test_a_tiny_picture_shaped_by_the_graphics_state_is_drawn_finely(grey):
    def mask(pdf, page, scan):
        group = into_form(pdf, page, Group={"/S": Name.Transparency, "/CS": Name.DeviceGray})
        state = {"/SMask": {"/S": Name.Luminosity, "/G": group}}
        page.Resources = {"/XObject": {"/Ink": black_pixel(pdf)}, "/ExtGState": {"/Shape": state}}
        page.Contents.write(b"/Shape gs " + group.read_bytes().replace(b"/Scan", b"/Ink"))

    assert np.array_equal(shown(changed(pdf_of(~grey), mask)).grey(), grey)


def test_a_tiny_picture_clipped_to_an_outline_is_drawn_finely():
    def clip(pdf, page, scan):
        page.contents_add(b"0 0 m 0 72 72 72 72 0 c W n ", prepend=True)

    found = shown(changed(pdf_of(np.zeros((2, 2), np.uint8), dpi=2), clip)).grey()
    assert found.shape == (300, 300) and (found[0, 0], found[200, 150]) == (255, 0)


@pytest.mark.filterwarnings("ignore:.*not reachable from /AcroForm")
@pytest.mark.parametrize("rotate", [0, 90])
@pytest.mark.parametrize("subtype", ["/Stamp", "/Widget", "/FreeText"])
@pytest.mark.parametrize(("flags", "visible"), [(4, True), (0, True), (2, False), (32, False)])
def test_an_annotation_is_read_if_a_viewer_shows_it(grey, rotate, subtype, flags, visible):
    def stamp(pdf, page, scan):
        look = {"/N": into_form(pdf, page, Matrix=[3, 0, 0, 3, 50, 70])}
        entries = {"/Subtype": Name(subtype), "/Rect": page.MediaBox, "/AP": look, "/F": flags}
        page.Annots = [pdf.make_indirect(pikepdf.Dictionary(entries))]

    found = shown(changed(pdf_of(grey, 437, rotate=rotate), stamp)).grey()
    assert np.array_equal(found, np.rot90(grey, -rotate // 90)) if visible else found.min() == 255


@pytest.mark.parametrize("kind", ["/Tx", "/Sig"])
def test_a_field_of_a_form_is_read_as_it_appears(grey, kind):
    def fill(pdf, page, scan):
        entries = {"/Subtype": Name.Widget, "/FT": Name(kind), "/T": "name", "/Rect": page.MediaBox}
        field = pdf.make_indirect(pikepdf.Dictionary(entries))
        field.AP, page.Annots = {"/N": into_form(pdf, page)}, [field]
        pdf.Root.AcroForm = {"/Fields": [field]}

    assert np.abs(shown(changed(pdf_of(grey), fill)).grey() - grey.astype(int)).mean() < 10


@pytest.mark.parametrize("regenerate", [False, True])
def test_a_filled_field_without_an_appearance_is_read(regenerate):
    def fill(pdf, page, scan):
        entries = {"/Subtype": Name.Widget, "/FT": Name.Tx, "/T": "name", "/V": "Lippmann"}
        page.Annots = [pdf.make_indirect(pikepdf.Dictionary(entries | {"/Rect": page.MediaBox}))]
        font = {"/Type": Name.Font, "/Subtype": Name.Type1, "/BaseFont": Name.Helvetica}
        pdf.Root.AcroForm = {
            "/Fields": page.Annots,
            "/NeedAppearances": regenerate,
            "/DA": "/Helv 12 Tf 0 g",
            "/DR": {"/Font": {"/Helv": font}},
        }

    found = shown(changed(pdf_of(np.full((20, 72), 255, np.uint8), 72), fill))
    assert found.grey().min() == 0 and found.image.width == 300


@pytest.mark.parametrize("hidden", [False, True])
def test_a_hidden_layer_stays_hidden_when_its_page_travels(grey, hidden):
    def layer(pdf, page, scan):
        scan.OC = pdf.make_indirect(pikepdf.Dictionary(Type=Name.OCG, Name="draft"))
        pdf.Root.OCProperties = {"/OCGs": [scan.OC], "/D": {"/OFF": [scan.OC] * hidden}}

    assert np.array_equal(shown(changed(pdf_of(grey), layer)).grey(), grey | 255 * hidden)


def test_a_page_travels_without_the_pictures_of_other_pages(grey):
    def share(pdf, page, scan):
        page.Resources.XObject.Other = black_pixel(pdf)
        page.Resources.XObject.Other.write(np.random.default_rng(0).bytes(100_000))

    with open_source(changed(pdf_of(grey), share)) as source:
        assert len(source.extract(1)) < 10_000


def test_pages_still_travel_after_their_file_is_opened_anew(grey, monkeypatch):
    monkeypatch.setattr("cursive.sources.pdf.EXTRACTED_BYTES_KEPT", 0)
    with open_source(pdf_of(grey)) as source:
        for _ in range(3):
            assert np.array_equal(load_image(source.extract(1)), grey)


def test_only_a_page_with_colour_is_kept_in_colour(grey):
    def dot(pdf, page, scan):
        page.contents_add(pdf.make_stream(b"1 0 0 rg 0 0 1 1 re f"), prepend=False)

    assert shown(pdf_of(grey)).image.mode == "L"
    assert shown(changed(pdf_of(grey), dot)).image.mode == "RGB"


def test_a_user_unit_gives_the_true_resolution(grey):
    def enlarge(pdf, page, scan):
        page.UserUnit = 10

    def draw(pdf, page, scan):
        page.UserUnit, page.Contents = 10, pdf.make_stream(b"0 0 1 1 re f")

    scanned, drawn = (shown(changed(pdf_of(grey, 3000), each)) for each in (enlarge, draw))
    assert np.array_equal(scanned.grey(), grey) and drawn.image.size == scanned.image.size
    assert (*scanned.dpi, *drawn.dpi) == pytest.approx((300,) * 4, rel=1e-3)


def test_a_poster_is_drawn_more_coarsely_and_not_refused(monkeypatch):
    monkeypatch.setattr("cursive.sources.pdf.grid.DRAWING_PIXELS", 200 * 200)
    pdf = pikepdf.new()
    pdf.add_blank_page(page_size=(14_400, 14_400))
    pdf.save(content := io.BytesIO())
    assert load_image(content.getvalue()).shape == (200, 200)


@pytest.mark.parametrize(
    "box", [[0, 0, 0, 0], [5, 5, 5, 20], [900, 900, 999, 999], [-9, -9, 99, 99]]
)
def test_a_crop_box_that_is_empty_or_off_the_page_is_ignored(grey, box):
    content = changed(pdf_of(grey), lambda pdf, page, scan: setattr(page, "CropBox", box))
    assert np.array_equal(shown(content).grey(), grey)


def test_unbalanced_and_malformed_operators_spoil_nothing(grey):
    def spoil(pdf, page, scan):
        page.contents_add(b"Q Q /x Tr /None gs q q ", prepend=True)

    assert np.array_equal(shown(changed(pdf_of(grey, 437), spoil)).grey(), grey)


@pytest.mark.parametrize("rotate", [0, 90])
def test_a_fax_keeps_its_oblong_pixels(grey, rotate):
    image = Image.fromarray(grey > 128)
    image.save(content := io.BytesIO(), "PDF", dpi=(204, 98))
    with pikepdf.open(content) as pdf:
        pdf.pages[0].Rotate = rotate
        pdf.save(turned := io.BytesIO())
    found, step = shown(turned.getvalue()), -1 if rotate else 1
    assert np.array_equal(found.grey() > 128, np.rot90(image, -rotate // 90))
    assert found.dpi == pytest.approx((204, 98)[::step], rel=1e-3)
    assert found.aspect == pytest.approx((204 / 98) ** step, rel=1e-3)


def test_an_inline_scan_comes_back_pixel_for_pixel(grey):
    def inline(pdf, page, scan):
        code = zlib.compress(grey.tobytes()).hex()
        image = f"BI /W 181 /H 131 /BPC 8 /CS /G /F [/AHx /Fl] ID {code}> EI"
        page.Contents.write(page.Contents.read_bytes().replace(b"/Scan Do", image.encode()))

    assert np.array_equal(shown(changed(pdf_of(grey, 437), inline)).grey(), grey)


def test_a_file_that_only_pdfium_can_open_is_read(grey, monkeypatch):
    def refuse_the_original(stream, **options):
        if options:
            raise pikepdf.PdfError("no trailer")
        return usual(stream)

    usual = pikepdf.open
    monkeypatch.setattr(pikepdf, "open", refuse_the_original)
    assert np.array_equal(shown(pdf_of(grey, 437)).grey(), grey)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_name_that_is_not_utf_8_is_no_obstacle(grey, tmp_path):
    path = tmp_path / os.fsdecode("کتاب.pdf".encode("cp1256"))
    path.write_bytes(pdf_of(grey))
    assert np.array_equal(shown(path).grey(), grey)
