from dataclasses import replace

from lxml import etree

import cursive


def test_the_alto_of_a_real_page_and_a_blank_one_is_valid(data):
    (page,) = cursive.read(data("pages", "asma-300dpi.tif"), lang="ar")
    assert "لا" in page.text
    content = cursive.export([page, replace(page, number=2, lines=())], "alto")
    schema = etree.XMLSchema(file=str(data("schemas", "alto-4-3.xsd")))
    schema.assertValid(etree.fromstring(content))
