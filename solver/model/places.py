"""The one list of damper places: all that analysis, design and reports know of their positions."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

from solver.model.bays import refusals, unframed
from solver.model.devices import Device
from solver.model.frames import HALF_LAYOUTS, LAYOUT_BARS, Damper, GridFrame
from solver.model.layout import Placement, line_labels, placement_names
from solver.model.memo import remembered
from solver.model.plan_edits import runs_along
from solver.model.project import Project
from solver.model.space.objects import SpaceDamper
from solver.model.space.surroundings import surroundings_of
from solver.model.text import Message, Spot

AnyDamper = Damper | SpaceDamper
Held = TypeVar("Held", Damper, SpaceDamper)
# A frame's name and an index among its dampers, or the name of a damper of the space model.
PlaceKey = tuple[str, int] | str


class Stand(NamedTuple):
    """Where one copy of a place is in plan."""

    label: str  # of its placed frame or its line
    plane: Placement  # a point of the bay's plane, and the way from its left to its right
    placement: int | None  # among the project's, from 0; None in a space model
    columns: tuple[Hashable, Hashable]  # left and right; alike where places load the same one


class Place(NamedTuple):
    """One damper of a frame, with the copies that serve a direction, or one of a space model."""

    key: PlaceKey  # it outlives a change of device
    frame: str  # in a space model its line of bays, or else its own name
    damper: AnyDamper
    storey: int  # of its top, from 1
    bay: int  # from 1; 0 if it stands in none
    lines: tuple[int | str, int | str]  # the column lines at its left and right: numbers or names
    width: float  # what it spans, which is half its bay for a half-bay diagonal
    height: float
    direction: str
    stands: tuple[Stand, ...]
    grounded: bool  # whether its foot is on the foundation
    beam_width: float | None
    framed: bool = True  # whether it has real columns, which a storey-spring frame has not

    @property
    def in_space(self) -> bool:
        return isinstance(self.key, str)

    @property
    def label(self) -> str:
        """The name of its frame or line in results."""
        return self.stands[0].label

    @property
    def level(self) -> int:
        """The storey, counted from 0."""
        return self.storey - 1

    @property
    def copies(self) -> int:
        return len(self.stands)

    @property
    def devices(self) -> int:
        return self.copies * self.damper.count

    @property
    def bay_width(self) -> float:
        return self.width / _bay_share(self.damper)

    @property
    def length(self) -> float:
        """Of its diagonal, or of one of its chevron's braces, between joint centres."""
        foot, head = LAYOUT_BARS[self.damper.layout][0]
        return math.hypot(self.bay_width * abs(head - foot) / 2, self.height)

    @property
    def cosine(self) -> float:
        """Its deformation for a unit drift, if the columns keep their length."""
        return 1.0 if self.damper.layout == "chevron" else self.width / self.length

    @property
    def lift(self) -> float:
        """The vertical force at each side of its bay, for a unit force in a device."""
        if self.damper.layout == "chevron":
            return self.height / self.width
        return _bay_share(self.damper) * self.height / self.length

    @property
    def sways(self) -> bool:
        """Whether a storey's drift deforms it. A level or an upright one cannot be sized by it."""
        return min(self.width, self.height) > 0.05 * self.length

    @property
    def spot(self) -> Spot:
        if isinstance(self.key, str):
            return Spot("frames", storeys=(self.storey,), objects=(("dampers", self.key),))
        return Spot("frames", self.frame, (self.storey,))


def _bay_share(damper: AnyDamper) -> float:
    return 0.5 if damper.layout in HALF_LAYOUTS else 1.0


def direction_of(placement: Placement) -> str:
    """Return the direction that a frame runs nearer to; at 45°, x."""
    return "x" if runs_along(placement, "x") else "y"


@remembered(lambda project, name: (project.frames[name].without_devices, project.sections), size=32)
def _beam_widths(project: Project, name: str) -> dict[tuple[int, int], float | None]:
    beams = getattr(project.frames[name], "beams", ())
    return {(b.bay, b.storey): project.sections[b.section].properties.width for b in beams}


def _placed(project: Project, at: int) -> Iterator[Place]:
    plane, heights = project.placements[at], project.heights
    frame, direction = project.frames[plane.frame], direction_of(plane)
    if not frame.dampers:
        return
    label = placement_names(project.placements)[at] if project.twists else plane.frame
    columns: tuple[Hashable, ...] = tuple((at, line) for line in range(len(frame.bays) + 1))
    if project.twists or project.share_columns:
        columns = line_labels(project.frames, project.placements)[at]
    widths = _beam_widths(project, plane.frame)
    for row, damper in enumerate(frame.dampers):
        bay, storey = damper.bay, damper.storey
        yield Place(
            key=(plane.frame, row),
            frame=plane.frame,
            damper=damper,
            storey=storey,
            bay=bay,
            lines=(bay, bay + 1),
            width=frame.bays[bay - 1] * _bay_share(damper),
            height=heights[storey - 1],
            direction=direction,
            stands=(Stand(label, plane, at, (columns[bay - 1], columns[bay])),),
            grounded=storey == 1,
            beam_width=widths.get((bay, storey)),
            framed=isinstance(frame, GridFrame),
        )


