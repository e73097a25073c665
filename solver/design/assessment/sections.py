"""The sections at which members are checked, and their six forces as functions of the causes.

A piece is a length of a member along which the earthquake's forces vary in a straight line. Its
sides, in one frame or several, add up. A beam is cut in two where plates put a couple on it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from solver.analysis.building import assemble
from solver.analysis.device_loads import SpanLoad, device_loads
from solver.analysis.recovery import MemberForces
from solver.analysis.spans import (
    END_FORCES,
    FIRST_AXIAL,
    FIRST_MOMENT,
    SECOND_AXIAL,
    SECOND_MOMENT,
    SHEAR,
    STATIONS,
    TORQUE,
)
from solver.members import SPACE, list_members
from solver.model.arrays import Array, Indices, Mask
from solver.model.project import Project
from solver.nonlinear.effects import Effects
from solver.nonlinear.members import gravity_factors, slot_shares
from solver.strength.capacities import bowing_loads
from solver.strength.capacity import ENDS, MIDDLE

P, V2, V3, T, M2, M3 = range(6)
# A piece's functions. Each pair is of its first and its second end.
PULL, SHEAR_2, SHEAR_3, TWIST, BEND_2, BEND_3, FUNCTIONS = 0, 2, 3, 4, 5, 7, 9
_LAST = len(STATIONS) - 1
# A straight diagram of moments bows and twists a column as would a uniform one of its value at 0.4
# of the length: that is Cm = 0.6 + 0.4 M₁/M₂, and one over Cb. These stations are the nearest.
_EQUIVALENT = round(0.4 * _LAST), round(0.6 * _LAST)
STIFFNESS_LEFT = 0.05  # the least that compression leaves a column; it has buckled by then
_ROWS_IN_A_BLOCK = 128  # whose values stay in the processor's cache


class Stations(NamedTuple):
    """A row for each section. Those of a member follow one another, in the members' order."""

    member: Indices
    rows: Indices  # of the `Effects`, for each of its piece's functions; −1 for one that is zero
    share: Array  # of its piece's length
    zone: Indices
    gravity: Array  # the six forces
    bowing: Array  # one over the compressions that would buckle it about axes 2 and 3, or zero


class _Spans:
    """All the groups' spans, one after another."""

    def __init__(self, project: Project, forces: MemberForces) -> None:
        groups, listed, factors = forces.groups, list_members(project), gravity_factors(project)
        self.firsts = np.cumsum([0, *map(len, groups)])
        self.member = np.concatenate([spans.members for spans in groups])
        self.order = np.concatenate([np.arange(len(s)) - s.starts[s.owners] for s in groups])
        self.in_space = np.concatenate([np.full(len(s), s.placement == SPACE) for s in groups])
        self.bends = np.concatenate([spans.roles != "brace" for spans in groups]) | self.in_space
        self.hinged_within: Mask = np.concatenate(
            [s.hinged[:, 1] & (np.arange(len(s)) != s.lasts[s.owners]) for s in groups]
        )
        self.even = np.concatenate([np.isin(s.roles, ("column", "brace")) for s in groups])
        normals = np.concatenate([spans.normals for spans in groups])
        self.two, self.three = np.einsum("sij,sj->is", listed.axes[self.member, 1:], normals).round(
            9
        )
        whole = [(s.distances[s.starts, :1], s.distances[s.lasts, -1:]) for s in groups]
        self.along = np.concatenate(
            [
                (s.distances - first[s.owners]) / (last - first)[s.owners]
                for s, (first, last) in zip(groups, whole, strict=True)
            ]
        )
        loaded = forces.under_gravity()
        ends = np.concatenate([each.ends @ factors for each in loaded])
        own = np.concatenate([each.own_forces() @ factors for each in loaded], axis=1)
        self.carries: Mask = own[2].any(axis=1)
        axial = np.where(STATIONS > 0.5, ends[:, [SECOND_AXIAL]], ends[:, [FIRST_AXIAL]]) + own[0]
        moment = np.outer(ends[:, SECOND_MOMENT], STATIONS) + own[2]
        moment -= np.outer(ends[:, FIRST_MOMENT], 1 - STATIONS)
        shear, torque = ends[:, [SHEAR]] + own[1], ends[:, [TORQUE] * len(STATIONS)]
        self.gravity = np.stack([axial, shear, torque, moment], axis=-1)


