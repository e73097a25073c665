"""The question that stands in for lost drawings: how much steel, and how far apart the stirrups."""

from dataclasses import fields, replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from seismogui.document.store import Store
from seismogui.widgets.form import Field, Form, Row, fields_of
from seismogui.widgets.parts import button, label, row, say, stack
from seismogui.widgets.progress import wait_for
from solver.design.concrete.assumed import assumption_of, unknown_count, with_assumed_bars
from solver.design.concrete.places import lacking_strength
from solver.model.fields import specs
from solver.model.library_edits import put
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.text import N_, _, ngettext

EXISTING = replace(specs(Material)["existing"], label=N_("Take the concrete as existing"))


class AssumeDialog(QDialog):
    """Once it is accepted, `project` has the strengths that were typed, but not yet the bars."""

    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Assume bars"))
        self.project, self._asked = project, lacking_strength(project)
        self.existing = True
        self.assumption = assumption_of(project)
        about = _(
            "For members whose bars are not known. The defaults are about the least that an old "
            "building would have. The verdict and the reports name these bars as assumed."
        )
        self.form, self.count = Form(), label(wrap=True)
        self.ok = button(_("Assume"), self._accept, "primary")
        buttons = row(None, button(_("Cancel"), self.reject), self.ok)
        parts = label(about, "muted", wrap=True), self.form, self.count, None, buttons
        self.setLayout(stack(*parts, margin=14, gap=8))
        self.setMinimumWidth(440)
        self._show()
        first = f"strength {self._asked[0]}" if self._asked else fields(self.assumption)[0].name
        self.form.editor(first).setFocus(Qt.FocusReason.TabFocusReason)

    def _show(self) -> None:
        project, rows = self.project, list[Row]()
        for name in self._asked:
            title = _("f′c of “{name}”").format(name=name)
            spec = replace(specs(Material)["compressive_strength"], label=title, blank=N_("None"))
            strength = project.materials[name].compressive_strength
            rows.append(Field(f"strength {name}", spec, strength, partial(self._give, name)))
        rows += fields_of([self.assumption], self._set)
        rows.append(Field("existing", EXISTING, self.existing, partial(setattr, self, "existing")))
        self.form.show_rows(rows, project.unit_system)
        if count := unknown_count(project):
            text = ngettext(
                "{count} member gets these bars.", "{count} members get these bars.", count
            )
            say(self.count, text.format(count=count), "note")
        elif lacking_strength(project):
            say(self.count, _("Type the concrete's f′c first."), "note-caution")
        else:
            say(self.count, _("No concrete member is without bars."), "note")

    def _set(self, key: str, value: Any) -> None:
        self.assumption = replace(self.assumption, **{key: value})
        self._show()

    def _give(self, name: str, strength: float | None) -> None:
        material = replace(self.project.materials[name], compressive_strength=strength)
        self.project = put(self.project, "materials", name, material)
        self._show()

    def _accept(self) -> None:
        self.ok.setFocus()  # which takes in a value that is still being typed
        if not self.form.has_mistake and unknown_count(self.project):
            self.accept()


def assume_bars(parent: QWidget, store: Store) -> None:
    """Ask for the assumption, and give the bars as one undo step."""
    dialog = AssumeDialog(parent, store.project)
    if dialog.exec():
        work = partial(
            with_assumed_bars, dialog.project, dialog.assumption, existing=dialog.existing
        )
        store.attempt(
            _("Assume bars"),
            lambda project: wait_for(parent, _("Choosing bars…"), lambda _told: work()) or project,
        )
    dialog.deleteLater()
