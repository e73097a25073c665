"""The Results and Report workspaces, which render the workbook's own tables."""

from PySide6.QtCore import Signal

from seismogui.document.store import Store
from seismogui.report.sheets import analysis_sheets, damper_sheets, report_sheets
from seismogui.report.tables import Sheet
from seismogui.results.browser import Browser
from seismogui.widgets.findings import Findings
from seismogui.widgets.parts import button, label, row, stack
from seismogui.widgets.workspace import Workspace
from solver.model.text import _
from solver.study import Study


def _result_sheets(study: Study) -> list[Sheet]:
    return analysis_sheets(study) + (
        damper_sheets(study) if study.sizing or study.project.devices else []
    )


class ResultsWorkspace(Workspace):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.side, self.browser = Findings(store), Browser(store, _result_sheets)
        self.setLayout(stack(self.browser))


class ReportWorkspace(Workspace):
    export_wanted = Signal()
    needs = "comparison"

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.side, self.browser = Findings(store), Browser(store, report_sheets)
        self.export = button(_("Export to Excel…"), self.export_wanted.emit, "primary")
        note = label(_("The workbook holds these sheets, with their charts, in the units shown."))
        self.setLayout(stack(row(note, None, self.export, margin=8), (self.browser, 1)))
