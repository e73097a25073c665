"""The linear analysis of a project, under its unreduced elastic spectrum."""

from collections.abc import Hashable
from dataclasses import dataclass

from solver.analysis.building import assemble
from solver.analysis.modes import Modes, find_modes
from solver.analysis.response import Response, spectral_response, static_forces, static_response
from solver.model.arrays import Array
from solver.model.memo import remembered
from solver.model.project import Project


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis:
    modes: Modes
    ordinates: Array  # in g, one for each mode
    spectral: Response
    static_forces: Array  # the ordinate of the fundamental mode, times the whole weight
    static: Response


def _key(project: Project, *, devices: bool = True) -> Hashable:
    rule = project.combination, project.damping.ratio
    return project.structure(devices=devices), project.spectrum, rule


@remembered(_key)
def analyze(project: Project, *, devices: bool = True) -> Analysis:
    """Analyse a project with its yielding devices' elastic stiffness, or bare.

    Raises:
        AnalysisError: If the structure cannot stand, or a period is outside the spectrum's table.
    """
    building = assemble(project, devices=devices)
    modes = find_modes(building)
    ordinates = project.spectrum.elastic(modes.periods)
    forces = static_forces(building, float(ordinates[modes.fundamental]))
    return Analysis(
        modes=modes,
        ordinates=ordinates,
        spectral=spectral_response(
            modes, ordinates, combination=project.combination, damping=project.damping.ratio
        ),
        static_forces=forces,
        static=static_response(building, forces),
    )
