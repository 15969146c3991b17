import pytest
from lxml import etree

import cursive
from cursive.importing.staging import Staged


def test_the_page_xml_of_real_pages_and_a_blank_one_is_valid(data):
    schema = etree.XMLSchema(file=str(data("schemas", "page-2019.xsd")))
    names = "ruled-table", "only-a-photo", "leaders"
    pages = [cursive.read(data("cases", "page", f"{name}.png"))[0] for name in names]
    pages += cursive.read(data("pages", "asma-300dpi.tif"), lang="ar")
    assert {"table", "picture"} <= {block.kind for page in pages for block in page.blocks}
    for page in [*pages, pages[0].with_blocks([])]:
        schema.assertValid(etree.fromstring(cursive.export([page], "page")))


@pytest.mark.parametrize(("tool", "lines"), [("transkribus", 23), ("escriptorium", 30)])
def test_every_transcribed_line_of_a_real_export_is_cut(data, tmp_path, tool, lines):
    Staged(data("exports", tool), tmp_path, pytest.fail)
    assert len(list(tmp_path.glob("*.png"))) == lines
