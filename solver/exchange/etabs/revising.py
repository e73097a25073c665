"""A revised model, brought into the project that was made of an earlier one."""

import math
from dataclasses import replace
from typing import NamedTuple

from solver.design.jackets.edits import is_same, with_jackets
from solver.design.jackets.sections import bare, kinds_for
from solver.design.starter import new_settings
from solver.exchange.etabs.matching import built_points, counterparts
from solver.members import list_members
from solver.model.fields import specs
from solver.model.imported import SPECTRUM_NOTES, Imported
from solver.model.jackets import growth
from solver.model.materials import EXISTING, Material
from solver.model.project import Project
from solver.model.sections import jacket_of
from solver.model.space.geometry import space_of
from solver.model.space.model import SpaceModel
from solver.model.space.objects import Panel, SpaceDamper, SpaceMember

_SAME_JOINT = 1.0  # m in plan; a label that has moved further has been given to another point


class Revision(NamedTuple):
    project: Project
    lost: tuple[str, ...]  # the dampers whose joints are gone


def revised(project: Project, model: Project) -> Revision:
    """Return the project with the model's structure and loads, and all else of its own."""
    old, new = space_of(project), space_of(model)
    dampers = _kept_dampers(old, new)
    places = {frozenset(damper.joints) for damper in dampers.values()}
    theirs = {n: d for n, d in new.dampers.items() if frozenset(d.joints) not in places}
    members = _with_own_bars(project, model)
    bars = {**project.reinforcements, **model.reinforcements}
    own_spectrum = project.spectrum != new_settings()["spectrum"]
    drawn = bool(project.frames or project.cores)
    result = replace(
        project,
        storeys=model.storeys,
        materials={**(project.materials if drawn else {}), **_with_own_factors(project, model)},
        sections={**(project.sections if drawn else {}), **model.sections},
        reinforcements=bars,
        devices={**model.devices, **project.devices},
        space=replace(
            new,
            members=members,
            walls=_with_own_walls(old, new),
            dampers=theirs | dampers,
            mesh_size=old.mesh_size,
            sized_joints=old.sized_joints,
        ),
        loads=replace(project.loads, weights="loads", live_share=model.loads.live_share),
        p_delta=project.p_delta or model.p_delta,
        spectrum=project.spectrum if own_spectrum else model.spectrum,
        imported=_notes(project, model, own_spectrum=own_spectrum),
    )
    result = _with_own_jackets(project, result)
    return Revision(result, tuple(name for name in old.dampers if name not in dampers))


def _with_own_factors(project: Project, model: Project) -> dict[str, Material]:
    """Return the new materials, with what the engineer said of their age and their tests."""
    keys = ["existing", *(key for key, spec in specs(Material).items() if spec.group == EXISTING)]
    return {
        name: replace(new, **{key: getattr(project.materials.get(name, new), key) for key in keys})
        for name, new in model.materials.items()
    }


def _kept_dampers(old: SpaceModel, new: SpaceModel) -> dict[str, SpaceDamper]:
    ours = {name: old.joints[name].point for d in old.dampers.values() for name in d.joints}
    theirs = built_points(new)
    found = counterparts(ours, theirs)
    for name, point in ours.items():  # a storey's height may have changed
        if name in theirs and math.dist(point[:2], theirs[name][:2]) <= _SAME_JOINT:
            found[name] = name
    return {
        name: replace(damper, joints=tuple(found[joint] for joint in damper.joints))
        for name, damper in old.dampers.items()
        if all(joint in found for joint in damper.joints)
    }


def _with_own_bars(project: Project, model: Project) -> dict[str, SpaceMember]:
    """Bars given here stay in the members whose section is the same, unless the file has some."""
    before, members = space_of(project).members, dict(space_of(model).members)
    for name, member in members.items():
        old = before.get(name)
        if old and old.reinforcement and not member.reinforcement:
            same = is_same(bare(project.sections[old.section]), model.sections[member.section])
            members[name] = replace(member, reinforcement=old.reinforcement) if same else member
    return members


def _with_own_walls(old: SpaceModel, new: SpaceModel) -> dict[str, Panel]:
    """So do those of the walls whose thickness is the same, with their jackets."""
    walls = dict(new.walls)
    for name, wall in walls.items():
        was = old.walls.get(name)
        if was and math.isclose(was.thickness - growth(was.jacket), wall.thickness):
            kept = {key: getattr(was, key) for key in ("reinforcement", "thickness", "jacket")}
            walls[name] = replace(wall, **kept)
    return walls


def _with_own_jackets(before: Project, after: Project) -> Project:
    """A column or a beam keeps its jacket unless the file gives it another section."""
    old, jackets = space_of(before).members, {}
    for first, *_others in list_members(after).by_member:
        if first.role in ("column", "beam") and (was := old.get(first.place.name)):
            section, jacket = before.sections[was.section], jacket_of(before.sections[was.section])
            same = is_same(bare(section), after.sections[first.section])
            if jacket and same and type(jacket) in kinds_for(after, first):
                jackets[first.member] = jacket
    return with_jackets(after, jackets) if jackets else after


def _notes(project: Project, model: Project, *, own_spectrum: bool) -> Imported:
    old, new = project.imported or Imported(), model.imported or Imported()
    kept = SPECTRUM_NOTES if own_spectrum else ()
    notes = [note for note in new.notes if note.kind not in kept]
    return replace(new, notes=(*notes, *(note for note in old.notes if note.kind in kept)))
