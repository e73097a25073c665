"""The weights of a building's parts, floor by floor, and the seismic weights that they make."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from solver.model.arrays import Array
from solver.model.errors import InputError
from solver.model.frames import LAYOUT_BARS, Beam, Column, Element, GridFrame, Wall
from solver.model.layout import Storey, line_labels
from solver.model.memo import remembered
from solver.model.sections import Rectangle, weighed_area
from solver.model.space.loading import loading_key
from solver.model.space.weights import weights_of
from solver.model.text import N_, Message

if TYPE_CHECKING:
    from solver.model.project import Project

LIKE_WEIGHTS = 0.2  # how far typed weights may be from those of the loads
_LEAST_PLAN, _LEAST_RADIUS = 0.1, 0.01  # m, of a floor that is only a line or a point
_LEAST_LOADED = 0.5  # the gravity loads over the seismic weight, below which they are missing


class TakeOff(NamedTuple):
    """In N, by floor. `live` is the whole live load, of which `seismic` holds a share."""

    floor: Array
    applied: Array  # line and joint loads
    beams: Array
    columns: Array
    walls_and_braces: Array
    live: Array
    seismic: Array


def own_weight(project: Project, frame: GridFrame, member: Element) -> float:
    """Return a member's weight between joint centres; zero if self-weight is off or unknown."""
    if not project.loads.self_weight:
        return 0.0
    height = project.storeys[member.storey - 1].height
    if isinstance(member, Wall):
        volume = member.thickness * frame.bays[member.bay - 1] * height
        return volume * (project.materials[member.material].unit_weight or 0.0)
    section = project.sections[member.section]
    area, length = weighed_area(section), height
    if isinstance(member, Beam):
        length = frame.bays[member.bay - 1]
        if isinstance(section, Rectangle):
            area = section.width * max(section.depth - project.loads.slab_thickness, 0.0)
    elif not isinstance(member, Column):
        half, bars = frame.bays[member.bay - 1] / 2, LAYOUT_BARS[member.layout]
        length = sum(math.hypot((head - foot) * half, height) for foot, head in bars)
    return area * length * (project.materials[section.material].unit_weight or 0.0)


def physical_lines(project: Project) -> tuple[tuple[int, ...], ...]:
    """Label each placement's column lines, alike where they are one column of the building.

    Without a plan or shared columns, frames may stand anywhere, so they never meet.
    """
    labels = line_labels(project.frames, project.placements)
    if project.twists or project.share_columns:
        return labels
    step = max(map(len, labels), default=0)
    return tuple(tuple(range(at * step, at * step + len(own))) for at, own in enumerate(labels))


def drawn_frames(project: Project) -> Iterator[tuple[int, GridFrame]]:
    """Yield the index and the frame of each placement of a drawn frame."""
    for at, placement in enumerate(project.placements):
        if isinstance(frame := project.frames[placement.frame], GridFrame):
            yield at, frame


@remembered(lambda project: (project.frames, project.placements, physical_lines(project)))
def column_counts(project: Project) -> Counter[tuple[int, int]]:
    """Count the frames that draw each column, by its line's label and its storey."""
    labels = physical_lines(project)
    return Counter(
        (labels[at][column.line - 1], column.storey)
        for at, frame in drawn_frames(project)
        for column in frame.columns
    )


def floor_areas(project: Project) -> Array:
    """Return each floor's area: its slab's, or else that of the strips that the frames carry.

    It bears the storey's own floor loads, which only drawn frames carry.
    """
    if not project.placements:
        return np.zeros(len(project.storeys))
    if project.twists:
        return np.array([storey.area for storey in project.storeys], dtype=float)
    width, areas = project.loads.tributary_width, np.zeros(len(project.storeys))
    if width is None:
        if any(storey.dead_load or storey.live_load for storey in project.storeys):
            raise InputError(Message("Floor loads need a plan, or a floor width per frame."))
        return areas
    for placement in project.placements:
        frame = project.frames[placement.frame]
        if isinstance(frame, GridFrame):
            for bay, storey in {(m.bay, m.storey) for m in (*frame.beams, *frame.walls)}:
                areas[storey - 1] += width * frame.bays[bay - 1]
        else:
            areas += width * sum(frame.bays) * (np.array(frame.stiffness) > 0)
    return areas


def _to_floors(by_storey: Array, rule: str) -> Array:
    above = np.r_[by_storey[1:], 0.0]
    if rule == "halves" or len(by_storey) == 1:
        floors: Array = (by_storey + above) / 2
        return floors
    return np.r_[by_storey[0] + above[0] / 2, by_storey[1:-1], by_storey[-1] / 2]  # type: ignore[no-any-return]


def _key(project: Project) -> Hashable:
    floors = tuple((s.height, s.area, s.dead_load, s.live_load) for s in project.storeys)
    parts = project.materials, project.sections, project.frames, project.placements
    return floors, parts, project.share_columns, project.loads


@remembered(lambda project: (_key(project), project.space and loading_key(project)))
def take_off(project: Project) -> TakeOff:
    drawn = _drawn(project)
    if not project.space:
        return drawn
    own = weights_of(project)
    rows = (*own.dead.T, own.live, own.seismic)
    return TakeOff(*(one + other[1:] for one, other in zip(drawn, rows, strict=True)))


