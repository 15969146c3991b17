from dataclasses import replace

from lxml import etree

import cursive
from cursive.document import Block, Box


def test_the_alto_of_a_real_page_and_a_blank_one_is_valid(data):
    (page,) = cursive.read(data("pages", "asma-300dpi.tif"), lang="ar")
    assert "لا" in page.text
    content = cursive.export([page, replace(page, number=2, lines=())], "alto")
    schema = etree.XMLSchema(file=str(data("schemas", "alto-4-3.xsd")))
    schema.assertValid(etree.fromstring(content))


def test_the_alto_of_a_table_and_a_picture_is_valid(data):
    (page,) = cursive.read(data("documents", "en", "table-open.png"), lang="en")
    assert any(block.is_table for block in page.blocks)
    pages = [page.with_blocks([*page.blocks, Block("picture", (), Box(0, 0, 90, 60))])]
    schema = etree.XMLSchema(file=str(data("schemas", "alto-4-3.xsd")))
    schema.assertValid(etree.fromstring(cursive.export(pages, "alto")))
