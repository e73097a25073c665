"""A table's chart as a native Excel chart over the table's own cells."""

from typing import Any

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.legend import Legend
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.worksheet.worksheet import Worksheet

from seismogui.report.tables import Table, printable
from solver.model.units import Quantity, UnitSystem

CHART_ROWS = 21
_PENS = (
    ("1F6FB5", "solid"),
    ("D9730D", "dash"),
    ("1B7A3D", "solid"),
    ("C0262D", "sysDot"),
    ("5F6B7A", "dashDot"),
    ("7A3DB8", "lgDash"),
)


def native_chart(
    page: Worksheet, table: Table, heading_row: int, units: UnitSystem
) -> ScatterChart:
    assert table.chart is not None
    described, headings = table.chart, table.headings(units)

    def cells(index: int) -> Reference:
        last = heading_row + table.row_count
        return Reference(page, min_col=index + 1, min_row=heading_row + 1, max_row=last)

    chart = ScatterChart(scatterStyle="lineMarker")
    chart.title = printable(table.title)
    chart.height, chart.width = 10, 14  # cm
    for order, index in enumerate(described.series):
        up, along = (0, index) if described.profile else (index, 0)
        series = Series(cells(up), cells(along), title=printable(table.columns[index].title))
        colour, dash = _PENS[order % len(_PENS)]
        line = LineProperties(solidFill=colour, prstDash=dash, w=22000)  # type: ignore[arg-type]
        series.graphicalProperties = GraphicalProperties(ln=line)
        series.marker.symbol, series.smooth = "none", False
        chart.series.append(series)

    base: Any  # the stubs do not know that both axes of a scatter chart are numeric
    values: Any
    base, values = (
        (chart.y_axis, chart.x_axis) if described.profile else (chart.x_axis, chart.y_axis)
    )
    base.title = headings[0]
    values.title = units.heading(described.value_title, table.columns[described.series[0]].quantity)
    if table.columns[0].quantity is Quantity.COUNT:
        base.majorUnit = max(1, table.row_count // 12)
    for axis in (base, values):
        axis.delete = False  # Excel hides the axes otherwise
        axis.number_format, axis.tickLblPos = "General", "low"
        axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="E1E5EA")))
        axis.title.overlay = False
    if chart.title:
        chart.title.overlay = False
    chart.legend = Legend(legendPos="b", overlay=False)
    return chart
