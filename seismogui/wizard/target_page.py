"""Step 3: the target drift, and the factors that may be typed instead of solved."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from seismogui.document.store import Store
from seismogui.widgets.form import Field, Form, Note, fields_of
from seismogui.widgets.parts import Follower, label, panel, row, stack
from seismogui.wizard.steps import draft_edit, settings_of, with_settings
from solver.design.energy.targets import DAMAGE_ONSET
from solver.model.fields import Spec
from solver.model.text import N_, _
from solver.model.units import Measure, Quantity


class TargetPage(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self.form = store, Form()
        question = label(_("How far may the storeys drift?"), "question")
        column = panel(stack(question, self.form, None, margin=20, gap=16))
        column.setFixedWidth(560)
        self.setLayout(row(column, None))
        Follower(self, self._refresh, store.changed, store.solved)

    def _refresh(self) -> None:
        project, study, units = self._store.project, self._store.study, self._store.units
        settings = settings_of(project)
        suggestions = Spec(
            label=N_("Suggestions"),
            blank=N_("Choose a system…"),
            choices={name: f"{drift:g}  {_(name)}" for name, drift in DAMAGE_ONSET.items()},
        )
        bare = _("The bare building has no result yet.")
        if study and study.bare:
            bare = _("The bare building drifts {drift}, in storey {storey}.").format(
                drift=units.describe(Measure(study.bare.spectral.peak_drift_ratio, Quantity.DRIFT)),
                storey=study.bare.spectral.governing_storey,
            )
        advice = _(
            "Take the drift up to which the frame stays elastic. The suggestions are the drifts at "
            "first damage of Castillo (2014), table 1.1, which could not be checked; those for "
            "concrete look doubtful."
        )
        factors = [key for key in ("eta", "ductility") if key not in settings.idle]
        rows = [
            Note(bare, ""),
            *fields_of([project], self._set_target, only=["target_drift"]),
            Field("suggestion", suggestions, None, self._suggest),
            Note(advice, "muted"),
            Note(_("Solved, unless you type them")),
            *fields_of([settings], self._set, only=factors),
            Note(_("Under the service spectrum")),
            *fields_of([settings], self._set, only=["service_drift_limit"]),
        ]
        self.form.show_rows(rows, units)

    def _suggest(self, system: str | None) -> None:
        if system:
            self._set_target("target_drift", DAMAGE_ONSET[system])

    def _set_target(self, key: str, value: Any) -> None:
        draft_edit(self._store, _("Edit target drift"), partial(replace, **{key: value}))

    def _set(self, key: str, value: Any) -> None:
        draft_edit(self._store, _("Edit design settings"), partial(with_settings, **{key: value}))
