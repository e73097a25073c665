"""The governing check of each kind of member and action, under the histories."""

from collections.abc import Iterator

import numpy as np

from solver.analysis.device_loads import plate_drop
from solver.design.assessment.assessment import Assessment
from solver.design.assessment.checker import Action
from solver.design.assessment.findings import TWISTED, Governing, check_of, governing
from solver.design.assessment.naming import spot_of
from solver.members import Side
from solver.members.naming import name_of, names_of
from solver.model.arrays import Indices
from solver.model.checks import Check, Remedy
from solver.model.places import described, held_dampers
from solver.model.project import Project
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity
from solver.strength.concrete import outline_of

ASSUMED = N_("with assumed bars")


def _where(found: Assessment, member: int, action: Action, over: Indices) -> Message:
    name, case = name_of(found.members, member), found.outcome_of(member, action).case.name
    where = Message("{member}, with {case}.", member=name, case=case)
    if action in (Action.BENDING, Action.SPAN, Action.SHEAR) and found.axial[member, action]:
        axial = float(found.axial[member, action])
        text = N_("{where} The tension is then {force}.")
        text = N_("{where} The compression is then {force}.") if axial < 0 else text
        where = Message(text, where=where, force=Measure(abs(axial), Quantity.FORCE))
    if len(over) > 1:
        others = names_of(found.members, over[1:])
        return Message("{where} Also over the limit: {members}.", where=where, members=others)
    return where


def _governing(found: Assessment, worst: Governing) -> Check:
    action, member, over = worst
    role, capacity = found.members.members[member].role, found.capacities[member]
    where = _where(found, member, action, over)
    settings = next(iter(found.checkers.values())).project.yielding
    if action is Action.ROTATION and member in found.unyielding:
        turn = Measure(float(found.demands[member, action]), Quantity.ROTATION)
        where = Message(
            "It must not yield, yet it turns {turn} past yield. {where}", where=where, turn=turn
        )
    if action is Action.ROTATION and capacity and not settings.typed_limit(role):
        table = Message(capacity.limits_source)
        where = Message("{where} The limit is that of {source}.", where=where, source=table)
    return check_of(found, member, action)._replace(detail=where)


def strengths(found: Assessment) -> Iterator[Check]:
    assumed = any(each and each.assumed for each in found.capacities)
    for worst in governing(found):
        yield _governing(found, worst)._replace(
            proviso=ASSUMED * assumed, remedy=Remedy.MEND_MEMBERS
        )


def staying_elastic(found: Assessment, label: str) -> Iterator[Check]:
    """Yield the check of a frame whose engineer does not let it yield."""
    ratios = found.ratios[:, Action.YIELD] * found.checked
    if ratios.any():
        order = np.argsort(-ratios, kind="stable")
        member = int(order[0])
        yield Check(
            label,
            float(ratios[member]),
            1.0,
            Quantity.NUMBER,
            N_("Histories: force over strength, or deformation over that at yield"),
            detail=_where(found, member, Action.YIELD, order[ratios[order] > 1]),
            remedy=Remedy.LET_YIELD,
            spot=Spot("yielding"),
        )


def _has_no_formulas(project: Project, side: Side) -> bool:
    """Say whether neither bars nor a yield stress would give a member a strength."""
    if side.role == "wall" or side.haunched:
        return side.haunched
    section = project.sections[side.section]
    if not project.materials[section.material].compressive_strength:
        return False
    return side.role == "brace" or outline_of(project, side) is None


def _lacking(project: Project, found: Assessment, *, formulas: bool) -> list[int]:
    firsts = (found.members.by_member[at][0] for at in np.flatnonzero(found.unknown))
    return [side.member for side in firsts if _has_no_formulas(project, side) != formulas]


