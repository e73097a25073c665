"""The wizard. A whole run is one undo step.

The retrofit route goes by device, bays, target and tuning, with the hand design as an optional step
that Next passes over; the stiffness-ratio route by frame, layout, design and sweep.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QWidget

from seismogui.document.store import Store
from seismogui.widgets.findings import Findings
from seismogui.widgets.fitting import Pages
from seismogui.widgets.parts import Follower, button, panel, row, stack, tooltip
from seismogui.widgets.workspace import Workspace
from seismogui.wizard.bays_page import BaysPage
from seismogui.wizard.device_page import DevicePage
from seismogui.wizard.ratio.design_page import DesignPage
from seismogui.wizard.ratio.designer import Designer
from seismogui.wizard.ratio.frame_page import FramePage
from seismogui.wizard.ratio.layout_page import LayoutPage
from seismogui.wizard.ratio.sweep_page import SweepPage
from seismogui.wizard.result_page import ResultPage
from seismogui.wizard.route_page import ENERGY, RATIO, RoutePage
from seismogui.wizard.search_page import SearchPage
from seismogui.wizard.settings_panel import SettingsPanel
from seismogui.wizard.steps import (
    draft_edit,
    follows_hand,
    has_two_directions,
    settings_of,
    with_settings,
)
from seismogui.wizard.suggest_dialog import SuggestDialog
from seismogui.wizard.target_page import TargetPage
from seismogui.wizard.trail import Trail
from solver.design.energy.method import design_dampers
from solver.design.places import held_dampers
from solver.design.stiffness_ratio.writing import follows_ratio
from solver.model.drawn_only import DRAWN_ONLY
from solver.model.errors import AnalysisError
from solver.model.marking import has_places
from solver.model.project import Project
from solver.model.text import N_, _
from solver.record_check import Depth

DEVICE, BAYS, TARGET, RESULT, SEARCH = range(5)
_TITLES = {
    ENERGY: (N_("Device"), N_("Bays"), N_("Target"), N_("Hand design (optional)"), N_("Tune")),
    RATIO: (N_("Method"), N_("Frame"), N_("Layout"), N_("Design"), N_("Sweep")),
}


def _with_devices(project: Project) -> Project:
    design = design_dampers(project, settings_of(project))
    if design.sizing is None:
        raise AnalysisError(design.explanation)
    return design.sizing.project


def _is_own_design(project: Project) -> bool:
    return project.tuning.adopted and bool(held_dampers(project))


class DampersWorkspace(Workspace):
    shows_code = False

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.device, self.bays = DevicePage(store), BaysPage(store)
        self.target, self.result = TargetPage(store), ResultPage(store)
        self.search = SearchPage(store)
        self.start, self.designer = RoutePage(self.device), Designer(self, store)
        self.frame, self.patterns = FramePage(self.designer), LayoutPage(self.designer)
        self.ratio, self.sweep = DesignPage(self.designer), SweepPage(store)
        self.settings, findings = SettingsPanel(store, self.result.sketch), Findings(store)
        devices = Findings(store, panel(stack(self.ratio.side, margin=10)))
        # Each route's pages, with what goes under the drift plot.
        self._routes: dict[str, list[tuple[QWidget, QWidget]]] = {
            ENERGY: [
                *((page, findings) for page in (self.start, self.bays, self.target)),
                (self.result, self.settings),
                (self.search, Findings(store, self.search.sketch)),
            ],
            RATIO: [
                *((page, findings) for page in (self.start, self.frame, self.patterns)),
                (self.ratio, devices),
                (self.sweep, self.sweep.side),
            ],
        }
        self.pages = Pages()
        self.side = self._sides = QStackedWidget()
        for page, side in (pair for pairs in self._routes.values() for pair in pairs):
            self.pages.addWidget(page)
            self._sides.addWidget(side)
        self.route, self._step, self._followed = ENERGY, DEVICE, False
        self.bays.suggestion_wanted.connect(self._suggest)
        self.start.chosen.connect(self._choose_route)

        self.trail = Trail(SEARCH + 1, self.go_to)
        self.steps = self.trail.steps
        self.cancel = button(_("Cancel"), self._cancel)
        self.forget = button(_("Remove design"), self._forget)
        self.forget.setToolTip(
            tooltip(_("Stop following the design. The model keeps its devices."))
        )
        self.back = button(_("Back"), partial(self._turn, -1))
        self.next = button(_("Next"), partial(self._turn, 1), "primary")
        self.apply = button("", self._apply, "primary")
        self.resume = button(
            _("Use hand design"), lambda: store.attempt(_("Use hand design"), with_settings)
        )
        buttons = (self.resume, self.forget, self.cancel, self.back, self.apply, self.next)
        self.setLayout(stack(row((self.trail, 1), *buttons, margin=6), (self.pages, 1)))
        self._go_home()
        Follower(self, self._refresh, store.changed, store.solved, store.state_changed)
        Follower(self, self.designer.read, store.solved)
        self.designer.answered.connect(self._refresh)

    def _go_home(self) -> None:
        project = self.store.project
        self._followed = follows_ratio(project)
        self.route = RATIO if self._followed else ENERGY
        if self._followed or follows_hand(project):
            self._show_page(RESULT)
        else:
            self._show_page(SEARCH if held_dampers(project) else DEVICE)

    def _choose_route(self, route: str) -> None:
        """Leaving the stiffness ratio during a run gives the drawn frame back."""
        if route == RATIO and self.store.project.space:
            self.store.refused.emit(DRAWN_ONLY.render())
            route = ENERGY
        if route != self.route and self.store.drafting and follows_ratio(self.store.project):
            self._cancel()
        self.route = route
        self._show_page(DEVICE)

    def tune(self, *, whole_verdict: bool = False, for_code: bool = False) -> None:
        """Show the last step, and start its search."""
        self.designer.finish()
        self.route = ENERGY
        self._show_page(SEARCH)
        self.search.tune(whole_verdict=whole_verdict, for_code=for_code)

    def _suggest(self) -> None:
        dialog = SuggestDialog(self, self.store)
        self.store.check.give_way(True)
        dialog.exec()
        self.store.check.give_way(False)
        dialog.deleteLater()
        if dialog.chosen:
            self._show_page(SEARCH)
            self.search.take_layout(dialog.chosen.tuned)

    def _turn(self, way: int) -> None:
        page = self._step + way
        optional = self.route == ENERGY and page == RESULT and not follows_hand(self.store.project)
        self.go_to(page + way * optional)

    def go_to(self, page: int) -> None:
        """Opening the hand design starts it, unless that would set the model's devices aside."""
        project = self.store.project
        if self.route == RATIO:
            if page > DEVICE and not follows_ratio(project):
                self.store.open_draft()
                self.designer.update()
        elif page == RESULT and not (follows_hand(project) or _is_own_design(project)):
            draft_edit(self.store, _("Use hand design"), with_settings)
        self._show_page(page)

    def settle(self) -> None:
        self.designer.finish()
        if self.store.drafting:
            self.store.keep_draft(_("Set up dampers"))

    def _show_page(self, page: int) -> None:
        self._step = page
        shown, side = self._routes[self.route][page]
        self.start.show_route(self.route)
        self.pages.setCurrentWidget(shown)
        self._sides.setCurrentWidget(side)
        self.trail.show_steps([_(title) for title in _TITLES[self.route]], page)
        self._refresh()

    def _refresh(self) -> None:
        page, store, project = self._step, self.store, self.store.project
        ratio, followed, self._followed = (
            self.route == RATIO,
            self._followed,
            follows_ratio(project),
        )
        if self._followed and not (followed or ratio):  # by an undo or a redo
            self._go_home()
            return
        lost = (
            not self._followed
            if ratio
            else page == RESULT and not (project.energy_design or project.tuning.adopted)
        )
        if page > DEVICE and lost:
            self._show_page(DEVICE)
            return
        adopted = project.tuning.adopted and not ratio
        needs: Depth = "details" if ratio and page == RESULT else "peaks"
        if needs != self.needs:
            self.needs = needs
            store.check.want(needs)
        self.cancel.setVisible(store.drafting)
        self.resume.setVisible(page == RESULT and adopted)
        self.forget.setVisible(page == RESULT and not (store.drafting or adopted))
        both = has_two_directions(project)
        self.forget.setText(_("Remove design (x and y)") if both else _("Remove design"))
        self.back.setEnabled(page > DEVICE)
        self.next.setEnabled(ratio or page != BAYS or has_places(project))
        self.next.setVisible(page < SEARCH)
        self._show_apply(ratio, page >= RESULT if ratio else page == RESULT and not adopted)

    def _show_apply(self, ratio: bool, shown: bool) -> None:
        store, study, outdated = self.store, self.store.study, ratio and self.designer.outdated
        ready = bool(self.designer.design if ratio else study and study.sizing)
        held = ready and (not outdated if ratio else bool(study and study.applied))
        applied = held and not store.drafting
        text = _("Update the model") if outdated else _("Apply to model")
        self.apply.setVisible(shown or (outdated and self._step > DEVICE))
        self.apply.setText(_("✓ Applied") if applied else text)
        self.apply.setEnabled(ready and not applied)

    def _apply(self) -> None:
        text = _("Apply damper design")
        if self.route == RATIO:
            if self.designer.outdated:
                self.designer.update()
            self.designer.finish()
        elif not self.store.attempt(text, _with_devices):
            return
        if self.store.drafting:
            self.store.keep_draft(text)

    def _cancel(self) -> None:
        units = self.store.project.units
        self.store.drop_draft()
        self.store.attempt(_("Change units"), partial(replace, units=units))
        self._go_home()

    def _forget(self) -> None:
        key = "stiffness_ratio" if self.route == RATIO else "energy_design"
        changes: dict[str, Any] = {key: None}
        self.store.attempt(_("Remove design"), partial(replace, **changes))
