"""The beams, columns, braces and walls.

They are checked for gravity plus the forces of the histories, and for the code's load combinations.
"""

from collections.abc import Iterator

from solver.analysis.directions import along, directions_of, views_of
from solver.codes.rule_sets import rules_of
from solver.design.concrete.kinds import LEFT_UNCHECKED, Kind
from solver.members import list_members
from solver.model.checks import Check, Remedy, Verdict
from solver.model.errors import SeismoError
from solver.model.frames import GridFrame
from solver.model.project import Project
from solver.model.take_off import lacks_loads, loaded_share
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict.premises import without_gravity
from solver.verdict.waiting import RUNNING, so_far, without_histories

_STRENGTHS = N_("Strength of the members")
_WHOLE_BUILDING = 0.8  # of its weight, which its members must carry. A plane frame may carry less
_HISTORIES = N_("Members under the histories")
ELASTIC = N_("Frame stays elastic")


def has_design_checks(project: Project) -> bool:
    steel = any(project.materials[s.material].yield_stress for s in project.sections.values())
    return bool(project.reinforcements or project.braced_steel or steel)


def _mendable(check: Check) -> Check:
    return check._replace(remedy=Remedy.MEND_MEMBERS) if check.verdict is Verdict.FAILS else check


def _concrete(view: Project) -> Iterator[Check]:
    from solver.design.concrete import concrete_checks

    loaded = {kind.label for kind in Kind if not kind.is_detailing}
    try:
        for check in map(_mendable, concrete_checks(view)):
            yield check._replace(spot=Spot("concrete"), combined=check.label in loaded)
    except SeismoError as error:
        yield Check.unknown(_STRENGTHS, error.cause, Remedy.SHOW, Spot("concrete"))


def _steel(view: Project) -> Iterator[Check]:
    from solver.design.braced_steel.design import steel_checks, steel_warnings

    found = steel_checks(view)
    yield from (check._replace(spot=Spot("steel")) for check in found)
    for why in () if found else steel_warnings(view):
        yield Check.unknown(_STRENGTHS, why, Remedy.SHOW, Spot("steel"))


def _any_steel(view: Project) -> Iterator[Check]:
    from solver.design.steel.checks import member_checks

    try:
        for check in member_checks(view) if view.braced_steel is None else ():
            yield _mendable(check)._replace(combined=True)
    except SeismoError as error:
        yield Check.unknown(_STRENGTHS, error.cause, Remedy.SHOW, Spot("steel"))


def design_checks(project: Project) -> tuple[Check, ...]:
    """Work out the governing check of each kind of the concrete and steel members.

    This is slow, so a study gets it later, as `Study.members`. A check names its direction where
    each was worked out by itself.
    """
    found = []
    for find, views in (
        (_concrete, views_of(project)),
        (_any_steel, views_of(project)),
        (_steel, [along(project, name) for name in directions_of(project)]),
    ):
        for view in views:
            found += [c._replace(direction=view.direction * len(views[1:])) for c in find(view)]
    return tuple(found)


def _premises(project: Project) -> Iterator[Check]:
    """Yield what keeps the members from being confirmed, whatever the histories give."""
    placed = {each.frame for each in project.placements}
    if springs := [name for name in placed if not isinstance(project.frames[name], GridFrame)]:
        why = Message(
            "The frame “{name}” is given by its storey stiffnesses, so its members are not known.",
            name=min(springs),
        )
        yield Check.unknown(N_("Members that are not drawn"), why, Remedy.ELSEWHERE)
    if project.cores:
        why = Message("The program does not check the walls of cores.")
        yield Check.unknown(N_("Cores"), why, Remedy.ELSEWHERE, Spot("cores"))
    if project.space and any(slab.bends for slab in project.space.floors.values()):
        why = Message("The program does not check slabs in bending or in punching shear.")
        yield Check.unknown(N_("Slabs that bend"), why, Remedy.ELSEWHERE)
    if list_members(project).members and lacks_loads(project):
        yield without_gravity()
    elif project.twists and not springs and (share := loaded_share(project)) < _WHOLE_BUILDING:
        why = Message(
            "The members carry only {share} of the building's weight. The rest bears on members "
            "that are not in the model, or is missing from its loads.",
            share=Measure(share, Quantity.SHARE),
        )
        yield Check.unknown(N_("Gravity loads"), why, Remedy.SHOW, Spot("loads"))


def _under_histories(study: Study) -> Iterator[Check]:
    project, found = study.project, study.current_verification
    if found and found.member_error:
        yield Check.unknown(_HISTORIES, found.member_error.cause, Remedy.SHOW, Spot("concrete"))
    if found and found.members:
        from solver.verdict import member_checks

        yield from member_checks.strengths(found.members.as_stated)
        if not project.yielding.enabled:
            yield from member_checks.staying_elastic(found.members, ELASTIC)


def _doubts(study: Study) -> Iterator[Check]:
    if not study.model_error:
        yield from _premises(study.project)
    if (found := study.current_verification) and found.members:
        from solver.verdict import member_checks

        yield from member_checks.doubts(study.project, found.members)
    if found and found.envelope and found.envelope.failures:
        why = Message("Some histories have no result, so their forces are not known.")
        yield Check.unknown(_HISTORIES, why, Remedy.SHOW, Spot("histories"))


def drift_share(study: Study) -> float:
    """Return the share of the design level's drift that counts against the rules' limit.

    It is less than one only where the rules allow it and every member is within life safety, or
    may yet prove so.
    """
    project, found = study.project, study.current_verification
    share, settings = rules_of(project).inelastic_drift_share, project.yielding
    typed = settings.beam_limit or settings.column_limit or settings.brace_limit
    if share == 1 or typed or settings.performance == "collapse-prevention":
        return 1.0
    if not (found and found.members) or found.members.failing.size:
        return 1.0
    return 1.0 if any(_doubts(study)) else share


def checks(study: Study) -> Iterator[Check]:
    if study.model_error or list_members(study.project).members:
        yield from so_far(list(_under_histories(study)), without_histories(study, _HISTORIES))
    yield from _doubts(study)
    if study.members is not None:
        # The histories name the members that have no strength, and need no second count of them.
        found = study.current_verification
        named = found and found.members and found.members.unknown.any()
        yield from (c for c in study.members if not (named and c.label == LEFT_UNCHECKED))
    elif has_design_checks(study.project) and not study.model_error:
        waiting = Check.unknown(_STRENGTHS, Message("They are being checked."), Remedy.WAIT)
        yield waiting._replace(doubt=RUNNING)
