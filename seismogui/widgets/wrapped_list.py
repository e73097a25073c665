"""A list with columns whose text wraps, so that none is cut in any language."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget

_PADDING = 5  # pixels added to a row's text
_TICK = 34  # pixels for a check box and the margins of a cell


class _Wrapping(QStyledItemDelegate):
    def __init__(self, view: QTreeWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        within = QStyleOptionViewItem(option)
        within.rect = QRect(0, 0, self._view.columnWidth(index.column()), 1)
        return super().sizeHint(within, index) + QSize(0, _PADDING)


class WrappedList(QTreeWidget):
    """`widest` is the share of the width that each column may take. The last one has the rest."""

    def __init__(self, widest: Sequence[float]) -> None:
        super().__init__()
        self._widest = widest
        self.setRootIsDecorated(False)
        self.setWordWrap(True)
        self.setItemDelegate(_Wrapping(self))
        self.header().sectionResized.connect(lambda: self.scheduleDelayedItemsLayout())

    def fit(self) -> None:
        """Size the columns and the rows, after the text has changed."""
        items = self.headerItem(), *map(self.topLevelItem, range(self.topLevelItemCount()))
        for column, share in enumerate(self._widest):
            texts = (item.text(column) for item in items if item)
            needed = max(map(self.fontMetrics().horizontalAdvance, texts)) + _TICK
            self.setColumnWidth(column, min(needed, round(share * self.width())))
        self.scheduleDelayedItemsLayout()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()
