"""The table view that everything tabular uses, with copying to spreadsheets."""

import csv
import io
import re
from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QTableView

from seismogui.report.tables import printable
from seismogui.widgets.parts import action
from seismogui.widgets.saving import save_as
from solver.model.text import _

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PADDING = 18
_LEAST_WRAPPED = 220  # any narrower, and each row would be very tall


class TableModel(QAbstractTableModel):
    """A model whose cells are worked out ahead, since Qt asks for each many times a repaint."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.headings: list[str] = []
        self.cells: list[list[dict[int, object]]] = []

    def replace(self, headings: list[str], cells: list[list[dict[int, object]]]) -> None:
        """Take new content, keeping the selection if the shape is the same."""
        if len(headings) != len(self.headings) or len(cells) != len(self.cells):
            self.beginResetModel()
            self.headings, self.cells = headings, cells
            self.endResetModel()
            return
        if headings != self.headings:
            self.headings = headings
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)
        if cells != self.cells:
            pairs = zip(zip(*cells, strict=True), zip(*self.cells, strict=True), strict=True)
            changed = [at for at, (new, old) in enumerate(pairs) if new != old]
            self.cells = cells
            first, last = self.index(0, changed[0]), self.index(len(cells) - 1, changed[-1])
            self.dataChanged.emit(first, last)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.cells)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        return self.cells[index.row()][index.column()].get(role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        if role:
            return None
        return self.headings[section] if orientation is Qt.Orientation.Horizontal else section + 1


def two_lines(heading: str) -> str:
    """Put a heading's unit under its title."""
    return re.sub(r" \((.*)\)$", r"\n(\1)", heading, count=1)


def _decimal_comma() -> bool:
    return QLocale.system().decimalPoint() == ","


def _for_spreadsheet(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = f"{value:.12g}"
        if _decimal_comma():
            # A fourth decimal keeps 1,250 from reading as a thousand and a quarter.
            text = re.sub(r"(\.\d{3})$", r"\g<1>0", text).replace(".", ",")
        return text
    text = printable(str(value or ""))
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


class TableView(QTableView):
    """Cells offer their exact value for copying under `Qt.UserRole`."""

    def __init__(self) -> None:
        super().__init__()
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setDefaultAlignment(RIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        action(self, _("Copy"), self.copy, keys=QKeySequence.StandardKey.Copy, local=True)
        action(self, _("Copy table with headings"), self.copy_all, keys="Ctrl+Shift+C", local=True)
        action(self, _("Save table as CSV…"), self.save_csv, local=True)

    @property
    def content(self) -> TableModel:
        model = self.model()
        assert isinstance(model, TableModel)
        return model

    def fit_columns(self, *, least: int = 0) -> None:
        """Fit each column to its heading and its longest text."""
        model, metrics = self.content, self.fontMetrics()
        for index, heading in enumerate(model.headings):
            texts = (str(row[index].get(Role.DisplayRole, "")) for row in model.cells)
            lines = [*heading.split("\n"), max(texts, key=len, default="")]
            width = max(max(map(metrics.horizontalAdvance, lines)) + _PADDING, least)
            if self.wordWrap() and index == len(model.headings) - 1:
                width = _LEAST_WRAPPED if index else least  # it stretches
            if not 0 <= self.columnWidth(index) - width <= _PADDING:
                self.setColumnWidth(index, min(width, 520))

    def selected_block(self) -> tuple[list[int], list[int]]:
        chosen = self.selectedIndexes()
        return sorted({i.row() for i in chosen}), sorted({i.column() for i in chosen})

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(self._text([], *self.selected_block(), "\t"))

    def copy_all(self) -> None:
        QGuiApplication.clipboard().setText(self._whole("\t"))

    def save_csv(self) -> None:
        # Excel splits a CSV file as the system's settings say, and needs the mark to read UTF-8.
        data = self._whole(";" if _decimal_comma() else ",").encode("utf-8-sig")
        name = self.accessibleName() or _("Table")
        save_as(self, name, _("CSV files (*.csv)"), "csv", lambda: data)

    def _whole(self, separator: str) -> str:
        model = self.content
        headings = [heading.replace("\n", " ") for heading in model.headings]
        return self._text(headings, range(len(model.cells)), range(len(headings)), separator)

    def _text(
        self, headings: list[str], rows: Sequence[int], columns: Sequence[int], separator: str
    ) -> str:
        stream, cells = io.StringIO(), self.content.cells
        writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
        writer.writerows([list(map(_for_spreadsheet, headings))] if headings else [])
        writer.writerows(
            [_for_spreadsheet(cells[row][at].get(Role.UserRole)) for at in columns] for row in rows
        )
        return stream.getvalue()
