"""The materials, sections and frames that new buildings start from."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.model.frames import Beam, Brace, Column, GridFrame
from solver.model.grades import GRADES
from solver.model.library_edits import free_name, put
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.sections import Box, IShape, Rectangle, Section
from solver.model.text import N_, _
from solver.model.units import GRAVITY, KGF_PER_CM2, TONF

MATERIALS = {
    # 14 000 √f'c in kgf/cm², for f'c = 250 kgf/cm².
    "concrete": Material(
        elastic_modulus=221_359 * KGF_PER_CM2,
        poisson=0.2,
        unit_weight=2.4 * TONF,
        compressive_strength=250 * KGF_PER_CM2,
    ),
    "steel": replace(GRADES["A572 Gr. 50"], elastic_modulus=2.04e6 * KGF_PER_CM2),
}
MATERIAL_NAMES = {"concrete": N_("Concrete"), "steel": N_("Steel")}
LIVE_LOAD = 250 * GRAVITY
LIVE_SHARE = 0.7
_COLUMN_STRESS = {"concrete": 60 * KGF_PER_CM2, "steel": 700 * KGF_PER_CM2}
_CRACKED_WALL = 0.5
_STOREYS_IN_A_GROUP = 4
_LARGEST_STABILITY_INDEX = 0.06
_CONCRETE_MODULI = (1e10, 6e10)  # Pa


def grown(
    height: float,
    build: Callable[[float], Project],
    period_of: Callable[[Project], float],
    most: float = math.inf,
) -> Project:
    """Grow the sections, up to `most` times, until the period is usual for the height.

    P-delta then takes at most 6 % of the stiffness.
    """
    # In a triangular mode, P-delta takes about 3 g T² / (8 π² H) of the stiffness.
    stable = math.pi * math.sqrt(8 * _LARGEST_STABILITY_INDEX * height / (3 * GRAVITY))
    longest, growth = min(0.2 + 0.035 * height, stable), 1.0
    while True:
        project = build(growth)
        period = period_of(project)
        if period <= longest or growth >= most:
            return project
        growth = min(growth * max(1.04, math.sqrt(period / longest)), most)


def sized_frame(
    kind: str, bays: Sequence[float], *, storeys: int, column_load: float, growth: float
) -> tuple[GridFrame, dict[str, Section]]:
    """Return a full frame and its sections. Each floor puts `column_load` on a column."""
    beam_name, beam = _beam(kind, max(bays), growth)
    sections: dict[str, Section] = {}
    columns: list[Column] = []
    beams: list[Beam] = []
    for storey in range(1, storeys + 1):
        carried = storeys - (storey - 1) // _STOREYS_IN_A_GROUP * _STOREYS_IN_A_GROUP
        name, sections[name] = _column(kind, column_load * carried, growth)
        columns += [Column(line=n, storey=storey, section=name) for n in range(1, len(bays) + 2)]
        beams += [Beam(bay=n, storey=storey, section=beam_name) for n in range(1, len(bays) + 1)]
    frame = GridFrame(
        bays=tuple(bays), shear_deformation=True, columns=tuple(columns), beams=tuple(beams)
    )
    return frame, {**sections, beam_name: beam}


def _up_to_5_cm(size: float) -> float:
    return math.ceil(size / 0.05 - 1e-9) / 20


def _column(kind: str, load: float, growth: float) -> tuple[str, Section]:
    material = _(MATERIAL_NAMES[kind])
    area = load / _COLUMN_STRESS[kind]
    if kind == "concrete":
        side = _up_to_5_cm(growth * max(0.45, math.sqrt(area)))
        section = Rectangle(material=material, width=side, depth=side, cracking=0.7)
        return f"C{side * 100:.0f}x{side * 100:.0f}", section
    side = _up_to_5_cm(growth * max(0.35, math.sqrt(area * 5)))
    wall = round(side / 20, 3)
    box = Box(material=material, width=side, depth=side, flange_thickness=wall, web_thickness=wall)
    return f"C{side * 100:.0f}x{side * 100:.0f}", box


def _beam(kind: str, span: float, growth: float) -> tuple[str, Section]:
    material, concrete = _(MATERIAL_NAMES[kind]), kind == "concrete"
    depth = _up_to_5_cm(growth * max(0.3, span / (10 if concrete else 14)))
    width = _up_to_5_cm(max(0.2, 0.45 * depth))
    name = f"B{width * 100:.0f}x{depth * 100:.0f}"
    if concrete:
        return name, Rectangle(material=material, width=width, depth=depth, cracking=0.5)
    stocky = math.ceil(1000 * width / 15) / 1000  # a type 1 flange in this steel
    flange, web = max(round(depth / 28, 3), stocky), round(depth / 48, 3)
    return name, IShape(
        material=material, width=width, depth=depth, flange_thickness=flange, web_thickness=web
    )


def brace_section(project: Project) -> tuple[Project, str]:
    """Return a project that has a section for a first brace, and that section's name."""
    name, material = _("Brace 15x15"), _(MATERIAL_NAMES["steel"])
    tube = Box(
        material=material, width=0.15, depth=0.15, flange_thickness=0.008, web_thickness=0.008
    )
    # Without a yield stress, so that drawing a brace does not make the histories nonlinear.
    elastic = replace(
        MATERIALS["steel"], yield_stress=None, tensile_strength=None, expected_ratio=None
    )
    return replace(
        project,
        materials={**project.materials, material: project.materials.get(material, elastic)},
        sections={**project.sections, name: project.sections.get(name, tube)},
    ), name


