"""One open project: its workspaces, with the drift plot always beside them."""

from functools import partial
from typing import Generic, TypeVar, cast

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from seismogui.compare.workspace import CompareWorkspace
from seismogui.concrete.workspace import ConcreteWorkspace
from seismogui.document.store import Store
from seismogui.editor.space.kinds import offer_other_kind
from seismogui.editor.workspace import ModelWorkspace
from seismogui.forces.workspace import LoadsWorkspace
from seismogui.history.workspace import HistoryWorkspace
from seismogui.plan.workspace import PlanWorkspace
from seismogui.pushover.workspace import PushoverWorkspace
from seismogui.records.workspace import RecordsWorkspace
from seismogui.results.drift_plot import DriftPlot
from seismogui.results.workspace import ReportWorkspace, ResultsWorkspace
from seismogui.shell.causes import show_cause
from seismogui.shell.layout import remember_splitters
from seismogui.shell.remedies import edit_criteria, mark_elsewhere, take_step
from seismogui.shell.status import StatusFigures
from seismogui.sizing.workspace import SizingWorkspace
from seismogui.spectrum.workspace import SpectrumWorkspace
from seismogui.steel.workspace import SteelWorkspace
from seismogui.widgets.findings import guide_of
from seismogui.widgets.fitting import Pages, Pane
from seismogui.widgets.parts import action, label, panel, row, say, split, stack
from seismogui.widgets.workspace import Workspace
from seismogui.wizard.workspace import DampersWorkspace
from solver.model.text import N_, _

# The rail's headings, by the workspace that comes first under each.
_HEADINGS = {
    "model": N_("Building"),
    "spectrum": N_("Earthquake"),
    "sizing": N_("Design"),
    "history": N_("Check"),
    "results": N_("Output"),
}
Kind = TypeVar("Kind", bound=Workspace)


class _Entry(Generic[Kind]):
    """A workspace in the rail. As an attribute of the workbench, it is built on first use."""

    def __init__(self, kind: type[Kind], title: str, keys: str, page: str, icon: str = "") -> None:
        self.kind, self.title, self.keys, self.page, self.icon = kind, title, keys, page, icon

    def __set_name__(self, _owner: type, name: str) -> None:
        self.name, self.icon = name, self.icon or name

    def __get__(self, bench: "Workbench", _owner: type) -> Kind:
        return cast(Kind, self if bench is None else bench.workspace(self.name))


