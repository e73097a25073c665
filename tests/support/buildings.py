"""Small buildings for tests, and random ones that use every option of the solver."""

from dataclasses import replace

import numpy as np

from seismogui.assets import example_text
from solver.codes import Ntc2004A, TabulatedSpectrum
from solver.model.devices import Bilinear, Viscous
from solver.model.frames import (
    BRACE_LAYOUTS,
    DAMPER_LAYOUTS,
    HALF_LAYOUTS,
    Beam,
    Brace,
    Column,
    Damper,
    GridFrame,
    RigidZones,
    SpringsFrame,
    Support,
)
from solver.model.materials import Material
from solver.model.project import Placement, Project, Storey
from solver.model.sections import Box, Circle, General, IShape, Rectangle
from solver.project_file import parse_project

MODULUS = 2e10
FLAT = TabulatedSpectrum(periods=(0.0, 1000.0), ordinates=(0.5, 0.5))


def example(name):
    return parse_project(example_text(name))


def quiet(project, **changes):
    """Return a project that runs no history, for a test that looks at none."""
    return replace(project, history=replace(project.history, enabled=False), **changes)


def quick(project, **changes):
    """Return a project under one simulation, for a test that needs histories but no suite."""
    return replace(project, history=replace(project.history, count=1), **changes)


def building(frame, *, storeys=1, height=3.0, weight=1e6, **changes):
    """One frame, with sections "column", "beam" and "rigid", under a flat 0.5 g spectrum."""
    sections = {
        "column": General(material="m", area=1e6, inertia=0.005),
        "beam": General(material="m", area=0.2, inertia=0.008),
        "rigid": General(material="m", area=1e6, inertia=1e6),
    }
    values = {
        "storeys": (Storey(height=height, weight=weight),) * storeys,
        "materials": {"m": Material(elastic_modulus=MODULUS, poisson=0.25)},
        "sections": sections | changes.pop("sections", {}),
        "frames": {"A": frame},
        "placements": (Placement(frame="A"),),
        "spectrum": FLAT,
    }
    return Project(**values | changes)


def grid(*, storeys=1, bays=(6.0,), column="column", beam="beam", pinned=None, **changes):
    levels = range(1, storeys + 1)
    columns = [
        Column(line=line + 1, storey=s, section=column)
        for s in levels
        for line in range(len(bays) + 1)
    ]
    beams = [
        Beam(bay=bay + 1, storey=s, section=beam, pinned=pinned)
        for s in levels
        for bay in range(len(bays))
    ]
    return GridFrame(**{"bays": bays, "columns": tuple(columns), "beams": tuple(beams)} | changes)


def springs(*stiffness, dampers=(), **changes):
    frame = SpringsFrame(bays=(4.0,), stiffness=stiffness, dampers=tuple(dampers))
    return building(frame, storeys=len(stiffness), **changes)


def _random_sections(rng):
    def size(low, high):
        return float(rng.uniform(low, high))

    def plated(shape):
        sizes = {"width": size(0.3, 0.5), "depth": size(0.4, 0.7)}
        return shape(material="steel", flange_thickness=0.025, web_thickness=0.016, **sizes)

    return {
        "rectangle": Rectangle(
            material="concrete", width=size(0.4, 0.7), depth=size(0.5, 0.9), cracking=size(0.5, 1)
        ),
        "circle": Circle(material="concrete", diameter=size(0.6, 0.9), cracking=size(0.6, 1)),
        "box": plated(Box),
        "i": plated(IShape),
        "general": General(
            material="concrete", area=0.3, inertia=size(0.006, 0.02), shear_area=0.2, depth=0.6
        ),
        "tube": General(material="steel", area=size(0.001, 0.004), inertia=1e-5),
    }


def _random_dampers(rng, cells, devices, halves=True):
    layouts = [layout for layout in DAMPER_LAYOUTS if halves or layout not in HALF_LAYOUTS]
    return tuple(
        Damper(
            bay=bay,
            storey=storey,
            layout=str(rng.choice(layouts)),
            device=str(rng.choice(list(devices))),
            count=int(rng.integers(1, 3)),
        )
        for bay, storey in cells
        if rng.random() < 0.4
    )


def _random_grid(rng, storeys, devices, halves):
    def pick(*options):
        return options[rng.integers(len(options))]

    def section():
        return pick("rectangle", "circle", "box", "i", "general")

    bays = int(rng.integers(1, 5))
    widths = sorted((int(rng.integers(1, bays + 1)) for _ in range(storeys)), reverse=True)
    widths[0] = bays  # the upper storeys may be set back
    cells = [(bay + 1, s + 1) for s in range(storeys) for bay in range(widths[s])]
    lines = [(line + 1, s + 1) for s in range(storeys) for line in range(widths[s] + 1)]
    zones = RigidZones(
        factor=float(rng.uniform(0.3, 1)),
        column_top_share=pick(0.0, 0.5, 1.0),
        clear_axial_length=pick(True, False),
    )
    return GridFrame(
        bays=tuple(rng.uniform(4, 8, bays).tolist()),
        base=pick("fixed", "pinned"),
        supports=(Support(line=1, base="fixed"),),
        shear_deformation=pick(True, False),
        rigid_zones=pick(zones, zones, None),
        columns=tuple(Column(line=line, storey=s, section=section()) for line, s in lines),
        beams=tuple(
            Beam(
                bay=b,
                storey=s,
                section=section(),
                pinned=pick(None, None, None, "left", "right", "both"),
            )
            for b, s in cells
        ),
        braces=tuple(
            Brace(bay=b, storey=s, layout=pick(*BRACE_LAYOUTS), section="tube")
            for b, s in cells
            if rng.random() < 0.25
        ),
        dampers=_random_dampers(rng, cells, devices, halves),
    )


def random_building(seed, devices=None, *, halves=True):
    """Two drawn frames, one of them placed twice, and sometimes a storey-spring frame."""
    rng = np.random.default_rng(seed)
    storeys = int(rng.integers(2, 8))
    devices = devices or {
        "plate": Bilinear(stiffness=6e7, yield_force=2e5, hardening=0.03, support_stiffness=1.5e8),
        "core": Bilinear(stiffness=4e7, yield_force=3e5),
        "oil": Viscous(coefficient=1e6),
    }
    frames = {name: _random_grid(rng, storeys, devices, halves) for name in "AB"}
    if rng.random() < 0.5:
        frames["S"] = SpringsFrame(
            bays=(5.0,),
            stiffness=tuple(rng.uniform(5e6, 4e7, storeys).tolist()),
            dampers=_random_dampers(rng, [(1, s + 1) for s in range(storeys)], devices, halves),
        )
    project = Project(
        storeys=tuple(
            Storey(height=float(rng.uniform(3, 4.5)), weight=float(rng.uniform(1e6, 2.5e6)))
            for _ in range(storeys)
        ),
        materials={
            "concrete": Material(elastic_modulus=2.2e10, poisson=0.2),
            "steel": Material(elastic_modulus=2e11, poisson=0.3),
        },
        sections=_random_sections(rng),
        devices=devices,
        frames=frames,
        placements=tuple(Placement(frame=name) for name in ["A", *frames]),
        spectrum=Ntc2004A(site_period=float(rng.uniform(0.5, 3.5))),
    )
    return replace(
        project, p_delta=bool(rng.random() < 0.6), combination=str(rng.choice(["cqc", "srss"]))
    )
