"""The reactions, against the capacities that the engineer typed."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from solver.analysis.footings import feet_of
from solver.model.checks import NOT_CHECKED_HERE, Check, Remedy, Verdict
from solver.model.foundation import CAPACITIES
from solver.model.frames import GridFrame
from solver.model.project import Project
from solver.model.take_off import lacks_loads
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict.premises import without_gravity
from solver.verdict.waiting import so_far, without_histories

if TYPE_CHECKING:
    from solver.design.foundation import Reactions

LABELS = dict(zip(CAPACITIES, (N_("Bearing"), N_("Uplift"), N_("Shear at a support")), strict=True))
_LABEL = N_("Bearing and uplift")
_SOURCE = N_("Gravity plus the histories. The capacity is the engineer's.")


def checks_at(project: Project, name: str, reactions: "Reactions") -> Iterator[Check]:
    """Yield those of one support that it has a capacity for, without saying where they are."""
    capacities = project.foundation.capacities(name)
    for key, demand, limit in zip(CAPACITIES, reactions.peaks, capacities, strict=False):
        if limit is not None:
            spot = Spot("foundation", name, field=key)
            yield Check(LABELS[key], max(demand, 0.0), limit, Quantity.FORCE, _SOURCE, spot=spot)


class _Found(NamedTuple):
    check: Check
    name: str


def _governing(project: Project, reactions: Mapping[str, "Reactions"]) -> Iterator[Check]:
    feet = feet_of(project)
    every = [_Found(c, n) for n, own in reactions.items() for c in checks_at(project, n, own)]
    for at, label in enumerate(LABELS.values()):
        if own := [each for each in every if each.check.label == label]:
            check, name = max(own, key=lambda each: (each.check.ratio, each.check.demand))
            case = reactions[name].cases[at].name
            where = Message("{support}, with {case}.", support=feet[name].title, case=case)
            if (count := sum(each.check.verdict is Verdict.FAILS for each in own)) > 1:
                where = Message("{where} In all, {count} supports fail.", where=where, count=count)
            yield check._replace(detail=where)


def _untyped(project: Project, reactions: Mapping[str, "Reactions"]) -> Iterator[Check]:
    """A support that never lifts needs no uplift capacity."""
    for at, key in enumerate(CAPACITIES[:2]):
        lacking = {
            name: own.peaks[at]
            for name, own in reactions.items()
            if own.peaks[at] > 0 and list(project.foundation.capacities(name))[at] is None
        }
        if lacking:
            name = max(lacking, key=lacking.__getitem__)
            why = Message(
                "{support} takes {force}, and has no capacity typed for that.",
                support=feet_of(project)[name].title,
                force=Measure(lacking[name], Quantity.FORCE),
            )
            yield Check.unknown(LABELS[key], why, Remedy.SHOW, Spot("foundation", name, field=key))


def _premises(project: Project) -> Iterator[Check]:
    feet, placed = feet_of(project), {each.frame for each in project.placements}
    if lost := [each.name for each in project.foundation.exceptions if each.name not in feet]:
        why = Message(
            "Capacities are typed for supports that the model no longer has: {names}.",
            names=", ".join(lost),
        ).advising(N_("Clear them."))
        yield Check.unknown(_LABEL, why, Remedy.SHOW, Spot("foundation", lost[0]))
    if springs := [name for name in placed if not isinstance(project.frames[name], GridFrame)]:
        why = Message(
            "The frame “{name}” is given by its storey stiffnesses, so it has no reactions.",
            name=min(springs),
        )
        yield Check.unknown(_LABEL, why, Remedy.ELSEWHERE)
    elif lacks_loads(project):
        yield without_gravity()


def _by_others(project: Project) -> Check:
    why = Message(
        "No capacity was given, so the foundation is left to others. Its reactions are listed for "
        "them."
    )
    advice = N_("To check it here, type its capacities under Model ▸ Foundation.")
    check = Check.unknown(N_("Foundation by others"), why, Remedy.SHOW, Spot("foundation"), advice)
    marked = project.criteria.elsewhere.foundation.strip()
    return check.unopposed(NOT_CHECKED_HERE)._replace(
        proviso="" if marked else N_("foundation by others")
    )


def checks(study: Study) -> list[Check]:
    project, found = study.project, study.current_verification
    if not project.foundation.is_typed:
        return [_by_others(project)]
    reactions, missing = found.reactions if found else {}, without_histories(study, _LABEL)
    if missing is None and found and found.reaction_error:
        why = Message("The reactions cannot be found. {cause}", cause=found.reaction_error.cause)
        missing = Check.unknown(_LABEL, why, Remedy.SHOW, Spot("loads"))
    elif missing is None and study.envelope and study.envelope.failures:
        why = Message("Some histories have no result, so the demands may be larger.")
        missing = Check.unknown(_LABEL, why, Remedy.SHOW, Spot("histories"))
    premises = () if study.model_error or (found and found.reaction_error) else _premises(project)
    measured = so_far(list(_governing(project, reactions)), missing)
    return [*premises, *_untyped(project, reactions), *measured]
