"""The elastic forces of a building's devices, mode by mode."""

import numpy as np

from solver.analysis.building import device_springs
from solver.analysis.condensation import condense
from solver.analysis.modes import Modes
from solver.model.arrays import Array
from solver.model.project import Project


def modal_damper_forces(project: Project, name: str, modes: Modes) -> Array:
    """Return each place's force, for 1 g in each mode, in a frame along the analysed direction."""
    forces: Array = (
        condense(project, name).real.damper_forces(device_springs(project, name)) @ modes.drifts
    )
    return forces


def spectral_damper_forces(project: Project, name: str, modes: Modes, ordinates: Array) -> Array:
    """Return the SRSS of one device's force at each place."""
    counts = [damper.count for damper in project.frames[name].dampers]
    forces: Array = np.sqrt(modal_damper_forces(project, name, modes) ** 2 @ ordinates**2) / counts
    return forces
