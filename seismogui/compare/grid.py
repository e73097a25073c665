"""The list of a project's alternatives."""

from dataclasses import replace

from seismogui.widgets.library_grid import LibraryGrid
from solver.design.energy.method import designed
from solver.model.fields import Checked
from solver.model.library_edits import free_name
from solver.model.limits import MAX_ALTERNATIVES
from solver.model.project import Alternative, Project
from solver.model.text import N_, _


class AlternativeGrid(LibraryGrid):
    """Adding a row keeps the current design."""

    title, library, kinds = N_("Alternatives"), "alternatives", (Alternative,)
    first_name, most_rows = N_("Alternative"), MAX_ALTERNATIVES

    def starter(self, project: Project) -> Checked:
        return Alternative.of(designed(project))

    def insert(self, project: Project, row: int) -> Project:
        name = free_name(project.alternatives, _(self.first_name))
        return replace(
            project, alternatives={**project.alternatives, name: Alternative.of(designed(project))}
        )
