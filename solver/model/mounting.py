"""A device as it stands in one place, where a brace of a given section has its own stiffness."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model.devices import Device
from solver.model.library_edits import free_name
from solver.model.memo import remembered
from solver.model.places import Place, PlaceKey, held_dampers, with_devices
from solver.model.project import Project
from solver.model.supports import MODULUS, DeviceSupport


def brace_share(place: Place) -> float:
    """Return the force in a brace for a unit force in its device."""
    return place.length / place.width if place.damper.layout == "chevron" else 1.0


def stiffness_per_area(place: Place) -> float:
    """Return that of a diagonal or of a chevron's pair, between joint centres, along the device."""
    braces = 2 if place.damper.layout == "chevron" else 1
    return MODULUS / (place.length * braces * brace_share(place) ** 2)


def brace_area(support: DeviceSupport | None) -> float | None:
    shape = support and support.shape
    return support.side_by_side * shape.area if support and shape else None


def mounted(device: Device, place: Place) -> Device:
    """Return a device whose `support_stiffness` is that of its braces in a place, if it has any."""
    if (area := brace_area(device.support)) is None:
        return device
    return replace(device, support=None, support_stiffness=area * stiffness_per_area(place))


def device_at(project: Project, place: Place) -> Device:
    return mounted(project.devices[place.damper.device or ""], place)


def least_stiffness(device: Device, places: Iterable[Place]) -> float | None:
    """Return that of a device's support in the softest of some places; `None` if it is rigid."""
    area = brace_area(device.support)
    least = area and min(map(stiffness_per_area, places), default=None)
    return area * least if area and least else device.support_stiffness


def supported(device: Device, support: DeviceSupport | None, places: Iterable[Place]) -> Device:
    """Put a device on a support, and note the stiffness that it has in the softest of `places`."""
    device = replace(device, support=support)
    return replace(device, support_stiffness=least_stiffness(device, places))


def places_by_device(project: Project) -> dict[str, list[Place]]:
    """Return the places of each device that is in use, in the library's order."""
    found: dict[str, list[Place]] = {name: [] for name in project.devices}
    for place in held_dampers(project):
        found[place.damper.device or ""].append(place)
    return {name: places for name, places in found.items() if places}


@remembered(lambda project: project.structure())
def _mountings(project: Project) -> tuple[dict[PlaceKey, str], dict[str, Device]]:
    library, names = dict(project.devices), dict[PlaceKey, str]()
    for name, places in places_by_device(project).items():
        known: dict[Device, str] = {}
        for place in places:
            if (device := mounted(project.devices[name], place)) not in known:
                known[device] = free_name(library, name) if known else name
                library[known[device]] = device
            names[place.key] = known[device]
    return names, library


def as_mounted(project: Project) -> Project:
    """Return the same building with stiffnesses in place of sections, for what knows only those.

    A device whose braces have several lengths becomes as many, with a number after its name.
    """
    if not any(brace_area(device.support) for device in project.devices.values()):
        return project
    return with_devices(project, *_mountings(project))
