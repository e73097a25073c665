"""Eliminating a drawn frame's joint movements, and finding the joints that nothing holds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack, solveh_banded

from solver.analysis.members import FrameMatrices, Indices
from solver.model.arrays import Array
from solver.model.errors import AnalysisError, MechanismError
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


class Joints:
    """The equations of a frame's free joint unknowns, for one set of member stiffnesses."""

    def __init__(self, matrices: FrameMatrices, stiffness: Array, free: Indices) -> None:
        self._matrices, self.free = matrices, free
        count, dampers = len(free), len(matrices.dampers)
        self._loads = matrices.storeys + dampers
        place = np.full(matrices.size, -1)
        place[free] = np.arange(count)
        own, storeys = place[matrices.unknowns[:, 1:]], matrices.unknowns[:, :1]
        compatibility = matrices.compatibility
        members = compatibility.transpose(0, 2, 1) @ stiffness @ compatibility
        self._restrained = np.bincount(storeys[:, 0], members[:, 0, 0], matrices.storeys)

        # LAPACK's lower band form.
        offsets = own[:, :, None] - own[:, None, :]
        lower = (offsets >= 0) & (own[:, None, :] >= 0)
        width = int(offsets[lower].max(initial=0)) + 1
        entries = (offsets * count + own[:, None, :])[lower]
        self.band = _summed(entries, members[:, 1:, 1:][lower], (width, count))

        # What each drift, then each damper's force, puts on the joints.
        held = np.concatenate([own, place[matrices.damper_unknowns[:, 1:]]])
        load = np.concatenate([storeys, matrices.storeys + np.arange(dampers)[:, None]])
        values = np.concatenate([members[:, 0, 1:], matrices.dampers[:, 1:]])
        entries = (load * count + held)[held >= 0]
        self._coupling = _summed(entries, values[held >= 0], (self._loads, count))
        self._factor, self._failure = lapack.dpbtrf(self.band, lower=1)

    def holds(self, smallest_ratio: float) -> bool:
        """Say whether every pivot keeps a share of its diagonal entry."""
        pivots = self._factor[0] ** 2
        return not self._failure and bool(np.all(pivots > smallest_ratio * self.band[0]))

    def movements(self) -> Array:
        """Return the free unknowns for each unit drift, then for each unit damper force."""
        if not len(self.free):
            return np.zeros((0, self._loads))
        solved: Array = lapack.dpbtrs(self._factor, -self._coupling.T, lower=1)[0]
        return solved

    def condensed(self) -> Condensed:
        matrices, count = self._matrices, self._matrices.storeys
        relief = self._coupling @ self.movements()
        relief = (relief + relief.T) / 2
        motion = relief[count:, :count].copy()
        motion[np.arange(len(motion)), matrices.damper_unknowns[:, 0]] += matrices.dampers[:, 0]
        return Condensed(
            stiffness=np.diag(self._restrained) + relief[:count, :count],
            motion=motion,
            flexibility=-relief[count:, count:],
            restrained=self._restrained.astype(float),
        )


def _summed(entries: Indices, values: Array, shape: tuple[int, int]) -> Array:
    return np.bincount(entries, values, shape[0] * shape[1]).astype(float).reshape(shape)


def eliminate(matrices: FrameMatrices) -> tuple[Joints, Joints]:
    """Return the joints' equations with the real members, and with all rigidities alike."""
    alike = matrices.kinematic_stiffness()
    reach = (alike.diagonal(axis1=1, axis2=2)[:, :, None] * matrices.compatibility**2).sum(axis=1)
    resisted = np.bincount(matrices.unknowns.ravel(), reach.ravel(), matrices.size) > 0
    lifts = np.zeros(matrices.size, dtype=bool)
    lifts[matrices.unknowns[:, 1::2]] = True
    lifts[matrices.fixed] = resisted[matrices.fixed] = resisted[: matrices.storeys] = False
    if (loose := np.flatnonzero(lifts & ~resisted)).size:
        raise _falling_joint(matrices, int(loose[0]))
    # A rotation that nothing resists, as where every member is pinned, is simply left out.
    free = np.flatnonzero(resisted)
    kinematic = Joints(matrices, alike, free)
    if not kinematic.holds(MECHANISM_RATIO):
        raise _falling_joint(matrices, int(free[_lowest_moving(kinematic.band, lifts[free])]))
    real = Joints(matrices, matrices.stiffness, free)
    if not real.holds(PRECISION_RATIO):
        raise AnalysisError(TOO_UNEQUAL)
    return real, kinematic


def _lowest_moving(band: Array, is_lift: NDArray[np.bool_]) -> int:
    """Return the lowest joint that takes part in a mechanism, found by inverse iteration."""
    eased = band.copy()
    eased[0] *= 1 + 10 * MECHANISM_RATIO
    motion = np.random.default_rng(0).uniform(0.5, 1.5, band.shape[1])
    for _step in range(3):
        motion = solveh_banded(eased, motion / np.abs(motion).max(), lower=True)
    lifts = np.abs(motion) * is_lift
    return int(np.argmax(lifts >= 0.01 * lifts.max()))


def _falling_joint(matrices: FrameMatrices, unknown: int) -> MechanismError:
    level, across = matrices.node_of(unknown)
    message = Message(
        "Storey {storey} is a mechanism: nothing holds up its floor near column line {line}.",
        storey=max(level, 1),
        line=across // 2 + 1,
    )
    return MechanismError(message, storey=max(level, 1))
