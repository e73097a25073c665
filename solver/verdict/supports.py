"""The braces and gussets that hold the devices."""

from collections.abc import Iterator, Mapping
from functools import partial

from solver.design.supports import Review, gussets, method, reviews_of, with_supports
from solver.model.checks import FOR_INFORMATION, Check, Remedy
from solver.model.mounting import mounted, places_by_device
from solver.model.places import Place, described
from solver.model.project import Project
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict.waiting import so_far, without_histories
from solver.verification import Progress, Verification, verification_of

_MOST_DESIGNS = 3
_LABEL = N_("Braces and connections")
_SOURCES = {
    method.TENSION: N_("AISC 360-22, D2. Cover plates make up for the slot."),
    method.BUCKLING: N_("AISC 360-22, E3 and E7, over the length between joint centres."),
    method.SLENDERNESS: N_("KL/r. AISC 360-22, E2, recommends at most 200."),
    method.ROOM: N_("The geometry of the model."),
    gussets.WHITMORE: N_("AISC 360-22, J4.1, on the Whitmore width."),
    gussets.BUCKLING: N_("AISC 360-22, J4.4, on the Whitmore width and Thornton's length."),
    gussets.BLOCK_SHEAR: N_("AISC 360-22, J4.3."),
    gussets.TEARING: N_("AISC 360-22, J4.2."),
    gussets.EDGES: N_("AISC 360-22, J4.2, under the forces of the uniform force method."),
    gussets.WELDS: N_("AISC 360-22, J2.4."),
    gussets.WALL: N_("AISC 360-22, J4.2."),
}


def _is_beyond_design(project: Project, review: Review) -> bool:
    return not method.review_of(project, method.redesigned(review), review.duties).holds


def _strengths(project: Project, reviews: Mapping[str, Review]) -> Iterator[Check]:
    for label, source in _SOURCES.items():
        own = {name: r.findings[label] for name, r in reviews.items() if label in r.findings}
        if not own:
            continue
        name = max(own, key=lambda name: own[name].ratio)
        worst, section, remedy = own[name], reviews[name].given.section, Remedy.DESIGN_SUPPORTS
        text = N_("{section} of {name}, in {place}.") if section else N_("{name}, in {place}.")
        where = Message(text, section=section, name=name, place=described(worst.place))
        if worst.ratio > 1 and _is_beyond_design(project, reviews[name]):
            remedy, where = (
                Remedy.MARK_BAYS,
                Message(
                    "{where} No brace of the catalogue, with its gussets, suits this force.",
                    where=where,
                ).advising(N_("Share it among more devices or more bays.")),
            )
        yield Check(
            label,
            worst.demand,
            worst.limit,
            worst.quantity,
            source,
            detail=where,
            remedy=remedy,
            spot=Spot("supports", name),
        )


def _stiffness(project: Project, places: Mapping[str, list[Place]]) -> Iterator[Check]:
    """Say what the histories took. It is a statement, and has no limit of its own."""
    used = [
        (mounted(device, place).support_stiffness or 0.0, name, place)
        for name, own in places.items()
        if (device := project.devices[name]).support and device.support.section
        for place in own
    ]
    if used:
        least, name, place = min(used, key=lambda each: each[0])
        said = Message(
            "The histories take each brace with its own section and length. The softest gives "
            "{stiffness} to {name}, in {place}.",
            stiffness=Measure(least, Quantity.STIFFNESS),
            name=name,
            place=described(place),
        )
        check = Check.unknown(N_("Support stiffness"), said, Remedy.SHOW, Spot("supports", name))
        yield check.unopposed(FOR_INFORMATION)


def _unknown(study: Study, places: Mapping[str, list[Place]]) -> Iterator[Check]:
    project = study.project
    if bare := [name for name in places if not method.is_complete(project.devices[name])]:
        why = Message(
            "No braces and gussets have been chosen for {names}. A support that is rigid, or is "
            "only a typed stiffness, cannot be checked.",
            names=", ".join(bare),
        )
        remedy = Remedy.DESIGN_SUPPORTS if study.verifies else Remedy.SHOW
        yield Check.unknown(_LABEL, why, remedy, Spot("supports", bare[0]))
    for name, own in places.items():
        if method.core_of(project.devices[name]):
            for place in [each for each in own if each.damper.layout == "chevron"][:1]:
                why = Message(
                    "{name} is a restrained brace, but stands on chevron braces in {place}. The "
                    "program does not check those.",
                    name=name,
                    place=described(place),
                )
                yield Check.unknown(_LABEL, why, Remedy.ELSEWHERE, place.spot)


def checks(study: Study) -> list[Check]:
    project, envelope = study.project, study.envelope
    if not (places := places_by_device(project)):
        return []
    missing = without_histories(study, _LABEL)
    moved = {each.name for each in envelope.demands} if envelope else set()
    if missing is None and envelope and (envelope.failures or set(places) - moved):
        why = Message("Some histories have no result, so the demands may be larger.")
        missing = Check.unknown(_LABEL, why, Remedy.SHOW, Spot("histories"))
    found = list(_strengths(project, reviews_of(project, envelope))) if envelope else []
    found += _stiffness(project, places) if found else ()
    return [*_unknown(study, places), *so_far(found, missing)]


def with_designed_supports(
    project: Project, known: Verification | None = None, progress: Progress = lambda _share: None
) -> Project:
    """Design the supports, and run the histories with them; again, if that overloads some.

    Raises:
        SeismoError: If the histories cannot be run.
    """
    for done in range(_MOST_DESIGNS):
        known = verification_of(project, known, partial(_round, progress, done))
        if known.error:
            raise known.error
        assert known.envelope is not None
        before, project = project, with_supports(project, known.envelope)
        if project == before:
            break
    return project


def _round(progress: Progress, done: int, share: float) -> None:
    progress((done + share) / _MOST_DESIGNS)