class Sections:
    """Those of all the members that take forces in a model."""

    def __init__(self, project: Project) -> None:
        building = assemble(project)
        forces = MemberForces(project, building)
        self._spans = spans = _Spans(project, forces)
        self._loads = device_loads(project, building, forces.groups)
        self._shares = slot_shares(project, building)
        self._cut_pieces()
        sides = np.bincount(self._piece)[self._piece]
        # What a side's axial force, shear, torque and sagging moment give to the six forces.
        two, three, none = spans.two[self._span], spans.three[self._span], np.zeros(len(sides))
        self._turn = np.column_stack([1 / sides, -two, -three, none, -three, two])
        self._turn[:, T] = spans.in_space[self._span] / sides
        self._turn[~spans.bends[self._span], 1:] = 0.0
        self.effects, rows = self._effects()
        sides_of = list_members(project).by_member
        columns = np.array([own[0].role == "column" for own in sides_of], bool)
        pieces = np.bincount(self._member, minlength=len(columns))
        loaded = np.bincount(spans.member, spans.carries, len(columns)) > 0
        self._plain: Mask = columns & (pieces == 1) & ~loaded
        within = np.bincount(spans.member, spans.hinged_within, len(columns)) > 0
        self.whole_columns: Mask = columns & ~within  # which can only hinge at their ends
        bowing = np.reshape([bowing_loads(project, own[0]) for own in sides_of], (-1, 2))
        self.stations = self._stations(rows, 1 / bowing)
        plates = [load.member for load in self._loads if load.jump[2]]
        self.borne = {load.place.key for load in self._loads}  # the places whose beam is known
        self.under_plates: Mask = np.isin(np.arange(len(list_members(project).members)), plates)

    def _span_of(self, load: SpanLoad) -> int:
        return int(self._spans.firsts[load.group]) + load.row

    def _cut_pieces(self) -> None:
        """Pair each piece with each of its spans, and give it its first and last station."""
        spans = self._spans
        keys, span = np.column_stack([spans.member, spans.order]), np.arange(len(spans.member))
        keys, whole = np.unique(keys, axis=0, return_inverse=True)
        cuts = np.zeros(len(keys), np.intp)
        for load in self._loads:
            if load.middle is not None:
                cuts[whole[self._span_of(load)]] = np.clip(round(load.middle * _LAST), 1, _LAST - 1)
        firsts = np.r_[0, np.cumsum(1 + (cuts > 0))]
        twice = span[cuts[whole] > 0]
        self._span, self._piece = np.r_[span, twice], np.r_[firsts[whole], firsts[whole[twice]] + 1]
        self._member = keys[:, 0].repeat(1 + (cuts > 0))
        self._reach = np.tile([0, _LAST], (firsts[-1], 1))
        at = firsts[:-1][cuts > 0]
        self._reach[at, 1] = self._reach[at + 1, 0] = cuts[cuts > 0]

    def _terms(self) -> Iterator[tuple[int, int | Indices, Array]]:
        """Yield a function of the pieces, a force of their spans, and its weight for each pair."""
        turn, shares = self._turn, STATIONS[self._reach[self._piece]].T
        for end, beyond in enumerate((shares[0] >= 0.5, shares[1] > 0.5)):
            yield PULL + end, np.where(beyond, SECOND_AXIAL, FIRST_AXIAL), turn[:, P]
            for function, force in ((BEND_2, M2), (BEND_3, M3)):
                yield function + end, FIRST_MOMENT, turn[:, force] * (shares[end] - 1)
                yield function + end, SECOND_MOMENT, turn[:, force] * shares[end]
        yield from ((SHEAR_2, SHEAR, turn[:, V2]), (SHEAR_3, SHEAR, turn[:, V3]))
        yield TWIST, TORQUE, turn[:, T]

    def _by_slots(self) -> Iterator[tuple[int, Array]]:
        """Yield a piece, with what a device adds to its functions for each slot's force."""
        for load in self._loads:
            for pair in np.flatnonzero(self._span == self._span_of(load)).tolist():
                piece, turn = self._piece[pair], self._turn[pair]
                first, last = self._reach[piece].tolist()
                cut = 0.0 if load.middle is None else load.middle
                shares = np.array([cut if first else 0.0, cut if last < _LAST else 1.0])
                axial, shear, moment = load.forces(shares, beyond=first > 0)
                values = np.r_[
                    turn[P] * axial, turn[V2 : V3 + 1] * shear[0], 0.0, np.kron(turn[M2:], moment)
                ]
                yield piece, np.outer(values, self._shares[load.cause])

    def _effects(self) -> tuple[Effects, Indices]:
        """Return the functions that are neither zero nor repeated, and each piece's among them."""
        count, size = len(self._member), len(self._spans.member) * len(END_FORCES)
        terms = [
            (weights, self._piece * FUNCTIONS + function, self._span * len(END_FORCES) + force)
            for function, force, weights in self._terms()
        ]
        weights, into, out_of = map(np.concatenate, zip(*terms, strict=True))
        by_ends = coo_array((weights, (into, out_of)), (count * FUNCTIONS, size)).tocsr()
        kept = (np.bincount(into, weights != 0, count * FUNCTIONS) > 0).reshape(count, FUNCTIONS)
        even = self._piece[self._spans.even[self._span]]
        kept[even, PULL + 1] = False
        rows = np.where(kept, kept.cumsum().reshape(kept.shape) - 1, -1)
        by_slots = np.zeros((kept.sum(), self._shares.shape[1]), np.float32)
        for piece, values in self._by_slots():
            by_slots[rows[piece, kept[piece]]] += values[kept[piece]]
        rows[even, PULL + 1] = rows[even, PULL]
        return Effects(by_ends[np.flatnonzero(kept)], by_slots), rows

    def _stations(self, rows: Indices, bowing: Array) -> Stations:
        spans, count = self._spans, len(self._member)
        gravity, along = np.zeros((count, len(STATIONS), 6)), np.zeros((count, len(STATIONS)))
        own = spans.gravity[self._span][..., [0, 1, 1, 2, 3, 3]] * self._turn[:, None]
        np.add.at(gravity, self._piece, own)
        along[self._piece] = spans.along[self._span]
        # With no load of its own, a piece is worst at its ends, or where the middle half begins.
        at, (first, last) = np.arange(len(STATIONS)), self._reach.T[..., None]
        middle = np.abs(along - 0.5) <= 0.25 + 1e-9
        border = middle & ~(np.roll(middle, 1, axis=1) & np.roll(middle, -1, axis=1))
        border[self._plain[self._member]] = np.isin(at, _EQUIVALENT)
        carries = np.bincount(self._piece, spans.carries[self._span], count)[:, None] > 0
        wanted = (first <= at) & (at <= last) & (carries | border | (at == first) | (at == last))
        piece, at = np.nonzero(wanted)
        shares = (at - first[piece, 0]) / (last - first)[piece, 0]
        members, zones = self._member[piece], np.where(middle[piece, at], MIDDLE, ENDS)
        bowing = bowing[members] * middle[piece, at, None]
        return Stations(members, rows[piece], shares, zones, gravity[piece, at], bowing)

    def blocks(self, members: Mask) -> Iterator[tuple[slice, Stations]]:
        """Yield runs of the effects' rows, each with its stations of some members."""
        own = Stations._make(each[members[self.stations.member]] for each in self.stations)
        starts = np.flatnonzero(np.diff(own.member, prepend=-1))
        if not len(starts):
            return
        firsts = own.rows[starts, PULL]
        cuts = starts[np.flatnonzero(np.diff(firsts // _ROWS_IN_A_BLOCK, prepend=-1))].tolist()
        for start, stop in zip(cuts, [*cuts[1:], len(own.member)], strict=True):
            part = Stations._make(each[start:stop] for each in own)
            first = int(part.rows[0, PULL])
            rows = np.where(part.rows < 0, -1, part.rows - first)
            yield slice(first, int(part.rows.max()) + 1), part._replace(rows=rows)


def forces_at(stations: Stations, values: Array) -> Array:
    """Return stations × six forces × instants, given the values of their block of the effects."""
    own = values[stations.rows] * (stations.rows >= 0)[..., None]
    share = stations.share[:, None]
    axial = np.where(share > 0.5, own[:, PULL + 1], own[:, PULL])
    moments = (own[:, at] * (1 - share) + own[:, at + 1] * share for at in (BEND_2, BEND_3))
    found = np.stack([axial, own[:, SHEAR_2], own[:, SHEAR_3], own[:, TWIST], *moments], axis=1)
    forces: Array = found + stations.gravity[..., None]
    left = 1 + forces[:, [P]] * stations.bowing[..., None]
    forces[:, M2:] /= left.clip(STIFFNESS_LEFT, 1.0)
    return forces
