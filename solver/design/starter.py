"""A sound first building from a few numbers. Its sizes are a starting point, not a design."""

import math
from dataclasses import dataclass, replace

from solver.analysis.building import assemble
from solver.analysis.modes import find_modes
from solver.codes import Ntc2004A
from solver.model import limits
from solver.model.fields import Checked, choice, number, specs, whole
from solver.model.frames import Beam, Column, Frame, GridFrame, SpringsFrame
from solver.model.project import Placement, Project, Storey
from solver.model.sections import Box, IShape, Material, Rectangle, Section
from solver.model.text import N_, _
from solver.model.units import GRAVITY, KGF_PER_CM2, Quantity

_MATERIALS = {
    # 14 000 √f'c in kgf/cm², for f'c = 250 kgf/cm².
    "concrete": Material(elastic_modulus=221_359 * KGF_PER_CM2, poisson=0.2),
    "steel": Material(elastic_modulus=2.04e6 * KGF_PER_CM2, poisson=0.3),
}
_MATERIAL_NAMES = {"concrete": N_("Concrete"), "steel": N_("Steel")}
_COLUMN_STRESS = {"concrete": 60 * KGF_PER_CM2, "steel": 700 * KGF_PER_CM2}
_STOREYS_IN_A_GROUP = 4
_LARGEST_STABILITY_INDEX = 0.06


@dataclass(frozen=True, kw_only=True)
class Brief(Checked):
    """What New asks for."""

    storeys: int = whole(N_("Storeys"), default=6, maximum=limits.MAX_STOREYS)
    storey_height: float = number(
        N_("Storey height"), Quantity.LENGTH, default=3.5, minimum=2.0, maximum=15.0
    )
    bays: int = whole(N_("Bays"), default=3, maximum=limits.MAX_BAYS)
    bay_width: float = number(
        N_("Bay width"), Quantity.LENGTH, default=6.0, minimum=2.0, maximum=30.0
    )
    material: str = choice(N_("Material"), _MATERIAL_NAMES, default="concrete")
    floor_load: float = number(
        N_("Floor load"),
        Quantity.FLOOR_LOAD,
        default=900 * GRAVITY,
        minimum=50 * GRAVITY,
        maximum=10_000 * GRAVITY,
        help=N_(
            "Seismic weight for each unit of floor area: dead load, self-weight and the live "
            "load present in an earthquake."
        ),
    )
    frames: int = whole(
        N_("Parallel frames"),
        default=1,
        maximum=limits.MAX_PLACEMENTS,
        help=N_("Identical frames that share the earthquake."),
    )
    tributary_width: float = number(
        N_("Floor width per frame"),
        Quantity.LENGTH,
        default=6.0,
        minimum=1.0,
        maximum=50.0,
        help=N_("The width of floor whose weight each frame takes."),
    )
    model: str = choice(
        N_("Model"),
        {"grid": GridFrame.title, "springs": SpringsFrame.title},
        default="grid",
        help=N_("Choose storey springs to type or paste stiffnesses from another program."),
    )
    units: str = choice(N_("Units"), specs(Project)["units"].choices or {}, default="tonf-m")

    @property
    def floor_weight(self) -> float:
        return self.floor_load * self.bays * self.bay_width * self.tributary_width * self.frames


def new_project(brief: Brief) -> Project:
    """Return a regular building with P-delta on, and cracked sections if it is of concrete.

    Columns are sized for their axial load and beams for their span. All then grow until the
    first period is usual for the height and P-delta takes at most 6 % of the stiffness.
    """
    height = brief.storeys * brief.storey_height
    # In a triangular mode, P-delta takes about 3 g T² / (8 π² H) of the stiffness.
    stable = math.pi * math.sqrt(8 * _LARGEST_STABILITY_INDEX * height / (3 * GRAVITY))
    longest, growth = min(0.2 + 0.035 * height, stable), 1.0
    while True:
        project = _drawn(brief, growth)
        modes = find_modes(assemble(project))
        if modes.period <= longest:
            break
        growth *= max(1.04, math.sqrt(modes.period / longest))
    if brief.model == "springs":
        stiffness = modes.shears[:, 0] / modes.drifts[:, 0] / brief.frames
        frame: Frame = SpringsFrame(
            bays=(brief.bay_width,) * brief.bays,
            stiffness=tuple(float(f"{value:.3g}") for value in stiffness),
        )
        project = replace(project, frames={"A": frame}, sections={}, materials={})
    return replace(project, p_delta=True)


