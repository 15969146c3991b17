"""What a Word file needs round its text: styles, numbering, and the index of its parts.

Lengths are in twips, twentieths of a point, and sizes of type in half points.
"""

from collections.abc import Iterable

from cursive.script.alphabet import alphabet_of
from cursive.writers.archive import Put
from cursive.writers.books.binding import Book
from cursive.writers.books.lists import List
from cursive.writers.markup import escape

PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 11906, 16838, 1440  # A4
TEXT_WIDTH, TEXT_HEIGHT = PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 3 * MARGIN
LIST_INDENT = 480
HEADING_SIZES = (36, 30, 27, 24, 24, 24)
FONT = "Times New Roman"  # It comes with Word, and has the letters of all four languages.
LOCALES = {"fa": "fa-IR", "ar": "ar-SA", "ur": "ur-PK", "en": "en-US"}

_SCHEMAS = "http://schemas.openxmlformats.org"
DRAWING = f"{_SCHEMAS}/drawingml/2006"
_RELATED = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = (
    f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{_RELATED}" '
    f'xmlns:wp="{DRAWING}/wordprocessingDrawing" xmlns:a="{DRAWING}/main" '
    f'xmlns:pic="{DRAWING}/picture"'
)
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PARTS = ("styles", "numbering", "footnotes", "settings")
_TYPE = "application/vnd.openxmlformats-"
CONTENT_TYPES = "".join(
    [
        f'{_XML}<Types xmlns="{_SCHEMAS}/package/2006/content-types">',
        f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>',
        '<Default Extension="xml" ContentType="application/xml"/>',
        *(f'<Default Extension="{kind}" ContentType="image/{kind}"/>' for kind in ("png", "jpeg")),
        *(
            f'<Override PartName="/word/{part.removesuffix(".main")}.xml" '
            f'ContentType="{_TYPE}officedocument.wordprocessingml.{part}+xml"/>'
            for part in ("document.main", *_PARTS)
        ),
        '<Override PartName="/docProps/core.xml" ',
        f'ContentType="{_TYPE}package.core-properties+xml"/></Types>',
    ]
)
_SEPARATORS = {-1: "separator", 0: "continuationSeparator"}
_SETTINGS = (
    '<w:footnotePr><w:footnote w:id="-1"/><w:footnote w:id="0"/></w:footnotePr>'
    '<w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)
_NUMBER_FORMATS = {
    "disc": "bullet",
    "none": "none",
    "lower-alpha": "lowerLetter",
    "upper-alpha": "upperLetter",
    "lower-roman": "lowerRoman",
    "upper-roman": "upperRoman",
}


def language(lang: str) -> str:
    """The properties of a run in `lang`."""
    if alphabet_of(lang).rtl:
        return f'<w:rtl/><w:lang w:bidi="{LOCALES[lang]}"/>'
    return f'<w:lang w:val="{LOCALES[lang]}"/>'


class Numbering:
    """Each list that counts has a definition of its own. The others share one for each sign."""

    def __init__(self) -> None:
        self._definitions: list[str] = []
        self._shared: dict[tuple[str, int], int] = {}

    def keys(self, listed: List, depth: int) -> list[int]:
        """The definition that marks each item."""
        counter, before, after = listed.style
        if listed.start:
            key = self._define(counter, f"{before}%{depth + 1}{after}", listed.start, depth)
            return [key] * len(listed.items)
        signs = [item.passage.marker if counter == "none" else "•" for item in listed.items]
        for sign in signs:
            if (sign, depth) not in self._shared:
                self._shared[sign, depth] = self._define(counter, sign, 1, depth)
        return [self._shared[sign, depth] for sign in signs]

    def _define(self, counter: str, sign: str, start: int, depth: int) -> int:
        levels = [("decimal", f"%{above + 1}.", 1) for above in range(depth)]
        levels.append((_NUMBER_FORMATS.get(counter, "decimal"), sign, start))
        self._definitions.append(
            "".join(
                f'<w:lvl w:ilvl="{level}"><w:start w:val="{first}"/><w:numFmt w:val="{format}"/>'
                f'<w:lvlText w:val="{escape(text)}"/><w:lvlJc w:val="left"/><w:pPr><w:ind '
                f'w:left="{LIST_INDENT * (level + 1)}" w:hanging="{LIST_INDENT}"/></w:pPr></w:lvl>'
                for level, (format, text, first) in enumerate(levels)
            )
        )
        return len(self._definitions)

    def xml(self) -> str:
        numbered = list(enumerate(self._definitions, 1))
        return "\n".join(
            [f'<w:abstractNum w:abstractNumId="{n}">{own}</w:abstractNum>' for n, own in numbered]
            + [f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>' for n, _ in numbered]
        )


def write(book: Book, body: str, notes: str, numbering: Numbering, put: Put) -> None:
    """Put every part but the content types and the pictures."""
    margins = " ".join(f'w:{side}="{MARGIN}"' for side in ("top", "right", "bottom", "left"))
    direction = "<w:bidi/>" * book.rtl
    section = (
        f'<w:sectPr><w:pgSz w:w="{PAGE_WIDTH}" w:h="{PAGE_HEIGHT}"/>'
        f'<w:pgMar {margins} w:header="720" w:footer="720" w:gutter="0"/>{direction}</w:sectPr>'
    )
    separators = "".join(
        f'<w:footnote w:type="{kind}" w:id="{key}"><w:p><w:pPr>{direction}</w:pPr>'
        f"<w:r><w:{kind}/></w:r></w:p></w:footnote>"
        for key, kind in _SEPARATORS.items()
    )
    contents = _styles(book), numbering.xml(), separators + notes, _SETTINGS
    parts = {"document": f"<w:body>\n{body}\n{section}</w:body>"}
    for part, content in (parts | dict(zip(_PARTS, contents, strict=True))).items():
        put(f"word/{part}.xml", f"{_XML}<w:{part} {_NAMESPACES}>{content}</w:{part}>")
    pictures = dict.fromkeys(passage.picture.name for passage in book.passages if passage.picture)
    related = [(part, f"{_RELATED}/{part}", f"{part}.xml") for part in _PARTS]
    related += [(f"p{name}", f"{_RELATED}/image", f"media/{name}") for name in pictures]
    put("word/_rels/document.xml.rels", _relationships(related))
    properties = "metadata/core-properties"
    main = "main", f"{_RELATED}/officeDocument", "word/document.xml"
    core = "core", f"{_SCHEMAS}/package/2006/relationships/{properties}", "docProps/core.xml"
    put("_rels/.rels", _relationships([main, core]))
    put(
        "docProps/core.xml",
        f'{_XML}<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/{properties}" '
        f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{escape(book.title)}</dc:title>'
        f"<dc:language>{LOCALES[book.lang]}</dc:language></cp:coreProperties>",
    )


def _relationships(related: Iterable[tuple[str, str, str]]) -> str:
    each = "".join(f'<Relationship Id="{a}" Type="{b}" Target="{c}"/>' for a, b, c in related)
    namespace = f"{_SCHEMAS}/package/2006/relationships"
    return f'{_XML}<Relationships xmlns="{namespace}">{each}</Relationships>'


def _size(size: int) -> str:
    return f'<w:sz w:val="{size}"/><w:szCs w:val="{size}"/>'


def _style(key: str, name: str, paragraph: str = "", run: str = "") -> str:
    following = '<w:next w:val="Normal"/>' * key.startswith("Heading")
    return (
        f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/>{following}<w:qFormat/>'
        f"<w:pPr>{paragraph}</w:pPr><w:rPr>{run}</w:rPr></w:style>"
    )


def _styles(book: Book) -> str:
    close, centred = '<w:spacing w:before="40" w:after="40"/>', '<w:jc w:val="center"/>'
    leader = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{TEXT_WIDTH}"/></w:tabs>'
    sides = "top", "left", "bottom", "right", "insideH", "insideV"
    rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="auto"/>' for side in sides)
    padding = "".join(f'<w:{side} w:w="100" w:type="dxa"/>' for side in ("left", "right"))
    headings = (
        _style(
            f"Heading{level + 1}",
            f"heading {level + 1}",
            f'<w:keepNext/><w:spacing w:before="300"/><w:outlineLvl w:val="{level}"/>',
            "<w:b/><w:bCs/>" + _size(size),
        )
        for level, size in enumerate(HEADING_SIZES)
    )
    return "\n".join(
        [
            "<w:docDefaults><w:rPrDefault><w:rPr>",
            f'<w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:cs="{FONT}"/>{_size(24)}',
            f'<w:lang w:val="en-US" w:bidi="{LOCALES[book.lang if book.rtl else "ar"]}"/>',
            "</w:rPr></w:rPrDefault><w:pPrDefault><w:pPr>",
            '<w:spacing w:after="120" w:line="276" w:lineRule="auto"/>',
            "</w:pPr></w:pPrDefault></w:docDefaults>",
            '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>',
            f"<w:qFormat/><w:pPr>{'<w:bidi/>' * book.rtl}</w:pPr></w:style>",
            *headings,
            _style("ListParagraph", "List Paragraph", close),
            _style("Caption", "caption", centred, _size(20)),
            _style("Figure", "Figure", "<w:keepNext/>" + centred),
            _style("Contents", "Printed Contents", leader + close),
            _style("Verse", "Verse", close + centred),
            _style("TableText", "Table Text", close, _size(20)),
            _style("FootnoteText", "footnote text", '<w:spacing w:after="0"/>', _size(20)),
            '<w:style w:type="character" w:styleId="FootnoteReference">',
            '<w:name w:val="footnote reference"/>',
            '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>',
            '<w:style w:type="table" w:default="1" w:styleId="TableNormal">',
            '<w:name w:val="Normal Table"/>',
            f"<w:tblPr><w:tblCellMar>{padding}</w:tblCellMar></w:tblPr></w:style>",
            '<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/>',
            '<w:basedOn w:val="TableNormal"/>',
            f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr></w:style>",
        ]
    )
