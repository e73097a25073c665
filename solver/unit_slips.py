"""Values that are allowed, but look like a slip of units. The bounds are generous."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solver.analysis.building import assemble
from solver.model.arrays import Array
from solver.model.errors import SeismoError
from solver.model.fields import Checked, specs
from solver.model.frames import GridFrame, SpringsFrame, Wall
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.text import N_, Message, Spot, Topic, ranges
from solver.model.units import GRAVITY, Measure, Quantity

Range = tuple[float, float]

_STOREY: Mapping[str, Range] = {
    "height": (1.0, 25.0),
    "weight": (5e3, 1e9),
    "dead_load": (50.0, 1e5),
    "live_load": (50.0, 1e5),
}
_MATERIAL: Mapping[str, Range] = {
    "elastic_modulus": (3e8, 5e11),  # from adobe to beyond steel
    "unit_weight": (2e3, 1.2e5),
    "compressive_strength": (5e6, 2e8),
    "yield_stress": (8e7, 2e9),
}
_SECTION: Mapping[str, Range] = {
    "width": (0.01, 15.0),
    "depth": (0.01, 15.0),
    "diameter": (0.008, 6.0),
    "area": (5e-5, 60.0),
    "inertia": (1e-11, 5e3),
}
_DEVICE: Mapping[str, Range] = {
    "yield_force": (1e3, 1e8),
    "slip_force": (1e3, 1e8),
    "stiffness": (1e5, 1e12),
}
_BAY, _WALL = (0.5, 60.0), (0.004, 3.0)
_FLOOR_LOAD = (300.0, 1e5)  # Pa, of the weight over the plan
_NEIGHBOURS = 50.0  # one floor's weight over the next one's
_PERIOD = (0.02, 15.0)
_PERIOD_PER_METRE = (0.002, 0.25)  # usual buildings have 0.01 to 0.05 s for each metre of height


def _outside(value: float | None, usual: Range) -> bool:
    return bool(value and not usual[0] <= value <= usual[1])


def _in_storeys(storeys: Sequence[int]) -> Message:
    template = N_("Storeys {storeys}") if storeys[1:] else N_("Storey {storeys}")
    return Message(template, storeys=ranges(storeys))


def _odd(place: Message, label: Message, value: Measure) -> Message:
    said = Message(
        "{place}: {label} is {value}, which is unusual.", place=place, label=label, value=value
    )
    return said.advising(N_("Check its unit."))


def _unusual(place: Message, item: Checked, key: str) -> Message:
    label = Message(specs(type(item))[key].label)
    return _odd(place, label, item.measure(key))


def _period_slip(period: float, height: float) -> Iterator[Message]:
    if _outside(period, _PERIOD) or _outside(period / height, _PERIOD_PER_METRE):
        yield (
            Message(
                "A period of about {period} is unusual for a building {height} high.",
                period=Measure(float(f"{period:.2g}"), Quantity.TIME),
                height=Measure(height, Quantity.LENGTH),
            )
            .advising(N_("Check the units of the weights and of the stiffnesses or moduli."))
            .about(Spot("storeys"))
        )


def _shears(weights: Array) -> Array:
    return np.cumsum(weights[::-1])[::-1]


def _rayleigh(weights: Array, drifts: Array) -> float | None:
    """Return the period that the drifts under the weights, acting sideways, give."""
    sway = np.cumsum(drifts)
    work = float(weights @ sway)
    return 2 * math.pi * math.sqrt(weights @ sway**2 / (GRAVITY * work)) if work > 0 else None


def _springs_period(project: Project) -> float | None:
    """Return Rayleigh's estimate of the first period, if there are only storey springs."""
    stiffness = np.zeros(len(project.storeys))
    for placement in project.placements:
        frame = project.frames[placement.frame]
        if not isinstance(frame, SpringsFrame):
            return None
        stiffness += np.array(frame.stiffness) * placement.cosines(project.direction)[0] ** 2
    if stiffness.min() < 1e-20:
        return None
    weights = np.array([storey.weight for storey in project.storeys])
    return _rayleigh(weights, _shears(weights) / stiffness)


