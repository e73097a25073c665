"""Sheets of tables as an Excel workbook, with real numbers and native charts."""

import io
import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from seismogui.report.charts import CHART_ROWS, native_chart
from seismogui.report.sheets import report_sheets
from seismogui.report.tables import Sheet, Shown, Table, printable
from solver.model.checks import Verdict
from solver.model.files import write_atomically
from solver.model.units import UnitSystem
from solver.study import Study

_font = partial(Font, name="Calibri", size=11)
_NAVY = "1F3A5F"
_TITLE = _font(bold=True, size=13, color=_NAVY)
_NOTE = _font(italic=True, size=10, color="595959")
_HEADING = _font(bold=True, color="FFFFFF")
_HEADING_FILL = PatternFill("solid", fgColor=_NAVY)
_VERDICTS = {
    Verdict.PASSES: _font(bold=True, color="1B7A3D"),
    Verdict.DOUBTFUL: _font(bold=True, color="8A5A00"),
    Verdict.FAILS: _font(bold=True, color="C0262D"),
}
_RULE = Border(bottom=Side(style="thin", color="D9DEE5"))
_LEFT, _RIGHT = (Alignment(horizontal=s, vertical="center", indent=1) for s in ("left", "right"))
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_LINE_HEIGHT = 15
_NARROWEST, _WIDEST, _PROSE_WIDTH = 14, 64, 80  # in characters
_LONGEST_SHEET_NAME = 31


def write_workbook(study: Study, path: Path) -> None:
    """Write a study's report. If that fails, the old file is left whole."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "SeismoGUI"
    for sheet in report_sheets(study):
        page = book.create_sheet(sheet.title[:_LONGEST_SHEET_NAME])
        _SheetWriter(page, sheet, study.project.unit_system).write()
    stream = io.BytesIO()
    book.save(stream)
    write_atomically(path, stream.getvalue())


class _SheetWriter:
    """Stacks a sheet's tables from the top, with their charts to the right."""

    def __init__(self, page: Worksheet, sheet: Sheet, units: UnitSystem) -> None:
        self._page, self._units, self._row = page, units, 1
        self._tables = [(table, table.shown(units)) for table in sheet.tables]
        self._widths = self._fit_columns()

    def _fit_columns(self) -> list[int]:
        widths: list[int] = []
        for table, rows in self._tables:
            for index, heading in enumerate([] if table.is_prose else table.headings(self._units)):
                longest = max([len(heading) // 2 + 2, *(len(row[index].text) for row in rows)])
                widths += [_NARROWEST] * (index + 1 - len(widths))
                widths[index] = min(max(widths[index], longest + 4), _WIDEST)
        while sum(widths) < _PROSE_WIDTH:
            widths.append(_NARROWEST)
        return widths

    def write(self) -> None:
        page, chart_row = self._page, 1
        for index, width in enumerate(self._widths, 1):
            page.column_dimensions[get_column_letter(index)].width = width
        for table, rows in self._tables:
            chart_row = max(chart_row, self._row)
            heading_row = self._write_table(table, rows)
            if table.chart and rows:
                anchor = f"{get_column_letter(len(self._widths) + 2)}{chart_row}"
                page.add_chart(native_chart(page, table, heading_row, self._units), anchor)
                chart_row += CHART_ROWS
        page.sheet_view.showGridLines = False
        wide = sum(self._widths) > 1.5 * _PROSE_WIDTH or any(
            table.chart for table, _rows in self._tables
        )
        page.page_setup.orientation = "landscape" if wide else "portrait"
        page.page_setup.fitToHeight = 0
        page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)

    def _put(self, column: int, value: float | str) -> Cell:
        cell = self._page.cell(self._row, column)
        assert isinstance(cell, Cell)
        if isinstance(value, str):
            cell.value = printable(value) or None
            # openpyxl would take text that starts with "=" for a formula.
            cell.data_type = "s" if cell.value else "n"
        elif math.isfinite(value):
            cell.value = value
        else:
            raise ValueError(f"{self._page.title}!{cell.coordinate} would hold {value}")
        return cell

    def _paragraph(self, text: str, font: Font | None = None) -> None:
        page, cell = self._page, self._put(1, text)
        cell.alignment = _WRAPPED
        if font:
            cell.font = font
        page.merge_cells(f"A{self._row}:{get_column_letter(len(self._widths))}{self._row}")
        lines = math.ceil(len(text) / sum(self._widths))
        page.row_dimensions[self._row].height = _LINE_HEIGHT * lines + 2
        self._row += 1

    def _write_table(self, table: Table, rows: Sequence[Sequence[Shown]]) -> int:
        """Write a table and return the row of its headings."""
        self._put(1, table.title).font = _TITLE
        self._row += 1
        if table.note:
            self._paragraph(table.note, _NOTE)
        heading_row = self._row
        if table.is_prose:
            for row in rows:
                self._paragraph(row[0].text)
        elif rows:
            self._write_headings(table)
            numeric = [
                any(not isinstance(c.value, str) for c in cells)
                for cells in zip(*rows, strict=True)
            ]
            for row in rows:
                self._write_row(row, numeric)
        self._row += 1
        return heading_row

    def _write_headings(self, table: Table) -> None:
        for index, heading in enumerate(table.headings(self._units), 1):
            cell = self._put(index, heading)
            cell.font, cell.fill = _HEADING, _HEADING_FILL
            cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        self._page.row_dimensions[self._row].height = 2 * _LINE_HEIGHT + 2
        self._row += 1

    def _write_row(self, row: Sequence[Shown], numeric: Sequence[bool]) -> None:
        for index, shown in enumerate(row, 1):
            cell = self._put(index, shown.value)
            cell.border = _RULE
            cell.alignment = _RIGHT if numeric[index - 1] else _LEFT
            if not isinstance(shown.value, str):
                cell.number_format = f"0.{'0' * shown.decimals}".rstrip(".")
            if shown.verdict is not None:
                cell.font = _VERDICTS[shown.verdict]
        self._row += 1
