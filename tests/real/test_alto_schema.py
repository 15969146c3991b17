from dataclasses import replace

from lxml import etree

import cursive


def test_the_alto_of_a_real_page_and_a_blank_one_is_valid(data):
    (page,) = cursive.read(data("pages", "asma-300dpi.tif"), lang="ar")
    assert "لا" in page.text
    content = cursive.export([page, replace(page, number=2, lines=())], "alto")
    schema = etree.XMLSchema(file=str(data("schemas", "alto-4-3.xsd")))
    schema.assertValid(etree.fromstring(content))


def test_the_alto_of_tables_pictures_and_notes_is_valid(data):
    names = "table-open.png", "unlv-magazine.tif"
    pages = [cursive.read(data("documents", "en", name), lang="en")[0] for name in names]
    assert {"table", "picture", "footnote"} <= {b.kind for page in pages for b in page.blocks}
    schema = etree.XMLSchema(file=str(data("schemas", "alto-4-3.xsd")))
    schema.assertValid(etree.fromstring(cursive.export(pages, "alto")))
