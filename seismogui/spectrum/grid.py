"""The editable points of a tabulated spectrum."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from seismogui.widgets.grid import Changes, Grid, row_name
from solver.codes.table import ORDINATE, PERIOD, TabulatedSpectrum
from solver.model.errors import InputError
from solver.model.fields import Spec
from solver.model.limits import MAX_SPECTRUM_ROWS
from solver.model.project import Project
from solver.model.text import N_, Message, _


class SpectrumGrid(Grid):
    title, most_rows = N_("Spectrum"), MAX_SPECTRUM_ROWS

    def columns(self, project: Project) -> dict[str, Spec]:
        return {"periods": PERIOD, "ordinates": ORDINATE}

    def records(self, project: Project) -> list[dict[str, Any]]:
        spectrum = project.spectrum
        if not isinstance(spectrum, TabulatedSpectrum):
            return []
        points = zip(spectrum.periods, spectrum.ordinates, strict=True)
        return [{"periods": period, "ordinates": ordinate} for period, ordinate in points]

    def _with(self, project: Project, rows: list[dict[str, Any]]) -> Project:
        columns = self.columns(project)
        points: dict[str, Any] = {key: tuple(row[key] for row in rows) for key in columns}
        try:
            return replace(project, spectrum=replace(project.spectrum, **points))
        except InputError as error:
            place = [row_name(at) for at in error.place if isinstance(at, int)]
            raise InputError(error.cause, *place, _(columns[str(error.place[0])].label)) from None

    def write(self, project: Project, changes: Changes) -> Project:
        """Pasting several whole rows at the top replaces the table, so no old point lingers."""
        rows = self.records(project)
        if 0 in changes and len(changes) > 1 and all(len(row) == 2 for row in changes.values()):
            rows = []
        for row, values in sorted(changes.items()):
            if row < len(rows):
                rows[row] |= values
            elif len(values) == 2:
                rows.append(values)
            else:
                raise InputError(Message("needs both a period and an ordinate"), row_name(row))
        return self._with(project, rows)

    def insert(self, project: Project, row: int) -> Project:
        rows = self.records(project)
        here = rows[row]
        after = rows[row + 1] if row + 1 < len(rows) else here | {"periods": here["periods"] + 1}
        rows.insert(row + 1, {key: (here[key] + after[key]) / 2 for key in here})
        return self._with(project, rows)

    def remove(self, project: Project, rows: Collection[int]) -> Project:
        kept = [record for row, record in enumerate(self.records(project)) if row not in rows]
        return self._with(project, kept)
