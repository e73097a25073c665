"""The whole building: condensed frames tied by rigid floors that translate without twisting.

The unknowns are the storey drifts along the analysed direction. If a frame is skew to that
direction, the drifts across it follow as a second set.
"""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.analysis.condensation import condense
from solver.analysis.joints import MECHANISM_RATIO, PRECISION_RATIO, TOO_UNEQUAL
from solver.model.arrays import Array, from_above
from solver.model.errors import AnalysisError, MechanismError
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.text import N_, Message
from solver.model.units import GRAVITY


@dataclass(frozen=True, kw_only=True, eq=False)
class Building:
    heights: Array
    weights: Array
    stiffness: Array  # storey shears for unit drifts, net of P-delta
    bare: Array  # the same without the devices
    mass: Array  # storey shears for unit drift accelerations

    @property
    def storeys(self) -> int:
        return len(self.heights)

    def with_springs(self, springs: Array) -> "Building":
        """Return the building with one more lateral spring in each storey."""
        stiffness = self.stiffness.copy()
        stiffness[np.diag_indices(self.storeys)] += springs
        return replace(self, stiffness=stiffness)


class ActingFrame(NamedTuple):
    """The copies of a frame that run one way, with their cosine to each set of unknowns."""

    name: str
    cosines: tuple[float, ...]
    copies: int


def acting_frames(project: Project) -> list[ActingFrame]:
    placed = Counter((p.frame, p.cosines(project.direction)) for p in project.placements)
    axes = 2 if any(along * across for _name, (along, across) in placed) else 1
    frames = (ActingFrame(name, both[:axes], copies) for (name, both), copies in placed.items())
    return [frame for frame in frames if any(frame.cosines)]


def _spread(projection: Array, matrix: Array) -> Array:
    """Return the Kronecker product, which numpy takes far longer over."""
    blocks: Array = projection[:, None, :, None] * matrix[None, :, None, :]
    return blocks.reshape(len(projection) * len(matrix), -1)


def device_springs(project: Project, frame: str) -> Array:
    """Return the elastic stiffness at each of a frame's damper places."""
    return np.array(
        [
            damper.count * project.devices[damper.device].modal_stiffness if damper.device else 0.0
            for damper in project.frames[frame].dampers
        ]
    )


@remembered(Project.structure)
def assemble(project: Project, *, devices: bool = True) -> Building:
    """Return the building, with its devices' elastic stiffness or bare.

    Raises:
        MechanismError: If a storey has no lateral stiffness, or buckles under P-delta.
        AnalysisError: If a frame cannot be modelled, or rounding would spoil the result.
    """
    heights = np.array(project.heights, dtype=float)
    weights = np.array([storey.weight for storey in project.storeys], dtype=float)
    placed = acting_frames(project)
    axes = max((len(each.cosines) for each in placed), default=1)
    size = axes * len(heights)
    stiffness, bare, kinematic = np.zeros((3, size, size))
    restrained = np.zeros(size)
    for name, cosines, copies in placed:
        frame, projection = condense(project, name), np.outer(cosines, cosines)
        springs = device_springs(project, name) * devices
        alike = (springs > 0) / heights.mean() ** 2
        stiffness += _spread(copies * projection, frame.real.stiffness_with(springs))
        bare += _spread(copies * projection, frame.real.stiffness)
        kinematic += _spread(projection, frame.kinematic.stiffness_with(alike))
        restrained += np.outer(copies * projection.diagonal(), frame.real.restrained).ravel()

    lengths = np.tile(heights, axes)
    _refuse_weak(kinematic, 1 / lengths**2, MECHANISM_RATIO, project, _SWAYS)
    scale = np.maximum(restrained, stiffness.diagonal())
    if np.linalg.eigvalsh(_scaled(stiffness, scale))[0] < PRECISION_RATIO:
        raise AnalysisError(TOO_UNEQUAL)
    carried = from_above(weights)
    if project.p_delta:
        geometric = np.tile(carried / heights, axes)
        stiffness -= np.diag(geometric)
        bare -= np.diag(geometric)
        _refuse_weak(stiffness, scale, PRECISION_RATIO, project, _BUCKLES)
    upper = np.maximum.outer(np.arange(len(heights)), np.arange(len(heights)))
    mass = _spread(np.eye(axes), carried[upper] / GRAVITY)
    for shared in (heights, weights, stiffness, bare, mass):
        shared.flags.writeable = False
    return Building(heights=heights, weights=weights, stiffness=stiffness, bare=bare, mass=mass)


_SWAYS = N_("Storey {storey} is a mechanism: nothing resists its sway in {direction}.")
_BUCKLES = N_(
    "Storey {storey} is unstable in {direction}: under P-delta, the weight above it overcomes its "
    "lateral stiffness."
)


def _scaled(matrix: Array, scale: Array) -> Array:
    root = np.sqrt(scale)
    scaled: Array = matrix / np.outer(root, root)
    return scaled


def _refuse_weak(matrix: Array, scale: Array, least: float, project: Project, cause: str) -> None:
    """Name the lowest storey that takes a large part in any motion without stiffness."""
    values, vectors = np.linalg.eigh(_scaled(matrix, scale))
    if values[0] >= least:
        return
    part = np.square(vectors[:, values < least]).sum(axis=1)
    across, index = divmod(int(np.argmax(part >= 0.5 * part.max())), len(project.storeys))
    direction = "xy"[(project.direction == "y") != bool(across)]
    raise MechanismError(Message(cause, storey=index + 1, direction=direction), storey=index + 1)
