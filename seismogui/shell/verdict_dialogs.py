"""What the verdict asks of the engineer: its criteria, and the reason for a mark."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QTreeWidgetItem, QWidget

from seismogui.report.content.outcome.rules import rules_table
from seismogui.widgets.form import Field, Form, Note, Row, fields_of
from seismogui.widgets.parts import button, label, row, scrolling, stack
from seismogui.widgets.rule_fields import rule_fields
from seismogui.widgets.wrapped_list import WrappedList
from solver.codes.rule_sets import (
    Evidence,
    listed_rules,
    rule_set_of,
    rule_sets,
    set_of_code,
    with_checked,
    with_rule,
)
from solver.model.criteria import RULE_GROUPS, RULE_KEYS, Criteria, PropertyFactors
from solver.model.fields import YES_NO, Spec, specs
from solver.model.project import Project
from solver.model.supports import SupportDesign
from solver.model.text import N_, Message, _
from solver.model.tuning import Tuning
from solver.verdict import GROUPS

_BOUNDS = ("lower_bound", "upper_bound")
_LIMITS = ("ductility_limit", "stroke_limit", "force_limit")
_BY_FACTORS = Spec(
    label=N_("From the maker's factors λ"),
    choices=YES_NO,
    help=N_("Combined as ASCE 7 chapter 18 does, and no closer than 0.85 and 1.2."),
)
_EVIDENCE = 3  # the column of the table of rules
_WIDEST = (0.32, 0.2, 0.2)  # shares of the table, for the columns before it


class CriteriaDialog(QDialog):
    """Edits a copy of the project, so that all its changes are one undo step."""

    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Criteria"))
        self.project, self.form, self.rules = project, Form(), WrappedList(_WIDEST)
        self.rules.setAccessibleName(_("Rules"))
        self.rules.itemChanged.connect(self._check)
        how = _(
            "Type over any value, or clear it to take the set's again. Tick a rule once you have "
            "checked it against the official text, and the reports drop its caution."
        )
        self.left_out = label(role="muted", wrap=True)
        self.defaults = button(_("Restore defaults"), self._restore)
        self.ok = button(_("OK"), self._accept, "primary")
        buttons = row(self.defaults, None, button(_("Cancel"), self.reject), self.ok, margin=10)
        form = scrolling(stack(self.form, None, margin=10))
        form.setFixedWidth(max(self.fontMetrics().averageCharWidth() * 62, 400))
        listed = stack(label(how, "note", wrap=True), (self.rules, 1), self.left_out, gap=6)
        self.setLayout(stack((row(form, (listed, 1), margin=6), 1), buttons))
        room = parent.window().size()
        self.resize(min(room.width() - 40, 1240), min(room.height() - 40, 720))
        self._show()

    def _set_row(self) -> Field:
        spec = replace(
            specs(Criteria)["rule_set"],
            choices={key: each.title for key, each in rule_sets().items()},
            blank=_("Automatic: {name}").format(name=_(set_of_code(self.project).title)),
        )
        return Field("rule_set", spec, self.project.criteria.rule_set, self._choose)

    def _bound_rows(self) -> list[Row]:
        factors, tuning = self.project.criteria.factors, self.project.tuning
        by_factors = Field("factors", _BY_FACTORS, factors is not None, self._use_factors)
        if factors is None:
            return [*fields_of([tuning], partial(self._set, "tuning"), only=_BOUNDS), by_factors]
        said = _("The bounds are {lower:.3f} and {upper:.3f}.")
        bounds = Note(said.format(lower=tuning.lower_bound, upper=tuning.upper_bound), "muted")
        return [by_factors, *fields_of([factors], self._set_factor), bounds]

    def _show(self) -> None:
        project = self.project
        rows: list[Row] = [
            self._set_row(),
            Note(_("Bounds of the devices")),
            *self._bound_rows(),
            Note(_("Limits of the devices")),
            *fields_of([project.tuning], partial(self._set, "tuning"), only=_LIMITS),
        ]
        for group, title in RULE_GROUPS.items():
            keys = (key for key in RULE_KEYS if specs(Criteria)[key].group == group)
            rows += [Note(_(title)), *rule_fields(project, self._override, keys)]
        rows += [
            Note(_("Steel of the devices: our limits, and no code's")),
            *fields_of([project.criteria], partial(self._set, "criteria")),
            Note(_("Braces and gussets of the devices")),
            *fields_of([project.supports], partial(self._set, "supports")),
        ]
        self.form.show_rows(rows, project.unit_system)
        self._show_rules()

    def _show_rules(self) -> None:
        columns, rules = rules_table(self.project).columns, listed_rules(self.project)
        with QSignalBlocker(self.rules):
            self.rules.clear()
            self.rules.setHeaderLabels([each.title for each in columns])
            for at, (key, rule) in enumerate(rules.items()):
                item = QTreeWidgetItem(self.rules, [str(each.cells[at]) for each in columns])
                item.setData(0, Qt.ItemDataRole.UserRole, key)
                if rule.clause:
                    done = rule.evidence is Evidence.CHECKED
                    state = Qt.CheckState.Checked if done else Qt.CheckState.Unchecked
                    item.setCheckState(0, state)
        self.rules.fit()
        self.left_out.setText(" ".join(map(_, rule_set_of(self.project).left_out)))

    def _check(self, item: QTreeWidgetItem) -> None:
        key, done = item.data(0, Qt.ItemDataRole.UserRole), item.checkState(0)
        self.project = with_checked(self.project, key, done is Qt.CheckState.Checked)
        with QSignalBlocker(self.rules):
            item.setText(_EVIDENCE, _(listed_rules(self.project)[key].evidence.value))
        self.rules.fit()

    def _set(self, part: str, key: str, value: Any) -> None:
        changes: dict[str, Any] = {part: replace(getattr(self.project, part), **{key: value})}
        self.project = replace(self.project, **changes)
        self._show()

    def _choose(self, key: str | None) -> None:
        self._set("criteria", "rule_set", key)

    def _override(self, key: str, value: Any) -> None:
        self.project = with_rule(self.project, key, value)
        self._show()

    def _use_factors(self, used: bool) -> None:
        self._set("criteria", "factors", PropertyFactors() if used else None)

    def _set_factor(self, key: str, value: float) -> None:
        factors = self.project.criteria.factors or PropertyFactors()
        self._set("criteria", "factors", replace(factors, **{key: value}))

    def _restore(self) -> None:
        usual = {key: getattr(Tuning(), key) for key in (*_BOUNDS, *_LIMITS)}
        self.project = replace(
            self.project,
            criteria=Criteria(elsewhere=self.project.criteria.elsewhere),
            tuning=replace(self.project.tuning, **usual),
            supports=SupportDesign(),
        )
        self._show()

    def _accept(self) -> None:
        self.ok.setFocus()  # which takes in a value that is still being typed
        if not self.form.has_mistake:
            self.accept()


class ElsewhereDialog(QDialog):
    """Once it is accepted, `reason` is the mark. An empty one removes it."""

    def __init__(self, parent: QWidget, group: str, reason: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Checked elsewhere"))
        question = Message("{group}: where, and by whom, was this checked?", group=_(GROUPS[group]))
        meaning = _(
            "Your reason stands beside the verdict and in the reports. It settles what the program "
            "cannot check. It does not overrule a failure, or histories that are still to run."
        )
        self.field = QLineEdit(reason)
        self.field.setAccessibleName(_("Reason"))
        self.field.setMaxLength(max(len(reason), 200))
        self.field.textChanged.connect(self._allow)
        self.mark = button(_("Mark as checked"), self.accept, "primary")
        self.mark.setDefault(True)
        self.remove = button(_("Remove the mark"), self._remove)
        buttons = row(self.remove, None, button(_("Cancel"), self.reject), self.mark)
        words = (label(str(question), "heading", wrap=True), self.field)
        self.setLayout(stack(*words, label(meaning, "muted", wrap=True), buttons, margin=14, gap=8))
        self.remove.setVisible(bool(reason))
        self.setMinimumWidth(480)
        self._allow()

    @property
    def reason(self) -> str:
        return self.field.text().strip()

    def _allow(self) -> None:
        self.mark.setEnabled(bool(self.reason))

    def _remove(self) -> None:
        self.field.clear()
        self.accept()
