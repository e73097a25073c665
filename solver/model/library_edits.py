"""Adding, renaming and removing named things: materials, sections, devices and frames."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache
from itertools import count
from string import ascii_uppercase
from typing import Any

from solver.model.errors import InputError
from solver.model.fields import Checked, specs
from solver.model.frames import MEMBER_GROUPS, Frame
from solver.model.plan_geometry import FRAME_SPACING, free_place
from solver.model.project import Placement, Project
from solver.model.space.model import SpaceModel
from solver.model.text import Message


def free_name(taken: Collection[str], wanted: str) -> str:
    """Return the wanted name, with a number after it if it is taken."""
    numbered = (f"{wanted} ({number})" for number in count(2))
    return next(n for n in numbered if n not in taken) if wanted in taken else wanted


def free_letter(taken: Collection[str]) -> str:
    """Return a name for a new frame."""
    return free_name(taken, next((name for name in ascii_uppercase if name not in taken), "A"))


def put(project: Project, library: str, name: str, entry: Checked) -> Project:
    """Add or replace an entry."""
    changes: dict[str, Any] = {library: {**getattr(project, library), name: entry}}
    return replace(project, **changes)


def _keys_into(part: Checked, library: str) -> list[str]:
    kind: type = type(part)
    return _references(kind, library)


@cache
def _references(kind: type, library: str) -> list[str]:
    return [key for key, spec in specs(kind).items() if spec.library == library]


def uses(project: Project, library: str, name: str) -> int:
    """Count the parts that refer to an entry."""
    parts = (part for _place, part in project.parts())
    return sum(getattr(part, key) == name for part in parts for key in _keys_into(part, library))


def rename(project: Project, library: str, old: str, new: str) -> Project:
    """Rename an entry, and every reference to it."""
    if new == old:
        return project
    if new in getattr(project, library):
        raise InputError(Message("the name “{name}” is taken", name=new))

    def followed(part: Any) -> Any:
        keys = [key for key in _keys_into(part, library) if getattr(part, key) == old]
        return replace(part, **dict.fromkeys(keys, new)) if keys else part

    def in_frame(frame: Frame) -> Frame:
        groups = [group for group in MEMBER_GROUPS if frame.members(group)]
        members: dict[str, Any] = {g: tuple(map(followed, frame.members(g))) for g in groups}
        changed = {group: own for group, own in members.items() if own != frame.members(group)}
        return replace(frame, **changed) if changed else frame

    changes: dict[str, Any] = {
        "sections": {name: followed(section) for name, section in project.sections.items()},
        "cores": {name: followed(core) for name, core in project.cores.items()},
        "records": {name: followed(record) for name, record in project.records.items()},
        "frames": {name: in_frame(frame) for name, frame in project.frames.items()},
        "placements": tuple(map(followed, project.placements)),
    }
    if library == "frames":
        changes["placements"] = tuple(_under_name(p, old, new) for p in project.placements)
    if project.space:
        changes["space"] = _in_space(project.space, followed)
    if library == "records" and (hazard := project.hazard):
        renamed = (
            {k: new for k, name in vars(pair).items() if name == old} for pair in hazard.pairs
        )
        pairs = (replace(pair, **keys) for pair, keys in zip(hazard.pairs, renamed, strict=True))
        changes["hazard"] = replace(hazard, pairs=tuple(pairs))
    entries = changes.get(library, getattr(project, library))
    changes[library] = {new if name == old else name: entry for name, entry in entries.items()}
    return replace(project, **changes)


def _under_name(placed: Placement, old: str, new: str) -> Placement:
    """A renamed frame gives its name to its copies, and to those that were split from it."""
    if placed.frame == old:
        return replace(placed, frame=new, grid=None)
    return replace(placed, grid=new) if placed.grid == old else placed


def _in_space(space: SpaceModel, followed: Callable[[Any], Any]) -> SpaceModel:
    def with_stations(item: Any) -> Any:
        stations = tuple(map(followed, getattr(item, "stations", ())))
        return followed(replace(item, stations=stations) if stations else item)

    changes: dict[str, Any] = {}
    for group in ("members", "walls", "floors", "dampers"):
        before = getattr(space, group)
        if (after := {name: with_stations(item) for name, item in before.items()}) != dict(before):
            changes[group] = after
    return replace(space, **changes)


def remove(project: Project, library: str, names: Collection[str]) -> Project:
    """Remove entries that nothing uses."""
    for name in names:
        if used := uses(project, library, name):
            message = Message(
                "“{name}” cannot be removed: it is used in {count} place(s).", name=name, count=used
            )
            raise InputError(message)
    kept = {name: entry for name, entry in getattr(project, library).items() if name not in names}
    if library == "records":
        kept = {n: replace(r, partner=None) if r.partner in names else r for n, r in kept.items()}
    changes: dict[str, Any] = {library: kept}
    return replace(project, **changes)


def set_copies(project: Project, frame: str, copies: int) -> Project:
    """Place a frame this many times. New copies stand parallel to its last one.

    Where the floors have a plan they go inside its outline, and otherwise beyond the rest.
    """
    own = [index for index, placed in enumerate(project.placements) if placed.frame == frame]
    placements = [p for index, p in enumerate(project.placements) if index not in own[copies:]]
    angle = project.placements[own[-1]].angle if own else 90.0 * (project.direction == "y")
    along_x = abs(Placement(frame=frame, angle=angle).cosines("x")[0]) > 0.5
    for _copy in range(copies - len(own)):
        if project.twists:
            bays = project.frames[frame].bays
            alike = [p for p in project.placements if project.frames[p.frame].bays == bays]
            model = project.placements[own[-1]] if own else next(iter(alike), None)
            placements.append(free_place(project, placements, frame, model))
            continue
        offset = max(placed.origin[along_x] for placed in placements) + FRAME_SPACING
        origin = (0.0, offset) if along_x else (offset, 0.0)
        placements.append(Placement(frame=frame, origin=origin, angle=angle))
    return replace(project, placements=tuple(placements))


def add_frame(project: Project, name: str, frame: Frame) -> Project:
    return set_copies(put(project, "frames", name, frame), name, 1)


def remove_frame(project: Project, name: str) -> Project:
    placements = tuple(placed for placed in project.placements if placed.frame != name)
    if not (placements or project.space):
        raise InputError(Message("A building needs at least one frame."))
    return remove(replace(project, placements=placements), "frames", [name])
