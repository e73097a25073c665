"""The equations of a space model, factorised once and condensed to its sways.

The sways are storey drifts on one vertical, `Structure.axis`: all those along x, then those along
y, then the storeys' twists in radians. Every other movement of a node is a free unknown, unless a
support holds it.
"""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.spatial import KDTree

from solver.model.arrays import Array, Indices
from solver.model.errors import TOO_UNEQUAL, AnalysisError
from solver.model.frames import HALF_LAYOUTS
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.space.geometry import bays_of, lines_of, space_of
from solver.model.space.loading import loading_key, loading_of, pressures
from solver.model.space.network import chains_of, network_of
from solver.model.space.objects import MOVEMENTS
from solver.model.space.surfaces import sides_of
from solver.space.cholesky import Cholesky
from solver.space.footprints import footprints_of, ties_of
from solver.space.mechanisms import refuse_empty, refuse_moving
from solver.space.mesh import mesh_of
from solver.space.pieces import pieces_of
from solver.space.shells import Shells, built_in_corners, shells_of

Sparse = Any
# Each free unknown gets this share of its node's stiffness, so that a joint of pinned members,
# which nothing turns, is no mechanism. The larger shares are for when rounding outweighs it.
_EASINGS = (1e-13, 1e-11, 1e-9)
_HOLDING = 1e3  # the springs of supports that hold a rigid floor, over the stiffness of its nodes
_TYING = 100.0  # the springs of ties, over the stiffness of their nodes
_IN_FLOOR = [0, 1, 5]


