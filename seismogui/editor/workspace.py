"""The Model workspace."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QToolButton

from seismogui.document.store import Store
from seismogui.editor.canvas import Elevation
from seismogui.editor.commands import Commands
from seismogui.editor.foundation_grid import FoundationGrid
from seismogui.editor.frame_picker import FramePicker
from seismogui.editor.grids import DeviceGrid, MaterialGrid, SectionGrid, StoreyGrid
from seismogui.editor.inspector import Inspector
from seismogui.editor.selection import Selection
from seismogui.editor.space.editor import SpaceEditor
from seismogui.editor.space.selection import KindSwitch
from seismogui.editor.support_grid import SupportGrid
from seismogui.editor.tool_bar import ToolBar, hint_line
from seismogui.editor.tools import EraseTool, PlaceTool, SelectTool, Tool
from seismogui.widgets.fitting import Tabs
from seismogui.widgets.grid_view import GridEditor
from seismogui.widgets.parts import Follower, action, panel, split, stack
from seismogui.widgets.theme import set_icon
from seismogui.widgets.workspace import Workspace
from solver.model import library_edits
from solver.model.frames import Frame, GridFrame, SpringsFrame
from solver.model.text import _

_PLACING = {
    "column": "C",
    "beam": "B",
    "wall": "W",
    "brace": "R",
    "damper": "D",
    "support": "S",
    "load": "L",
}
_DRAWN_ONLY = ("column", "beam", "wall", "brace", "support", "load")


class ModelWorkspace(Workspace):
    shows_code = False

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        kind = KindSwitch(self, store)
        self.selection = selection = Selection(store)
        tools: dict[str, tuple[Tool, str]] = {
            "select": (SelectTool(store, selection), "V"),
            **{n: (PlaceTool(store, selection, f"{n}s"), key) for n, key in _PLACING.items()},
            "erase": (EraseTool(store, selection), "E"),
        }
        self.canvas = Elevation(store, selection, tools["select"][0])
        self.inspector = Inspector(store, selection, tools["select"][0])
        self.space = SpaceEditor(store, plan=False)
        self.side = panel(stack(self.inspector, self.space.inspector))
        self.commands = Commands(self.canvas, store, selection)
        self._hint = hint_line()
        self.toolbar = self._build_toolbar(tools)
        self.tools = self.toolbar.tools
        self.tables = Tabs()
        for grid, empty in (
            (StoreyGrid(), ""),
            (MaterialGrid(), _("No materials yet. Add one with + to draw members.")),
            (SectionGrid(), _("No sections yet. Add one with + to draw members.")),
            (DeviceGrid(), _("No devices yet. Size them under Dampers, or add your own with +.")),
            (SupportGrid(), _("No device stands in the model yet, so none needs a support.")),
            (FoundationGrid(), ""),
        ):
            self.tables.addTab(GridEditor(store, grid, empty), _(grid.title))
        frames = panel(stack((self.canvas, 1), self._hint))
        drawing = panel(stack(frames, self.space), "paper")
        halves = split((drawing, 68), (self.tables, 32), vertical=True)
        halves.setCollapsible(1, True)
        self.setLayout(stack(self.toolbar, self.space.toolbar, halves))
        kind.switched.connect(self._switch)
        kind.hold(
            drawn=(self.toolbar, frames, self.inspector),
            space=(self.space.toolbar, self.space, self.space.inspector),
        )
        self.tools["select"].trigger()
        Follower(self, self._refresh, store.changed, selection.changed)

    def _switch(self) -> None:
        self.setFocusProxy(self.space if self.space.selection.in_space else self.canvas)

    def fill(self, menu: QMenu) -> None:
        """Add the Edit menu's commands."""
        if self.space.selection.in_space:
            self.space.fill(menu)
        else:
            self.commands.fill(menu, *self.commands.target())

    def _build_toolbar(self, tools: dict[str, tuple[Tool, str]]) -> ToolBar:
        bar = ToolBar()
        for name, (tool, key) in tools.items():
            title = _("Load") if name == "load" else _(tool.title)
            bar.add_tool(name, title, key, partial(self._use, tool))
        bar.add_gap()
        self.frames = FramePicker(self.store, self.selection)
        bar.addWidget(self.frames)
        self.frame_button = QToolButton()
        self.frame_button.setToolTip(_("Add or delete a frame"))
        self.frame_button.setAccessibleName(_("Add or delete a frame"))
        self.frame_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.frame_button.setMenu(self._frame_menu())
        set_icon(self.frame_button, "add")
        bar.addWidget(self.frame_button)
        bar.addAction(self.canvas.fit)
        return bar

    def _frame_menu(self) -> QMenu:
        def current() -> Frame:
            return self.store.project.frames[self.selection.frame]

        def springs() -> Frame:
            return SpringsFrame(
                bays=current().bays, stiffness=(0.0,) * len(self.store.project.storeys)
            )

        menu = QMenu(self)
        for text, act in (
            (_("Add a copy of this frame, to alter"), lambda: self._add_frame(current())),
            (
                _("Add an empty drawn frame"),
                lambda: self._add_frame(GridFrame(bays=current().bays)),
            ),
            (_("Add a storey-spring frame"), lambda: self._add_frame(springs())),
            (_("Delete this frame"), self._delete_frame),
        ):
            menu.addAction(action(menu, text, act))
        return menu

    def _add_frame(self, frame: Frame) -> None:
        name = library_edits.free_letter(self.store.project.frames)
        if self.store.attempt(_("Add frame"), lambda p: library_edits.add_frame(p, name, frame)):
            self.selection.show_frame(name)

    def _delete_frame(self) -> None:
        name = self.selection.frame
        self.store.attempt(_("Delete frame"), lambda p: library_edits.remove_frame(p, name))

    def _use(self, tool: Tool) -> None:
        if not isinstance(tool, SelectTool):
            self.selection.select(())
        self.canvas.use(tool)
        self.inspector.use(tool)
        self._hint.setText(_(tool.hint) + " " + _("Right-click for storeys and bays."))
        self.canvas.setFocus()

    def _refresh(self) -> None:
        drawn = isinstance(self.store.project.frames.get(self.selection.frame), GridFrame)
        for name in _DRAWN_ONLY:
            self.tools[name].setEnabled(drawn)
            if self.tools[name].isChecked() and not drawn:
                self.tools["select"].trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.selection.select(())
            self.tools["select"].trigger()
        else:
            super().keyPressEvent(event)
