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
from seismogui.report.writers.excel.styles import LETTERING, literal
from solver.model.units import Quantity, UnitSystem

_TICK_ROOM = 60.0  # points of a chart's width to each number along it
_PENS = (
    ("1F6FB5", "solid"),
    ("D9730D", "dash"),
    ("1B7A3D", "lgDash"),
    ("C0262D", "sysDot"),
    ("5F6B7A", "dashDot"),
    ("7A3DB8", "solid"),
)


def _fill(source: Any, cells: Sequence[Shown]) -> None:
    """Store a series' values with it, for viewers that read no cells."""
    points = [
        NumVal(idx=at, v=f"{cell.value:.6g}")
        for at, cell in enumerate(cells)
        if not isinstance(cell.value, str) and math.isfinite(cell.value)
    ]
    source.numRef.numCache = NumData(ptCount=len(cells), pt=points)


def _lettering(*, bold: bool = False) -> ParagraphProperties:
    face = CharacterProperties(sz=100 * LETTERING, b=bold, latin=Font(typeface="Arial"))
    return ParagraphProperties(defRPr=face)


def _title(text: str, *, bold: bool = False) -> Title:
    lettering = _lettering(bold=bold)
    run = RegularTextRun(rPr=lettering.defRPr, t=literal(text))
    return Title(tx=Text(rich=RichText(p=[Paragraph(pPr=lettering, r=[run])])), overlay=False)


def _step(span: float, most: float) -> float:
    """Return the least round step that parts a span into no more than so many."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(each * power for each in (1, 2, 5, 10, 20) if each * power * most >= span)


def native_chart(
    placed: Placed,
    rows: Sequence[Sequence[Shown]],
    units: UnitSystem,
    size: Sequence[float],
    *,
    titled: bool = True,
) -> ScatterChart:
    """One that stands beside its table needs no title of its own, and has no room for it."""
    table = placed.table
    assert table.chart is not None
    described, headings = table.chart, table.headings(units)

    def cells(index: int) -> Reference:
        letter, first = get_column_letter(index + 1), placed.first_row
        span = f"${letter}${first}:${letter}${first + len(rows) - 1}"
        return Reference(range_string=f"{quote_sheetname(placed.sheet)}!{span}")

    chart = ScatterChart(scatterStyle="lineMarker")
    chart.title = _title(table.title, bold=True) if titled else None
    chart.roundedCorners = False
    chart.width, chart.height = (side * 2.54 / 72 for side in size)  # type: ignore[assignment]
    for order, index in enumerate(described.series):
        up, along = (0, index) if described.profile else (index, 0)
        series = Series(cells(up), cells(along), title=literal(table.columns[index].title))
        _fill(series.yVal, [row[up] for row in rows])
        _fill(series.xVal, [row[along] for row in rows])
        # Curves that coincide still show: the later ones are broken, and broader than the first.
        width = 28000 if order else 18000
        colour, dash = _PENS[order % len(_PENS)]
        line = LineProperties(solidFill=colour, prstDash=dash, w=width)  # type: ignore[arg-type]
        series.graphicalProperties = GraphicalProperties(ln=line)
        series.marker.symbol, series.smooth = "circle" if len(rows) == 1 else "none", False
        chart.series.append(series)

    base: Any  # the stubs do not know that both axes of a scatter chart are numeric
    values: Any
    base, values = (
        (chart.y_axis, chart.x_axis) if described.profile else (chart.x_axis, chart.y_axis)
    )
    base.title = _title(headings[0])
    quantity = table.columns[described.series[0]].quantity
    values.title = _title(units.heading(described.value_title, quantity))
    small = RichText(p=[Paragraph(pPr=_lettering())])
    if table.columns[0].quantity is Quantity.COUNT:
        base.majorUnit = next(s for s in (1, 2, 5, 10, len(rows)) if 13 * s >= len(rows))
        counted = [row[0].value for row in rows if not isinstance(row[0].value, str)]
        base.scaling.max = max(counted) if counted[1:] else None  # no storey above the roof
    for axis in (base, values):
        axis.delete = False  # Excel hides the axes otherwise
        axis.number_format, axis.tickLblPos = "General", "low"
        axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="E1E5EA")))
        axis.txPr = small
    chart.x_axis.axPos = "b"
    shown = (row[at].value for row in rows for at in described.series)
    drawn = [0.0, *(each for each in shown if not isinstance(each, str) and math.isfinite(each))]
    if min(drawn) >= 0:
        values.scaling.min = 0
    if described.profile and max(drawn) > min(drawn):
        values.majorUnit = _step(max(drawn) - min(drawn), size[0] / _TICK_ROOM)
    several = len(described.series) > 1
    chart.legend = Legend(legendPos="b", overlay=False, txPr=small) if several else None
    return chart
