"""The checks and warnings of the current study, as a list to read."""

from PySide6.QtWidgets import QWidget

from seismogui.document.store import Store
from seismogui.report.sheets import check_name
from seismogui.widgets.form import Form, Note
from seismogui.widgets.parts import Follower, scrolling, stack
from seismogui.widgets.theme import VERDICT_ROLES
from solver.model.checks import Check, Verdict
from solver.model.text import _
from solver.model.units import Measure, UnitSystem


def check_text(check: Check, units: UnitSystem) -> str:
    demand, limit = (Measure(value, check.quantity) for value in (check.demand, check.limit))
    relation = ">" if check.verdict is Verdict.FAILS else "≤"
    sign = _(check.verdict.value)[0]
    return f"{check_name(check)} {units.digits(demand)} {relation} {units.describe(limit)} {sign}"


class Findings(QWidget):
    def __init__(self, store: Store, *above: QWidget) -> None:
        super().__init__()
        self._store, self._form = store, Form()
        self.setLayout(stack(scrolling(stack(*above, stack(self._form, margin=10), None))))
        Follower(self, self._refresh, store.solved, store.checked)

    def _refresh(self) -> None:
        study = self._store.study
        if study is None:
            return
        units = study.project.unit_system
        notes = [Note(_("Checks"))]
        if study.error:
            notes.append(Note(study.error.render(units), "note-bad"))
        notes += [Note(check_text(c, units), VERDICT_ROLES[c.verdict]) for c in study.checks]
        notes.append(Note(_("Warnings") if study.warnings else _("No warnings")))
        notes += [Note(warning.render(units), "note-caution") for warning in study.warnings]
        notes.append(Note(_("Assumptions")))
        notes += [Note(assumption.render(units), "muted") for assumption in study.assumptions]
        self._form.show_rows(notes, units)
