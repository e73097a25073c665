"""Bars for the members of an existing building whose drawings are lost."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from solver.analysis.building import assemble
from solver.analysis.diagrams import gravity_diagrams
from solver.analysis.recovery import MemberForces
from solver.analysis.spans import FIRST_AXIAL, SECOND_AXIAL
from solver.design.concrete.beams import steel_areas
from solver.design.concrete.cages import cage_near, sizes_of
from solver.design.concrete.giving import as_existing
from solver.design.concrete.places import (
    Place,
    assigned,
    bars_given,
    lacking_strength,
    members_of,
    panel_place,
    walls_of,
)
from solver.members import Side, list_members
from solver.members.meetings import depth_of
from solver.model.arrays import Array
from solver.model.assumption import Assumption
from solver.model.frames import Wall
from solver.model.library_edits import free_name
from solver.model.project import Project
from solver.model.reinforcement import BARS, MAX_BARS, BeamBars, Reinforcement, WallBars
from solver.model.space.objects import Panel
from solver.model.text import _
from solver.strength.concrete import outline_of, suits
from solver.strength.concrete_rules import RULES
from solver.strength.concrete_section import Outline, bars_across

_SHEAR_FACTOR = 0.75
_CONCRETE_SHEAR = 170.0  # times √f′c, both in Pa: the 0.17 of ACI 318 in MPa
_LEAST_STIRRUPS = 0.35e6  # Pa, over b d
_TWO_CURTAINS, _CLOSEST_MESH = 0.15, 0.15  # m
_SPACING_STEP = 0.025  # m


def unknown_bars(project: Project) -> dict[Place, tuple[Side, Outline]]:
    """Return the concrete members whose bars are missing or assumed."""
    found = {}
    for place, side in members_of(project).items():
        bars = project.reinforcements.get(side.reinforcement or "")
        unknown = not side.turned and (bars is None or bars.assumed)
        if unknown and (outline := outline_of(project, side)):
            found[place] = side, outline.core
    return found


def unknown_walls(project: Project) -> dict[Place, Wall | Panel]:
    """Return the concrete walls whose bars are missing or assumed."""
    return {
        place: wall
        for place, wall in walls_of(project).items()
        if project.materials[wall.material].compressive_strength
        if wall.reinforcement is None or project.reinforcements[wall.reinforcement].assumed
    }


def unknown_count(project: Project) -> int:
    """Count the members that assuming would give bars."""
    places = {*unknown_bars(project), *unknown_walls(project)}
    return sum(
        first.place in places
        or (
            first.place.name != ""
            and first.role == "wall"
            and any(panel_place(n) in places for n in first.source)
        )
        for first, *_others in list_members(project).by_member
    )


def _wall(assumption: Assumption, thickness: float, series: str) -> WallBars:
    """Return the thinnest mesh that is no closer than usual, and no boundary bars."""
    curtains = 1 if thickness < _TWO_CURTAINS else 2
    sizes = (assumption.stirrup, *sizes_of(series))
    spacings = {
        size: curtains * BARS[size].area / (assumption.wall_steel * thickness) for size in sizes
    }
    size = next((each for each in sizes if spacings[each] >= _CLOSEST_MESH), sizes[-1])
    spacing = min(max(round(spacings[size], 2), 0.01), 2.0)
    return WallBars(
        vertical=size,
        horizontal=size,
        vertical_spacing=spacing,
        horizontal_spacing=spacing,
        curtains=curtains,
        cover=max(min(assumption.cover, round(thickness / 5, 3)), 0.01),
        yield_stress=assumption.yield_stress,
        assumed=True,
    )


def _gravity(project: Project) -> Iterator[tuple[Place, Array]]:
    """Yield the factored (hogging, sagging, shear) × (ends, middle) of each span of a beam."""
    still = (c for c in project.loads.combinations if not (c.earthquake or c.lateral))
    factors = np.array([(1.0, 1.0), *((c.dead, c.live) for c in still)]).T
    for group in MemberForces(project, assemble(project)).under_gravity():
        spans = group.spans
        if "beam" not in spans.roles:
            continue
        shear, moment = (each @ factors for each in gravity_diagrams(group))
        # Half of a tension pulls on each face, and a sixth of it comes off the concrete's shear.
        pulled = (group.ends[:, [FIRST_AXIAL, SECOND_AXIAL], :2] @ factors).max(axis=1).clip(0)
        depths = [depth_of(project, side) if side.section else 0.0 for side in spans.sides]
        opened, lost = (pulled.T * depths).T[:, None] / 2, _SHEAR_FACTOR * pulled[:, None] / 6
        values = np.stack([opened - moment, opened + moment, np.abs(shear) + lost], axis=1)
        values = values.max(axis=-1).clip(0)
        along = spans.distances
        first, last = along[spans.starts, :1][spans.owners], along[spans.lasts, -1:][spans.owners]
        off_centre = np.abs((along - first) / (last - first) - 0.5)
        zones = np.stack([off_centre >= 0.25 - 1e-9, off_centre <= 0.25 + 1e-9], axis=1)
        zoned = (values[:, :, None] * zones[:, None]).max(axis=-1)
        yield from zip((side.place for side in spans.sides), zoned, strict=True)


def _common(assumption: Assumption, outline: Outline) -> dict[str, Any]:
    cover = max(min(assumption.cover, round(min(outline[:2]) / 4, 3)), 0.01)
    steel = {"stirrup": assumption.stirrup, "yield_stress": assumption.yield_stress}
    return {"cover": cover, "assumed": True, **steel}


def _beam(project: Project, assumption: Assumption, outline: Outline, forces: Array) -> BeamBars:
    rules, fy = RULES[project.concrete.edition], assumption.yield_stress
    common, sizes = _common(assumption, outline), sizes_of(project.concrete.series)
    depth = outline.depth - common["cover"]
    top = assumption.beam_steel * outline.width * depth

    def needed(moment: float, layers: int) -> float:
        lowered = depth - 0.03 * (layers - 1)
        return steel_areas(rules, outline, [moment], depth=lowered, yield_stress=fy)[0]

    def count(size: str, area: float, moment: float) -> int:
        bar = BARS[size]
        across = max(bars_across(outline.width, common["cover"], bar.diameter), 2)
        found = max(round(area / bar.area), math.ceil(needed(moment, 1) / bar.area), 2)
        return max(found, math.ceil(needed(moment, math.ceil(found / across)) / bar.area))

    # The top and the bottom at the ends, and then in the middle.
    faces = list(zip((top, top / 2, top / 2, top / 2), forces[:2].T.ravel().tolist(), strict=True))

    def cost(size: str) -> tuple[int, float]:
        bar, counts = BARS[size], [count(size, *face) for face in faces]
        wanted = sum(max(area, needed(moment, 1)) for area, moment in faces)
        layers = math.ceil(max(counts) / bars_across(outline.width, common["cover"], bar.diameter))
        return layers, abs(math.log(sum(counts) * bar.area / wanted)) + 0.02 * max(counts)

    size, shears = min(sizes, key=cost), forces[2].tolist()
    written = [f"{min(count(size, *face), MAX_BARS)}{size}" for face in faces]
    concrete = _CONCRETE_SHEAR * math.sqrt(outline.strength) * outline.width * depth
    shear, widest = max(shears) / _SHEAR_FACTOR, assumption.stirrup_spacing
    if shear > concrete / 2:
        carried = max(shear - concrete, _LEAST_STIRRUPS * outline.width * depth)
        widest = min(2 * BARS[assumption.stirrup].area * fy * depth / carried, depth / 2)
    closer = round(_SPACING_STEP * max(widest // _SPACING_STEP, 2), 3)
    return BeamBars(
        top=written[0],
        bottom=written[1],
        middle_top=written[2],
        middle_bottom=written[3],
        spacing=assumption.stirrup_spacing if widest >= assumption.stirrup_spacing else closer,
        **common,
    )


def _sets(project: Project, assumption: Assumption) -> Iterator[tuple[Place, str, Reinforcement]]:
    """Yield each member's bars, with the name of its section."""
    unknown, forces = unknown_bars(project), dict[Place, Array]()
    if any(place.role == "beam" for place in unknown):
        for place, own in _gravity(project):
            forces[place] = np.maximum(forces.get(place, own), own)
    for place, (side, outline) in unknown.items():
        bars: Reinforcement
        if side.role == "beam":
            bars = _beam(project, assumption, outline, forces.get(place, np.zeros((3, 2))))
        else:
            area, sizes = assumption.column_steel * outline.area, sizes_of(project.concrete.series)
            common = _common(assumption, outline)
            bars = cage_near(outline, area, sizes, spacing=assumption.tie_spacing, **common)
        if suits(bars, side, outline):
            yield place, side.section, bars
    for place, wall in unknown_walls(project).items():
        yield place, _("wall"), _wall(assumption, wall.thickness, project.concrete.series)