def _up_to_5_cm(size: float) -> float:
    return math.ceil(size / 0.05 - 1e-9) / 20


def _column(brief: Brief, material: str, carried: int, growth: float) -> tuple[str, Section]:
    load = brief.floor_load * brief.bay_width * brief.tributary_width * carried
    area = load / _COLUMN_STRESS[brief.material]
    if brief.material == "concrete":
        side = _up_to_5_cm(growth * max(0.45, math.sqrt(area)))
        section = Rectangle(material=material, width=side, depth=side, cracking=0.7)
        return f"C{side * 100:.0f}x{side * 100:.0f}", section
    side = _up_to_5_cm(growth * max(0.35, math.sqrt(area * 5)))
    wall = round(side / 20, 3)
    box = Box(material=material, width=side, depth=side, flange_thickness=wall, web_thickness=wall)
    return f"C{side * 100:.0f}x{side * 100:.0f}", box


def _beam(brief: Brief, material: str, growth: float) -> tuple[str, Section]:
    concrete = brief.material == "concrete"
    depth = _up_to_5_cm(growth * max(0.3, brief.bay_width / (10 if concrete else 14)))
    width = _up_to_5_cm(max(0.2, 0.45 * depth))
    name = f"B{width * 100:.0f}x{depth * 100:.0f}"
    if concrete:
        return name, Rectangle(material=material, width=width, depth=depth, cracking=0.5)
    flange, web = round(depth / 28, 3), round(depth / 48, 3)
    return name, IShape(
        material=material, width=width, depth=depth, flange_thickness=flange, web_thickness=web
    )


def _drawn(brief: Brief, growth: float) -> Project:
    material = _(_MATERIAL_NAMES[brief.material])
    beam_name, beam = _beam(brief, material, growth)
    sections: dict[str, Section] = {}
    columns: list[Column] = []
    beams: list[Beam] = []
    for storey in range(1, brief.storeys + 1):
        carried = brief.storeys - (storey - 1) // _STOREYS_IN_A_GROUP * _STOREYS_IN_A_GROUP
        name, sections[name] = _column(brief, material, carried, growth)
        columns += [Column(line=n, storey=storey, section=name) for n in range(1, brief.bays + 2)]
        beams += [Beam(bay=n, storey=storey, section=beam_name) for n in range(1, brief.bays + 1)]
    frame = GridFrame(
        bays=(brief.bay_width,) * brief.bays,
        shear_deformation=True,
        columns=tuple(columns),
        beams=tuple(beams),
    )
    return Project(
        units=brief.units,
        storeys=(Storey(height=brief.storey_height, weight=brief.floor_weight),) * brief.storeys,
        materials={material: _MATERIALS[brief.material]},
        sections={**sections, beam_name: beam},
        frames={"A": frame},
        placements=tuple(
            Placement(frame="A", origin=(0.0, index * brief.tributary_width))
            for index in range(brief.frames)
        ),
        spectrum=Ntc2004A(site_period=2.0),
    )


def brace_section(project: Project) -> tuple[Project, str]:
    """Return a project that has a section for a first brace, and that section's name."""
    name, material = _("Brace 15x15"), _(_MATERIAL_NAMES["steel"])
    tube = Box(
        material=material, width=0.15, depth=0.15, flange_thickness=0.008, web_thickness=0.008
    )
    return replace(
        project,
        materials={
            **project.materials,
            material: project.materials.get(material, _MATERIALS["steel"]),
        },
        sections={**project.sections, name: project.sections.get(name, tube)},
    ), name


def spare_material() -> Material:
    return _MATERIALS["concrete"]
