"""What deserves a second look in a model, whatever is then done with it."""

from collections.abc import Hashable, Iterator

import numpy as np
from scipy.spatial import KDTree

from solver.design.starter import new_settings
from solver.model import plan_geometry
from solver.model.errors import InputError
from solver.model.frames import GridFrame
from solver.model.imported import GRAVE_NOTES
from solver.model.layout import MEETING, line_labels, placement_names
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.sections import is_turned
from solver.model.shared_columns import crosses, shared_columns
from solver.model.space.bodies import floor_warnings
from solver.model.space.geometry import space_of
from solver.model.take_off import LIKE_WEIGHTS, drawn_frames, take_off
from solver.model.text import N_, Message, Spot, all_about, storeys_named
from solver.model.units import Measure, Quantity
from solver.unit_slips import unit_slips

_NEAR = 0.3  # m; column lines this close were probably meant to meet


def _of_frame(project: Project, name: str, frame: GridFrame) -> Iterator[Message]:
    for section in sorted(frame.bending_sections):
        properties = project.sections[section].properties
        if frame.shear_deformation and properties.shear_area is None:
            yield Message(
                "Section “{name}” has no shear area, so no shear deformation.", name=section
            ).about(Spot("sections", section, field="shear_area"))
        if frame.rigid_zones and properties.depth is None:
            yield Message(
                "Section “{name}” has no depth, so it makes no rigid zone.", name=section
            ).about(Spot("sections", section, field="depth"))
    if not frame.join_walls and any(run[1:] for run in frame.wall_runs()):
        yield (
            Message(
                "Frame “{name}” has walls side by side that bend apart.",
                name=name,
            )
            .advising(N_("If they are cast as one, switch on “Walls side by side are one”."))
            .about(Spot("frames", name, field="join_walls"))
        )
    if frame.walls and not frame.shear_deformation and any(map(frame.couples_walls, frame.beams)):
        yield (
            Message(
                "Frame “{name}” has coupling beams, which are too stiff without shear deformation.",
                name=name,
            )
            .advising(N_("Switch it on."))
            .about(Spot("frames", name, field="shear_deformation"))
        )


def _of_plan(project: Project) -> Iterator[Message]:
    names, drawn = placement_names(project.placements), dict(drawn_frames(project))
    lines = {at: project.placements[at].points(frame.offsets) for at, frame in drawn.items()}
    if not lines:
        return
    points = np.concatenate(list(lines.values()))
    owners = np.repeat(list(lines), [len(each) for each in lines.values()])
    for one, other in sorted(KDTree(points).query_pairs(_NEAR)):
        gap = float(np.linalg.norm(points[one] - points[other]))
        if project.share_columns and gap > MEETING and owners[one] != owners[other]:
            yield Message(
                "Frames {one} and {other} miss each other by {gap}, so they share no column there.",
                one=names[owners[one]],
                other=names[owners[other]],
                gap=Measure(gap, Quantity.SIZE),
            ).about(Spot("plan", project.placements[owners[one]].frame))
            break
    yield from plan_geometry.cautions(project)


def _of_shared_columns(project: Project) -> Iterator[Message]:
    labels, axial = line_labels(project.frames, project.placements), dict[tuple[int, int], float]()
    rigidity = {
        name: section.properties.area * project.materials[section.material].elastic_modulus
        for name, section in project.sections.items()
    }
    unlike = {
        column.storey
        for at, frame in drawn_frames(project)
        for column in frame.columns
        for own in [rigidity[column.section]]
        if abs(axial.setdefault((labels[at][column.line - 1], column.storey), own) - own)
        > 0.02 * own
    }
    if unlike:
        yield Message(
            "In {storeys}, crossing frames give a shared column different areas. Their "
            "mean is used.",
            storeys=storeys_named(unlike),
        ).about(Spot("frames", storeys=tuple(sorted(unlike))))