def with_chevrons(project: Project, count: int) -> Project:
    """Brace some bays, placed symmetrically: of a plane frame, or of a building's outer frames."""
    project, section = brace_section(project)
    frames, placements = dict(project.frames), list(project.placements)
    for name, frame in project.frames.items():
        assert isinstance(frame, GridFrame)
        braces = tuple(
            Brace(bay=bay, storey=storey, layout="chevron", section=section)
            for storey in range(1, len(project.storeys) + 1)
            for bay in _spread(min(count, len(frame.bays)), len(frame.bays))
        )
        own = [at for at, placed in enumerate(placements) if placed.frame == name]
        if project.twists and own[2:]:
            name = _("{frame} braced").format(frame=name)
            for at in (own[0], own[-1]):
                placements[at] = replace(placements[at], frame=name)
        frames[name] = replace(frame, braces=braces)
    return replace(project, frames=frames, placements=tuple(placements))


def _spread(count: int, bays: int) -> list[int]:
    """Return bays in the middle of equal parts of the frame, mirrored as far as they can be."""
    left = [math.floor((part + 0.5) * bays / count + 1 - 1e-9) for part in range((count + 1) // 2)]
    return sorted({*left, *(bays + 1 - bay for bay in left[: count // 2])})


def spare_material() -> Material:
    return MATERIALS["concrete"]


def concrete_in(project: Project) -> str | None:
    """Return the material of the project's walls, or else the first as stiff as a concrete."""
    low, high = _CONCRETE_MODULI
    drawn = (frame for frame in project.frames.values() if isinstance(frame, GridFrame))
    used = [wall.material for frame in drawn for wall in frame.walls[:1]]
    like = [name for name, each in project.materials.items() if low < each.elastic_modulus < high]
    return next(iter(used + like), None)


def wall_cracking(project: Project) -> float:
    """Return a new wall's cracking factor: that of the walls there are, or else a cracked one's.

    A building whose concrete members are all gross gets gross walls too.
    """
    drawn = (frame for frame in project.frames.values() if isinstance(frame, GridFrame))
    if wall := next((wall for frame in drawn for wall in frame.walls), None):
        return wall.cracking
    sections = project.sections.values()
    factors = {s.cracking for s in sections if not project.materials[s.material].is_steel}
    return 1.0 if factors == {1.0} else _CRACKED_WALL


def with_concrete(project: Project) -> tuple[Project, str]:
    """Return a project that has the starting concrete, and that material's name."""
    concrete = MATERIALS["concrete"]
    name = next((name for name, each in project.materials.items() if each == concrete), None)
    name = name or free_name(project.materials, _(MATERIAL_NAMES["concrete"]))
    return put(project, "materials", name, concrete), name
