"""Table descriptions on screen: the table, its note and its chart."""

from functools import cache
from typing import Any, cast

import numpy as np
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QTableView, QWidget

from seismogui.report.tables import Shown, Table
from seismogui.widgets.parts import Strip, label, say, split, stack
from seismogui.widgets.plot import SERIES_ROLES, Line, Plot, round_up
from seismogui.widgets.table_view import LEFT, RIGHT, Index, Role, TableModel, TableView, two_lines
from seismogui.widgets.theme import VERDICT_ROLES, colours
from solver.model.text import _
from solver.model.units import UnitSystem

Rows = list[list[Shown]]
_DISPLAY, _EXACT, _ALIGN = int(Role.DisplayRole), int(Role.UserRole), int(Role.TextAlignmentRole)
_MARKED = (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus).value
_MOST_WRAPPED = 200  # rows; measuring more would hold up the window
_LONG_TEXT = 36  # characters; a last column with more fills the width and wraps


@cache
def _ink(colour: str) -> QPen:
    return QPen(QColor(colour))


def _cell(shown: Shown) -> dict[int, object]:
    cell: dict[int, object] = {
        _DISPLAY: shown.text,
        _EXACT: shown.value,
        _ALIGN: LEFT if isinstance(shown.value, str) else RIGHT,
    }
    if shown.verdict is not None:
        cell[Role.ForegroundRole] = QColor(getattr(colours(), VERDICT_ROLES[shown.verdict]))
    return cell


class _PlainCells(QStyledItemDelegate):
    """Paints a line of text straight from the model's cell; Qt's own way asks seven questions."""

    def __init__(self, view: TableView) -> None:
        super().__init__(view)
        self._view, self._model = view, view.content

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        cell = self._model.cells[index.row()][index.column()]
        if len(cell) > 3 or option.state.value & _MARKED or self._view.wordWrap():
            super().paint(painter, option, index)
        else:
            painter.setPen(_ink(colours().text))
            painter.drawText(
                option.rect.adjusted(3, 0, -3, 0), cast(int, cell[_ALIGN]), str(cell[_DISPLAY])
            )


class DescribedView(QWidget):
    """One table. With `charts`, its chart is drawn beside it.

    With `folded`, a long last column takes one line, except in the current row.
    """

    def __init__(self, *, charts: bool = False, folded: bool = False) -> None:
        super().__init__()
        self._may_fold, self._folded = folded, False
        self.view = TableView()
        self.view.setAccessibleName(_("Table"))
        self.view.verticalHeader().hide()
        self.view.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.view.setModel(TableModel(self.view))
        self.view.setItemDelegate(_PlainCells(self.view))
        self.note = label(role="muted", wrap=True)
        self.note.setMargin(8)
        self.plot = Plot() if charts else None
        body = split((self.view, 1), (self.plot, 1), vertical=True) if self.plot else self.view
        self.setLayout(stack(Strip(self.note), (body, 1)))
        self.view.horizontalHeader().sectionResized.connect(self._rewrap)
        self.view.selectionModel().currentRowChanged.connect(self._rewrap)

    def _rewrap(self) -> None:
        view = self.view
        if self._folded:
            for at in range(view.content.rowCount()):
                least = view.verticalHeader().defaultSectionSize()
                current = at == view.currentIndex().row()
                view.setRowHeight(at, max(view.sizeHintForRow(at), least) if current else least)
        elif view.wordWrap():
            view.resizeRowsToContents()

    def show_table(self, table: Table, units: UnitSystem, rows: Rows | None = None) -> None:
        """Show a table. `rows` are its `shown` ones, if a job has worked them out already."""
        rows, view = table.shown(units) if rows is None else rows, self.view
        say(self.note, table.note)
        view.setAccessibleName(table.title or _("Table"))
        headings = list(map(two_lines, table.headings(units)))
        view.horizontalHeader().setVisible(not (table.is_prose or table.form))
        wraps = table.is_prose or (
            len(rows) <= _MOST_WRAPPED and any(len(row[-1].text) > _LONG_TEXT for row in rows)
        )
        folded = wraps and self._may_fold and not table.is_prose
        if (wraps, folded) != (view.wordWrap(), self._folded):
            self._folded = folded
            view.content.replace([], [])  # or the old rows would be measured
            header = view.verticalHeader()
            view.setWordWrap(wraps)
            view.horizontalHeader().setStretchLastSection(wraps)
            header.setSectionResizeMode(
                header.ResizeMode.ResizeToContents
                if wraps and not folded
                else header.ResizeMode.Fixed
            )
            header.setDefaultSectionSize(header.defaultSectionSize())
        view.content.replace(headings, [list(map(_cell, row)) for row in rows])
        view.fit_columns(least=64)
        if folded:
            self._rewrap()
        if self.plot:
            self.plot.setVisible(table.chart is not None)
            self.plot.setAccessibleName(table.title)
            draw_chart(self.plot, table, units, rows)


def draw_chart(plot: Plot, table: Table, units: UnitSystem, rows: Rows | None = None) -> None:
    chart, rows = table.chart, table.shown(units) if rows is None else rows
    if chart is None or not rows or table.is_prose:
        plot.show_lines([])
        return
    base, *series = (
        np.array(
            [np.nan if isinstance(row[at].value, str) else row[at].value for row in rows], float
        )
        for at in (0, *chart.series)
    )
    lines = [
        Line(SERIES_ROLES[order % len(SERIES_ROLES)], table.columns[at].title, base, values)
        for order, (at, values) in enumerate(zip(chart.series, series, strict=True))
    ]
    value_title = units.heading(chart.value_title, table.columns[chart.series[0]].quantity)
    known = np.nan_to_num(series, posinf=0, neginf=0)
    span = (-round_up(-float(known.min())), round_up(float(known.max())))
    extent, base_title = (float(base[0]), float(base[-1])), table.headings(units)[0]
    if chart.profile:
        plot.show_lines([line._replace(x=line.y, y=line.x) for line in lines])
        plot.set_axes(value_title, base_title)
        plot.set_ranges(span, (extent[0] - 0.3, extent[1] + 0.3), whole_y=True)
    else:
        plot.show_lines(lines)
        plot.set_axes(base_title, value_title)
        plot.set_ranges(extent, span)
