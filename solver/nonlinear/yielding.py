"""The members that yield, in one system.

With their inelastic deformations p, and the drifts d and slot forces f of `system.py`, their forces
are q = q₀ + Q d + T f − G p. The storey shears lose Qᵀ p, and the places' deformations Tᵀ p. Like
f, each q is the force of all the copies of a frame that move alike.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.analysis.building import Building, assemble
from solver.analysis.directions import views_of
from solver.analysis.members import Indices
from solver.analysis.recovery import MemberForces
from solver.model.arrays import Array
from solver.model.errors import AnalysisError
from solver.model.memo import remembered
from solver.model.packs import Singles
from solver.model.project import Project
from solver.model.yielding import YieldSurface
from solver.nonlinear.hinge_list import AXIAL, Hinge, HingeList, hinge_list, may_yield
from solver.nonlinear.members import (
    FrameOperator,
    frame_operators,
    gravity_ends,
    slot_shares,
    unit_ends,
)
from solver.strength.hinges import has_strengths

__all__ = ["AXIAL", "Hinge", "Yielders", "free_to_yield", "may_yield", "yielders_of"]

_NEAR = 0.98  # of a strength; it leaves room for the steps between the `Instants`


@dataclass(frozen=True, kw_only=True, eq=False)
class Yielders:
    listed: HingeList  # with G
    direct: Array  # q, and then the axial forces that change strengths, for the causes d and f
    start: Array  # the same under gravity
    loaded: bool  # whether gravity puts a force on any member
    building: Building
    project: Project

    @property
    def hinges(self) -> tuple[Hinge, ...]:
        return self.listed.hinges

    @property
    def axial_of(self) -> Indices:
        return self.listed.axial_of

    @cached_property
    def frames(self) -> list[FrameOperator]:
        return frame_operators(self.project, self.building, self.listed.enveloped_reliefs)

    @property
    def initial(self) -> Array:
        return self.start[: len(self.hinges)]

    @property
    def by_drift(self) -> Array:
        return self.direct[: len(self.hinges), : len(self.building.mass)]

    @property
    def by_force(self) -> Array:
        return self.direct[: len(self.hinges), len(self.building.mass) :]

    @cached_property
    def is_brace(self) -> NDArray[np.bool_]:
        return np.array([hinge.end == AXIAL for hinge in self.hinges])

    @cached_property
    def is_first(self) -> NDArray[np.bool_]:
        """Flags all but the second of two partners, which are one hinge to whoever counts them."""
        partners = self.listed.partner_of
        first: NDArray[np.bool_] = (partners < 0) | (partners > np.arange(len(partners)))
        return first

    def of_partners(self, values: Array) -> Array:
        """Return, along the last axis, the value of each hinge's partner; zero without one."""
        return np.where(self.listed.partner_of >= 0, values[..., self.listed.partner_of], 0.0)

    def sizes(self, values: Array) -> Array:
        """Return the size of each hinge's value, together with its partner's at right angles."""
        found: Array = np.hypot(values, self.of_partners(values))
        return found

    def forces(self, drifts: Array, slots: Array, turns: Array) -> Array:
        """Return the forces of `direct` in some states, one to a row."""
        moved = np.flatnonzero(turns.any(axis=0))
        relieved = turns[:, moved] @ self.listed.reliefs.of(moved, slice(len(self.start)))
        found: Array = self.start + np.hstack([drifts, slots]) @ self.direct.T + relieved
        return found

    @cached_property
    def _alike(self) -> list[tuple[YieldSurface, int, Indices]]:
        """The hinges that share a surface and a number of copies. Those of beams come first."""
        found = defaultdict(list)
        for at, hinge in enumerate(self.hinges):
            found[hinge.surface, hinge.copies].append(at)
        kinds = sorted(found, key=lambda kind: len(kind[0].axial))
        return [(*kind, np.array(found[kind])) for kind in kinds]

    def stay_elastic(self, causes: Singles) -> bool:
        """Say whether no hinge nears its strength in some elastic states, one to a row."""
        forces = self.direct.astype(np.float32) @ causes.T + self.start.astype(np.float32)[:, None]
        usage = np.zeros((len(self.hinges), len(causes)), np.float32)
        for surface, copies, at in self._alike:
            axial = forces[len(self.hinges) + self.axial_of[at]] if surface.axial[1:] else 0.0
            forward, back = (np.interp(axial, surface.axial, each) + 1e-9 for each in surface[1:])
            usage[at] = np.maximum(forces[at] / forward, -forces[at] / back) / (_NEAR * copies)
            if usage[at].max() > 1:
                return False
        paired = np.flatnonzero(self.listed.partner_of >= 0)
        powers = self.listed.contours[paired, None].astype(np.float32)
        both = usage[paired] ** powers + usage[self.listed.partner_of[paired]] ** powers
        return bool(both.max(initial=0) <= 1)

    def damage_ratio(self, yielded: NDArray[np.bool_]) -> float:
        """Return the share of the beams and columns that have yielded (Silva 1993, eq. 5.1).

        Only those that serve the direction count, with any others that yielded and their frames.
        """
        hit = {self.hinges[at].side.member for at in np.flatnonzero(yielded & ~self.is_brace)}
        groups = [(s, np.isin(s.roles, ("beam", "column"))) for s in self.listed.groups]
        counted = {m: s.copies for s, bends in groups for m in s.members[bends & s.serves].tolist()}
        others = hit - set(counted)
        for spans, bends in groups:
            members = set(spans.members[bends].tolist())
            whole = members & others and not spans.serves.any()
            counted |= dict.fromkeys(members if whole else members & others, spans.copies)
        return sum(counted[member] for member in hit) / sum(counted.values()) if hit else 0.0

    def column_ends(self, yielded: NDArray[np.bool_]) -> tuple[Array, Array]:
        """Return, by storey, the hinged column ends and how many would make a mechanism.

        A wall counts as an end that never hinges.
        """
        hinged, needed = np.zeros((2, len(self.project.storeys)))
        done = {self.hinges[at].site for at in np.flatnonzero(yielded)}
        for spans in self.listed.groups:
            np.add.at(needed, np.array(spans.walls, dtype=np.intp) - 1, spans.copies)
            for rows in zip(spans.starts.tolist(), spans.lasts.tolist(), strict=True):
                side = spans.sides[rows[0]]
                if side.role == "column" and spans.serves[rows[0]]:
                    ends = [(spans.placement, rows[e], e) for e in (0, 1) if not side.pinned[e]]
                    needed[side.storey - 1] += spans.copies * len(ends)
                    hinged[side.storey - 1] += spans.copies * len(done.intersection(ends))
        return hinged, needed

    def mechanisms(self, yielded: NDArray[np.bool_]) -> list[int]:
        """Return the storeys without walls whose columns have all hinged at both ends."""
        hinged, needed = self.column_ends(yielded)
        return [int(at) + 1 for at in np.flatnonzero((hinged == needed) & (needed > 0))]


