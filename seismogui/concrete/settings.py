"""The settings of the concrete design, and the question for a missing f'c."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from seismogui.document.store import Store
from seismogui.report.content.members.concrete import UNVERIFIED
from seismogui.widgets.form import Field, Form, Note, Row, fields_of
from seismogui.widgets.parts import Follower, row, scrolling, stack
from solver.design.concrete.places import lacking_strength
from solver.model.concrete import EDITIONS
from solver.model.fields import specs
from solver.model.library_edits import put
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.text import _

_OF_CHECKS = ("edition", "ductile", "column_ratio", "joint_hoops", "unreduced", "divisor")


class ConcreteSettings(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self.form = store, Form()
        self.setLayout(stack(scrolling(stack(self.form, None, margin=10))))
        Follower(self, self._refresh, store.changed)

    def _refresh(self) -> None:
        settings = self._store.project.concrete
        rows = [
            Note(_("Checks")),
            *fields_of([settings], self._set, only=_OF_CHECKS),
            Note(_("Proposed bars")),
            *fields_of([settings], self._set, without=_OF_CHECKS),
            Note(_(UNVERIFIED).format(code=EDITIONS[settings.edition]), "muted"),
        ]
        self.form.show_rows(rows, self._store.units)

    def _set(self, key: str, value: Any) -> None:
        self._store.edit(
            _("Edit the concrete design"),
            lambda project: replace(project, concrete=replace(project.concrete, **{key: value})),
        )


class StrengthQuestion(QWidget):
    """Shows itself only while some concrete has no f'c."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self.form = store, Form()
        self.setLayout(row((self.form, 2), None, margin=4))

    def refresh(self) -> None:
        names, spec = lacking_strength(self._store.project), specs(Material)["compressive_strength"]
        unit = self._store.units.unit(spec.quantity).symbol
        rows: list[Row] = []
        for name in names:
            asked = _("The material “{name}” has no f′c. If it is concrete, type it in {unit}.")
            rows.append(Note(asked.format(name=name, unit=unit), "note-caution"))
            rows.append(Field(f"strength {name}", spec, None, partial(self._set, name)))
        self.form.show_rows(rows, self._store.units)
        self.setVisible(bool(names))

    def _set(self, name: str, strength: float | None) -> None:
        def change(project: Project) -> Project:
            material = replace(project.materials[name], compressive_strength=strength)
            return put(project, "materials", name, material)

        self._store.edit(_("Give f′c"), change)
