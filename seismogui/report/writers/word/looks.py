"""The page and the paragraph styles of the document, in points.

Lines have an exact height, and paragraphs a space only before them. Word and LibreOffice then set
a page alike, and `pagination` can tell where it ends.
"""

from typing import NamedTuple

FONT, ACCENT = "Arial", "123F73"
PAPERS = {"letter": (612.0, 792.0), "a4": (595.3, 841.9)}
SIDE_MARGIN, END_MARGIN = 54.0, 54.0
CELL_SIDE, CELL_END, RULE = 3.0, 1.5, 0.5


class Look(NamedTuple):
    """A style. Those that Word has built in go by its names, which offices' templates use."""

    name: str
    size: float
    leading: float  # 0 follows the picture in the line
    before: float = 0.0
    after: float = 0.0  # only where a table follows
    bold: bool = False
    coloured: bool = False
    keeps_next: bool = False
    indent: float = 0.0
    align: str = "left"


BODY = Look("Body Text", 10, 13, before=7)
ITEM = Look("List Bullet", 10, 13, before=3, indent=18)
VERDICT = Look("Verdict", 13, 17, before=10, bold=True, keeps_next=True)
HEADINGS = (
    Look("Heading 1", 14, 18, before=20, bold=True, coloured=True, keeps_next=True, indent=28),
    Look("Heading 2", 11, 14, before=13, bold=True, coloured=True, keeps_next=True, indent=28),
)
TABLE_CAPTION = Look("Table Caption", 9, 11.5, before=9, after=3, keeps_next=True)
CAPTION = Look("Caption", 9, 11.5, before=3, align="center")
FIGURE = Look("Figure", 1, 0, before=8, keeps_next=True, align="center")
NOTE = Look("Table Note", 8, 10, before=3)
CELL = Look("Table Text", 8, 10)
NUMBER = Look("Table Number", 8, 10, align="right")
COLUMN_HEADING = Look("Table Heading", 8, 10, bold=True, keeps_next=True, align="center")
SIGNATURE = Look("Signature", 9, 12, keeps_next=True, align="center")
TITLE = Look("Title", 28, 34, before=130, bold=True, coloured=True)
SUBTITLE = Look("Subtitle", 17, 22, before=10, after=28)
PARTICULAR = Look("Cover Item", 11, 15, before=4, indent=90)
CONTENTS_HEADING = Look("TOC Heading", 14, 18, after=6, bold=True, coloured=True)
CONTENTS = (Look("toc 1", 10, 13, before=5, bold=True), Look("toc 2", 9.5, 12.5, before=0.5))
HEADER, FOOTER = Look("Header", 8, 10), Look("Footer", 8, 10)
ALL = (
    *(BODY, ITEM, VERDICT, *HEADINGS, CAPTION, TABLE_CAPTION, FIGURE, NOTE, CELL, NUMBER),
    *(COLUMN_HEADING, SIGNATURE, TITLE, SUBTITLE, PARTICULAR),
    *(CONTENTS_HEADING, *CONTENTS, HEADER, FOOTER),
)


def text_area(paper: str) -> tuple[float, float]:
    width, height = PAPERS[paper]
    return width - 2 * SIDE_MARGIN, height - 2 * END_MARGIN