def assumption_of(project: Project) -> Assumption:
    """Return the project's last assumption, or the usual one in its own steel and bar sizes."""
    settings = project.concrete
    return settings.assumption or Assumption(
        yield_stress=settings.yield_stress, stirrup="Ø8" if settings.series == "metric" else "#3"
    )


def with_assumed_bars(
    project: Project,
    assumption: Assumption | None = None,
    *,
    strength: float | None = None,
    existing: bool = False,
) -> Project:
    """Give bars to every concrete member that has none, and new ones to those with assumed bars.

    Without an `assumption` the project's last one holds. `strength` is the f′c of the materials
    that seem to be concrete but have none. A member too small for any bars is left without.
    """
    assumption = assumption or assumption_of(project)
    given = {
        name: replace(project.materials[name], compressive_strength=strength)
        for name in (lacking_strength(project) if strength else ())
    }
    project = replace(
        project,
        materials={**project.materials, **given},
        concrete=replace(project.concrete, assumption=assumption),
    )
    project = as_existing(project) if existing else project
    library = {name: bars for name, bars in project.reinforcements.items() if not bars.assumed}
    names: dict[Place, str | None] = {
        place: None for place, name in bars_given(project).items() if name and name not in library
    }
    known: dict[tuple[str, Reinforcement], str] = {}
    for place, section, bars in _sets(project, assumption):
        if (section, bars) not in known:
            name = free_name(library, _("Assumed, {section}").format(section=section[:60]))
            known[section, bars], library[name] = name, bars
        names[place] = known[section, bars]
    return assigned(project, names, library)
