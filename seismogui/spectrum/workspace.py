"""The spectrum's parameters beside its plot."""

from dataclasses import replace
from typing import Any, get_args

from seismogui.document.store import Store
from seismogui.spectrum.grid import SpectrumGrid
from seismogui.spectrum.plot import SpectrumPlot
from seismogui.widgets.fields import ChoiceField
from seismogui.widgets.findings import Findings
from seismogui.widgets.form import Form, Note, fields_of
from seismogui.widgets.grid_view import GridEditor
from seismogui.widgets.parts import Follower, label, panel, split, stack
from seismogui.widgets.workspace import Workspace
from solver.codes import AnySpectrum, TabulatedSpectrum
from solver.model.spectrum import Spectrum
from solver.model.text import _


class SpectrumWorkspace(Workspace):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.side = Findings(store)
        self.code, self.form = ChoiceField(), Form()
        self.code.setAccessibleName(_("Design spectrum"))
        self.code.chosen.connect(self._switch)
        self.points = GridEditor(store, SpectrumGrid())
        self.plot = SpectrumPlot(store, _("Design spectra"))
        self._left_behind: dict[type, Spectrum] = {}
        top = stack(label(_("Design spectrum"), "heading"), self.code, self.form, margin=12, gap=8)
        column = stack(top, (self.points, 1000), None)
        self.setLayout(stack(split((panel(column), 35), (self.plot, 65))))
        Follower(self, self._refresh, store.changed)

    def _refresh(self) -> None:
        spectrum, units = self.store.project.spectrum, self.store.units
        self.code.show_choice(type(spectrum), [(k, _(k.title)) for k in get_args(AnySpectrum)])
        tabulated = isinstance(spectrum, TabulatedSpectrum)
        rows = fields_of([spectrum], self._set)
        if derived := [
            f"{_(name)} = {units.describe(value)}" for name, value in spectrum.derived()
        ]:
            rows += [Note(_("Follows from the site")), Note("\n".join(derived), "")]
        if tabulated:
            rows.append(
                Note(_("Paste two columns at the first row to replace the table."), "muted")
            )
        else:
            rows.append(Note(_(spectrum.source), "note-caution"))
        self.form.show_rows(rows, units)
        self.points.setVisible(tabulated)

    def _set(self, key: str, value: Any) -> None:
        self.store.edit(
            _("Edit spectrum"), lambda p: replace(p, spectrum=replace(p.spectrum, **{key: value}))
        )

    def _switch(self, kind: type[Spectrum]) -> None:
        old = self._left_behind[type(self.store.project.spectrum)] = self.store.project.spectrum
        new = self._left_behind.get(kind) or kind.starter(old)
        self.store.attempt(_("Change spectrum"), lambda project: replace(project, spectrum=new))
