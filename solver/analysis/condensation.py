"""Condensing one frame to its storey drifts and its dampers' forces. The step is exact."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from solver.analysis.members import FrameMatrices, Rigidity, damper_geometry, frame_matrices
from solver.model.arrays import Array
from solver.model.errors import AnalysisError, MechanismError
from solver.model.frames import Frame, GridFrame, SpringsFrame
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.text import Message

# With all rigidities made alike, a sound frame stays far above this ratio and a mechanism far
# below it, whatever the real sections are.
MECHANISM_RATIO = 1e-10
# Below this ratio, rounding could reach 0.1 % of a stiffness.
PRECISION_RATIO = 1e-13
TOO_UNEQUAL = Message(
    "Some members are over 10¹³ times stiffer than others, so the result would be mostly "
    "rounding. Check the units of the sections, or make the rigid members less rigid."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Condensed:
    """A frame without its devices, for drifts d and damper forces f.

    Storey shears are `stiffness` d + `motion`ᵀ f. Damper deformations are `motion` d −
    `flexibility` f, the second term being the give of the columns under the dampers.
    """

    stiffness: Array
    motion: Array
    flexibility: Array
    restrained: Array  # each storey's stiffness with every joint held

    def damper_forces(self, springs: Array) -> Array:
        """Return the force at each damper place for unit drifts, given a spring at each."""
        root = np.sqrt(springs)[:, None]
        softening = np.eye(len(springs)) + root * self.flexibility * root.T
        forces: Array = root * np.linalg.solve(softening, root * self.motion)
        return forces

    def stiffness_with(self, springs: Array) -> Array:
        if not springs.any():
            return self.stiffness
        return self.stiffness + self.motion.T @ self.damper_forces(springs)


@dataclass(frozen=True, kw_only=True, eq=False)
class CondensedFrame:
    real: Condensed
    kinematic: Condensed  # the same frame with all rigidities alike


def condense(project: Project, name: str) -> CondensedFrame:
    """Condense one of a project's frames. The answer is kept until the frame itself changes."""
    frame = project.frames[name]
    rigidities = tuple(
        (key, Rigidity.of(project.sections[key], project.materials[project.sections[key].material]))
        for key in sorted(_sections_in(frame))
    )
    try:
        return _condense(frame, project.heights, rigidities)
    except AnalysisError as error:
        if len(project.frames) > 1:
            error.within(name)
        raise


def _sections_in(frame: Frame) -> set[str]:
    if isinstance(frame, SpringsFrame):
        return set()
    return frame.bending_sections | {brace.section for brace in frame.braces}


def _without_devices(frame: Frame, *others: Hashable) -> Hashable:
    places = tuple((damper.bay, damper.storey, damper.layout) for damper in frame.dampers)
    return (*(value for key, value in vars(frame).items() if key != "dampers"), places, *others)


@remembered(_without_devices, size=64)
def _condense(
    frame: Frame, heights: tuple[float, ...], rigidities: tuple[tuple[str, Rigidity], ...]
) -> CondensedFrame:
    if isinstance(frame, GridFrame):
        return _condense_grid(frame_matrices(frame, heights, dict(rigidities)))
    motion = np.zeros((len(frame.dampers), len(heights)))
    for row, damper in zip(motion, frame.dampers, strict=True):
        width, height = frame.bays[damper.bay - 1], heights[damper.storey - 1]
        row[damper.storey - 1] = damper_geometry(damper.layout, width=width, height=height)

    def springs(values: Array) -> Condensed:
        rigid = np.zeros((len(motion), len(motion)))
        return Condensed(
            stiffness=np.diag(values), motion=motion, flexibility=rigid, restrained=values
        )

    stiffness = np.array(frame.stiffness, dtype=float)
    return CondensedFrame(
        real=springs(stiffness), kinematic=springs((stiffness > 0) / np.square(heights))
    )


def _condense_grid(matrices: FrameMatrices) -> CondensedFrame:
    compatibility = matrices.compatibility
    kinematic = (compatibility.T @ matrices.kinematic @ compatibility).tocsr()
    # A rotation that nothing resists, as where every member is pinned, is simply left out.
    resisted = np.flatnonzero(kinematic.diagonal() > 0)
    loose = np.setdiff1d(matrices.joints, resisted)
    if loose.size:
        raise _falling_joint(matrices, int(loose[0]))
    free = np.setdiff1d(resisted[resisted >= matrices.storeys], matrices.fixed)

    band = _band(kinematic, free)
    factor = _factorise(band, MECHANISM_RATIO)
    if factor is None:
        raise _falling_joint(matrices, _lowest_moving(band, free, matrices.joints))
    real = (compatibility.T @ matrices.stiffness @ compatibility).tocsr()
    real_factor = _factorise(_band(real, free), PRECISION_RATIO)
    if real_factor is None:
        raise AnalysisError(TOO_UNEQUAL)
    return CondensedFrame(
        real=_eliminate(matrices, real, free, real_factor),
        kinematic=_eliminate(matrices, kinematic, free, factor),
    )


def _band(matrix: sparse.csr_array, free: NDArray[np.intp]) -> Array:
    """Return the free unknowns' part of a symmetric matrix, in LAPACK's lower band form."""
    part = matrix[free][:, free].tocoo()
    lower = part.row >= part.col
    offsets = (part.row - part.col)[lower]
    band = np.zeros((offsets.max(initial=0) + 1, len(free)))
    band[offsets, part.col[lower]] = part.data[lower]
    return band


def _factorise(band: Array, smallest_ratio: float) -> Array | None:
    """Return the Cholesky factor, unless a pivot falls below a share of its diagonal entry."""
    try:
        factor: Array = linalg.cholesky_banded(band, lower=True)
    except linalg.LinAlgError:
        return None
    return factor if np.all(factor[0] ** 2 > smallest_ratio * band[0]) else None


def _lowest_moving(band: Array, free: NDArray[np.intp], joints: NDArray[np.intp]) -> int:
    """Return the lowest joint that takes part in a mechanism, found by inverse iteration."""
    eased = band.copy()
    eased[0] *= 1 + 10 * MECHANISM_RATIO
    motion = np.random.default_rng(0).uniform(0.5, 1.5, len(free))
    for _step in range(3):
        motion = linalg.solveh_banded(eased, motion / np.abs(motion).max(), lower=True)
    lifts = np.abs(motion) * np.isin(free, joints)
    return int(free[np.argmax(lifts >= 0.01 * lifts.max())])


def _falling_joint(matrices: FrameMatrices, unknown: int) -> MechanismError:
    level, across = matrices.node_of(unknown)
    message = Message(
        "Storey {storey} is a mechanism: nothing holds up its floor near column line {line}.",
        storey=max(level, 1),
        line=across // 2 + 1,
    )
    return MechanismError(message, storey=max(level, 1))


def _eliminate(
    matrices: FrameMatrices, stiffness: sparse.csr_array, free: NDArray[np.intp], factor: Array
) -> Condensed:
    count = matrices.storeys
    lateral = stiffness[:count]
    coupling = sparse.vstack([lateral[:, free], matrices.dampers[:, free]], format="csr")
    solved = linalg.cho_solve_banded((factor, True), coupling.T.toarray(), check_finite=False)
    relief = coupling @ solved
    relief = (relief + relief.T) / 2
    held = lateral[:, :count].toarray()
    return Condensed(
        stiffness=held - relief[:count, :count],
        motion=matrices.dampers[:, :count].toarray() - relief[count:, :count],
        flexibility=relief[count:, count:],
        restrained=held.diagonal(),
    )
