"""The public Python interface, described in `docs/python.md`. Everything else may change."""

from solver.analysis.linear import analyze
from solver.design.energy.method import design_dampers
from solver.design.starter import Brief, BuildingBrief, new_project
from solver.model.errors import AnalysisError, Collapse, InputError, MechanismError, SeismoError
from solver.model.project import Project
from solver.model.settings import EnergyDesign
from solver.project_file import load_project, save_project
from solver.records.record import RecordFile
from solver.scripting.editing import Bay, assume_bars, bays_of, mark_bays, with_keys
from solver.scripting.histories import DeviceDemand, HistoryResult, run_histories
from solver.scripting.importing import ImportResult, import_project
from solver.scripting.judging import (
    CheckResult,
    FrameResult,
    TuningResult,
    VerdictResult,
    add_jackets,
    design_frame,
    tune,
    verify,
)
from solver.scripting.records import add_record, read_record

__all__ = [
    "AnalysisError",
    "Bay",
    "Brief",
    "BuildingBrief",
    "CheckResult",
    "Collapse",
    "DeviceDemand",
    "EnergyDesign",
    "FrameResult",
    "HistoryResult",
    "ImportResult",
    "InputError",
    "MechanismError",
    "Project",
    "RecordFile",
    "SeismoError",
    "TuningResult",
    "VerdictResult",
    "add_jackets",
    "add_record",
    "analyze",
    "assume_bars",
    "bays_of",
    "design_dampers",
    "design_frame",
    "import_project",
    "load_project",
    "mark_bays",
    "new_project",
    "read_record",
    "run_histories",
    "save_project",
    "tune",
    "verify",
    "with_keys",
]
