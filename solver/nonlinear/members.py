"""Members' end forces as operators on the causes: drifts, slot forces, and hinges' deformations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.analysis.building import Building
from solver.analysis.members import Indices
from solver.analysis.recovery import MemberForces
from solver.analysis.spans import END_FORCES, FIRST_AXIAL, TORQUE, Spans
from solver.members import Side
from solver.model.arrays import Array
from solver.model.packs import Singles
from solver.model.project import Project
from solver.moved import forwarding
from solver.nonlinear.reliefs import Reliefs

__getattr__ = forwarding(__name__)
_AT_ONCE = 2**22  # numbers in one block of forces, which bounds the memory that recovery takes


class Turns(NamedTuple):
    """What the hinges' deformations add to an operator: some of the forces of some reliefs."""

    reliefs: Reliefs
    forces: Indices | slice

    def rows(self, hinges: Indices) -> Singles:
        return self.reliefs.of(hinges, self.forces)


class Operator(NamedTuple):
    """Values that are `initial`, plus `rows` times some of the causes, plus what hinges add."""

    rows: Array
    causes: Indices | slice
    initial: Array
    turns: Turns | None = None

    def of(self, causes: Array) -> Array:
        """Return the values while no hinge turns."""
        return causes[:, self.causes] @ self.rows.T + self.initial


def _enveloped(spans: Spans) -> Indices:
    return np.flatnonzero(
        [side.role in ("column", "wall") or not side.turned for side in spans.sides]
    )


def flattened(ends: Sequence[Array]) -> Array:
    """Return all the groups' forces, one to a row."""
    return np.concatenate([each.reshape(-1, each.shape[-1]) for each in ends])


def enveloped_forces(groups: Sequence[Spans]) -> Indices:
    """Return the rows of `flattened` that the groups' operators give, one after another."""
    starts = np.cumsum([0, *map(len, groups)])
    rows = np.concatenate(
        [at + _enveloped(spans) for at, spans in zip(starts, groups, strict=False)]
    )
    forces: Indices = np.add.outer(rows * len(END_FORCES), np.arange(TORQUE)).ravel()
    return forces


@dataclass(frozen=True, kw_only=True, eq=False)
class FrameOperator:
    """One copy of a group of spans. Arrays are spans × `END_FORCES`."""

    spans: Spans
    by_cause: Array  # for the drifts and the slots' forces
    initial: Array
    reliefs: Reliefs | None = None  # of `enveloped_forces`
    first: int = 0  # of its own among those

    def operator(self) -> Operator:
        """Return that of the `enveloped` spans' forces, less their torque."""
        initial = self.initial[self.enveloped, :TORQUE].ravel()
        rows = self.by_cause[self.enveloped, :TORQUE].reshape(initial.size, -1)
        acting = rows.any(axis=0)
        used = slice(acting.size) if acting.all() else np.flatnonzero(acting)  # a slice is no copy
        own = slice(self.first, self.first + initial.size)
        turns = Turns(self.reliefs, own) if self.reliefs else None
        return Operator(np.ascontiguousarray(rows[:, used]), used, initial, turns)

    @cached_property
    def enveloped(self) -> Indices:
        """All the spans but those of beams and braces in their second plane."""
        return _enveloped(self.spans)


def foot_columns(frames: Sequence[FrameOperator]) -> Iterator[tuple[FrameOperator, int, Side]]:
    """Yield the columns of the first storey, each with its group and its lowest span there."""
    for frame in frames:
        spans = frame.spans
        for first, last in zip(spans.starts.tolist(), spans.lasts.tolist(), strict=True):
            side = spans.sides[first]
            if side.role == "column" and side.storey == 1 and not side.turned:
                yield frame, first if side.rises else last, side


def foot_operator(frames: Sequence[FrameOperator]) -> Operator | None:
    """Return the operator of the axial forces of `foot_columns`."""
    feet = [(frame, row) for frame, row, _side in foot_columns(frames)]
    if not feet:
        return None
    rows = np.array([frame.by_cause[row, FIRST_AXIAL] for frame, row in feet])
    initial = np.array([frame.initial[row, FIRST_AXIAL] for frame, row in feet])
    forces = [f.first + f.enveloped.searchsorted(row) * TORQUE + FIRST_AXIAL for f, row in feet]
    turns = Turns(frames[0].reliefs, np.array(forces)) if frames[0].reliefs else None
    return Operator(rows, slice(rows.shape[1]), initial, turns)


def slot_shares(project: Project, building: Building) -> Array:
    """Return the matrix from the slots' forces to one copy's force at each damper place."""
    shares = [
        bool(damper.device) / part.copies
        for part in building.parts
        for *_where, damper in part.places(project)
    ]
    return np.diag(shares).reshape(len(shares), len(shares))[:, np.flatnonzero(shares)]


def gravity_factors(project: Project) -> tuple[float, float]:
    settings = project.yielding
    return settings.dead, project.loads.live_share if settings.live is None else settings.live


def gravity_ends(project: Project, forces: MemberForces) -> list[Array]:
    """Return each group's forces under the gravity that acts while members yield."""
    return [each.ends @ gravity_factors(project) for each in forces.under_gravity()]


def span_shears(project: Project, building: Building) -> list[Array]:
    """Return the largest shear that each span's own loads add to that of its end moments."""
    loaded = MemberForces(project, building).under_gravity()
    own = (each.own_forces()[1] @ gravity_factors(project) for each in loaded if len(each.spans))
    return [np.abs(each).max(axis=1) for each in own]


def unit_ends(project: Project, building: Building, forces: MemberForces) -> Iterator[list[Array]]:
    """Yield each group's forces for a unit of each drift and slot force, some causes at a time."""
    shares, size = slot_shares(project, building), len(building.mass)
    total = size + shares.shape[1]
    step = max(_AT_ONCE // max(len(END_FORCES) * sum(map(len, forces.groups)), 1), 1)
    for first in range(0, total, step):
        unknowns, held = np.split(np.eye(total, min(step, total - first), -first), [size])
        yield forces.ends(unknowns, shares @ held)


def frame_operators(
    project: Project, building: Building, reliefs: Reliefs | None = None
) -> list[FrameOperator]:
    """Return each group's operator. With the `reliefs` of hinges, they start from gravity."""
    forces, first, found = MemberForces(project, building), 0, list[FrameOperator]()
    blocks = zip(*unit_ends(project, building, forces), strict=True)
    by_cause = [np.concatenate(own, axis=-1) if own[1:] else own[0] for own in blocks]
    initial = (
        gravity_ends(project, forces) if reliefs else [np.zeros(e.shape[:2]) for e in by_cause]
    )
    for spans, ends, start in zip(forces.groups, by_cause, initial, strict=True):
        if len(spans):
            found.append(
                FrameOperator(
                    spans=spans, by_cause=ends, initial=start, reliefs=reliefs, first=first
                )
            )
            first += len(found[-1].enveloped) * TORQUE
    return found
