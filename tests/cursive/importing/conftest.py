from typing import NamedTuple

import pytest
from PIL import Image

PAGE = """<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2013-07-15">
<Page imageFilename="{image}" imageWidth="{0}" imageHeight="{1}">
<TextRegion id="r">{lines}</TextRegion></Page></PcGts>"""
PAGE_LINE = """<TextLine id="l{n}"><Coords points="{outline}"/><Baseline points="{baseline}"/>
<TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextLine>"""
ALTO = """<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description>
<sourceImageInformation><fileName>{image}</fileName></sourceImageInformation></Description>
<Layout><Page WIDTH="{0}" HEIGHT="{1}" PHYSICAL_IMG_NR="4"><PrintSpace>
<TextBlock>{lines}</TextBlock></PrintSpace></Page></Layout></alto>"""
ALTO_LINE = """<TextLine ID="l{n}" BASELINE="{baseline}">
<Shape><Polygon POINTS="{outline}"/></Shape><String CONTENT="{text}"/></TextLine>"""


class Sheet(NamedTuple):
    """A page of the sample lines. Each of `lines` is (text, outline, baseline)."""

    image: Image.Image
    lines: list

    def xml(self, kind, image="scan.png"):
        whole, each, comma = (PAGE, PAGE_LINE, ",") if kind == "page" else (ALTO, ALTO_LINE, " ")

        def listed(points):
            return " ".join(f"{x}{comma}{y}" for x, y in points)

        lines = "".join(
            each.format(n=n, text=text, outline=listed(outline), baseline=listed(baseline))
            for n, (text, outline, baseline) in enumerate(self.lines, 1)
        )
        return whole.format(*self.image.size, image=image, lines=lines)

    def save(self, folder, kind="page"):
        folder.mkdir(exist_ok=True)
        self.image.save(folder / "scan.png")
        (folder / "scan.xml").write_text(self.xml(kind), "utf-8")
        return folder


@pytest.fixture(scope="session")
def sheet(samples):
    paths = sorted((samples / "lines" / "fa").glob("*.png"))[:3]
    images = [Image.open(path).convert("L") for path in paths]
    size = max(image.width for image in images) + 100, sum(i.height for i in images) + 100
    page, lines, top = Image.new("L", size, 255), [], 50
    for path, image in zip(paths, images, strict=True):
        page.paste(image, (50, top))
        right, bottom, base = 50 + image.width, top + image.height, top + image.height * 2 // 3
        outline = [(50, top), (right, top), (right, bottom), (50, bottom)]
        text = path.with_suffix(".gt.txt").read_text("utf-8").strip()
        lines.append((text, outline, [(50, base), (right, base)]))
        top = bottom
    return Sheet(page, lines)
