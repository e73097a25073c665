"""A list of sheets and their tables, beside the chosen table."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from seismogui.document.store import Store
from seismogui.report.tables import Sheet, Table
from seismogui.widgets.described import DescribedView
from seismogui.widgets.parts import Follower, label, panel, split, stack, tooltip
from solver.model.text import _
from solver.study import Study


class Browser(QWidget):
    def __init__(self, store: Store, sheets_of: Callable[[Study], Sequence[Sheet]]) -> None:
        super().__init__()
        self._store, self._sheets_of = store, sheets_of
        self._tables: dict[tuple[str, str], Table] = {}
        self._chosen: tuple[str, str] | None = None
        self.tree = QTreeWidget()
        self.tree.setAccessibleName(_("Tables"))
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setIndentation(12)
        self.tree.currentItemChanged.connect(self._choose)
        self.table, self._title = DescribedView(charts=True), label(role="question")
        self._title.setMargin(8)
        page = panel(stack(self._title, (self.table, 1)), "paper")
        self.setLayout(stack(split((self.tree, 26), (page, 74))))
        Follower(self, self._refresh, store.solved, store.checked)

    def _refresh(self) -> None:
        study = self._store.study
        if study is None:
            return
        if study.error:
            problem = Table(title=_("No results"), note=study.error.render(self._store.units))
            sheets: Sequence[Sheet] = [Sheet(_("Model"), [problem])]
        else:
            sheets = self._sheets_of(study)
        tables = {(sheet.title, table.title): table for sheet in sheets for table in sheet.tables}
        same, self._tables = list(tables) == list(self._tables), tables
        if not same:
            self._list(sheets)
        self._show()

    def _list(self, sheets: Sequence[Sheet]) -> None:
        self.tree.blockSignals(True)
        self.tree.clear()
        bold = self.tree.font()
        bold.setBold(True)
        wanted = self._chosen if self._chosen in self._tables else next(iter(self._tables))
        for sheet in sheets:
            branch = QTreeWidgetItem(self.tree, [sheet.title])
            branch.setFont(0, bold)
            branch.setFlags(Qt.ItemFlag.ItemIsEnabled)
            for table in sheet.tables:
                leaf = QTreeWidgetItem(branch, [table.title])
                leaf.setToolTip(0, tooltip(table.title))
                if (sheet.title, table.title) == wanted:
                    self.tree.setCurrentItem(leaf)
        self.tree.expandAll()
        self.tree.blockSignals(False)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and (branch := item.parent()) is not None:
            self._chosen = (branch.text(0), item.text(0))
            self._show()

    def _show(self) -> None:
        table = self._tables.get(self._chosen or ("", "")) or next(iter(self._tables.values()))
        self._title.setText(table.title)
        self.table.show_table(table, self._store.units)
