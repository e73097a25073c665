"""The few questions that make a new building."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QWidget

from seismogui.editor.drawing import Drawing
from seismogui.editor.geometry import Geometry
from seismogui.editor.viewport import Viewport
from seismogui.plan.painting import paint_plan
from seismogui.widgets.fields import ValueField
from seismogui.widgets.form import Field, Form, Note, Row, fields_of
from seismogui.widgets.parts import button, label, row, stack, tab_bar
from seismogui.widgets.theme import colours
from solver.codes.countries import COUNTRIES
from solver.design.starter import Brief, BuildingBrief, sketch
from solver.model.errors import InputError
from solver.model.fields import Spec, specs
from solver.model.limits import MAX_BAYS
from solver.model.number_lists import format_lengths, parse_lengths
from solver.model.project import Project
from solver.model.text import N_, _
from solver.model.units import UNIT_SYSTEMS, Measure, Quantity, UnitSystem

_SHARED = ("country", "storeys", "storey_height", "material", "braced_bays", "units")
_BAYS = {"bays_x": N_("Bays along x"), "bays_y": N_("Bays along y")}
_BAYS_HELP = N_("Widths with spaces between them, as in 6 6 4. For four bays of 6, type 4x6.")


class Preview(QWidget):
    """The plan of a whole building, or the elevation of a plane frame."""

    def __init__(self) -> None:
        super().__init__()
        self.project: Project | None = None
        self.setMinimumSize(380, 300)
        self.setAccessibleName(_("Preview"))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().base))
            if self.project is not None and self.project.twists:
                paint_plan(painter, self.size(), self.project, 1)
            elif self.project is not None:
                shape = Geometry(self.project, self.project.placements[0].frame)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                Drawing(painter, shape, Viewport.fitted(shape, self.size(), (32,) * 4)).frame(())


class NewDialog(QDialog):
    def __init__(self, parent: QWidget, units: str, country: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New building"))
        country = country if country in COUNTRIES else next(iter(COUNTRIES))
        units = units if units in UNIT_SYSTEMS else COUNTRIES[country].units
        shared: dict[str, Any] = {"country": country, "units": units}
        self._briefs: list[Brief | BuildingBrief] = [Brief(**shared), BuildingBrief(**shared)]
        self.kinds = tab_bar((_("Plane frame"), _("Whole building")), self._refresh)
        self.form, self.preview = Form(), Preview()
        self.form.setFixedWidth(350)
        self.confirm = button(_("Create"), self.accept, "primary")
        self.confirm.setDefault(True)
        buttons = row(None, button(_("Cancel"), self.reject), self.confirm)
        heading = label(_("New building"), "question")
        body = row(stack(self.form, None), (self.preview, 1), gap=18)
        self.setLayout(stack(heading, self.kinds, (body, 1), buttons, margin=18, gap=12))
        self._refresh()
        self.form.editor("storeys").setFocus(Qt.FocusReason.TabFocusReason)

    @property
    def brief(self) -> Brief | BuildingBrief:
        return self._briefs[self.kinds.currentIndex()]

    def accept(self) -> None:
        self.confirm.setFocus()  # takes the value being typed
        if not self.form.has_mistake:
            super().accept()

    def _refresh(self) -> None:
        brief, units = self.brief, UNIT_SYSTEMS[self.brief.units]
        where = replace(specs(Brief)["country"], blank=None)
        rows: list[Row] = [Field("country", where, brief.country, partial(self._set, "country"))]
        rows += fields_of([brief], self._set, only=_SHARED[1:3])
        if isinstance(brief, Brief):
            weight = units.describe(Measure(brief.floor_weight, Quantity.FORCE))
            note = _("Each floor weighs {weight}. You can change everything afterwards.")
            note = note.format(weight=weight)
        else:
            rows += [self._bays_row(key, units) for key in _BAYS]
            note = _("The weights follow from the loads. You can change everything afterwards.")
        rows += fields_of([brief], self._set, without=_SHARED)
        rows += fields_of([brief], self._set, only=_SHARED[3:])
        code = _("Seismic code: {code}. Enter your site under Spectrum.")
        code = code.format(code=_(COUNTRIES[brief.country or ""].code.title))
        self.form.show_rows([*rows, Note(f"{code} {note}", "muted")], units)
        # A window does not grow by itself for the lines of a wrapped note.
        self.form.setMinimumHeight(max(self.form.heightForWidth(self.form.width()), 0))
        self._show(brief)
        for key in _BAYS if isinstance(brief, BuildingBrief) else ():
            editor = self.form.editor(key)
            if isinstance(editor, ValueField) and not editor.property("previewed"):
                editor.setProperty("previewed", True)
                editor.textEdited.connect(partial(self._try_bays, key))

    def _show(self, brief: Brief | BuildingBrief) -> None:
        self.preview.project = sketch(brief)
        self.preview.update()

    def _bays_row(self, key: str, units: UnitSystem) -> Row:
        spec = Spec(label=units.heading(_(_BAYS[key]), Quantity.LENGTH), help=_BAYS_HELP)
        text = format_lengths(getattr(self.brief, key), units.length)
        return Field(key, spec, text, lambda typed: self._set(key, self._bays(typed)))

    def _bays(self, text: str) -> Any:
        return parse_lengths(text, UNIT_SYSTEMS[self.brief.units].length, most=MAX_BAYS)

    def _try_bays(self, key: str, text: str) -> None:
        """Preview a list while it is typed. A mistake is reported only once it is entered."""
        with suppress(InputError):
            self._show(replace(self.brief, **{key: self._bays(text)}))

    def _set(self, key: str, value: Any) -> None:
        changes: dict[str, Any] = {key: value}
        changes |= {"units": COUNTRIES[value].units} if key == "country" else {}
        self._briefs = [
            replace(brief, **changes) if brief is self.brief or key in _SHARED else brief
            for brief in self._briefs
        ]
        self._refresh()
