"""What the envelope asks of each device, against its capacities and the engineer's limits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.analysis.building import assemble
from solver.analysis.device_forces import modal_places
from solver.analysis.directions import along
from solver.analysis.modes import find_modes
from solver.analysis.response import combiner
from solver.codes.rule_sets import rules_of
from solver.design.added_forces import AddedForces, added_forces
from solver.design.places import places_of
from solver.design.products import first_yield_force, strength
from solver.model.arrays import Array
from solver.model.builds import Core, Plates
from solver.model.devices import Bilinear, BoucWen, Device, Viscous
from solver.model.places import PlaceKey
from solver.model.project import Project
from solver.model.text import N_
from solver.model.units import Quantity
from solver.nonlinear.envelope import Demand, Envelope
from solver.nonlinear.wear import WEAR_EXPONENT

FATIGUE = N_("Fatigue (Miner) sum")
_TYPED = N_("The limit is the engineer's.")
_OURS = N_("The limit is this program's default, and no code's or maker's.")
_MINER = N_(
    "Rainflow counting and Miner's rule, with the constants of the Fatigue material of OpenSees. "
    "The limit is this program's default, and no code's or maker's."
)


class Limit(NamedTuple):
    """One limit, with its demand on one device of each place; NaN where it does not apply."""

    label: str
    quantity: Quantity
    demands: Array
    limit: float
    source: str
    power: float = 1.0  # of the stroke, that the demand grows with

    @property
    def usage(self) -> Array:
        """The stroke over the one that would reach the limit."""
        usage: Array = np.nan_to_num(self.demands / self.limit) ** (1 / self.power)
        return usage


def strain(device: Device, demand: Demand) -> float | None:
    """Return the peak strain of a device's steel, if it is known how the device is made."""
    return device.build.strain_per_stroke * demand.stroke if device.build else None


def miner_sum(project: Project, demand: Demand) -> float | None:
    if (build := project.devices[demand.name].build) is None:
        return None
    factor = build.strain_per_stroke / project.criteria.fatigue_strain
    return float(demand.wear * factor**WEAR_EXPONENT)


def ductility(device: Device, demand: Demand) -> float | None:
    if not isinstance(device, Bilinear | BoucWen):
        return None
    return demand.stroke * device.stiffness / device.yield_force


def capacity(device: Device, demand: Demand) -> float:
    """Return a device's yield or slip force, or its peak force if it is viscous."""
    return demand.force if isinstance(device, Viscous) else strength(device)


def support_force(project: Project, demand: Demand) -> float:
    """Return the force that one device can put on what holds it.

    A brace that buckles does not recover, so this is the largest of any history in the envelope,
    and no less than the device's strength at its upper bound. Steel hardens by at least
    `criteria.least_hardening`, however the histories model it. The rule set's margin on the force,
    and its factor on brittle actions, count each by itself.
    """
    device = project.devices[demand.name]
    factored = rules_of(project).brittle_factor * demand.analysed_force
    largest = max(demand.force, demand.peak_force, factored)
    if isinstance(device, Viscous):
        return largest
    hardened = 1.0
    if isinstance(device, Bilinear) and device.build:
        stroke = max(demand.stroke, demand.peak_stroke)
        beyond = max(stroke * device.stiffness / device.yield_force - 1, 0.0)
        hardened += max(device.hardening, project.criteria.least_hardening) * beyond
    return max(largest, project.tuning.upper_bound * hardened * strength(device))


def _service_ratios(project: Project, demands: Sequence[Demand]) -> Iterator[float | None]:
    """Yield each elastic force under the service spectrum over the force at first yield."""
    found: dict[tuple[str, PlaceKey, int | None], float] = {}
    for direction in {demand.place.direction for demand in demands}:
        view = along(project, direction)
        modes = find_modes(assemble(view))
        service, combined = project.spectrum.service(modes.periods), combiner(modes)
        for _frame, place, force, _deformation in modal_places(view, modes):
            for stand in place.stands:
                found[direction, place.key, stand.placement] = float(combined(force * service))
    for demand in demands:
        device, place = project.devices[demand.name], demand.place
        elastic = found[place.direction, place.key, place.stands[0].placement]
        yield (
            None
            if isinstance(device, Viscous)
            else (elastic / (demand.damper.count * first_yield_force(device)))
        )


def _present(limits: Sequence[Limit]) -> list[Limit]:
    return [each for each in limits if each.limit and not np.isnan(each.demands).all()]


def _values(values: Iterator[float | None]) -> Array:
    return np.array(list(values), dtype=float)


def material_limits(project: Project, demands: Sequence[Demand]) -> list[Limit]:
    """Return the limits of the steel itself, which hold whatever the engineer types."""
    criteria, devices = project.criteria, [project.devices[each.name] for each in demands]

    def strains(kind: type) -> Array:
        pairs = zip(devices, demands, strict=True)
        return _values(strain(d, each) if isinstance(d.build, kind) else None for d, each in pairs)

    sums, share = _values(miner_sum(project, each) for each in demands), Quantity.STRAIN
    return _present(
        [
            Limit(FATIGUE, Quantity.NUMBER, sums, criteria.miner_sum, _MINER, WEAR_EXPONENT),
            Limit(N_("Core strain"), share, strains(Core), criteria.core_strain, _OURS),
            Limit(N_("Plate strain"), share, strains(Plates), criteria.plate_strain or 0, _TYPED),
        ]
    )


def deformation_limits(project: Project, demands: Sequence[Demand]) -> list[Limit]:
    """Return the engineer's limits that larger devices relieve."""
    typed, number = project.tuning, Quantity.NUMBER
    strokes = _values(each.stroke for each in demands)
    ductilities = _values(ductility(project.devices[each.name], each) for each in demands)
    limits = [
        Limit(N_("Device stroke"), Quantity.SIZE, strokes, typed.stroke_limit or 0, _TYPED),
        Limit(N_("Device ductility"), number, ductilities, typed.ductility_limit or 0, _TYPED),
    ]
    if typed.elastic_in_service:
        ratios = _values(_service_ratios(project, demands))
        limits.append(Limit(N_("Service force over first yield"), number, ratios, 1.0, _TYPED))
    return _present(limits)


def force_limits(project: Project, demands: Sequence[Demand]) -> list[Limit]:
    forces = _values(max(d.force, capacity(project.devices[d.name], d)) for d in demands)
    most = project.tuning.force_limit or 0
    return _present([Limit(N_("Device force"), Quantity.FORCE, forces, most, _TYPED)])


def forces_under(envelope: Envelope, project: Project) -> AddedForces:
    """Return what the devices of both directions add, each at its `support_force` at once.

    A device that relieves a column may be at its lower bound, though its neighbour is not.
    """
    forces: dict[PlaceKey, float] = {}
    for demand in envelope.demands:
        key = demand.place.key
        forces[key] = max(support_force(project, demand), forces.get(key, 0.0))
    places = [each for each in places_of(project, "xy") if each.key in forces]
    relief = project.tuning.lower_bound / project.tuning.upper_bound
    return added_forces(project, places, lambda p: forces[p.key], relief=relief)
