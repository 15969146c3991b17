from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

import cursive

DATA = Path(__file__).parents[3] / "shared" / "data"


@pytest.mark.skipif(not DATA.exists(), reason="needs the shared data")
def test_the_alto_of_a_real_page_and_a_blank_one_is_valid():
    (page,) = cursive.read(DATA / "pages" / "asma-300dpi.tif", lang="ar")
    assert "لا" in page.text
    content = cursive.export([page, replace(page, number=2, lines=())], "alto")
    schema = etree.XMLSchema(file=str(DATA / "schemas" / "alto-4-3.xsd"))
    schema.assertValid(etree.fromstring(content))
