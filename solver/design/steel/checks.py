"""Every steel member under the code's load combinations, by AISC 360."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from solver.analysis.diagrams import design_diagrams
from solver.analysis.load_cases import DEAD, EARTHQUAKE, LATERAL, STATIC, LoadCases, solve_cases
from solver.analysis.sources import Loaded
from solver.design.concrete.slenderness import magnifier, stability_indices
from solver.members import Members, list_members
from solver.members.naming import name_of, names_of
from solver.model.arrays import Array
from solver.model.checks import Check
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.take_off import lacks_loads
from solver.model.text import N_, Message, Spot
from solver.model.units import Quantity
from solver.strength import aisc
from solver.strength.capacities import steel_capacities
from solver.strength.steel_members import Strengths

PRESSED, PULLED, SAGGING, HOGGING, ACROSS, ALONG_2, ALONG_3 = FORCES = range(7)
_H1 = N_("AISC 360-22, eq. H1-1, with chapters D to F and B₁, under the load combinations")
_G = N_("AISC 360-22, chapter G, under the load combinations")
_LABELS = {
    "column": (N_("Steel columns under the combinations"), N_("Steel columns in shear")),
    "beam": (N_("Steel beams under the combinations"), N_("Steel beams in shear")),
    "brace": (N_("Steel braces under the combinations"), N_("Steel braces in shear")),
}


class Rated(NamedTuple):
    """A member in the combination that governs its interaction, with its design strengths."""

    member: int
    combination: str
    axial: tuple[float, float]  # the force, with tension positive, and the strength
    moment: tuple[float, float]  # about axis 3, with B₁
    across: tuple[float, float]
    shear: tuple[float, float]  # the worst of all combinations
    interaction: float
    doubt: str

    @property
    def shear_ratio(self) -> float:
        return self.shear[0] / self.shear[1]

    @property
    def ratio(self) -> float:
        return max(self.interaction, self.shear_ratio)


def _sway(project: Project, cases: LoadCases, loaded: Loaded) -> Array:
    """Return B₂ for each span, unless P-delta is already in the forces."""
    spans = loaded.spans
    if project.p_delta:
        return np.ones(len(spans))
    axes = range(len(cases.building.floors.directions))
    indices = np.array([stability_indices(cases.building, axis) for axis in axes])
    load = max([1.0, *(each.dead for each in project.loads.combinations if each.earthquake)])
    return magnifier(
        load * indices[spans.cosines[:, : len(axes)].argmax(axis=1), spans.storeys - 1]
    )


def _largest(project: Project, listed: Members) -> Array:
    """Return members × `FORCES` × states: each combination, led by each direction."""
    cases, combinations = solve_cases(project), project.loads.combinations
    signed = np.repeat([(c.dead, c.live, c.lateral) for c in combinations], 2, axis=0).T
    swing = np.kron([each.earthquake for each in combinations], np.eye(2))
    found = np.zeros((len(listed.members), len(FORCES), swing.shape[1]))
    for loaded in (each for each in cases.groups if len(each.spans)):
        spans, diagrams = loaded.spans, design_diagrams(cases, loaded)
        scale = np.ones((len(spans), 1, diagrams.axial.shape[-1]))
        scale[..., LATERAL:] = _sway(project, cases, loaded)[:, None, None]
        extremes = []
        for values in (diagrams.axial, diagrams.moment, diagrams.shear):
            own = values * scale
            steady, swung = own[..., DEAD:STATIC] @ signed, own[..., EARTHQUAKE:] @ swing
            both = np.stack([swung + steady, swung - steady]).max(axis=2).clip(0)
            extremes.append(np.maximum.reduceat(both, spans.starts, axis=1))
        (pulled, pressed), moments, shears = extremes
        members, normals = spans.members[spans.starts], spans.normals[spans.starts]
        two, three = np.abs(np.einsum("mij,mj->im", listed.axes[members, 1:], normals))[..., None]
        # Only a beam is stronger one way than the other, and its first plane is that of axis 2.
        moments = np.where((spans.roles[spans.starts] == "beam")[:, None], moments, moments.max(0))
        np.maximum.at(found[:, PRESSED], members, pressed)
        np.maximum.at(found[:, PULLED], members, pulled)
        shear = shears.max(axis=0)
        shares = *(two * moments), three * moments.max(axis=0), two * shear, three * shear
        np.add.at(found[:, SAGGING:], members, np.stack(shares, axis=1))
    return found


def _rated(project: Project, member: int, own: Strengths, forces: Array, doubt: str) -> Rated:
    points = np.array(
        [
            (axial, forces[ACROSS], moment)
            for axial in (-forces[PRESSED], forces[PULLED])
            for moment in (forces[SAGGING], -forces[HOGGING])
        ]
    )
    points = own.bowed(points.swapaxes(1, 2))
    ratios = aisc.interaction(*own.shares(points))
    corner, state = np.unravel_index(ratios.argmax(), ratios.shape)
    axial, across, moment = points[corner, state].tolist()
    shears = zip(forces[ALONG_2:].max(axis=1).tolist(), own.shears, strict=True)
    return Rated(
        member,
        project.loads.combinations[state // 2].name,
        (axial, own.tension if axial > 0 else own.compression),
        (abs(moment), own.sagging if moment > 0 else own.hogging),
        (across, own.across),
        max(shears, key=lambda pair: pair[0] / pair[1]),
        float(ratios.max()),
        doubt,
    )


def _lacking(project: Project) -> str:
    typed = any(storey.lateral_load for storey in project.storeys)
    if not any(c.earthquake or (typed and c.lateral) for c in project.loads.combinations):
        return N_("No load combination holds the earthquake.")
    return (
        N_("The gravity loads are under half the seismic weight.") if lacks_loads(project) else ""
    )


def _key(project: Project) -> Hashable:
    analysis = project.spectrum, project.code_check, project.combination, project.damping.ratio
    bounds = project.tuning.lower_bound, project.tuning.upper_bound
    settings = project.steel, project.braced_steel
    return project.structure(), project.direction, project.loads, analysis, bounds, settings


@remembered(_key, size=4)
def rated_members(project: Project) -> tuple[Rated, ...]:
    """Rate the steel members that the analysed building loads.

    Each one's largest forces are taken together, wherever along it they are.

    Raises:
        SeismoError: If the building has no analysis.
    """
    if not (capacities := steel_capacities(project)):
        return ()
    forces, doubt = _largest(project, list_members(project)), _lacking(project)
    return tuple(
        _rated(project, member, capacity.design, forces[member], capacity.doubt or doubt)
        for member, capacity in capacities.items()
        if forces[member].any()
    )


def _governing(listed: Members, own: list[Rated], label: str, *, shear: bool) -> Check:
    ratios = {each: each.shear_ratio if shear else each.interaction for each in own}
    worst, *others = sorted(own, key=lambda each: -ratios[each])
    where = name_of(listed, worst.member)
    if not shear:
        where = Message("{member}, with {case}.", member=where, case=worst.combination)
    if over := [each.member for each in others if ratios[each] > 1 + 1e-6]:
        names = names_of(listed, over)
        where = where if not shear else Message("{member}.", member=where)
        where = Message("{where} Also over the limit: {members}.", where=where, members=names)
    figures = (
        (*worst.shear, Quantity.FORCE, _G) if shear else (ratios[worst], 1.0, Quantity.NUMBER, _H1)
    )
    doubt = next((each.doubt for each in own if each.doubt), "")
    return Check(label, *figures, doubt, detail=where, spot=Spot("steel"))


def member_checks(project: Project) -> Iterator[Check]:
    """Yield the governing checks of each kind of member."""
    rated = rated_members(project)
    listed = list_members(project)
    for role, labels in _LABELS.items():
        if own := [each for each in rated if listed.members[each.member].role == role]:
            found = (_governing(listed, own, labels[at], shear=bool(at)) for at in (0, 1))
            yield from (check for check in found if check.ratio > 1e-3)