@remembered(_key)
def _drawn(project: Project) -> TakeOff:
    """Weigh the drawn frames. A column that several frames draw is counted once."""
    applied, beams, columns, others, lives = ([0.0] * len(project.storeys) for _sum in range(5))
    labels, counts = physical_lines(project), column_counts(project)
    known: dict[Hashable, float] = {}

    def weigh(frame: GridFrame, member: Column | Beam, length: float) -> float:
        if (key := (member.axis, member.section, length)) not in known:
            known[key] = own_weight(project, frame, member)
        return known[key]

    for name, frame in project.frames.items():
        places = [at for at, placed in enumerate(project.placements) if placed.frame == name]
        if not (places and isinstance(frame, GridFrame)):
            continue
        for member in frame.elements:
            level = member.storey - 1
            if isinstance(member, Column):
                share = sum(1 / counts[labels[at][member.line - 1], member.storey] for at in places)
                columns[level] += share * weigh(frame, member, project.storeys[level].height)
            elif isinstance(member, Beam):
                length = len(places) * frame.bays[member.bay - 1]
                beams[level] += len(places) * weigh(frame, member, frame.bays[member.bay - 1])
                applied[level] += member.dead_load * length
                lives[level] += member.live_load * length
            else:
                others[level] += len(places) * own_weight(project, frame, member)
        for load in frame.loads:
            applied[load.storey - 1] += len(places) * load.dead_load
            lives[load.storey - 1] += len(places) * load.live_load
    areas, rule = floor_areas(project), project.loads.column_weight
    floor = areas * [storey.dead_load for storey in project.storeys]
    live = np.array(lives) + areas * [storey.live_load for storey in project.storeys]
    upright, braced = (_to_floors(np.array(each), rule) for each in (columns, others))
    dead = floor, np.array(applied), np.array(beams), upright, braced
    return TakeOff(*dead, live, np.sum(dead, axis=0) + project.loads.live_share * live)


def _extents(project: Project) -> Array:
    """Return the two ends in plan of each drawn frame at each floor, or NaN where it is absent."""
    ends = np.full((len(project.storeys), len(project.placements), 2, 2), np.nan)
    for at, frame in drawn_frames(project):
        points = project.placements[at].points(frame.offsets)
        for storey in {member.storey for member in frame.elements}:
            own = [m for m in frame.elements if m.storey == storey]
            last = max(m.position - isinstance(m, Column) for m in own)
            ends[storey - 1, at] = points[[min(m.position for m in own) - 1, last]]
    return ends


def outlined(project: Project) -> tuple[Storey, ...]:
    """Return the storeys with the outlines and the centres of mass of the space model."""
    own, storeys = weights_of(project), []
    corners = np.concatenate([own.outlines[1:], *_extents(project).swapaxes(0, 1)], axis=1)
    low, high = (np.nan_to_num(end.reduce(corners, axis=1)) for end in (np.fmin, np.fmax))
    for level, storey in enumerate(project.storeys, 1):
        plan = np.maximum(high[level - 1] - low[level - 1], _LEAST_PLAN)
        middle, radius, weight = (high[level - 1] + low[level - 1]) / 2, None, own.seismic[level]
        if weight > 0:
            radius = max(math.sqrt(max(own.polar[level], 0.0) / weight), _LEAST_RADIUS)
        centre = own.centres[level] if weight > 0 else middle
        sizes = {"plan": plan, "plan_centre": middle, "mass_centre": centre}
        points: dict[str, Any] = {key: tuple(value.tolist()) for key, value in sizes.items()}
        storeys.append(replace(storey, gyration_radius=radius, cutouts=(), **points))
    return tuple(storeys)


def centred(project: Project) -> tuple[Storey, ...]:
    """Add to `outlined` storeys the drawn frames' weight, spread evenly along those frames."""
    if not project.placements:
        return project.storeys
    drawn, storeys = _drawn(project), []
    loads = floor_areas(project) * [
        s.dead_load + project.loads.live_share * s.live_load for s in project.storeys
    ]
    rows = project.storeys, weights_of(project).seismic[1:], drawn.seismic - loads, loads
    for storey, own, frames, floor, ends in zip(*rows, _extents(project), strict=True):
        slab = replace(storey, gyration_radius=None).radius
        parts = [(own, storey.mass_centre, storey.radius), (floor, storey.plan_centre, slab)]
        lines = [
            (math.dist(*each) + _LEAST_PLAN, each) for each in ends if not np.isnan(each).any()
        ]
        total = sum(length for length, _each in lines)
        parts += [(frames * n / total, e.mean(axis=0), math.dist(*e) / 12**0.5) for n, e in lines]
        weights, centres, radii = (np.array(each) for each in zip(*parts, strict=True))
        weights = np.maximum(weights, 1e-12)
        centre = np.average(centres, axis=0, weights=weights)
        square = np.average(radii**2 + np.square(centres - centre).sum(axis=1), weights=weights)
        radius = max(math.sqrt(square), _LEAST_RADIUS)
        storeys.append(replace(storey, mass_centre=tuple(centre.tolist()), gyration_radius=radius))
    return tuple(storeys)


def loaded_share(project: Project) -> float:
    """Return the gravity loads over the typed weights."""
    with suppress(InputError):  # loads that have nowhere to go are refused where forces are found
        return float(take_off(project).seismic.sum()) / project.total_weight
    return 1.0


def lacks_loads(project: Project) -> bool:
    return loaded_share(project) < _LEAST_LOADED


def missing_gravity(project: Project) -> str:
    """Return what must be said beside any member force, if the members carry too little."""
    if not lacks_loads(project):
        return ""
    if take_off(project).seismic.any():
        said = N_(
            "The members carry under half the seismic weight, so these forces lack most of gravity."
        )
    else:
        said = N_("The members carry no gravity load, so these forces lack it.")
    return str(Message(said).advising(N_("Give the floors their loads under Loads.")))