def _key(project: Project, listed: HingeList, building: Building) -> Hashable:
    held = slot_shares(project, building).any(axis=1).tobytes()
    return listed, project.storeys, project.loads, held


def yielders_of(project: Project, building: Building) -> Yielders | None:
    """Return what may yield in the members; `None` if they all stay elastic."""
    if not (project.yielding.enabled and has_strengths(project)):
        return None
    listed = hinge_list(project, building)
    return _yielders(project, listed, building) if listed.hinges else None


def free_to_yield(project: Project) -> Project:
    """Return the model that the verdict runs. Members yield whether or not they are meant to.

    A project that keeps them elastic is taken at its word only if it has more hinges than can be
    run, or if most of its members have no strength. Any member that passes its own still fails.
    """
    if project.yielding.enabled or not has_strengths(project):
        return project
    free = replace(project, yielding=replace(project.yielding, enabled=True))
    try:
        for view in views_of(free):
            listed = hinge_list(view, assemble(view))
            able = {s.member for spans in listed.groups for s in spans.sides if may_yield(s)}
            if 2 * len({hinge.side.member for hinge in listed.hinges}) < len(able):
                return project
    except AnalysisError:
        return project
    return free


@remembered(_key, size=6)  # a verdict has five positions of the mass
def _yielders(project: Project, listed: HingeList, building: Building) -> Yielders:
    forces = MemberForces(project, building)
    start = [each[..., None] for each in gravity_ends(project, forces)]
    return Yielders(
        listed=listed,
        direct=np.hstack([listed.among(each) for each in unit_ends(project, building, forces)]),
        start=listed.among(start)[:, 0],
        loaded=any(each.any() for each in start),
        building=building,
        project=project,
    )
