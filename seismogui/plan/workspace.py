"""The Plan workspace."""

from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QTabWidget

from seismogui.document.store import Store
from seismogui.editor.space.editor import SpaceEditor
from seismogui.editor.space.painting import SlicePainter
from seismogui.editor.space.selection import KindSwitch
from seismogui.editor.tool_bar import ToolBar, hint_line
from seismogui.plan.canvas import PlanCanvas, rigidity_centre
from seismogui.plan.commands import PlanCommands
from seismogui.plan.elevation import DrawnElevation
from seismogui.plan.grids import CoreGrid, FloorGrid, PlacementGrid
from seismogui.plan.inspector import PlanInspector
from seismogui.plan.painting import PlanDrawing
from seismogui.plan.scene import Scene
from seismogui.plan.selection import PlanSelection
from seismogui.plan.space_view import SpaceView
from seismogui.plan.tools import CutTool, FrameTool, PlanTool, SelectTool, WallTool
from seismogui.widgets.fields import ChoiceField
from seismogui.widgets.fitting import Tabs
from seismogui.widgets.grid_view import GridEditor
from seismogui.widgets.parts import Follower, button, label, panel, row, split, stack
from seismogui.widgets.workspace import Workspace
from solver.model import plan_edits
from solver.model.space.cuts import Cut
from solver.model.text import _


