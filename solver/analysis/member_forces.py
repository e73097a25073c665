"""A drawn frame's member forces, recovered from its drifts and its dampers' forces."""

from typing import NamedTuple

import numpy as np

from solver.analysis.condensation import rigidities_of
from solver.analysis.joints import eliminate
from solver.analysis.members import frame_matrices
from solver.model.arrays import Array
from solver.model.frames import Beam, Brace, Column, GridFrame
from solver.model.project import Project


class Recovery(NamedTuple):
    """`operator` is members × 4 × (storeys + dampers).

    It gives the two face moments, the axial force and the shear, for each unit drift and then each
    unit damper force. A beam's axial force is zero, since the rigid floor takes it.
    """

    members: tuple[Column | Beam | Brace, ...]
    operator: Array


def recovery(project: Project, name: str, frame: GridFrame) -> Recovery:
    matrices = frame_matrices(frame, project.heights, dict(rigidities_of(project, name)))
    joints = eliminate(matrices)[0]
    movements = joints.movements()
    unknowns = np.eye(matrices.size, movements.shape[1])
    unknowns[matrices.storeys :] = 0
    unknowns[joints.free] = movements
    forces = matrices.stiffness @ matrices.compatibility @ unknowns[matrices.unknowns]
    shear = forces[:, :2].sum(axis=1, keepdims=True) / matrices.lengths[:, None, None]
    return Recovery(matrices.members, np.concatenate([forces, shear], axis=1))
