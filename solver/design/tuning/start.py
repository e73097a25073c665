"""Where a search starts. Typed devices may be of any size or proportion, so they are tidied."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.design.places import Place, is_designed
from solver.design.products import family, typical_force
from solver.design.tuning.trials import Layout
from solver.model.arrays import Array, from_above
from solver.model.devices import Bilinear, BoucWen, Device
from solver.model.errors import AnalysisError
from solver.model.project import Project
from solver.model.text import Message

# Of the deformation at the target drift: a device that yields later than the first share hardly
# dissipates, and is stiffened to yield at the second.
_LATEST_YIELD, _USUAL_YIELD = 0.5, 0.2
_FIRST_CAPACITY = 0.02  # of the weight above each storey; searching upward avoids locked dashpots


class Start(NamedTuple):
    layout: Layout
    sizes: Array
    stiffened: bool


def _stroke(project: Project, place: Place) -> float:
    return project.target_drift * place.height * place.cosine


def _yielding_in_time(device: Device, stroke: float) -> Device:
    if not isinstance(device, Bilinear | BoucWen) or device.build:
        return device
    if device.yield_force / device.stiffness <= _LATEST_YIELD * stroke:
        return device
    return replace(device, stiffness=device.yield_force / (_USUAL_YIELD * stroke))


def _modest_size(project: Project, places: list[Place], bases: tuple[Device, ...]) -> float:
    pairs = zip(places, bases, strict=True)
    capacity = sum(p.devices * typical_force(device, _stroke(project, p)) for p, device in pairs)
    carried = from_above(np.array([storey.weight for storey in project.storeys]))
    return _FIRST_CAPACITY * float(carried.sum()) / capacity


def start_of(project: Project, places: list[Place]) -> Start:
    """A place with no device borrows the nearest one's, at size zero if its storey has none."""
    held = [(place, name) for place in places if (name := place.damper.device)]
    if not held:
        message = Message(
            "The model has no devices to tune. Size some first, with the wizard or by hand."
        )
        raise AnalysisError(message)

    def nearest(place: Place) -> Device:
        _place, name = min(held, key=lambda h: (h[0] is not place, abs(h[0].level - place.level)))
        return project.devices[name]

    bases, count = tuple(map(nearest, places)), len(project.storeys)
    kinds = {(family(device), getattr(device, "exponent", 1)) for device in bases}
    if project.tuning.types and len(kinds) > 1:
        raise AnalysisError(
            Message("A limit on device types needs devices that are all of one kind.")
        )
    sizes = np.zeros(count)
    sizes[[place.level for place, _name in held]] = 1.0
    if project.energy_design and all(is_designed(name) for _place, name in held):
        return Start(Layout(bases=bases, groups=np.arange(count)), sizes, False)

    tidy = tuple(
        _yielding_in_time(d, _stroke(project, p)) for p, d in zip(places, bases, strict=True)
    )
    layout = Layout(bases=tidy, groups=np.arange(count), supports="kept")
    return Start(layout, sizes * _modest_size(project, places, tidy), tidy != bases)
