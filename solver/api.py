"""The public Python interface, described in `docs/python.md`. Everything else may change."""

from solver.analysis.linear import analyze
from solver.design.energy.method import design_dampers
from solver.model.errors import AnalysisError, InputError, MechanismError, SeismoError
from solver.model.settings import EnergyDesign
from solver.project_file import load_project, save_project

__all__ = [
    "AnalysisError",
    "EnergyDesign",
    "InputError",
    "MechanismError",
    "SeismoError",
    "analyze",
    "design_dampers",
    "load_project",
    "save_project",
]
