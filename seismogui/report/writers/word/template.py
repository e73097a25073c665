"""An empty document with the report's page, styles, numbering and language."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from seismogui.report.writers.word import looks
from seismogui.report.writers.word.looks import Look
from seismogui.report.writers.word.markup import element, twips

TABLE_STYLE = "Report Table"
_HEADING_LIST, _BULLET_LIST = 1, 2
_KEPT_STYLES = ("Normal", "Default Paragraph Font", "Normal Table", "No List")
_OWN_STYLES = (
    *(looks.VERDICT, looks.TABLE_CAPTION, looks.FIGURE, looks.NOTE),
    *(looks.CELL, looks.NUMBER, looks.COLUMN_HEADING, looks.PARTICULAR),
)


def _add_style(document: Document, look: Look) -> None:
    style: Any = document.styles.add_style(
        look.name, WD_STYLE_TYPE.PARAGRAPH, builtin=look not in _OWN_STYLES
    )
    style.base_style = document.styles["Caption" if look is looks.TABLE_CAPTION else "Normal"]
    style.quick_style, style.font.size, style.font.bold = True, Pt(look.size), look.bold
    if look.coloured:
        style.font.color.rgb = RGBColor.from_string(looks.ACCENT)
    form = style.paragraph_format
    form.space_before, form.space_after = Pt(look.before), Pt(look.after)
    form.line_spacing = Pt(look.leading) if look.leading else 1.0
    form.keep_with_next = look.keeps_next
    form.alignment = getattr(WD_ALIGN_PARAGRAPH, look.align.upper())


def _level(depth: int, kind: str, text: str, style: Any, indent: float) -> Any:
    return element(
        "lvl",
        element("start", val=1),
        element("numFmt", val=kind),
        element("pStyle", val=style.style_id),
        element("lvlText", val=text),
        element("lvlJc", val="left"),
        element("pPr", element("ind", left=twips(indent), hanging=twips(indent))),
        ilvl=depth,
    )


def _number_styles(document: Document) -> None:
    lists = {
        _HEADING_LIST: [
            (looks.HEADINGS[0], "decimal", "%1"),
            (looks.HEADINGS[1], "decimal", "%1.%2"),
        ],
        _BULLET_LIST: [(looks.ITEM, "bullet", "•")],
    }
    numbering = document.part.numbering_part.element
    numbering[:] = []
    for number, levels in lists.items():
        abstract = element("abstractNum", abstractNumId=number)
        for depth, (look, kind, text) in enumerate(levels):
            style: Any = document.styles[look.name]
            abstract.append(_level(depth, kind, text, style, look.indent))
            listed = style.element.pPr.get_or_add_numPr()
            listed.extend([element("ilvl", val=depth), element("numId", val=number)])
            if number == _HEADING_LIST:
                style.element.pPr.append(element("outlineLvl", val=depth))
                style.next_paragraph_style = document.styles[looks.BODY.name]
        numbering.append(abstract)
    numbering.extend(element("num", element("abstractNumId", val=n), numId=n) for n in lists)


def _add_table_style(document: Document) -> None:
    style: Any = document.styles.add_style(TABLE_STYLE, WD_STYLE_TYPE.TABLE)
    sides = ("top", "left", "bottom", "right")
    rules = (
        element(side, val="single", sz=round(8 * looks.RULE), space=0, color="9AA4B0")
        for side in (*sides, "insideH", "insideV")
    )
    rooms = zip(sides, (looks.CELL_END, looks.CELL_SIDE) * 2, strict=True)
    margins = (element(side, w=twips(room), type="dxa") for side, room in rooms)
    style.element.append(
        element("tblPr", element("tblBorders", *rules), element("tblCellMar", *margins))
    )
    shade = element("shd", val="clear", color="auto", fill="E4E9F0")
    style.element.append(element("tblStylePr", element("tcPr", shade), type="firstRow"))


def _set_defaults(document: Document, language: str) -> None:
    styles = document.styles.element
    for style in [each for each in document.styles if each.name not in _KEPT_STYLES]:
        style.delete()
    fonts = element("rFonts", **dict.fromkeys(("ascii", "hAnsi", "cs"), looks.FONT))
    letters = element("rPr", fonts, element("sz", val=20), element("lang", val=language))
    styles.find(qn("w:docDefaults"))[:] = [
        element("rPrDefault", letters),
        element("pPrDefault", element("pPr", element("widowControl"))),
    ]
    # Without this, Word opens the file in the mode of its 2007 version.
    mode = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word"}
    document.settings.element[:] = [element("compat", element("compatSetting", **mode, val=15))]
    for part in (document.part, document.part.package):
        for key, link in list(part.rels.items()):
            if link.reltype.endswith(("/thumbnail", "/stylesWithEffects", "/customXml")):
                del part.rels[key]


def empty_document(paper: str, language: str) -> Document:
    document = docx.Document()
    _set_defaults(document, language)
    section, width = document.sections[0], Pt(looks.text_area(paper)[0])
    section.page_width, section.page_height = map(Pt, looks.PAPERS[paper])
    section.left_margin = section.right_margin = Pt(looks.SIDE_MARGIN)
    section.top_margin = section.bottom_margin = Pt(looks.END_MARGIN)
    section.header_distance = section.footer_distance = Pt(looks.END_MARGIN / 2)
    section.different_first_page_header_footer = True
    for look in looks.ALL:
        _add_style(document, look)
    _number_styles(document)
    _add_table_style(document)
    forms: dict[Look, Any] = {look: document.styles[look.name] for look in looks.ALL}
    for look in looks.CONTENTS:
        stops = forms[look].paragraph_format.tab_stops
        stops.add_tab_stop(Pt(looks.HEADINGS[0].indent))
        stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    hanging, indent = forms[looks.PARTICULAR].paragraph_format, looks.PARTICULAR.indent
    hanging.left_indent, hanging.first_line_indent = Pt(indent), Pt(-indent)
    for look in (looks.HEADER, looks.FOOTER):
        forms[look].paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
    return document