def _of_turned_columns(project: Project) -> Iterator[Message]:
    pairs = {
        (first.section, column.section)
        for (lead, first), *others in shared_columns(project)
        for at, column in others
        if crosses(project, lead, at)
    }
    for names in sorted(pairs):
        one, other = (project.sections[name] for name in names)
        if names[0] == names[1] and not is_turned(one, other):
            yield (
                Message(
                    "Crossing frames share columns of section “{name}”, and each bends them the "
                    "same way.",
                    name=names[0],
                )
                .advising(
                    N_("Draw those columns again in one frame, and the other will see them turned.")
                )
                .about(Spot("sections", names[0]))
            )
        elif bool(one.yield_moment) != bool(other.yield_moment):
            given, lacking = names if one.yield_moment else names[::-1]
            yield Message(
                "Section “{given}” has a yield moment, but “{name}”, which is the same column in "
                "the crossing frame, has none.",
                given=given,
                name=lacking,
            ).about(Spot("sections", lacking))


def _of_loads(project: Project) -> Iterator[Message]:
    if not (project.space or any(storey.dead_load for storey in project.storeys)):
        return
    unknown = [name for name, each in project.materials.items() if each.unit_weight is None]
    if unknown and project.loads.self_weight and not project.space:
        yield Message(
            "Material “{name}” has no unit weight, so no self-weight.", name=unknown[0]
        ).about(Spot("materials", unknown[0], field="unit_weight"))
    try:
        loaded = float(take_off(project).seismic.sum())
    except InputError as error:
        yield error.cause
        return
    if abs(loaded / project.total_weight - 1) > LIKE_WEIGHTS:
        yield Message(
            "The typed weights add up to {typed}, but the loads give {loaded}.",
            typed=Measure(project.total_weight, Quantity.FORCE),
            loaded=Measure(loaded, Quantity.FORCE),
        ).about(Spot("loads", field="weights"))


def _of_space(project: Project) -> Iterator[Message]:
    space = space_of(project)
    used = {project.sections[member.section].material for member in space.members.values()}
    used |= {wall.material for wall in space.walls.values()}
    used |= {floor.material for floor in space.floors.values() if floor.material}
    for name, material in project.materials.items() if project.loads.self_weight else ():
        if name in used and material.unit_weight is None:
            yield Message(
                "Material “{name}” has no unit weight, so no self-weight.", name=name
            ).about(Spot("materials", name, field="unit_weight"))
    if not project.placements and any(s.dead_load or s.live_load for s in project.storeys):
        yield Message(
            "The storeys' floor loads act only on drawn frames. In a space model, each floor has "
            "its own."
        ).about(Spot("loads"))
    yield from floor_warnings(project)


def _key(project: Project) -> Hashable:
    return project.structure(devices=False), project.loads


@remembered(_key)
def _of_structure(project: Project) -> tuple[Message, ...]:
    found: list[Message] = []
    for name, frame in project.frames.items():
        if not project.copies(name):
            found.append(
                Message("Frame “{name}” is not placed, and adds nothing.", name=name).about(
                    Spot("frames", name, field="copies")
                )
            )
        elif isinstance(frame, GridFrame):
            found += _of_frame(project, name, frame)
    if project.twists or project.share_columns:
        found += all_about(Spot("plan"), _of_plan(project))
        found += _of_turned_columns(project)
    if project.share_columns:
        found += _of_shared_columns(project)
    if project.space:
        found += _of_space(project)
    if project.cores and not project.twists:
        found.append(
            Message("The floors have no plan and cannot twist, so cores add nothing.").about(
                Spot("cores")
            )
        )
    return (*found, *all_about(Spot("loads"), _of_loads(project)))


def _of_import(project: Project) -> Iterator[Message]:
    for note in project.imported.notes if project.imported else ():
        if note.kind in GRAVE_NOTES or (note.kind == "p-delta-off" and not project.p_delta):
            place = Spot("analysis", field="p_delta") if note.kind == "p-delta-off" else note.spot
            yield Message("From the import: {note}", note=note.message).about(place)
        elif note.kind == "no-spectrum" and project.spectrum == new_settings()["spectrum"]:
            yield note.message.about(Spot("spectrum"))


def model_warnings(project: Project) -> tuple[Message, ...]:
    return (*_of_import(project), *unit_slips(project), *_of_structure(project))