class Workbench(QWidget):
    export_wanted = Signal()
    report_wanted = Signal()
    script_wanted = Signal()

    # In the order of the rail, each with its page of the manual.
    model = _Entry(ModelWorkspace, N_("Model"), "Ctrl+1", "window.md#model")
    plan = _Entry(PlanWorkspace, N_("Plan"), "Ctrl+Shift+P", "plan.md")
    loads = _Entry(LoadsWorkspace, N_("Loads"), "Ctrl+L", "loads.md")
    spectrum = _Entry(SpectrumWorkspace, N_("Spectrum"), "Ctrl+2", "spectra.md")
    records = _Entry(RecordsWorkspace, N_("Records"), "Ctrl+3", "window.md#records")
    sizing = _Entry(SizingWorkspace, N_("Sizing"), "Ctrl+0", "sizing.md")
    dampers = _Entry(DampersWorkspace, N_("Dampers"), "Ctrl+4", "window.md#dampers", "damper")
    concrete = _Entry(ConcreteWorkspace, N_("Concrete"), "Ctrl+Shift+R", "concrete.md")
    steel = _Entry(SteelWorkspace, N_("Steel"), "Ctrl+Shift+B", "steel.md")
    history = _Entry(HistoryWorkspace, N_("History"), "Ctrl+5", "window.md#history")
    pushover = _Entry(PushoverWorkspace, N_("Pushover"), "Ctrl+9", "pushover.md")
    compare = _Entry(CompareWorkspace, N_("Compare"), "Ctrl+6", "window.md#compare")
    results = _Entry(ResultsWorkspace, N_("Results"), "Ctrl+7", "window.md#results-and-report")
    report = _Entry(ReportWorkspace, N_("Report"), "Ctrl+8", "workbook.md")

    def __init__(self, store: Store, first: str = "") -> None:
        """`first` names the workspace to show; by default it is the one that the project needs."""
        super().__init__()
        self.store = store
        store.setParent(self)
        self.built: dict[str, Workspace] = {}
        self.current_name = first or ("dampers" if self._awaits_design() else "model")
        self.drift, self.figures = DriftPlot(store), StatusFigures(store)
        self._middle, self._sides = Pages(), Pages(width=310)
        self.switches = QActionGroup(self)
        self.rail = {name: self._button(entry) for name, entry in ENTRIES.items()}
        entries: list[QWidget] = []
        for name, button in self.rail.items():
            entries += [label(_(_HEADINGS[name]), "rail-heading")] if name in _HEADINGS else []
            entries.append(button)

        self.refusal = label(role="note-bad", wrap=True)
        self.refusal.hide()
        store.refused.connect(self._show_refusal)
        store.changed.connect(self.refusal.hide)
        guide = guide_of(store)
        guide.wanted.connect(partial(show_cause, self))
        guide.step_wanted.connect(partial(take_step, self))
        guide.mark_wanted.connect(partial(mark_elsewhere, self))
        guide.criteria_wanted.connect(partial(edit_criteria, self))

        right = split((self.drift, 52), (self._sides, 48), vertical=True)
        # The note goes below, so that nothing moves from under the pointer when it appears.
        middle = panel(stack((Pane(self._middle), 1), self.refusal))
        rail = panel(stack(*entries, None, margin=4, gap=1), "rail")
        self.setLayout(row(rail, (split((middle, 75), (right, 25)), 1), gap=0))
        remember_splitters(self, "bench")
        self.show_workspace(self.current)

    def workspace(self, name: str) -> Workspace:
        if name not in self.built:
            made = self.built[name] = ENTRIES[name].kind(self.store)
            remember_splitters(made, name)
            remember_splitters(made.side, f"{name}-side")
            self._middle.addWidget(made)
            self._sides.addWidget(made.side)
            if isinstance(made, PlanWorkspace):
                made.frame_wanted.connect(self._edit_frame)
                made.elevation_wanted.connect(partial(self.show_named, "model"))
            elif isinstance(made, HistoryWorkspace):
                made.script_wanted.connect(self.script_wanted)
            elif isinstance(made, ReportWorkspace):
                made.export_wanted.connect(self.export_wanted)
                made.report_wanted.connect(self.report_wanted)
        return self.built[name]

    @property
    def buttons(self) -> dict[Workspace, QToolButton]:
        """Each workspace's button in the rail. This builds them all."""
        return {self.workspace(name): button for name, button in self.rail.items()}

    @property
    def current(self) -> Workspace:
        return self.workspace(self.current_name)

    @property
    def manual_page(self) -> str:
        return ENTRIES[self.current_name].page

    def fill_edit(self, menu: QMenu) -> None:
        if isinstance(self.current, ModelWorkspace | PlanWorkspace):
            menu.addSeparator()
            self.current.fill(menu)
        menu.addSeparator()
        editor = "plan" if self.current_name == "plan" else "model"
        offer_other_kind(menu, self.store, partial(self.show_named, editor))

    def _edit_frame(self, name: str) -> None:
        self.model.selection.show_frame(name)
        self.show_workspace(self.model)
        self.model.setFocus()

    def _awaits_design(self) -> bool:
        project = self.store.project
        return project.energy_design is not None and not (project.devices or project.tuning.adopted)

    def _button(self, entry: _Entry[Workspace]) -> QToolButton:
        show = partial(self.show_named, entry.name)
        switch: QAction = action(self, _(entry.title), show, keys=entry.keys, icon=entry.icon)
        switch.setCheckable(True)
        button = QToolButton()
        button.setDefaultAction(self.switches.addAction(switch))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setIconSize(QSize(18, 18))
        # On a low screen the buttons give up their padding.
        button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        button.setMinimumHeight(max(button.fontMetrics().height(), 18) + 6)
        return button

    def show_named(self, name: str) -> None:
        if name != self.current_name:
            self.settle()
        workspace, self.current_name = self.workspace(name), name
        self.refusal.hide()
        self.drift.show_code(name == "spectrum")
        self.store.wants_code = workspace.shows_code
        self.store.check.want(workspace.needs)
        self._middle.setCurrentWidget(workspace)
        self._sides.setCurrentWidget(workspace.side)
        self.rail[name].defaultAction().setChecked(True)

    def show_workspace(self, workspace: Workspace) -> None:
        self.show_named(next(name for name, each in self.built.items() if each is workspace))

    def design(self, route: str, step: int | None = None) -> None:
        """Show a route: one of the wizard's, or a workspace that sizes members."""
        if route in ENTRIES:
            self.show_named(route)
            if route == "sizing" and step is not None:
                self.sizing.tabs.setCurrentIndex(step)
            return
        self.show_named("dampers")
        if route != self.dampers.route:
            self.settle()  # changing route would drop a run that is still a draft
            self.dampers.start.chosen.emit(route)
        if step is not None and route == self.dampers.route:
            self.dampers.go_to(step)

    def settle(self) -> None:
        """Take in a value that is still being typed, and a wizard run that is still a draft."""
        if isinstance(typing := QApplication.focusWidget(), QLineEdit | QPlainTextEdit):
            typing.clearFocus()
        self.current.settle()

    def _show_refusal(self, text: str) -> None:
        self.announce(text, good=False)

    def announce(self, text: str, *, good: bool) -> None:
        """Show how something ended, until the next edit."""
        say(self.refusal, f"{'✓' if good else '✗'} {text}", "note" if good else "note-bad")


ENTRIES: dict[str, _Entry[Workspace]] = {
    name: entry for name, entry in vars(Workbench).items() if isinstance(entry, _Entry)
}
