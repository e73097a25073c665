"""The table of the records that the project stores."""

from seismogui.widgets.library_grid import LibraryGrid
from solver.model.errors import InputError
from solver.model.fields import Checked
from solver.model.limits import MAX_RECORDS
from solver.model.motions import Record
from solver.model.project import Project
from solver.model.text import N_, Message


class RecordGrid(LibraryGrid):
    """Adding a row copies a record, to run it at another scale."""

    title, library, kinds, first_name = N_("Records"), "records", (Record,), ""
    most_rows = MAX_RECORDS

    def starter(self, project: Project) -> Checked:
        raise InputError(Message("Use “Add records”, or drop files on the window."))
