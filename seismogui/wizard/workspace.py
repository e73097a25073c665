"""The wizard: device, bays, target, hand design, tuning. A whole run is one undo step."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QStackedWidget

from seismogui.document.store import Store
from seismogui.widgets.findings import Findings
from seismogui.widgets.parts import Follower, Part, button, label, row, stack, tooltip
from seismogui.widgets.workspace import Workspace
from seismogui.wizard.bays_page import BaysPage
from seismogui.wizard.device_page import DevicePage
from seismogui.wizard.result_page import ResultPage
from seismogui.wizard.search_page import SearchPage
from seismogui.wizard.settings_panel import SettingsPanel
from seismogui.wizard.steps import draft_edit, settings_of, with_settings
from seismogui.wizard.target_page import TargetPage
from solver.design.energy.method import design_dampers
from solver.model.errors import AnalysisError
from solver.model.project import Project
from solver.model.text import _
from solver.record_check import Depth

DEVICE, BAYS, TARGET, RESULT, SEARCH = range(5)


def _with_devices(project: Project) -> Project:
    design = design_dampers(project, settings_of(project))
    if design.sizing is None:
        raise AnalysisError(design.explanation)
    return design.sizing.project


class DampersWorkspace(Workspace):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.device, self.bays = DevicePage(store), BaysPage(store)
        self.target, self.result = TargetPage(store), ResultPage(store)
        self.search = SearchPage(store)
        self.pages = QStackedWidget()
        for page in (self.device, self.bays, self.target, self.result, self.search):
            self.pages.addWidget(page)
        self.settings = SettingsPanel(store, self.result.sketch)
        self.side = self._sides = QStackedWidget()
        self._sides.addWidget(Findings(store))
        self._sides.addWidget(self.settings)
        self._sides.addWidget(Findings(store, self.search.sketch))

        titles = (_("Device"), _("Bays"), _("Target"), _("Hand design"), _("Tune"))
        self.steps = QButtonGroup(self)
        trail: list[Part] = []
        for index, title in enumerate(titles):
            step = button(f"{index + 1}  {title}", partial(self.go_to, index), "step")
            step.setCheckable(True)
            self.steps.addButton(step, index)
            trail += [label("›", "muted"), step] if index else [step]
        self.cancel = button(_("Cancel"), self._cancel)
        self.forget = button(_("Remove design"), self._forget)
        self.forget.setToolTip(
            tooltip(_("Stop following the design. The model keeps its devices."))
        )
        self.back = button(_("Back"), lambda: self.go_to(self.pages.currentIndex() - 1))
        self.next = button(_("Next"), lambda: self.go_to(self.pages.currentIndex() + 1), "primary")
        self.apply = button("", self._apply, "primary")
        self.resume = button(
            _("Use hand design"), lambda: store.attempt(_("Use hand design"), with_settings)
        )
        buttons = (self.resume, self.forget, self.cancel, self.back, self.apply, self.next)
        self.setLayout(stack(row(*trail, None, *buttons, margin=6), (self.pages, 1)))
        self._show_page(self._home)
        Follower(self, self._refresh, store.changed, store.solved, store.state_changed)

    @property
    def _home(self) -> int:
        project = self.store.project
        return SEARCH if project.tuning.adopted else RESULT if project.energy_design else DEVICE

    def go_to(self, page: int) -> None:
        """Tuning can start from the model's own devices; the steps before it need a hand design."""
        if DEVICE < page < SEARCH and self.store.project.energy_design is None:
            draft_edit(self.store, _("Choose device"), with_settings)
        self._show_page(page)

    def settle(self) -> None:
        if self.store.drafting:
            self.store.keep_draft(_("Set up dampers"))

    def _show_page(self, page: int) -> None:
        self.pages.setCurrentIndex(page)
        self.steps.button(page).setChecked(True)
        self._sides.setCurrentIndex(max(page - TARGET, 0))
        self._refresh()

    def _refresh(self) -> None:
        page, store, study = self.pages.currentIndex(), self.store, self.store.study
        if DEVICE < page < SEARCH and store.project.energy_design is None:
            self._show_page(DEVICE)
            return
        applied = study is not None and study.applied and not store.drafting
        self.cancel.setVisible(store.drafting)
        adopted = store.project.tuning.adopted
        needs: Depth = "comparison" if page == SEARCH and adopted else "peaks"
        if needs != self.needs:
            self.needs = needs
            store.check.want(needs)
        self.resume.setVisible(page == RESULT and adopted)
        self.forget.setVisible(page == RESULT and not (store.drafting or adopted))
        self.back.setEnabled(page > DEVICE)
        self.next.setVisible(page < SEARCH)
        self.apply.setVisible(page == RESULT and not adopted)
        self.apply.setText(_("✓ Applied") if applied else _("Apply to model"))
        self.apply.setEnabled(study is not None and study.sizing is not None and not applied)

    def _apply(self) -> None:
        text = _("Apply damper design")
        if self.store.attempt(text, _with_devices) and self.store.drafting:
            self.store.keep_draft(text)

    def _cancel(self) -> None:
        units = self.store.project.units
        self.store.drop_draft()
        self.store.attempt(_("Change units"), partial(replace, units=units))
        self._show_page(self._home)

    def _forget(self) -> None:
        self.store.attempt(_("Remove design"), partial(replace, energy_design=None))