def unknowns_of(nodes: Indices) -> Indices:
    """Return the six movements of each of a row's nodes in turn."""
    return (6 * nodes[..., None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def scattered(blocks: Array, rows: Indices, columns: Indices, shape: tuple[int, int]) -> Sparse:
    """Add up small matrices, given the rows and the columns of each."""
    block, row, column = np.nonzero(blocks)
    places = rows.astype(np.int32)[block, row], columns.astype(np.int32)[block, column]
    return coo_array((blocks[block, row, column], places), shape).tocsr()


class Geometric(NamedTuple):
    sways: Array  # the stiffness that they lose
    nodes: Sparse  # what the nodes gain along any one axis; compression makes it negative
    tensions: Array  # of the pieces


class Structure:
    """Sparse matrices act on the six movements of every node in turn."""

    def __init__(self, project: Project, extra: Array) -> None:
        self.project, self.storeys = project, len(project.storeys)
        footprints = footprints_of(project)
        self.mesh = mesh = mesh_of(project, np.r_[extra, footprints.marks])
        refuse_empty(project, mesh)
        self.pieces = pieces = pieces_of(project, mesh)
        self.size, basic = 6 * len(mesh.points), np.arange(6 * len(pieces.owner)).reshape(-1, 6)
        self.axis = (mesh.points[mesh.used].min(axis=0) + mesh.points[mesh.used].max(axis=0))[
            :2
        ] / 2
        self._find_supports()
        self.built_in = built_in_corners(mesh, self.held)
        own = unknowns_of(pieces.nodes)
        self.compatibility = scattered(pieces.compatibility(), basic, own, (basic.size, self.size))
        self.rigidity = scattered(pieces.stiffness, basic, basic, (basic.size, basic.size))
        self.stiffness = (self.compatibility.T @ self.rigidity @ self.compatibility).tocsr()
        self.gravity = self._carried_loads()  # movements × (dead, live), with the nodes held
        self.anchoring = csr_array(self.stiffness.shape)  # the ground's moments on shells on pins
        for shells in self.shells():
            own, (built_in, moments) = unknowns_of(shells.nodes), shells.anchored()
            self.anchoring += scattered(moments, own[built_in], own[built_in], self.stiffness.shape)
            shells.stiffness[built_in] -= moments
            self.stiffness += scattered(shells.stiffness, own, own, self.stiffness.shape)
            np.add.at(self.gravity, own[:, 2::6], -self.shell_loads(shells))
        sizes = self.stiffness.diagonal().reshape(-1, 6).max(axis=1)
        self.ties = ties_of(footprints, mesh.points, np.unique(mesh.cells))
        self.tying = self._tying()
        self.stiffness += self.tying
        self._factorise(np.maximum(sizes, 1e-6 * sizes.max()))

    def _tying(self) -> Sparse:
        """Return the stiff springs that enforce the ties."""
        lifts, rows = self.stiffness.diagonal()[2::6], csr_array((0, self.size))
        if self.ties:
            values = [tie.rows * np.sqrt(_TYING * lifts[tie.nodes].max()) for tie in self.ties]
            columns = [np.tile(unknowns_of(tie.nodes[None])[0], 3) for tie in self.ties]
            starts = np.cumsum([0, *(6 * len(tie.nodes) for tie in self.ties for _row in tie.rows)])
            flat = np.concatenate([each.ravel() for each in values]), np.concatenate(columns)
            rows = csr_array((*flat, starts), (len(starts) - 1, self.size))
        return (rows.T @ rows).tocsr()

    def _find_supports(self) -> None:
        space, count = space_of(self.project), len(self.mesh.points)
        node = dict(zip(space.joints, network_of(self.project).of_joint.tolist(), strict=True))
        self.supports = np.array([node[name] for name in space.supports], dtype=np.intp)
        self.held, self.springs = np.zeros((count, 6), dtype=bool), np.zeros((count, 6))
        for name, support in space.supports.items():
            self.held[node[name], [MOVEMENTS.index(each) for each in support.held]] = True
            self.springs[node[name]] += support.springs
        # A wall or a slab rests on the whole line between two supported corners.
        lines = sides_of(self.mesh.surfaces)
        lines = lines[self.held[lines].sum(axis=2).min(axis=1) > 0]
        level = np.abs(np.diff(self.mesh.points[lines, 2]))[:, 0] < 0.5 * np.linalg.norm(
            np.diff(self.mesh.points[lines], axis=1), axis=(1, 2)
        )
        lines, self.bearing = lines[level], np.arange(count)
        chains, known = chains_of(lines, self.mesh.points), len(network_of(self.project).points)
        new = (chains.nodes[:, 1] >= known) | ~self.held[chains.nodes[:, 1]].any(axis=1)
        nodes, ends = chains.nodes[new, 1], lines[chains.owner[new]]
        self.held[nodes] = self.held[ends].all(axis=1)
        if len(nodes):  # its reaction is reported at the nearest support
            nearest = KDTree(self.mesh.points[self.supports]).query(self.mesh.points[nodes])[1]
            self.bearing[nodes] = self.supports[nearest]
        self.held &= self.mesh.used[:, None]
        self.springs *= self.mesh.used[:, None] & ~self.held

    def shells(self) -> Iterator[Shells]:
        return shells_of(self.project, self.mesh, self.built_in)

    @cached_property
    def _pressures(self) -> Array:
        return pressures(self.project, self.mesh.surfaces)[:, :2]

    def shell_loads(self, shells: Shells) -> Array:
        """Return the downward load on each corner: elements × corners × (dead, live)."""
        return shells.areas[..., None] * self._pressures[self.mesh.owners[shells.cells], None]

    def direct_loads(self) -> Array:
        """Nodes × (dead, live): downward, on joints, on loaded lines, and from floors on walls."""
        mesh, loading = self.mesh, loading_of(self.project)
        loads, count = np.zeros((len(mesh.points), 2)), len(lines_of(self.project).names)
        np.add.at(loads, self.nearest(loading.points), loading.forces[:, :2])
        on_walls = loading.spread.picked(loading.spread.line >= count)
        if len(on_walls.line):
            used = np.flatnonzero(mesh.used)
            edges = KDTree(mesh.points[used]).query(mesh.points[loading.carriers[count:]])[1]
            chains = chains_of(edges, mesh.points[used])
            nodes, forces, _rows = on_walls._replace(line=on_walls.line - count).on_nodes(chains)
            np.add.at(loads, used[nodes], forces[..., :2])
        return loads

    def _carried_loads(self) -> Array:
        pieces = self.pieces
        loads: Array = -(self.compatibility.T @ pieces.fixed.reshape(-1, 2))
        np.add.at(loads, unknowns_of(pieces.nodes), pieces.node_loads())
        loads[2::6] -= self.direct_loads()
        return loads

    def nearest(self, points: Array) -> Indices:
        """Return the node of the structure that is nearest to each point."""
        used = np.flatnonzero(self.mesh.used)
        return used[KDTree(self.mesh.points[used]).query(points)[1]]  # type: ignore[no-any-return]

    def _floor_movements(self) -> Sparse:
        """Return the nodes' movements for unit displacements of the floors."""
        tied, count = np.flatnonzero((self.mesh.floors > 0) & self.mesh.used), self.storeys
        blocks = np.tile(np.eye(3), (len(tied), 1, 1))
        blocks[:, :2, 2] = (self.mesh.points[tied, :2] - self.axis)[:, ::-1] * [-1, 1]
        floors = self.mesh.floors[tied, None] - 1 + count * np.arange(3)
        return scattered(blocks, 6 * tied[:, None] + _IN_FLOOR, floors, (self.size, 3 * count))

    def _factorise(self, sizes: Array) -> None:
        mesh, count = self.mesh, self.storeys
        in_floor = np.zeros(self.held.shape, dtype=bool)
        in_floor[:, _IN_FLOOR] = mesh.floors[:, None] > 0
        self.free = np.flatnonzero(mesh.used[:, None] & ~in_floor & ~self.held)
        self.summing = np.kron(np.eye(3), np.tri(count))
        self.floors = floors = self._floor_movements()
        matrix = (self.stiffness + diags_array(self.springs.ravel())).tocsr()
        self.scale = float(np.bincount(mesh.floors, sizes, count + 1)[1:].max() or sizes.max())
        rows = matrix[self.free]
        for share in _EASINGS:
            self._easing = share * sizes[self.free // 6]
            inner = rows[:, self.free] + diags_array(self._easing)
            with suppress(np.linalg.LinAlgError):
                self._factor = Cholesky(inner, self.free // 6, mesh.points)
                break
        else:
            raise AnalysisError(TOO_UNEQUAL)
        self._refuse_mechanisms(sizes[self.free // 6])

        coupling = (rows @ floors).tocsc()
        moved = -self.solve(coupling.toarray())
        restrained = (floors.T @ matrix @ floors).toarray()
        condensed = restrained + coupling.T @ moved - (moved.T * self._easing) @ moved
        self.shapes = moved @ self.summing  # the free unknowns for unit sways
        self.condensed = self._in_sways((condensed + condensed.T) / 2)
        self.restrained = self._in_sways(restrained).diagonal().clip(0)

        # A support cannot be taken out of the unknowns where a rigid floor moves its joint.
        holding = self.held & in_floor
        shared = np.maximum(np.bincount(mesh.floors, holding.any(axis=1)), 1)[mesh.floors, None]
        reach = np.square(mesh.points[mesh.used, :2] - self.axis).sum(axis=1).mean()
        springs = holding * [1, 1, 0, 0, 0, max(reach, 1.0)] * self.scale / shared
        self.holding = self._in_sways((floors.T @ diags_array(springs.ravel()) @ floors).toarray())
        self.springs += _HOLDING * springs
        self.held &= ~in_floor

    def _in_sways(self, matrix: Array) -> Array:
        summed: Array = self.summing.T @ matrix @ self.summing
        return summed

    @property
    def sway_stiffness(self) -> Array:
        """With the supports that hold floors, which `condensed` leaves out."""
        return self.condensed + _HOLDING * self.holding

    def _refuse_mechanisms(self, sizes: Array) -> None:
        """Push every node, and weigh the building: no share of the work may go to the easing."""
        pushes = np.random.default_rng(0).uniform(0.5, 1.5, len(sizes)) * np.sqrt(sizes)
        pushes *= np.random.default_rng(1).choice([-1, 1], len(sizes)) * (self.free % 6 < 3)
        loads = np.c_[pushes, self.gravity[self.free]]
        for load, moved in zip(loads.T, self.solve(loads).T, strict=True):
            if not self._easing @ moved**2 <= 0.05 * abs(load @ moved):
                again = self.solve((self._easing * moved)[:, None])
                refuse_moving(self.project, self.mesh, self.spread(again).reshape(-1, 6))

    def solve(self, loads: Array) -> Array:
        """Return the free unknowns under loads on them, one case to a column, the floors held."""
        return self._factor.solve(loads)

    def spread(self, free: Array, sways: Array | None = None) -> Array:
        """Return every movement of every node, one case to a column."""
        moved = np.zeros((self.size, free.shape[1]))
        if sways is not None:
            moved += self.floors @ (self.summing @ sways)
        moved[self.free] = free
        return moved

    def on_sways(self, forces: Array) -> Array:
        """Return the storey shears and torques of forces on the nodes that floors hold."""
        return self.summing.T @ (self.floors.T @ forces)  # type: ignore[no-any-return]

    def geometric(self, *, dead: float, live: float, swaying: bool) -> Geometric:
        """Return what P-delta does, from the forces under gravity.

        Unless `swaying`, those forces are found with the floors held.
        """
        loads, pieces = self.gravity @ np.array([[dead], [live]]), self.pieces
        free, sways = self.solve(loads[self.free]), np.zeros((3 * self.storeys, 1))
        if swaying:
            shears = self.on_sways(loads) + self.shapes.T @ loads[self.free]
            scale = np.sqrt(np.maximum(self.sway_stiffness.diagonal(), 1e-300))[:, None]
            matrix = self.sway_stiffness / scale / scale.T
            sways = np.linalg.lstsq(matrix, shears / scale, rcond=1e-13)[0] / scale
        moved = self.spread(free + self.shapes @ sways, sways)[:, 0]
        middles = pieces.simple_spans(pieces.length[:, None] / 2)[:, 0, 0] + pieces.fixed[:, 0]
        axial = (self.rigidity @ (self.compatibility @ moved))[::6] + middles @ [dead, live]
        along = np.diff(self.mesh.points[pieces.nodes], axis=1)[:, 0]
        chords = np.linalg.norm(along, axis=1)
        blocks = (axial / chords)[:, None, None] * np.array([[1.0, -1.0], [-1.0, 1.0]])
        shape = (len(self.mesh.points),) * 2
        strings = scattered(blocks, pieces.nodes, pieces.nodes, shape)
        for shells in self.shells():
            stresses = np.einsum("esu,eu->es", shells.stresses, moved[unknowns_of(shells.nodes)])
            blocks = np.einsum("es,esab->eab", stresses, shells.slopes)
            strings += scattered(blocks, shells.nodes, shells.nodes, shape)
        geometric, stretch = np.zeros(self.condensed.shape), np.zeros((len(chords), len(sways)))
        for axis in range(3):
            own = self.free % 6 == axis
            shapes = csr_array(self.floors[axis::6]) @ self.summing
            shapes[self.free[own] // 6] = self.shapes[own]
            geometric -= shapes.T @ (strings @ shapes)
            stretch += (shapes[pieces.nodes[:, 1]] - shapes[pieces.nodes[:, 0]]) * along[:, [axis]]
        geometric += stretch.T * (axial / chords**3) @ stretch  # only a chord's turn counts
        return Geometric((geometric + geometric.T) / 2, strings, axial)


def _apexes(project: Project) -> tuple[tuple[float, ...], ...]:
    """Return the points in the middle of beams that dampers hold on to."""
    dampers, bays = space_of(project).dampers, bays_of(project)
    return tuple(sorted({bays[n].head for n, d in dampers.items() if d.layout in HALF_LAYOUTS}))


def structure_key(project: Project) -> Hashable:
    return loading_key(project), _apexes(project)


@remembered(structure_key, size=2)
def structure_of(project: Project) -> Structure:
    """Factorise a project's space model. The answer is kept while only dampers or bars change.

    Raises:
        MechanismError: If some joints can move with the floors held.
    """
    return Structure(project, np.reshape(_apexes(project), (-1, 3)))


def geometric_of(project: Project) -> Geometric:
    """Return what P-delta does under the space model's own loads."""
    space = space_of(project)
    live = project.loads.live_share if space.p_delta_live is None else space.p_delta_live
    return _geometric(project, space.p_delta_dead, live)


@remembered(lambda project, *factors: (structure_key(project), factors, bool(project.placements)))
def _geometric(project: Project, dead: float, live: float) -> Geometric:
    return structure_of(project).geometric(dead=dead, live=live, swaying=not project.placements)
