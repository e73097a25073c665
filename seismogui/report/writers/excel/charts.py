"""A table's chart as a native Excel chart over the table's own cells."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import NumData, NumVal
from openpyxl.chart.legend import Legend
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)
from openpyxl.utils import get_column_letter, quote_sheetname

from seismogui.report.tables import Shown
from seismogui.report.writers.excel.formulas import Placed
from seismogui.report.writers.excel.styles import literal
from solver.model.units import Quantity, UnitSystem

_PENS = (
    ("1F6FB5", "solid"),
    ("D9730D", "dash"),
    ("1B7A3D", "solid"),
    ("C0262D", "sysDot"),
    ("5F6B7A", "dashDot"),
    ("7A3DB8", "lgDash"),
)


def _fill(source: Any, cells: Sequence[Shown]) -> None:
    """Store a series' values with it, for viewers that read no cells."""
    points = [
        NumVal(idx=at, v=f"{cell.value:.6g}")
        for at, cell in enumerate(cells)
        if not isinstance(cell.value, str) and math.isfinite(cell.value)
    ]
    source.numRef.numCache = NumData(ptCount=len(cells), pt=points)


def _lettering(points: int, *, bold: bool = False) -> ParagraphProperties:
    face = CharacterProperties(sz=100 * points, b=bold, latin=Font(typeface="Arial"))
    return ParagraphProperties(defRPr=face)


def _title(text: str, points: int, *, bold: bool = False) -> Title:
    lettering = _lettering(points, bold=bold)
    run = RegularTextRun(rPr=lettering.defRPr, t=literal(text))
    return Title(tx=Text(rich=RichText(p=[Paragraph(pPr=lettering, r=[run])])), overlay=False)


def native_chart(
    placed: Placed, rows: Sequence[Sequence[Shown]], units: UnitSystem, size: Sequence[float]
) -> ScatterChart:
    table = placed.table
    assert table.chart is not None
    described, headings = table.chart, table.headings(units)

    def cells(index: int) -> Reference:
        letter, first = get_column_letter(index + 1), placed.first_row
        span = f"${letter}${first}:${letter}${first + len(rows) - 1}"
        return Reference(range_string=f"{quote_sheetname(placed.sheet)}!{span}")

    chart = ScatterChart(scatterStyle="lineMarker")
    chart.title, chart.roundedCorners = _title(table.title, 10, bold=True), False
    chart.width, chart.height = (side * 2.54 / 72 for side in size)  # type: ignore[assignment]
    for order, index in enumerate(described.series):
        up, along = (0, index) if described.profile else (index, 0)
        series = Series(cells(up), cells(along), title=literal(table.columns[index].title))
        _fill(series.yVal, [row[up] for row in rows])
        _fill(series.xVal, [row[along] for row in rows])
        colour, dash = _PENS[order % len(_PENS)]
        line = LineProperties(solidFill=colour, prstDash=dash, w=22000)  # type: ignore[arg-type]
        series.graphicalProperties = GraphicalProperties(ln=line)
        series.marker.symbol, series.smooth = "circle" if len(rows) == 1 else "none", False
        chart.series.append(series)

    base: Any  # the stubs do not know that both axes of a scatter chart are numeric
    values: Any
    base, values = (
        (chart.y_axis, chart.x_axis) if described.profile else (chart.x_axis, chart.y_axis)
    )
    base.title = _title(headings[0], 9)
    quantity = table.columns[described.series[0]].quantity
    values.title = _title(units.heading(described.value_title, quantity), 9)
    small = RichText(p=[Paragraph(pPr=_lettering(8))])
    if table.columns[0].quantity is Quantity.COUNT:
        base.majorUnit = next(s for s in (1, 2, 5, 10, len(rows)) if 13 * s >= len(rows))
    for axis in (base, values):
        axis.delete = False  # Excel hides the axes otherwise
        axis.number_format, axis.tickLblPos = "General", "low"
        axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="E1E5EA")))
        axis.txPr = small
    chart.x_axis.axPos = "b"
    drawn = (row[at].value for row in rows for at in described.series)
    if all(isinstance(value, str) or value >= 0 for value in drawn):
        values.scaling.min = 0
    several = len(described.series) > 1
    chart.legend = Legend(legendPos="b", overlay=False, txPr=small) if several else None
    return chart
