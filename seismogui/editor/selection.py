"""Which frame is being edited, and what is selected on it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from seismogui.document.store import Store
from solver.model.frames import Frame
from solver.model.member_edits import Item, items_of

Thing = TypeVar("Thing")


def toggled(held: frozenset[Thing], chosen: frozenset[Thing]) -> frozenset[Thing]:
    return held - chosen if chosen <= held else held | chosen


@lru_cache(maxsize=1)
def _selectable(frame: Frame, storeys: int) -> frozenset[Item]:
    return frozenset((*items_of(frame), *(Item("storeys", 0, at + 1) for at in range(storeys))))


class Selection(QObject):
    """Always answers for the current project: what an edit or an undo removed drops out."""

    changed = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store = store
        self._frame = ""
        self._items: frozenset[Item] = frozenset()

    @property
    def frame(self) -> str:
        frames = self._store.project.frames
        return self._frame if self._frame in frames else next(iter(frames), "")

    @property
    def items(self) -> frozenset[Item]:
        if not (self._items and self.frame):
            return frozenset()
        project = self._store.project
        return self._items & _selectable(project.frames[self.frame], len(project.storeys))

    def of(self, group: str) -> set[Item]:
        return {item for item in self.items if item.group == group}

    def show_frame(self, name: str) -> None:
        self._frame = name
        self.select(())

    def select(self, items: Iterable[Item], *, toggle: bool = False) -> None:
        """Select items. With `toggle` they are added, or removed if all were in already."""
        chosen, held = frozenset(items), self.items
        self._items = toggled(held, chosen) if toggle else chosen
        self.changed.emit()

    def members(self) -> list[Item]:
        return items_of(self._store.project.frames[self.frame])

    def storey(self, storey: int) -> list[Item]:
        return [Item("storeys", 0, storey), *(i for i in self.members() if i.storey == storey)]

    def line(self, line: int) -> list[Item]:
        groups = ("columns", "supports")
        return [item for item in self.members() if item.group in groups and item.position == line]
