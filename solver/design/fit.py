"""Whether a project's devices can be made and fit where they stand, however they were sized."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from solver.design.places import held_dampers
from solver.design.plates import Room
from solver.model.builds import Core, Plates
from solver.model.checks import Check, Remedy, Verdict
from solver.model.frames import Damper
from solver.model.member_edits import PAIRS
from solver.model.memo import remembered
from solver.model.places import Place, described, unframed_place
from solver.model.project import Project
from solver.model.text import N_, Message, Spot, ranges
from solver.model.units import Measure, Quantity

_OURS = N_("The limit is this program's default, and no code's.")
_GEOMETRY = N_("The geometry of the model.")


class _Size(NamedTuple):
    label: str
    demand: float
    limit: float
    quantity: Quantity
    source: str


def room_for(project: Project, place: Place) -> Room:
    """Return what the plates of a place must keep within."""
    typed = project.energy_design.beam_width if project.energy_design else None
    criteria = project.criteria
    return Room(
        least_width=criteria.plate_width,
        slenderness=criteria.plate_slenderness,
        widest=typed or place.beam_width or math.inf,
        tallest=criteria.plate_height * place.height,
        most=criteria.plates,
    )


def _sizes(project: Project, place: Place) -> Iterator[_Size]:
    build, size = project.devices[place.damper.device or ""].build, Quantity.SIZE
    if isinstance(build, Core):
        label = N_("Core length in its bay")
        yield _Size(label, build.length, place.length, Quantity.LENGTH, _GEOMETRY)
    if not isinstance(build, Plates):
        return
    room = room_for(project, place)
    narrowest = room.narrowest(build.thickness, build.height)
    yield _Size(N_("Least plate width for cutting"), narrowest, build.width, size, _OURS)
    yield _Size(N_("Plate height in its storey"), build.height, room.tallest, size, _OURS)
    yield _Size(N_("Plates in one device"), build.count, room.most, Quantity.COUNT, _OURS)
    if room.widest < math.inf:
        yield _Size(N_("Plate width on its beam"), build.width, room.widest, size, _GEOMETRY)


def _described(name: str, build: Plates | Core | None, storey: int) -> Message:
    if not isinstance(build, Plates):
        return Message("{name}, in storey {storey}.", name=name, storey=storey)
    return Message(
        "{name}, in storey {storey}: {count} × {thickness} thick, {width} wide and {height} high.",
        name=name,
        storey=storey,
        count=build.count,
        **{
            key: Measure(getattr(build, key), Quantity.SIZE)
            for key in ("thickness", "width", "height")
        },
    )


def _bay_of(place: Place) -> Hashable:
    damper = place.damper
    return (place.frame, place.bay, place.storey) if isinstance(damper, Damper) else damper.joints


def _faults(project: Project, held: list[Place]) -> Iterator[tuple[Place, Message]]:
    layouts = defaultdict(set)
    for place in held:
        layouts[_bay_of(place)].add(place.damper.layout)
    for place in held:
        layout, build = place.damper.layout, project.devices[place.damper.device or ""].build
        alone = layout in PAIRS["halves"] and not layouts[_bay_of(place)] >= {*PAIRS["halves"]}
        if lack := unframed_place(project, place):
            yield place, lack
        elif alone and place.framed:
            text = N_("In {place}, a half-bay damper stands alone and bends its beam.")
            yield place, Message(text, place=described(place))
        elif isinstance(build, Plates) and layout != "chevron":
            text = N_("In {place}, plates stand on a diagonal. They need chevron braces.")
            yield place, Message(text, place=described(place))


def _key(project: Project) -> object:
    typed = project.energy_design and project.energy_design.beam_width
    return project.structure(), project.criteria, typed, project.space and project.space.grids


@remembered(_key)
def fit_checks(project: Project) -> tuple[Check, ...]:
    """Return the governing check of each kind; none if there are no devices."""
    held, worst, where = held_dampers(project), dict[str, Check](), dict[str, Place]()
    failing: dict[str, set[int]] = defaultdict(set)
    for place in held:
        for size in _sizes(project, place):
            check = Check(*size)
            if check.verdict is Verdict.FAILS:
                failing[size.label].add(place.storey)
            if size.label not in worst or check.ratio > worst[size.label].ratio:
                worst[size.label], where[size.label] = check, place
    for label, place in where.items():
        name = place.damper.device or ""
        detail = _described(name, project.devices[name].build, place.storey)
        spot = Spot("devices", name)
        worst[label] = worst[label]._replace(detail=detail, remedy=Remedy.TUNE, spot=spot)
    for label, storeys in failing.items():
        if len(storeys) > 1:
            facts = {"worst": worst[label].detail, "storeys": ranges(storeys)}
            detail = Message("It fails in storeys {storeys}. The worst is {worst}", **facts)
            worst[label] = worst[label]._replace(detail=detail)
    faults = list(_faults(project, held))
    placed = Check(N_("Devices in unsuitable bays"), len(faults), 0, Quantity.COUNT, _GEOMETRY)
    for place, why in faults[:1]:
        placed = placed._replace(detail=why, spot=place.spot)
    return (placed, *worst.values()) if held else ()


def fit_cautions(project: Project) -> Iterator[Message]:
    """Say what is wrong with the devices of a draft, which the verdict does not judge."""
    for check in fit_checks(project):
        if check.verdict is Verdict.FAILS:
            label = Message(check.label)
            yield Message(
                "The draft fails the check “{check}”. {detail}", check=label, detail=check.detail
            )