class PlanWorkspace(Workspace):
    shows_code = False

    frame_wanted = Signal(str)
    elevation_wanted = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        kind = KindSwitch(self, store)
        self.selection = selection = PlanSelection(store)
        self.select_tool = SelectTool(store, selection)
        self.canvas = PlanCanvas(store, selection, self.select_tool)
        self.canvas.frame_wanted.connect(self.frame_wanted)
        self.commands = PlanCommands(self.canvas, store, selection)
        self.inspector = PlanInspector(store, selection, self.commands, self.select_tool)
        self.editor = editor = SpaceEditor(store, plan=True)
        editor.elevation_wanted.connect(self.elevation_wanted)
        editor.overlay = self._paint_centres
        self.side = panel(stack(self.inspector, editor.inspector))
        self.space, self._hint = SpaceView(store, selection), hint_line()
        self.toolbar = self._build_toolbar()
        self.tools = self.toolbar.tools
        self.give = button(_("Give the floors a plan"), self._give_plan, "primary")
        offer = label(_("The floors translate without twisting."), wrap=True)
        self._offer = panel(row((offer, 1), self.give, margin=8))
        self.tables = self._build_tables()
        self._from_above = panel(stack(self._offer, (self.canvas, 1), self._hint))
        self.elevation = DrawnElevation(store, selection)
        self.elevation.frame_wanted.connect(self.frame_wanted)
        self.elevation.closed.connect(lambda: self.tools["select"].trigger())
        frames = panel(stack(self._from_above, self.elevation))
        drawing = panel(stack(frames, editor), "paper")
        halves = split((drawing, 72), (self.tables, 28), vertical=True)
        halves.setCollapsible(1, True)
        sides = split((halves, 68), (panel(stack(self.space), "paper"), 32))
        sides.setCollapsible(1, True)
        self.setLayout(stack(self.toolbar, editor.toolbar, (sides, 1)))
        kind.switched.connect(self._switch)
        kind.hold(
            drawn=(self.toolbar, frames, self.inspector),
            space=(editor.toolbar, editor, editor.inspector),
        )
        self.tools["select"].trigger()
        Follower(self, self._refresh, store.changed, selection.changed)

    def _switch(self) -> None:
        in_space = self.editor.selection.in_space
        self.setFocusProxy(self.editor if in_space else self.canvas)
        self.tables.setTabEnabled(0, not in_space)
        if in_space and not self.tables.currentIndex():
            self.tables.setCurrentIndex(1)

    def fill(self, menu: QMenu) -> None:
        """Add the Edit menu's commands."""
        (self.editor if self.editor.selection.in_space else self.commands).fill(menu)

    def _paint_centres(self, drawing: SlicePainter) -> None:
        storey, painter = self.editor.selection.storey, drawing.painter
        plan = PlanDrawing(painter, Scene(drawing.sheet.project, storey), drawing.view)
        plan.centres(rigidity := rigidity_centre(self.store.study, storey))
        plan.key(self.editor.canvas.size(), rigidity=rigidity is not None)

    def _build_toolbar(self) -> ToolBar:
        bar, commands = ToolBar(), self.commands
        for name, tool, key in (
            ("select", self.select_tool, "V"),
            ("frame", FrameTool(self.store, self.selection), "P"),
            ("wall", WallTool(self.store, self.selection), "W"),
            ("model", CutTool(self.store, self.selection, self._show_elevation), "L"),
        ):
            bar.add_tool(name, _(tool.title), key, partial(self._use, tool))
        bar.addSeparator()
        bar.addActions([commands.turn, commands.mirror, commands.array, commands.delete])
        bar.add_gap()
        self.floors = ChoiceField()
        self.floors.setAccessibleName(_("Floor"))
        self.floors.setToolTip(_("The floor shown, with the storey under it (Page Up, Page Down)."))
        self.floors.chosen.connect(self.selection.show_floor)
        bar.addWidget(self.floors)
        bar.addAction(self.canvas.fit)
        return bar

    def _build_tables(self) -> QTabWidget:
        self.placements = GridEditor(self.store, PlacementGrid())
        self.placements.view.selectionModel().selectionChanged.connect(self._take_rows)
        floors = GridEditor(self.store, FloorGrid(), _("Give the floors a plan to see them here."))
        floors.add.hide()
        floors.remove.hide()
        empty = _("No cores. Add one with + for the twisting stiffness of a shaft of walls.")
        tables = Tabs()
        tables.addTab(self.placements, _(PlacementGrid.title))
        tables.addTab(floors, _(FloorGrid.title))
        tables.addTab(GridEditor(self.store, CoreGrid(), empty), _(CoreGrid.title))
        return tables

    def _take_rows(self) -> None:
        """Select on the plan the rows picked in the table."""
        view = self.placements.view
        if view.hasFocus() and (rows := view.selected_block()[0]):
            self.selection.select(at for at in rows if at < len(self.store.project.placements))

    def _mark_rows(self) -> None:
        view, rows = self.placements.view, sorted(self.selection.indices)
        if view.hasFocus() or rows == view.selected_block()[0]:
            return
        model, marked = view.model(), QItemSelection()
        for at in rows:
            marked.select(model.index(at, 0), model.index(at, model.columnCount() - 1))
        view.selectionModel().select(marked, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows:
            view.scrollTo(model.index(rows[0], 0))

    def _give_plan(self) -> None:
        if self.store.attempt(self.give.text(), plan_edits.give_plan):
            self.canvas.fit.trigger()
            self.canvas.setFocus()

    def _show_elevation(self, cut: Cut) -> None:
        self.tools["select"].trigger()
        self._from_above.hide()
        self.elevation.show()
        self.elevation.show_cut(cut)
        self.elevation.canvas.setFocus()

    def _use(self, tool: PlanTool) -> None:
        self.elevation.hide()
        self._from_above.show()
        if tool is not self.select_tool:
            if isinstance(tool, FrameTool) and (chosen := self.selection.placements):
                tool.chosen = chosen[0].frame
            self.selection.select(())
        self.canvas.use(tool)
        self.inspector.use(tool)
        self._hint.setText(_(tool.hint))
        self.canvas.setFocus()

    def _refresh(self) -> None:
        numbers = range(len(self.store.project.storeys), 0, -1)
        options = [(n, _("Floor {number}").format(number=n)) for n in numbers]
        self.floors.show_choice(self.selection.storey, options)
        self._offer.setVisible(not self.store.project.twists)
        self.commands.refresh()
        self._mark_rows()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.selection.select(())
            self.tools["select"].trigger()
        else:
            super().keyPressEvent(event)
