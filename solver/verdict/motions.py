"""Whether the suite of motions is large enough, and strong enough over the band of periods."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from solver.analysis.building import floors_of
from solver.analysis.directions import views_of
from solver.codes.rule_sets import rules_of
from solver.model.checks import Check, Remedy
from solver.model.project import Project
from solver.model.text import N_, Message, Spot
from solver.model.units import Quantity
from solver.nonlinear.suite_rule import (
    SuiteStrength,
    count_rule,
    motion_count,
    required_count,
    statistic_for,
)
from solver.study import Study
from solver.verdict import premises
from solver.verdict.citing import cited
from solver.verdict.waiting import without_histories

if TYPE_CHECKING:
    from solver.nonlinear.motions import Motion

_SPOT = Spot("motions")
_LABELS = {
    "least_spectrum": N_("Strength of the motions"),
    "least_average": N_("Average strength of the motions"),
    "least_ground": N_("Ground acceleration of the motions"),
    "least_each": N_("Strength of each motion"),
    "least_component": N_("Strength of each simulated component"),
}


def _count(project: Project, motions: Sequence["Motion"]) -> Check:
    count, needed = motion_count(motions), required_count(project, motions)
    detail = Message(
        N_("An envelope needs {needed} motions, and there are {count}. A pair counts once.")
        if statistic_for(project, motions) == "envelope"
        else N_("A mean needs {needed} motions, and there are {count}. A pair counts once."),
        needed=needed,
        count=count,
    )
    check = Check(N_("Number of motions"), needed, count, Quantity.COUNT, "", detail=detail)
    check = check._replace(remedy=Remedy.SIMULATE, spot=_SPOT)
    return cited(check, project, count_rule(project, motions))


def _strength(project: Project, strength: SuiteStrength) -> Iterator[Check]:
    if strength.doubt and not strength.weak:
        label = _LABELS["least_spectrum"]
        yield Check.unknown(label, strength.doubt, Remedy.SHOW, Spot("spectrum"))
        return
    for reach in strength.reaches:
        detail, key = reach.finding, reach.key
        if reach.weak:
            detail = Message("The motions are weak. {finding}", finding=detail)
        check = Check(_LABELS[key], reach.required, reach.stated, Quantity.SHARE, "", detail=detail)
        if reach.required != getattr(rules_of(project), key):
            key = "least_simulated"
        yield cited(check._replace(remedy=Remedy.SCALE, spot=_SPOT), project, key)


def checks(study: Study) -> Iterator[Check]:
    found = study.current_verification
    yield from premises.of_spectrum(study.project)
    if found is None or found.strength is None:
        yield from filter(None, [without_histories(study, N_("Motions"))])
        return
    yield _count(study.project, found.motions)
    yield from _strength(study.project, found.strength)
    lone = [motion.name for motion in found.motions if motion.ground.across is None]
    if lone and floors_of(views_of(study.project)[0]).axes > 1:
        why = Message(
            "These records have no second component, so each acts along one direction at a time: "
            "{names}.",
            names=", ".join(lone),
        )
        advice = N_("Pair them, or leave them out.")
        yield Check.unknown(N_("Pairs of components"), why, Remedy.SHOW, _SPOT, advice)
