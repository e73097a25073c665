"""The hinges' plastic deformations in one history, against their members' limits."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.analysis.building import assemble
from solver.codes.rule_sets import rules_of
from solver.design.assessment.search import ALONG_2, ALONG_3, PRESSED
from solver.members import list_members
from solver.model.arrays import Array, Indices, Mask
from solver.model.compiling import lean
from solver.model.project import Project
from solver.nonlinear.damage import YIELDED, standing_strengths
from solver.nonlinear.flows import Flows
from solver.nonlinear.instants import Instants
from solver.nonlinear.yielding import AXIAL, yielders_of
from solver.strength.capacity import Capacity, Rotations

_LEAST_LIMIT = 1e-4  # rad or m, which stands for that of a member that must not yield
_STEP = 1.05  # forces are rounded up to powers of this, so that hinges share their limits


class Turned(NamedTuple):
    """By member, of its worst hinge."""

    ratios: Array  # of the plastic deformation to its limit
    sizes: Array
    ductilities: Array  # the deformation over that at yield; zero while it is elastic
    hardening: Array  # the force that it has gained, over its strength


@lru_cache(maxsize=65536)
def _limits(capacity: Capacity, compression: float, shear: float, turned: bool) -> Rotations:
    return capacity.rotations(compression=compression, shear=shear, turned=turned)


def _rounded(forces: Array) -> Array:
    rounded: Array = _STEP ** np.ceil(np.log(forces.clip(1.0)) / np.log(_STEP))
    return rounded


@lean
def _widest(flows: Flows, partners: Indices, scales: Array, turns: Array, squares: Array) -> None:
    """Find the largest square of each hinge's deformation, by some measures.

    `scales` is hinges × measures × the two senses.
    """
    starts, columns, amounts = flows
    for now in range(len(starts) - 1):
        for at in range(starts[now], starts[now + 1]):
            turns[columns[at]] += amounts[at]
        for at in range(starts[now], starts[now + 1]):
            j, k = columns[at], partners[columns[at]]
            for measure in range(squares.shape[1]):
                own = turns[j] * scales[j, measure, int(turns[j] < 0)]
                other = turns[k] * scales[k, measure, int(turns[k] < 0)]
                square = own * own + other * other
                squares[j, measure] = max(squares[j, measure], square)
                squares[k, measure] = max(squares[k, measure], square)


class HingeChecker:
    def __init__(self, project: Project, capacities: Sequence[Capacity | None]) -> None:
        self._settings, self._capacities = project.yielding, capacities
        self._share = rules_of(project).deformation_share
        self.yielders = yielders = yielders_of(project, assemble(project))
        hinges, listed = yielders.hinges if yielders else (), list_members(project)
        self._members = np.array([hinge.side.member for hinge in hinges], np.intp)
        self._axial = np.array([hinge.end == AXIAL for hinge in hinges], bool)
        normals = np.reshape([hinge.side.normal for hinge in hinges], (-1, 3))
        self._turned = np.abs((normals * listed.axes[self._members, 1]).sum(axis=1)) < 0.7072
        self._springs = np.reshape([(h.stiffness, max(h.slopes)) for h in hinges], (-1, 2))
        every = np.arange(len(capacities))
        ductile = np.array([bool(each and each.ductile) for each in capacities], bool)
        self.hinged: Mask = np.isin(every, self._members) & ductile
        self.braces: Mask = np.isin(every, self._members[self._axial]) & ductile

    def _limit(self, at: int, compression: float, shear: float) -> float:
        assert self.yielders is not None
        capacity, role = self._capacities[self._members[at]], self.yielders.hinges[at].side.role
        if capacity is None:
            return self._settings.typed_limit(role) or np.inf
        limits = _limits(capacity, compression, shear, bool(self._turned[at]))
        allowed = [min(each, self._share * limits[-1]) for each in limits]
        return max(self._settings.limit(role, allowed), _LEAST_LIMIT)

    def of(self, instants: Instants, peaks: Array) -> Turned:
        """`peaks` are the members' rows of `search`, whose forces lower the limits."""
        found, moved = np.zeros((len(Turned._fields), len(peaks))), instants.moved
        if self.yielders is None or instants.flows is None:
            return Turned(*found)
        members = self._members[moved]
        pressed = _rounded(peaks[members, PRESSED]).tolist()
        shears = _rounded(peaks[members, np.where(self._turned[moved], ALONG_3, ALONG_2)]).tolist()
        back = np.array([*map(self._limit, moved.tolist(), pressed, shears)])
        forward = back.copy()
        for row in np.flatnonzero(self._axial[moved]):  # a brace may stretch further
            forward[row] = self._limit(moved[row], 0.0, 0.0)
        strengths = standing_strengths(self.yielders)
        strengths = strengths[moved].clip(0.02 * strengths[moved].max(axis=1, keepdims=True) + 1e-9)
        # Two partners are one hinge, which turns in both planes at once.
        row_of = np.full(len(self._members) + 1, len(moved))
        row_of[moved] = np.arange(len(moved))
        partners = row_of[self.yielders.listed.partner_of[moved]]
        units = np.ones((len(moved) + 1, 3, 2))  # the last row stands for no partner
        units[:-1, 0], units[:-1, 2] = np.column_stack([forward, back]), strengths
        squares = np.zeros((len(moved) + 1, 3))
        _widest(instants.flows, partners, 1 / units, np.zeros(len(units)), squares)
        ratios, sizes, over_strength = np.sqrt(squares[:-1]).T
        stiffness, slope = self._springs[moved].T * over_strength
        order = np.argsort(ratios)  # so that each member's worst is written last
        found[0, members[order]], found[1, members[order]] = ratios[order], sizes[order]
        np.maximum.at(found[2], members, (1 + stiffness) * (sizes > YIELDED))
        np.maximum.at(found[3], members, slope)
        return Turned(*found)