def _of_storeys(project: Project) -> Iterator[Message]:
    numbered = list(enumerate(project.storeys, 1))
    for key, usual in _STOREY.items():
        if odd := [number for number, each in numbered if _outside(getattr(each, key), usual)]:
            spot = Spot("loads" if key.endswith("load") else "storeys", "", tuple(odd), key)
            yield _unusual(_in_storeys(odd), project.storeys[odd[0] - 1], key).about(spot)
    loads = {n: each.weight / each.area for n, each in numbered if each.plan}
    if odd := [number for number, load in loads.items() if _outside(load, _FLOOR_LOAD)]:
        label = Message("Weight over the plan")
        value = Measure(loads[odd[0]], Quantity.FLOOR_LOAD)
        yield _odd(_in_storeys(odd), label, value).about(Spot("storeys", "", tuple(odd), "weight"))
    middle = float(np.median([storey.weight for storey in project.storeys]))
    alike = (middle / _NEIGHBOURS, middle * _NEIGHBOURS)
    if odd := [number for number, each in numbered if _outside(each.weight, alike)]:
        yield (
            Message(
                "{place}: a weight of {value} is far from the other floors'.",
                place=_in_storeys(odd),
                value=project.storeys[odd[0] - 1].measure("weight"),
            )
            .advising(N_("Check its unit."))
            .about(Spot("storeys", "", tuple(odd), "weight"))
        )


def storey_slips(project: Project) -> Iterator[Message]:
    """Yield the slips in heights, weights and storey springs, with no analysis."""
    yield from _of_storeys(project)
    if period := _springs_period(project):
        yield from _period_slip(period, sum(project.heights))


def _of_libraries(project: Project) -> Iterator[Message]:
    libraries: list[tuple[Topic, str, Mapping[str, Checked], Mapping[str, Range]]] = [
        ("materials", N_("Material “{name}”"), project.materials, _MATERIAL),
        ("sections", N_("Section “{name}”"), project.sections, _SECTION),
        ("devices", N_("Device “{name}”"), project.devices, _DEVICE),
    ]
    for topic, place, entries, usual in libraries:
        odd = [
            _unusual(Message(place, name=name), entry, key).about(Spot(topic, name, field=key))
            for name, entry in entries.items()
            for key in usual
            if key in specs(type(entry)) and _outside(getattr(entry, key), usual[key])
        ]
        yield from odd[:3]  # one slip is usually repeated down the table


def _of_frames(project: Project) -> Iterator[Message]:
    for name, frame in project.frames.items():
        place = Message("Frame “{name}”", name=name)
        for width in [width for width in frame.bays if _outside(width, _BAY)][:1]:
            value = Measure(width, Quantity.LENGTH)
            yield _odd(place, Message("Bay width"), value).about(Spot("frames", name))
        walls: Sequence[Wall] = frame.walls if isinstance(frame, GridFrame) else ()
        for wall in [wall for wall in walls if _outside(wall.thickness, _WALL)][:1]:
            yield _unusual(place, wall, "thickness").about(Spot("frames", name, (wall.storey,)))


def _period(project: Project) -> float | None:
    """Return Rayleigh's estimate of the first period, from the study's own building."""
    try:
        building = assemble(project)
    except SeismoError:  # the study says why
        return _springs_period(project)
    shears, count = np.zeros(len(building.stiffness)), building.storeys
    shears[:count] = _shears(building.weights)
    return _rayleigh(building.weights, building.solve(shears)[:count])


@remembered(lambda project: project.structure())
def unit_slips(project: Project) -> tuple[Message, ...]:
    period = _period(project)
    return (
        *_of_storeys(project),
        *_of_libraries(project),
        *_of_frames(project),
        *(_period_slip(period, sum(project.heights)) if period else ()),
    )
