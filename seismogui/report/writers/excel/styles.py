"""The look of the workbook, and writing text so that it stays text."""

import re
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from seismogui.report.tables import printable
from solver.model.checks import Verdict

LETTERING = 10  # points. Nothing is smaller, so a page's scale says how legible all of it is
font = partial(Font, name="Arial", size=LETTERING, family=2)
_NAVY, _MUTED = "1F3A5F", "555F6B"
# The ink and the ground of each verdict.
VERDICT_COLOURS = {
    Verdict.PASSES: ("1B6B37", "E3F3E7"),
    Verdict.DOUBTFUL: ("7A4F00", "FFEBC2"),
    Verdict.FAILS: ("B01E25", "FBDADB"),
}
_RULE = Border(bottom=Side(style="thin", color="D9DEE5"))
_LOOKS: dict[str, dict[str, Any]] = {
    "banner": {
        "font": font(bold=True, size=15, color=_NAVY),
        "border": Border(bottom=Side(style="medium", color=_NAVY)),
    },
    "title": {"font": font(bold=True, size=11, color=_NAVY)},
    "note": {"font": font(color=_MUTED)},
    "prose": {"font": font()},
    "headings": {
        "font": font(bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor=_NAVY),
        "border": Border(right=Side(style="thin", color="FFFFFF")),
    },
    "text": {"font": font(), "border": _RULE},
    "label": {"font": font(color=_MUTED), "border": _RULE},
    "to sign": {"font": font(), "border": Border(bottom=Side(style="thin", color=_MUTED))},
    "link": {"font": font(color="1F5FB5", underline="single"), "border": _RULE},
    "verdict": {"font": font(bold=True), "border": _RULE},
    "overall": {"font": font(bold=True, size=14), "border": _RULE},
    "formula": {"font": font(), "border": _RULE},
    "fixed": {"font": font(italic=True, color="44505E"), "border": _RULE},
    "input": {
        "font": font(color="0000FF"),
        "fill": PatternFill("solid", fgColor="FFF9DB"),
        "border": _RULE,
    },
}


class Style(NamedTuple):
    look: str
    side: str = "left"
    wraps: bool = False
    decimals: int | None = None
    turned: bool = False  # reads upward
    quoted: bool = False  # text that Excel would take for a formula, once it is edited


class Styles:
    """Dresses cells. openpyxl hashes every part of a style, so each is built only once."""

    def __init__(self) -> None:
        self._built: dict[Style, Any] = {}

    def dress(self, cell: Any, style: Style) -> None:
        if style in self._built:
            cell._style = copy(self._built[style])
            return
        for part, value in _LOOKS[style.look].items():
            setattr(cell, part, value)
        paragraph = style.look in ("note", "prose")
        flush = paragraph or style.look in ("banner", "title")
        cell.alignment = Alignment(
            horizontal="center" if style.turned else style.side,
            vertical="top" if paragraph else "bottom" if style.turned else "center",
            text_rotation=90 * style.turned,
            wrap_text=style.wraps,
            indent=int(
                not (flush or style.turned) and style.side == "left" and style.decimals is None
            ),
        )
        if style.decimals is not None:
            # LibreOffice drops the indent of some numbers, so the format pads them instead.
            digits = f"0.{'0' * style.decimals}".rstrip(".")
            cell.number_format = digits if style.side == "right" else f"_W{digits}"
        cell.quotePrefix = style.quoted
        self._built[style] = copy(cell._style)

    def write_text(self, cell: Cell, text: str, style: Style) -> None:
        text = literal(text)
        if text:
            cell.value = text
            cell.data_type = "s"  # openpyxl would take "=…" for a formula, and "#N/A" for an error
        self.dress(cell, style._replace(quoted=True) if text.startswith(tuple("=+-@")) else style)


def literal(text: str) -> str:
    """Return text without control characters, and without what Excel reads as their codes."""
    return re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(text))


def margin_text(text: str, length: int) -> str:
    """Return text for a header or footer, where & starts a code and 255 characters is the most."""
    plain = printable(text).replace("&[", "& [")
    while len(plain) + plain.count("&") > length:
        plain = plain[:-2] + "…"
    return literal(plain).replace("&", "&&")
