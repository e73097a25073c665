"""The movements and forces of a space model, for any causes. The last axis is always the cases."""

from functools import cached_property

import numpy as np
from scipy.sparse import issparse

from solver.model.arrays import Array
from solver.model.project import Project
from solver.space.bowing import bowing_of
from solver.space.dampers import places_of
from solver.space.pieces import equilibrium
from solver.space.piers import pier_forces
from solver.space.structure import Sparse, geometric_of, structure_of

_OF_MEMBERS = np.array([0.0, 1.0])


class Recovered:
    """Each result is worked out when it is first asked for. `pieces.py` gives the signs."""

    def __init__(
        self,
        project: Project,
        sways: Array | None = None,
        *,
        dampers: Array | None = None,
        hinges: Array | Sparse | None = None,
        gravity: Array | None = None,
        bowed: bool = False,
    ) -> None:
        """Take any of the causes, one case to a column.

        Args:
            project: One with a space model.
            sways: The storey drifts of `structure.py`.
            dampers: The force at each damper place.
            hinges: Free basic deformations, six for each piece in turn.
            gravity: The factors on the dead and on the live load.
            bowed: Whether the project's P-delta also moves the joints between the floors. It is
                not for hinges, which could then leave such a joint with a negative stiffness.
        """
        self.project, self.structure = project, structure_of(project)
        count = next(c.shape[1] for c in (sways, dampers, hinges, gravity) if c is not None)
        self.sways = np.zeros((3 * self.structure.storeys, count)) if sways is None else sways
        self.gravity = np.zeros((2, count)) if gravity is None else gravity
        self._dampers, self._hinges, self.cases = dampers, hinges, count
        self._bowed = bowed and project.p_delta

    @cached_property
    def _locked(self) -> Array | None:
        """The basic forces that the hinges would lose if the nodes were held."""
        if self._hinges is None:
            return None
        forces = self.structure.rigidity @ self._hinges
        return forces.toarray() if issparse(forces) else forces  # type: ignore[no-any-return]

    @cached_property
    def _loads(self) -> Array:
        loads = self.structure.gravity @ self.gravity
        if self._dampers is not None:
            loads -= places_of(self.project).rows.T @ self._dampers
        if self._locked is not None:
            loads += self.structure.compatibility.T @ self._locked
        return loads

    @cached_property
    def _solved(self) -> tuple[Array, Array]:
        """The movements, and the loads with those that P-delta adds to bow the members."""
        structure = self.structure
        free = structure.solve(self._loads[structure.free]) + structure.shapes @ self.sways
        moved = structure.spread(free, self.sways)
        if not self._bowed:
            return moved, self._loads
        moved, leaning = bowing_of(self.project).bowed(moved)
        return moved, self._loads + leaning

    @property
    def _moved(self) -> Array:
        return self._solved[0]

    @property
    def movements(self) -> Array:
        """Nodes × 6 × cases."""
        return self._moved.reshape(len(self.structure.mesh.points), 6, self.cases)

    @cached_property
    def basic(self) -> Array:
        """Pieces × 6 × cases."""
        structure = self.structure
        forces = structure.rigidity @ (structure.compatibility @ self._moved)
        if self._locked is not None:
            forces -= self._locked
        fixed = structure.pieces.fixed
        return forces.reshape(len(fixed), 6, self.cases) + fixed @ self.gravity  # type: ignore[no-any-return]

    def sections(self, shares: Array) -> Array:
        """Return pieces × stations × 6 × cases, at shares of the way from face to face."""
        clear = self.structure.pieces.clear[:, None]
        forces = equilibrium(shares + 0 * clear, clear) @ self.basic[:, None]
        return (
            forces + simple_spans(self.project, shares) @ self.gravity
            if self.gravity.any()
            else forces
        )

    @cached_property
    def end_forces(self) -> Array:
        """Members × 2 × 6 × cases: the section forces where each member's rigid ends stop."""
        pieces = self.structure.pieces
        ends = pieces.end_pieces
        forces = equilibrium(_OF_MEMBERS + 0 * ends, pieces.clear[ends]) @ self.basic[ends]
        if self.gravity.any():
            forces += simple_spans(self.project, _OF_MEMBERS)[ends, [0, 1]] @ self.gravity
        return forces

    @cached_property
    def piers(self) -> Array:
        """Piers × 2 × 6 × cases, in the order of `piers_of`."""
        rows, own = pier_forces(self.structure)
        forces: Array = rows @ self._moved + own @ self.gravity
        return forces.reshape(len(own) // 12, 2, 6, self.cases)

    @cached_property
    def reactions(self) -> Array:
        """Supports × 6 × cases: what each puts on the structure, along and about x, y and z.

        Those along the foot of a wall are added, with their moments, to the nearest support.
        """
        structure, points = self.structure, self.structure.mesh.points
        nodes = np.flatnonzero((structure.held | (structure.springs > 0)).any(axis=1))
        rows = (6 * nodes[:, None] + np.arange(6)).ravel()
        needed = structure.stiffness[rows] @ self._moved - self._loads[rows]
        if self.project.p_delta:  # a column that leans pushes its foot sideways with its load
            strings = geometric_of(self.project).nodes[nodes]
            for axis in (0, 1):
                needed[axis::6] += strings @ self._moved[axis::6]
            needed[2::6] -= self._solved[1][rows[2::6]] - self._loads[rows[2::6]]
        sprung = -structure.springs[nodes].reshape(-1, 1) * self._moved[rows]
        forces = np.where(structure.held[nodes].reshape(-1, 1), needed, sprung)
        forces += structure.anchoring[rows] @ self._moved
        forces, bearing = forces.reshape(len(nodes), 6, self.cases), structure.bearing[nodes]
        forces[:, 3:] += np.cross(
            (points[nodes] - points[bearing])[..., None], forces[:, :3], axis=1
        )
        distinct, first = np.unique(structure.supports, return_index=True)
        reactions = np.zeros((len(structure.supports), 6, self.cases))
        np.add.at(reactions, first[np.searchsorted(distinct, bearing)], forces)
        return reactions

    @cached_property
    def pushes(self) -> Array:
        """Nodes × 2 × cases: what the elements put on each along x and y, unless it is held."""
        structure = self.structure
        rows = (np.arange(0, structure.size, 6)[:, None] + np.arange(2)).ravel()
        left = self._loads - structure.stiffness @ self._moved
        if self._bowed:
            left[structure.free] += (self._solved[1] - self._loads)[structure.free]
        left = left[rows].reshape(-1, 2, self.cases)
        return left * ~structure.held[:, :2, None]  # type: ignore[no-any-return]

    @cached_property
    def shears(self) -> Array:
        """The storey shears and torques that it takes to hold the sways."""
        structure, loads = self.structure, self._solved[1] if self._bowed else self._loads
        carried = structure.on_sways(loads) + structure.shapes.T @ loads[structure.free]
        return structure.sway_stiffness @ self.sways - carried

    @cached_property
    def strokes(self) -> Array:
        """The deformation of each damper place."""
        return places_of(self.project).rows @ self._moved  # type: ignore[no-any-return]


def simple_spans(project: Project, shares: Array) -> Array:
    """Return the section forces of each piece's own loads: pieces × stations × 6 × (dead, live)."""
    pieces = structure_of(project).pieces
    return pieces.simple_spans(pieces.rigid[:, :1] + pieces.clear[:, None] * shares)