def _shapeless(project: Project, found: Assessment) -> Iterator[Check]:
    if lacking := _lacking(project, found, formulas=False):
        why = Message(
            "The program has no strength for haunches, concrete braces, or concrete sections "
            "other than rectangles and round columns. These are not checked: {members}.",
            members=names_of(found.members, lacking),
        )
        spot = spot_of(found.members, lacking[:1])
        yield Check.unknown(N_("Members that cannot be checked"), why, Remedy.ELSEWHERE, spot)


def _without_interaction(project: Project, found: Assessment) -> Iterator[Check]:
    """Such a column's hinges let it pass its real strength, and turn too little."""
    if project.yielding.interaction or not project.yielding.enabled:
        return
    past = np.flatnonzero(found.ratios[:, Action.YIELD] > 1).tolist()
    if columns := [at for at in past if found.members.members[at].role == "column"]:
        why = Message(
            "These columns reach their strength, but their hinges ignore the axial force: "
            "{members}.",
            members=names_of(found.members, columns),
        )
        spot = Spot("yielding", field="interaction")
        advice = N_("Turn on “Column forces interact”.")
        yield Check.unknown(N_("Hinges of the columns"), why, Remedy.SHOW, spot, advice)


def _without_beams(project: Project, found: Assessment) -> Iterator[Check]:
    borne = {key for each in found.checkers.values() for key in each.sections.borne}
    chevrons = (each for each in held_dampers(project) if each.damper.layout == "chevron")
    for place in (each for each in chevrons if each.in_space and each.key not in borne):
        if plate_drop(project.devices[place.damper.device or ""]):
            why = Message(
                "In {place}, plates bend a slab that has no beam. The program does not check it.",
                place=described(place),
            )
            yield Check.unknown(N_("Plates without a beam"), why, Remedy.ELSEWHERE, place.spot)
            return


def _unknown(project: Project, found: Assessment) -> Iterator[Check]:
    if not (lacking := _lacking(project, found, formulas=True)):
        return
    sections = (found.members.members[at].section for at in lacking)
    materials = [project.materials[project.sections[name].material] for name in sections if name]
    steel = bool(materials) and all(each.elastic_modulus > 1e11 for each in materials)
    text = N_("The bars of these members are not known: {members}.")
    advice = N_("Enter them under Concrete, or assume some.")
    remedy, spot = Remedy.ASSUME_BARS, Spot("concrete")
    if steel:
        text = N_("These members lack a yield stress or a steel shape: {members}.")
        advice = N_("Give them both under Model.")
        remedy, spot = Remedy.SHOW, Spot("materials")
    elif any(each.compressive_strength and not each.existing for each in materials):
        text = N_("These members have no bars: {members}.")
        advice = N_("Design the bars, enter them or assume some.")
        remedy = Remedy.REINFORCE
    why = Message(text, members=names_of(found.members, lacking))
    yield Check.unknown(N_("Members of unknown strength"), why, remedy, spot, advice)


def doubts(project: Project, found: Assessment) -> Iterator[Check]:
    """Yield what the strengths leave unchecked."""
    yield from _shapeless(project, found)
    yield from _unknown(project, found)
    yield from _without_interaction(project, found)
    yield from _without_beams(project, found)
    reasons: dict[str, list[int]] = {}
    for member in np.flatnonzero(found.checked).tolist():
        if (capacity := found.capacities[member]) and capacity.doubt:
            reasons.setdefault(capacity.doubt, []).append(member)
    if twisted := np.flatnonzero(found.ratios[:, Action.TORSION] > 1).tolist():
        reasons[TWISTED] = twisted
    for reason, own in reasons.items():
        first, spot = name_of(found.members, own[0]), spot_of(found.members, own[:1])
        why = Message("{member}: {why}", member=first, why=Message(reason))
        if own[1:]:
            others = names_of(found.members, own[1:])
            why = Message("{why} The same goes for {members}.", why=why, members=others)
        yield Check.unknown(N_("Members checked only in part"), why, Remedy.ELSEWHERE, spot)
