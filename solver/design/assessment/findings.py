"""An assessment's figures as checks: one member's, and those that govern each kind of member."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.design.assessment.assessment import JUDGED, Assessment
from solver.design.assessment.checker import Action
from solver.design.assessment.naming import label_of, quantity_of, spot_of
from solver.model.arrays import Indices
from solver.model.checks import Check
from solver.model.text import N_
from solver.model.units import Quantity

TWISTED = N_("It twists enough to need a check of torsion.")
_BY_ROTATION = N_(
    "ASCE 41's limit for the chosen performance level, within the rule set's share of that near "
    "collapse; or the engineer's own."
)
_UNYIELDING = N_(
    "Where ASCE 41 allows under 1 mrad of plastic rotation, the member must not yield. Its ratio "
    "is then its largest rotation over that at yield."
)
SLIGHT = 1e-3  # a smaller ratio is of an action that the member does not take


class Governing(NamedTuple):
    """The members of one kind under one action."""

    action: Action
    member: int  # the worst
    over: Indices  # those past their limit, worst first


def check_of(found: Assessment, member: int, action: Action) -> Check:
    """Return one action of a checked member. Bending has no figure but its ratio."""
    ratio, demand = float(found.ratios[member, action]), float(found.demands[member, action])
    role, capacity = found.members.members[member].role, found.capacities[member]
    assert capacity is not None
    quantity, source = quantity_of(role, action), capacity.source
    if action in (Action.COMPRESSION, Action.TENSION):
        source = capacity.axial_source
    if action is Action.JOINT:
        source = next(iter(found.checkers.values())).joints.sources[member]
    if action is Action.ROTATION:
        source = _BY_ROTATION
        if member in found.unyielding:
            quantity, source = Quantity.NUMBER, _UNYIELDING
    if quantity is Quantity.NUMBER or not (demand and ratio):
        demand, limit, quantity = ratio, 1.0, Quantity.NUMBER
    else:
        limit = demand / ratio
    spot = spot_of(found.members, [member])
    return Check(label_of(role, action), demand, limit, quantity, source, spot=spot)


def actions_of(found: Assessment, member: int) -> list[Action]:
    """Return those that a checked member takes, worst first. There is always one."""
    worst, *others = sorted(JUDGED, key=lambda action: -found.ratios[member, action])
    return [worst, *(action for action in others if found.ratios[member, action] > SLIGHT)]


def doubt_of(found: Assessment, member: int) -> str:
    """Return why a member within its limits is still no pass, as a message's text."""
    capacity = found.capacities[member]
    twisted = found.ratios[member, Action.TORSION] > 1
    return (capacity.doubt if capacity else "") or (TWISTED if twisted else "")


def governing(found: Assessment) -> Iterator[Governing]:
    roles = np.array([member.role for member in found.members.members])
    for role in dict.fromkeys(roles[found.checked].tolist()):
        own = np.flatnonzero(found.checked & (roles == role))
        for action in JUDGED:
            order = own[np.argsort(-found.ratios[own, action], kind="stable")]
            ratios = found.ratios[order, action]
            if ratios[0] > SLIGHT:
                yield Governing(action, int(order[0]), order[ratios > 1 + 1e-6])
