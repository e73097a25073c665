"""Whether each device lasts through the histories, can be made, and fits its bay."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from solver.codes.rule_sets import rules_of
from solver.design.fit import fit_checks
from solver.design.places import held_dampers
from solver.design.stiffness_ratio.fatigue import wear_doubt
from solver.design.stiffness_ratio.writing import follows_ratio
from solver.model.checks import Check, Remedy, Verdict
from solver.model.devices import Bilinear, BoucWen
from solver.model.places import described
from solver.model.project import Project
from solver.model.text import N_, Message, Spot
from solver.model.units import Measure, Quantity
from solver.study import Study
from solver.verdict.citing import cited
from solver.verdict.waiting import so_far, without_histories

if TYPE_CHECKING:
    from solver.nonlinear.envelope import Envelope


def _demands(project: Project, envelope: "Envelope") -> Iterator[Check]:
    from solver.design import device_demands as limits  # which loads numba

    demands = envelope.demands
    directions = np.array([each.place.direction for each in demands])
    for kind in (limits.material_limits, limits.deformation_limits, limits.force_limits):
        for limit in kind(project, demands):
            for direction in "xy":
                own = np.where(directions == direction, limit.demands, np.nan)
                if np.isnan(own).all():
                    continue
                worst = demands[int(np.nanargmax(own))]
                where = Message(
                    "{name}, in {place}.", name=worst.name, place=described(worst.place)
                )
                yield Check(
                    limit.label,
                    float(np.nanmax(own)),
                    limit.limit,
                    limit.quantity,
                    limit.source,
                    direction=direction,
                    detail=where,
                    remedy=Remedy.TUNE,
                    spot=Spot("devices", worst.name),
                )


def _bounds(project: Project) -> Iterator[Check]:
    """Yield whether the bounds lie as far apart as the rules ask."""
    rules = rules_of(project)
    lower, upper = project.tuning.lower_bound, project.tuning.upper_bound
    detail = Message(
        "The devices are analysed at {lower} and {upper} times their properties.",
        lower=Measure(lower, Quantity.NUMBER),
        upper=Measure(upper, Quantity.NUMBER),
    )
    for key, label, demand, limit in (
        ("most_lower_bound", N_("Lower-bound factor"), lower, rules.most_lower_bound),
        ("least_upper_bound", N_("Upper-bound factor"), rules.least_upper_bound, upper),
    ):
        # The usual bounds sit on these limits, and would hide how near the devices are to theirs.
        check = Check(label, demand, limit, Quantity.NUMBER, "", detail=detail)
        if check.verdict is Verdict.FAILS:
            yield cited(check._replace(remedy=Remedy.CRITERIA), project, key)


def _strips(study: Study) -> Iterator[Check]:
    found = study.current_verification
    if found and found.strips:
        worst = max(found.strips, key=lambda row: row.wear.damage)
        yield Check(
            N_("Fatigue of U-shaped strips"),
            worst.wear.damage,
            1.0,
            Quantity.NUMBER,
            N_("Histories: Miner's sum, by the tests that Silva (1993) reports"),
            max(wear_doubt(row.wear) for row in found.strips),
            detail=Message(
                "Storey {storey}, under {name}.", storey=worst.storey, name=worst.motion
            ),
            spot=Spot("design"),
        )


def _without_capacity(project: Project, names: set[str]) -> list[str]:
    """Return the yielding devices that no limit applies to. U-shaped strips have their own."""
    if project.tuning.ductility_limit or project.tuning.stroke_limit or follows_ratio(project):
        return []
    return [
        name
        for name in sorted(names)
        if isinstance(device := project.devices[name], BoucWen)
        or (isinstance(device, Bilinear) and not (device.plates or device.core))
    ]


def _unknown(study: Study, names: set[str]) -> Iterator[Check]:
    """Yield what keeps a device's demands from being known."""
    devices = study.project.devices
    for name in sorted(names):
        device = devices[name]
        if isinstance(device, Bilinear) and (device.plates or device.core) and not device.build:
            why = Message(
                "The stiffness or the strength of {name} was changed, and is no longer that of its "
                "plates or its core. Its strain is unknown.",
                name=name,
            )
            yield Check.unknown(N_("Device strain"), why, Remedy.SHOW, Spot("devices", name))
            break
    if typed := _without_capacity(study.project, names):
        why = Message(
            "These devices yield, but have no plates or core whose strain could be checked: "
            "{names}.",
            names=", ".join(typed),
        )
        advice = N_("Type the maker's limit on ductility or stroke, under Criteria.")
        yield Check.unknown(N_("Deformation capacity"), why, Remedy.ELSEWHERE, advice=advice)
    envelope = study.envelope
    if envelope and envelope.drifts and (still := names - {d.name for d in envelope.demands}):
        why = Message(
            "No history moves {names}, since the building does not stand in their direction.",
            names=", ".join(sorted(still)),
        )
        yield Check.unknown(N_("Device demands"), why, Remedy.SHOW, Spot("plan"))


def checks(study: Study) -> list[Check]:
    project, envelope = study.project, study.envelope
    names = {place.damper.device or "" for place in held_dampers(project)}
    if not names:
        return []
    demands = [*_demands(project, envelope), *_strips(study)] if envelope else []
    missing = without_histories(study, N_("Device demands"))
    if missing is None and envelope and envelope.failures:
        why = Message("Some histories have no result, so the demands may be larger.")
        missing = Check.unknown(N_("Device demands"), why, Remedy.SHOW, Spot("histories"))
    return [
        *_bounds(project),
        *fit_checks(project),
        *_unknown(study, names),
        *so_far(demands, missing),
    ]
