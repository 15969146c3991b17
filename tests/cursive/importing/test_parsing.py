import pytest

from cursive.errors import InputError
from cursive.importing.parsing import read_pages


@pytest.fixture
def parsed(tmp_path):
    def parse(xml, encoding="utf-8"):
        (tmp_path / "a.xml").write_text(xml, encoding)
        return read_pages(tmp_path / "a.xml")

    return parse


def test_old_alto_gives_boxes_words_and_hyphens(parsed):
    (page,) = parsed(
        """<alto><Layout><Page><TextBlock ROTATION="90">
        <TextLine HPOS="1" VPOS="2" WIDTH="30" HEIGHT="4.5" BASELINE="5">
        <String CONTENT="a&amp;b"/><SP/><String CONTENT="ex"/><HYP CONTENT="¬"/></TextLine>
        <TextLine><String CONTENT=" "/></TextLine></TextBlock></Page></Layout></alto>""",
        "utf-16",
    )
    (line,) = page.lines
    assert (line.text, line.angle, len(line.baseline)) == ("a&b ex-", 90, 0)
    assert line.outline.tolist() == [[1, 2], [31, 2], [31, 6.5], [1, 6.5]]


def test_page_xml_gives_the_main_reading_or_else_the_words(parsed):
    (page,) = parsed(
        """<PcGts><Page><TableRegion><TableCell><TextLine>
        <Coords><Point x="1" y="2"/><Point x="3" y="4"/></Coords>
        <TextEquiv index="2"><Unicode>second</Unicode></TextEquiv>
        <TextEquiv index="1"><Unicode>fi<!-- -->rst</Unicode></TextEquiv></TextLine>
        <TextLine><Word><TextEquiv><Unicode>a</Unicode></TextEquiv></Word>
        <Word><TextEquiv><Unicode>b</Unicode></TextEquiv></Word></TextLine>
        </TableCell></TableRegion></Page></PcGts>"""
    )
    assert [line.text for line in page.lines] == ["first", "a b"]
    assert page.lines[0].outline.tolist() == [[1, 2], [3, 4]]


def test_other_xml_has_no_pages(parsed):
    assert parsed("<mets><Page/></mets>") == []


def test_entities_are_refused_and_no_other_file_is_read(parsed, tmp_path):
    (other := tmp_path / "other.txt").write_text("<unclosed")
    (dtd := tmp_path / "other.dtd").write_text('<!ENTITY e "text">')
    for doctype in (
        '[<!ENTITY e "text">]',
        f'[<!ENTITY e SYSTEM "{other.as_uri()}">]',
        f'SYSTEM "{dtd.as_uri()}"',
    ):
        with pytest.raises(InputError, match=r"a\.xml: it uses entities"):
            parsed(f"<!DOCTYPE PcGts {doctype}><PcGts>&e;</PcGts>")


@pytest.mark.parametrize("xml", ["", "<alto><Layout>", "\0\0"])
def test_damaged_xml_gets_one_line(parsed, xml):
    with pytest.raises(InputError, match=r"^[^\n]*a\.xml: the XML is damaged[^\n]*$"):
        parsed(xml)
