"""The energy method from end to end."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Literal

import numpy as np

from solver.analysis.building import assemble
from solver.analysis.device_forces import modal_places
from solver.analysis.modes import Modes, find_modes
from solver.analysis.response import Response, spectral_response
from solver.design.added_forces import AddedForces, added_forces
from solver.design.energy.equivalent import STIFFEST, Equivalent, Springs
from solver.design.energy.estimates import yielding_devices
from solver.design.energy.hysteretic import Hysteretic, size_hysteretic
from solver.design.energy.viscous import LinearViscous, size_viscous
from solver.design.places import Place, in_layouts, install, places_to_size
from solver.design.products import strength
from solver.model.arrays import Array
from solver.model.devices import Viscous
from solver.model.errors import AnalysisError
from solver.model.project import Project
from solver.model.settings import EnergyDesign
from solver.model.text import N_, Message
from solver.model.units import Measure, Quantity


@dataclass(frozen=True, kw_only=True, eq=False)
class Sizing:
    equivalent: Equivalent
    devices: Hysteretic | LinearViscous
    places: list[Place]
    reduced: Response | None  # the bare building under the reduced spectrum
    service: Response  # of the model as built, column shortening included
    effectiveness: Array  # real over assumed device deformation, by storey
    project: Project  # with the devices as built

    @cached_property
    def forces(self) -> AddedForces:
        return added_forces(self.project, self.places, self._peak_force)

    def _peak_force(self, place: Place) -> float:
        device, equivalent = self.project.devices[place.damper.device or ""], self.equivalent
        if not isinstance(device, Viscous):
            return strength(device)
        stroke = equivalent.largest_drift[place.level] * place.cosine
        speed = 2 * np.pi / equivalent.springs.bare.period * stroke
        return device.coefficient * float(speed**device.exponent)


@dataclass(frozen=True, kw_only=True, eq=False)
class DamperDesign:
    """The answer of the method. Only a `designed` outcome has a `sizing`."""

    settings: EnergyDesign
    outcome: Literal["designed", "not-needed", "unreachable"]
    explanation: Message
    bare_modes: Modes
    bare: Response
    sizing: Sizing | None = None


def _drift(ratio: float) -> Measure:
    return Measure(ratio, Quantity.DRIFT)


def design_dampers(project: Project, settings: EnergyDesign) -> DamperDesign:
    """Size a device for every damper place of the analysed direction, to the target drift.

    Plates always stand on chevrons and restrained braces on diagonals, whatever a place names.
    Modes are combined by SRSS, as in the method's calibration, or by CQC where sway and twist
    are coupled.

    Raises:
        AnalysisError: If the bare building cannot stand, or needs dampers and has no place for
            them.
    """
    spectrum, target = project.spectrum, project.target_drift
    project = in_layouts(project, settings.layouts)
    places = places_to_size(project)
    modes = find_modes(assemble(project, devices=False))
    ordinates = spectrum.elastic(modes.periods)
    bare = spectral_response(modes, ordinates)
    facts = {"bare": _drift(bare.peak_drift_ratio), "target": _drift(target)}
    result = DamperDesign(
        settings=settings,
        outcome="not-needed",
        explanation=Message(
            "No dampers needed: the bare building drifts {bare}, within the target of {target}.",
            **facts,
        ),
        bare_modes=modes,
        bare=bare,
    )
    if bare.peak_drift_ratio <= target and not (settings.eta and places):
        return result
    if not places:
        message = Message("No bay is marked for dampers in this direction. Pick at least one.")
        raise AnalysisError(message)

    springs = Springs.at(places, modes)
    eta, reached = (settings.eta, True) if settings.eta else springs.search(spectrum, target)
    equivalent = Equivalent.solve(springs, eta, spectrum)
    if not reached:
        return replace(result, outcome="unreachable", explanation=_why_not(equivalent, target))

    devices: Hysteretic | LinearViscous
    if settings.yields:
        devices = size_hysteretic(equivalent, settings, spectrum)
        chosen = yielding_devices(devices, settings, places)
    else:
        devices = size_viscous(equivalent, settings, spectrum, places)
        chosen = devices.devices(settings)

    built = install(project, [chosen[place.storey] for place in places])
    if built.energy_design is not settings or built.tuning.adopted:
        built = replace(built, energy_design=settings, tuning=replace(built.tuning, adopted=False))
    places, reduction = places_to_size(built), devices.reduction
    elastic = find_modes(assemble(built))
    service = spectrum.service(elastic.periods)
    if isinstance(devices, LinearViscous) and devices.service_reduction:
        service = service * devices.service_reduction(elastic.periods)
    sizing = Sizing(
        equivalent=equivalent,
        devices=devices,
        places=places,
        reduced=spectral_response(modes, ordinates * reduction(modes.periods))
        if reduction
        else None,
        service=spectral_response(elastic, service),
        effectiveness=_effectiveness(built, elastic),
        project=built,
    )
    explanation = Message(
        N_("As a first estimate, {count} devices take the drift from {bare} to {drift}.")
        if settings.is_estimate
        else N_("By the energy method, {count} devices take the drift from {bare} to {drift}."),
        count=int(springs.counts.sum()),
        drift=_drift(equivalent.response.peak_drift_ratio),
        **facts,
    )
    return replace(result, outcome="designed", explanation=explanation, sizing=sizing)


def designed(project: Project) -> Project:
    """Return the project with the hand design that it follows in place, if it follows one."""
    if project.energy_design is None or project.tuning.adopted:
        return project
    sizing = design_dampers(project, project.energy_design).sizing
    return sizing.project if sizing else project


def _why_not(nearest: Equivalent, target: float) -> Message:
    storey = nearest.response.governing_storey
    remedy = (
        N_("It only adds stiffness, so Tune may still reach the target.")
        if nearest.springs.counts[storey - 1]
        else N_("That storey has no dampers: give it some, or stiffen it.")
    )
    return Message(
        "The hand method finds no design: with up to {times:.0f} times the bare stiffness, the "
        "least drift is {best}, in storey {storey}, against a target of {target}. {remedy}",
        times=STIFFEST,
        best=_drift(nearest.response.peak_drift_ratio),
        storey=storey,
        target=_drift(target),
        remedy=Message(remedy),
    )


def _effectiveness(built: Project, modes: Modes) -> Array:
    """Return how much of the deformation that the method assumes each storey's devices get.

    The rest of the drift is the bay tilting as its columns shorten and lengthen. It is measured
    in the fundamental mode of the building with its devices, and is 1 for storey springs.
    """
    first, count = modes.fundamental, modes.building.storeys
    shape, (real, assumed) = modes.motions[:, first], np.zeros((2, count))
    drifts = cache(lambda frame: frame.gauge(count) @ shape)
    for frame, place, _force, deformation in modal_places(built, modes):
        if frame.serves() and place.sways:
            level = place.level
            drift = drifts(frame)[level] * place.cosine
            weight = math.copysign(place.devices, drift)
            real[level] += weight * deformation[first]
            assumed[level] += weight * drift
    ratios: Array = np.divide(real, assumed, out=np.ones_like(real), where=assumed != 0)
    return ratios