def _in_space(project: Project) -> Iterator[Place]:
    if project.space is None or not project.space.dampers:
        return
    for name, own in surroundings_of(project).items():
        damper, frame = project.space.dampers[name], own.plane.frame
        yield Place(
            key=name,
            frame=frame,
            damper=damper,
            storey=own.bay.storey,
            bay=own.number,
            lines=own.columns,
            width=own.bay.width * _bay_share(damper),
            height=own.bay.height,
            direction=direction_of(own.plane),
            stands=(Stand(frame, own.plane, None, own.columns),),
            grounded=own.grounded,
            beam_width=own.beam_width,
        )


def _key(project: Project) -> Hashable:
    space = project.space and (project.space.key, project.space.grids)
    plan = project.placements, project.twists, project.share_columns
    return project.frames, plan, project.heights, project.sections, space


@remembered(_key)
def single_places(project: Project) -> dict[int | None, tuple[Place, ...]]:
    """Return the places of each placement, and under None the space model's, in their order."""
    found: dict[int | None, tuple[Place, ...]] = {
        at: tuple(_placed(project, at)) for at in range(len(project.placements))
    }
    found[None] = tuple(_in_space(project))
    return found


def together(copies: list[Place]) -> Place:
    """Return copies of one place as one."""
    first = copies[0]
    return first._replace(stands=tuple(c.stands[0] for c in copies)) if copies[1:] else first


def places_of(project: Project, directions: str | None = None) -> list[Place]:
    """Return the places along "x", "y" or "xy"; by default, along the analysed direction.

    A frame that stands in both directions has its places in each.
    """
    wanted, found = directions or project.direction, defaultdict(list)
    for own in single_places(project).values():
        for place in own:
            if wanted in ("xy", place.direction):
                found[place.key, place.direction].append(place)
            elif runs_along(place.stands[0].plane, wanted):  # at 45°
                found[place.key, wanted].append(place._replace(direction=wanted))
    return list(map(together, found.values()))


def held_dampers(project: Project) -> list[Place]:
    """Return the places that hold a device, each once, with its copies in both directions."""
    found = defaultdict(list)
    for own in single_places(project).values():
        for place in own:
            if place.damper.device:
                found[place.key].append(place)
    return list(map(together, found.values()))


def every_damper(project: Project) -> dict[PlaceKey, AnyDamper]:
    """Return every damper by its place's key, those of frames that are not placed included."""
    found: dict[PlaceKey, AnyDamper] = {
        (name, row): damper
        for name, frame in project.frames.items()
        for row, damper in enumerate(frame.dampers)
    }
    found.update(project.space.dampers.items() if project.space else ())
    return found


def with_devices(
    project: Project,
    names: Mapping[PlaceKey, str | None],
    library: Mapping[str, Device] | None = None,
) -> Project:
    """Put devices, by name, in some places. `library` takes the place of the project's."""

    def given(key: PlaceKey, damper: Held) -> Held:
        own = names.get(key, damper.device)
        return damper if own == damper.device else replace(damper, device=own)

    frames, space = dict(project.frames), project.space
    for name, frame in project.frames.items():
        dampers = tuple(given((name, row), damper) for row, damper in enumerate(frame.dampers))
        if dampers != frame.dampers:
            frames[name] = replace(frame, dampers=dampers)
    if space:
        named = {name: given(name, damper) for name, damper in space.dampers.items()}
        space = space if named == dict(space.dampers) else replace(space, dampers=named)
    devices = project.devices if library is None else library
    return replace(project, frames=frames, space=space, devices=devices)


def without_places(project: Project) -> Project:
    frames = {name: replace(frame, dampers=()) for name, frame in project.frames.items()}
    space = project.space and replace(project.space, dampers={})
    return replace(project, frames=frames, space=space)


def described(place: Place) -> Message:
    """Say where a place is, in words that can follow "in"."""
    where = {"bay": place.bay, "storey": place.storey, "frame": place.label}
    if not place.in_space:
        return Message("bay {bay} of storey {storey} in frame {frame}", **where)
    if place.bay:
        return Message("bay {bay} of storey {storey} on line {frame}", **where)
    return Message("the place “{frame}” of storey {storey}", **where)


def unframed_place(project: Project, place: Place) -> Message | None:
    """Say what the frame around a place lacks to take a damper, or return None if it is sound."""
    if not isinstance(place.key, str):
        return unframed(project, place.frame, place.bay, place.storey)
    if (lack := surroundings_of(project)[place.key].lack) is None:
        return None
    if place.bay:
        return refusals([(place.frame, place.bay, place.storey, lack)], on_lines=True)[0]
    return Message(
        "The place “{name}” cannot take a damper: {lack}.", name=place.key, lack=Message(lack)
    )
