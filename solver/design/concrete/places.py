"""Where the concrete members are, which of them are one column, and giving them bars."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any

from solver.members import SPACE, Place, Side, list_members, members_key
from solver.members.meetings import alignment, framing
from solver.model.frames import GridFrame, Wall
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.reinforcement import BeamBars, ColumnBars, Reinforcement
from solver.model.sections import Circle, Rectangle, jacket_of
from solver.model.shared_columns import other_way
from solver.model.space.model import SpaceModel
from solver.model.space.objects import Panel
from solver.moved import forwarding
from solver.strength.concrete import collector_of, strengths_of

__all__ = ["Place"]
__getattr__ = forwarding(__name__)

_SOFTEST_CONCRETE, _STIFFEST_CONCRETE = 7e9, 6e10  # Pa; masonry is softer


def members_of(project: Project) -> dict[Place, Side]:
    """Return the columns and beams of the space model, and of the frames that are placed."""
    return framing(project)


def walls_of(project: Project) -> dict[Place, Wall | Panel]:
    """Return the walls of the frames that are placed, and each one of the space model."""
    sides = list_members(project).by_place.items()
    drawn = {at: side.source for at, side in sides if at.role == "wall" and not at.name}
    panels = project.space.walls if project.space else {}
    return drawn | {panel_place(name): panel for name, panel in panels.items()}


def is_existing(project: Project, member: Side) -> bool:
    """Say whether a beam or a column is already built: by its material, bars or jacket.

    A collector says nothing of that, for a new beam may have one too.
    """
    bars = project.reinforcements.get(member.reinforcement or "")
    cased = jacket_of(project.sections[member.section]) and not collector_of(project, member)
    old = (bars and bars.assumed) or cased
    return strengths_of(project, member).existing or bool(old)


def lacking_strength(project: Project) -> list[str]:
    """Return the materials of walls and solid members that seem concrete, but have no f'c."""
    sections = (
        project.sections[name] for name in {m.section for m in members_of(project).values()}
    )
    used = {each.material for each in sections if isinstance(each, Rectangle | Circle)}
    used |= {wall.material for wall in walls_of(project).values()}
    return [
        name
        for name, each in project.materials.items()
        if name in used
        and not (each.compressive_strength or each.yield_stress)
        and _SOFTEST_CONCRETE < each.elastic_modulus < _STIFFEST_CONCRETE
    ]


def turn_between(one: Side, other: Side) -> tuple[float, float]:
    """Return the cosine and the sine, without sign, between two sides of a column."""
    cosine = alignment(one, other)
    return cosine, round(math.sqrt(max(1 - cosine**2, 0.0)), 9)


@remembered(members_key)
def twins_of(project: Project) -> dict[Place, dict[Place, bool]]:
    """Return, for a side of a column, its other sides and whether they cross it."""
    twins: dict[Place, dict[Place, bool]] = {}
    for sides in (each for each in list_members(project).by_member if each[0].role == "column"):
        for one, other in permutations(sides, 2):
            cosine, sine = turn_between(one, other)
            twins.setdefault(one.place, {})[other.place] = sine > cosine
    return twins


def reached(project: Project, places: Iterable[Place]) -> dict[Place, bool]:
    """Return some places and all that must have their bars, with whether those are turned."""
    turned, twins = dict.fromkeys((at.first for at in places), False), twins_of(project)
    waiting = [place for place in turned if not place.name]  # one in space has its bars once
    while waiting:
        place = waiting.pop()
        for twin, crosses in twins.get(place, {}).items():
            if twin not in turned:
                turned[twin] = turned[place] != crosses
                waiting.append(twin)
    return turned


def panel_place(name: str) -> Place:
    """Return what stands for one wall of the space model, where a pier's place stands for all."""
    return Place("", "panels", 0, 0, name)


def _given_in_space(project: Project, names: Mapping[Place, str | None]) -> SpaceModel | None:
    space, given = project.space, dict[str, dict[str, str | None]](members={}, walls={})
    for at, bars in ((at, bars) for at, bars in names.items() if at.name and not at.turned):
        if at.group == "walls":
            given["walls"] |= dict.fromkeys(list_members(project).by_place[at].source, bars)
        else:
            given["walls" if at.group == "panels" else "members"][at.name] = bars
    for group, own in given.items() if space else ():
        old = getattr(space, group)
        changed = {
            n: replace(old[n], reinforcement=b) for n, b in own.items() if old[n].reinforcement != b
        }
        whole: dict[str, Any] = {group: {**old, **changed}}
        space = replace(space, **whole) if space and changed else space
    return space


def assigned(
    project: Project, names: Mapping[Place, str | None], library: Mapping[str, Reinforcement]
) -> Project:
    """Return the project with another library of bars, and some members' names in it changed."""
    frames = dict(project.frames)
    for name in {place.frame for place in names if not place.name}:
        groups: dict[str, Any] = {"columns": (), "beams": (), "walls": ()}
        for group in groups:
            members: tuple[Any, ...] = frames[name].members(group)
            wanted = (names.get(Place.of(name, each), each.reinforcement) for each in members)
            groups[group] = tuple(
                each if each.reinforcement == bars else replace(each, reinforcement=bars)
                for each, bars in zip(members, wanted, strict=True)
            )
        frames[name] = replace(frames[name], **groups)
    space = _given_in_space(project, names)
    return replace(project, frames=frames, space=space, reinforcements=library)


def bars_given(project: Project) -> dict[Place, str | None]:
    """Return the name of every member's bars, in frames that are not placed too."""
    found = {
        Place.of(name, member): member.reinforcement
        for name, frame in project.frames.items()
        if isinstance(frame, GridFrame)
        for group in (frame.columns, frame.beams, frame.walls)
        for member in group
    }
    in_space = list_members(project).by_placement.get(SPACE, ())
    panels = project.space.walls if project.space else {}
    found |= {panel_place(name): panel.reinforcement for name, panel in panels.items()}
    return found | {s.place: s.reinforcement for s in in_space if s.section and not s.turned}


@remembered(lambda project: (project.structure(), project.loads), size=2)
def without_bars(project: Project) -> Project:
    """Return a project whose structure is the same but for the bars; its settings may be older."""
    return assigned(project, dict.fromkeys(bars_given(project)), {})


def give_bars(project: Project, places: Iterable[Place], name: str | None) -> Project:
    """Give members a set of bars, or none. The frames that share a column follow, unsplit."""
    library, other = dict(project.reinforcements), name
    turned = reached(project, places)
    bars = library.get(name or "")
    if name and any(turned.values()) and isinstance(bars, ColumnBars) and bars.turned() != bars:
        other = other_way(name)
        library[other] = bars.turned()
    return assigned(project, {at: other if turn else name for at, turn in turned.items()}, library)


def change_bars(project: Project, name: str, bars: Reinforcement, frame: str = "") -> Project:
    """Change a set of bars, as `frame` or else the first frame that has it sees it."""
    library, old = {**project.reinforcements, name: bars}, project.reinforcements.get(name)
    if (
        isinstance(old, ColumnBars)
        and isinstance(bars, ColumnBars)
        and library.get(other_way(name)) == old.turned()
    ):
        library[other_way(name)] = bars.turned()
    project = replace(project, reinforcements=library)
    users = [at for at, member in members_of(project).items() if member.reinforcement == name]
    if not users or isinstance(bars, BeamBars):
        return project
    frame = frame or users[0].frame
    return give_bars(project, [at for at in users if at.frame == frame], name)
