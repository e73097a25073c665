"""Writing one page that has been set out: its cells, links, charts, pictures and print set-up."""

import io
import math
from collections.abc import Sequence
from typing import Any

from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from seismogui import __version__
from seismogui.report.content.outcome.summary import project_name, report_date
from seismogui.report.expressions import quoted
from seismogui.report.tables import Live
from seismogui.report.writers.excel.blocks import MARGINS, Band, Block, Page
from seismogui.report.writers.excel.charts import native_chart
from seismogui.report.writers.excel.formulas import Formulas
from seismogui.report.writers.excel.styles import (
    LETTERING,
    VERDICT_COLOURS,
    Style,
    Styles,
    margin_text,
)
from solver.model.project import Project
from solver.model.text import _
from solver.model.units import Quantity

_PAPERS = {"letter": Worksheet.PAPERSIZE_LETTER, "a4": Worksheet.PAPERSIZE_A4}
_PIXELS_PER_POINT = 96 / 72


class SheetWriter:
    def __init__(
        self,
        sheet: Worksheet,
        page: Page,
        pages: Sequence[Page],
        formulas: Formulas,
        styles: Styles,
        project: Project,
    ) -> None:
        self.sheet, self._page, self._pages = sheet, page, pages
        self._formulas, self._styles, self._project = formulas, styles, project
        self.values: dict[str, float | str] = {}  # of the cells that hold formulas
        self._row = 1
        self._sides: list[str] = []

    def write(self) -> None:
        page, sheet = self._page, self.sheet
        for index, width in enumerate(page.widths, 1):
            sheet.column_dimensions[get_column_letter(index)].width = round(width, 1)
        for self._row, band in enumerate(page.bands, 1):
            sheet.row_dimensions[self._row].height = band.height
            if band.kind == "banner":
                self._banner(band.text)
            elif band.block:
                self._band(band, band.block)
        sheet.sheet_view.showGridLines = False
        sheet.sheet_state = "hidden" if page.hidden else "visible"
        wide = page.held > 1 and page.landscape
        sheet.freeze_panes = f"{'B' if wide else 'A'}{page.held + 1}"
        if not page.hidden:  # LibreOffice prints even a hidden sheet that has a print area
            self._set_up_printing()

    def _cell(self, index: int) -> Any:
        return self.sheet.cell(self._row, index + 1)

    def _merge(self, first: int, end: int) -> None:
        """Merge columns from 0. `merge_cells` would search all earlier merges at each call."""
        if end > first + 1:
            span = CellRange(None, first + 1, self._row, end, self._row)
            self.sheet.merged_cells.ranges.add(span)

    def _link(self, index: int, sheet: str, row: int = 1) -> None:
        cell = self._cell(index)
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(sheet)}!A{row}")

    def _banner(self, title: str) -> None:
        for index in range(len(self._page.widths)):
            self._styles.write_text(self._cell(index), "" if index else title, Style("banner"))
        if self._page is not self._pages[0]:
            self._link(0, self._pages[0].name)

    def _band(self, band: Band, block: Block) -> None:
        placed, units = block.placed, self._project.unit_system
        if band.chart:
            index, *size = band.chart
            chart = native_chart(placed, block.rows, units, size, titled=band.kind == "chart")
            self.sheet.add_chart(chart, f"{get_column_letter(index + 1)}{self._row}")
        match band.kind:
            case "title":
                text = band.text
                if not block.cells:
                    text = (
                        _("{title} (the values are on the hidden sheet “{sheet}”)")
                        if block.ordinates
                        else _("{title} (the values are on sheet “{sheet}”)")
                    ).format(title=text, sheet=placed.sheet)
                self._styles.write_text(self._cell(0), text, Style("title"))
                if not (block.cells or block.ordinates):
                    self._link(0, placed.sheet)
                if block.is_grid:
                    self._begin_grid(block)
            case "note" | "prose":
                self._styles.write_text(self._cell(0), band.text, Style(band.kind, wraps=True))
                self._merge(0, self._page.text_columns)
            case "headings":
                for index, heading in enumerate(block.headings):
                    style = Style("headings", self._sides[index], wraps=True, turned=block.turned)
                    self._styles.write_text(self._cell(index), heading, style)
                self._run_on(band, style)
            case "cells":
                self._cells(band, block)
            case "picture":
                image = Image(io.BytesIO(block.picture))
                image.width, image.height = (
                    round(side * _PIXELS_PER_POINT) for side in block.picture_size
                )
                self.sheet.add_image(image, f"A{self._row}")

    def _begin_grid(self, block: Block) -> None:
        self._sides = []
        for index, cells in enumerate(zip(*block.rows, strict=True)):
            self._sides.append("right" if block.numeric[index] else "left")
            if any(cell.verdict for cell in cells):
                self._colour_verdicts(block, index)

    def _colour_verdicts(self, block: Block, index: int) -> None:
        """Colour each verdict by its words, and a failure's whole row."""
        first, letter = block.placed.first_row, get_column_letter(index + 1)
        last = first + len(block.rows) - 1
        for verdict, (ink, ground) in VERDICT_COLOURS.items():
            left, right = letter, letter
            if verdict is verdict.FAILS:
                left, right = "A", get_column_letter(len(block.headings))
            look = DifferentialStyle(font=Font(color=ink), fill=PatternFill(bgColor=ground))
            test = f"${letter}{first}={quoted(_(verdict.value))}"
            self.sheet.conditional_formatting.add(
                f"{left}{first}:{right}{last}", Rule("expression", dxf=look, formula=[test])
            )

    def _cells(self, band: Band, block: Block) -> None:
        table, row = block.table, block.rows[band.index]
        for index, shown in enumerate(row if band.spans is None else row[: band.spans + 1]):
            cell, described = self._cell(index), table.columns[index]
            live, value = described.live_at(band.index), shown.value
            formula = self._formulas.bound.get((block.placed, index, band.index))
            side = (
                "left"
                if index == band.spans and (table.form or isinstance(value, str))
                else self._sides[index]
            )
            if formula:
                cell.value, self.values[cell.coordinate] = f"={formula}", value
            if shown.verdict:
                style = Style("overall" if table.form else "verdict")
            elif isinstance(value, str):
                look = live.look or ("label" if table.form and not index else "text")
                look = "to sign" if table.form and not value else look
                style = Style(look, side, band.wraps)
                if live.link:
                    style, value = self._follow(live, block, index, style, value)
            elif math.isfinite(value):
                look = "formula" if formula else "fixed"
                if (
                    not formula
                    and live.entered
                    and self._formulas.feeds(block.placed, index, band.index)
                ):
                    look = "input"
                elif not index and described.quantity is Quantity.COUNT:
                    look = "text"
                style = Style(look, side, decimals=shown.decimals)
            else:
                style, value = Style("fixed", side), shown.text
            if formula:
                self._styles.dress(cell, style)
            elif isinstance(value, str):
                self._styles.write_text(cell, value, style)
            else:
                cell.value = value
                self._styles.dress(cell, style)
        self._run_on(band, style)

    def _run_on(self, band: Band, style: Style) -> None:
        if band.spans is not None:
            end = band.until or len(self._page.widths)
            for index in range(band.spans + 1, end):
                self._styles.dress(self._cell(index), style)
            self._merge(band.spans, end)

    def _follow(
        self, live: Live, block: Block, index: int, style: Style, text: str
    ) -> tuple[Style, str]:
        """Link a cell to the table that its formula reads, or else to the top of a sheet."""
        if found := self._formulas.source(block.placed, live.formula):
            self._link(index, found.sheet, found.title_row)
            return style._replace(look="link"), found.sheet
        for page in self._pages:
            if live.link in (page.name, page.title):
                self._link(index, page.name)
                return style._replace(look="link"), page.name
        return style, _("Left out") if text else ""

    def _set_up_printing(self) -> None:
        sheet, page, project = self.sheet, self._page, self._project
        setup, (side, end) = sheet.page_setup, MARGINS
        setup.paperSize = _PAPERS[project.report.paper]
        setup.orientation = "landscape" if page.landscape else "portrait"
        setup.fitToWidth, setup.fitToHeight = page.pages_across, 0
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_margins = PageMargins(side, side, end, end, header=0.3, footer=0.3)
        sheet.print_area = f"A1:{get_column_letter(len(page.widths))}{len(page.bands)}"
        sheet.print_title_rows = "{}:{}".format(*page.repeated)
        if page.pages_across > 1:
            sheet.print_title_cols = "A:A"
        for row in page.breaks:
            sheet.row_breaks.append(Break(id=row))
        report, margins = project.report, sheet.HeaderFooter
        revision = report.revision and _("Revision {name}").format(name=report.revision)
        header: Any = margins.oddHeader
        footer: Any = margins.oddFooter
        for part, text in (
            (header.left, margin_text(project_name(project), 70)),
            (
                header.right,
                margin_text(" · ".join(filter(None, (revision, report_date(project)))), 44),
            ),
            (footer.left, margin_text(report.engineer, 44)),
            (footer.center, f"SeismoGUI {__version__}"),
            (footer.right, _("Page {page} of {pages}").format(page="&P", pages="&N")),
        ):
            if text:
                part.text, part.size, part.font = text, LETTERING, "Arial,Regular"
