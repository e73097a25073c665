"""Hinges and buckling braces against OpenSeesPy: histories and pushovers within 2 %."""

import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from seismogui.report.writers.script.opensees import opensees_script
from solver.model.frames import Beam, Brace, Column, Damper, RigidZones
from solver.model.loads import Loads
from solver.model.materials import Material
from solver.model.project import Storey
from solver.model.sections import Circle, Rectangle, Rolled
from solver.model.settings import Damping
from solver.model.units import GRAVITY
from solver.model.yielding import Pushover, Yielding
from solver.nonlinear.peaks import Integrator
from solver.nonlinear.pushover import push
from solver.nonlinear.response import respond
from solver.nonlinear.suite import run_suite
from solver.nonlinear.system import build_system
from tests.opensees.test_histories import with_record
from tests.support.buildings import MODULUS, building, grid
from tests.support.hinged import cantilevers, hinged_building
from tests.support.motions import LAWS, excerpt
from tests.support.opensees import (
    check_history,
    check_pushover,
    load_opensees,
    load_script,
)
from tests.support.references import Source
from tests.support.whole_buildings import whole_building

TOLERANCE = 0.02
PATTERNS = ("triangular", "uniform", "modal")
SURFACE = {"squash_load": 3e6, "tension_load": 8e5, "balanced_load": 1e6, "balanced_moment": 4e5}


def shaking():
    return excerpt("simulated", 8, 3).times(2)


def concrete(*, column=2.6e5, frame=None, load=0.0, surface=None, **changes):
    """Three storeys and two bays, whose beams are stronger in hogging."""
    rectangle = {"material": "m", "width": 0.4, "hinge_stiffness": 2e6}
    sections = {
        "column": Rectangle(depth=0.5, yield_moment=column, **rectangle, **surface or {}),
        "beam": Rectangle(depth=0.55, yield_moment=1.2e5, hogging_moment=1.9e5, **rectangle),
    }
    drawn = grid(storeys=3, bays=(6.0, 4.5), **frame or {})
    drawn = replace(drawn, beams=tuple(replace(beam, dead_load=load) for beam in drawn.beams))
    values = {"storeys": 3, "weight": 5e5, "damping": Damping(model="mass")} | changes
    return building(drawn, sections=sections, **values)


def damped(law, *layouts):
    places = (Damper(bay=1, storey=s, layout=at, device="D") for s, at in enumerate(layouts, 1))
    return concrete(frame={"dampers": tuple(places)}, devices={"D": LAWS[law]}, load=2e4)


def steel(layout):
    """Its strengths all come from the steel, with P-M in the columns."""
    shapes = {"column": "W12X72", "beam": "W18X50", "brace": "HSS4X4X1/4"}
    braces = tuple(Brace(bay=1, storey=s, layout=layout, section="brace") for s in (1, 2, 3))
    project = building(grid(storeys=3, bays=(6.0, 5.0)), storeys=3, height=3.5)
    return replace(
        project,
        frames={"A": replace(project.frames["A"], braces=braces)},
        storeys=(Storey(height=3.5, weight=1.2e6, dead_load=4e3, live_load=2e3),) * 3,
        loads=Loads(tributary_width=4.0),
        materials={"m": Material(elastic_modulus=2e11, unit_weight=77e3, yield_stress=3.45e8)},
        sections={name: Rolled(material="m", designation=each) for name, each in shapes.items()},
        damping=Damping(model="modal"),
        p_delta=True,
    )


FRAMES = {
    "beams only": lambda: concrete(column=None),
    "beams and columns": lambda: concrete(damping=Damping(model="modal")),
    "gravity and P-delta": lambda: concrete(load=3e4, p_delta=True),
    "pinned bases": lambda: concrete(frame={"base": "pinned"}, load=2e4, p_delta=True),
    "rigid zones and shear": lambda: concrete(
        frame={"rigid_zones": RigidZones(), "shear_deformation": True}, load=3e4
    ),
    "P-M": lambda: concrete(column=1.3e5, surface=SURFACE, load=3e4),
    "bilinear dampers": lambda: damped("bilinear", "chevron", "left-half", "diagonal"),
    "viscous dampers": lambda: damped("exponent 0.4", "diagonal", "chevron", "right-half"),
    "peak-oriented": lambda: concrete(yielding=Yielding(law="peak-oriented"), load=2e4),
    "chevron braces": lambda: steel("chevron"),
    "x braces": lambda: steel("x"),
}


def yielders(name):
    return "buckling braces" if "braces" in name else "hinges"


def yielded_kinds(project, ground):
    damage = respond(Integrator(build_system(project)), ground, 0.005).damage
    hinges = zip(damage.yielders.hinges, damage.yielded, strict=True)
    return {type(hinge.side.source) for hinge, has in hinges if has}


@pytest.mark.parametrize("name", FRAMES)
def test_peak_drifts(name):
    project = FRAMES[name]()
    expected = {Brace} if "braces" in name else {Beam} if name == "beams only" else {Beam, Column}
    assert yielded_kinds(project, shaking()) >= expected
    assert load_script(project).DIFFERENCES == []
    check_history(f"Peak drift ratio, {yielders(name)}: {name}", project, shaking(), TOLERANCE)


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("name", FRAMES)
def test_pushovers(name, pattern):
    settings = Pushover(pattern=pattern, reverse=pattern == "uniform")
    project = replace(FRAMES[name](), pushover=settings)
    events = push(project).events
    assert len(events) > 3
    assert "braces" not in name or (type(events[0].hinge.side.source), events[0].forward) == (
        Brace,
        0,
    )
    check_pushover(f"Pushover, {yielders(name)}", project, TOLERANCE)


def test_a_twisting_building_with_floor_loads_and_shared_columns():
    project = hinged_building(6, whole_building(6, storeys=2, bays=2, walls=0.0))
    assert "in each plane by itself" in load_script(project).DIFFERENCES[-1]
    project = replace(
        project,
        yielding=replace(project.yielding, interaction=False),
        devices=project.devices | {"oil": LAWS["linear"]},
        loads=Loads(),
        share_columns=True,
        damping=Damping(model="mass"),
        pushover=Pushover(pattern="modal", roof_drift=0.01),
    )
    ground = replace(excerpt("simulated", 8, 1), across=excerpt("simulated", 11, 1)).times(6)
    script = load_script(project)
    assert project.twists and script.DIFFERENCES == []
    assert yielded_kinds(project, ground) >= {Beam, Column}
    check_history("Twisting building with hinges: peak drift ratio", project, ground, TOLERANCE)
    check_pushover("Twisting building with hinges", project, TOLERANCE)


@pytest.mark.parametrize("slope", [0.0, 2e6])
def test_round_columns_under_two_components(slope):
    """Cantilevers with round hinges are a mass on OpenSees's section with a circular surface."""
    column = Circle(material="m", diameter=0.5, yield_moment=1.2e5, hinge_stiffness=slope)
    project = cantilevers(column, 25.0, damping=Damping(model="mass", ratio=0.02))
    ground = replace(excerpt("simulated", 8, 4), across=excerpt("simulated", 13, 4)).times(2)
    system, step = build_system(project), 0.002
    found = respond(Integrator(system), ground, step)
    assert found.damage.rotation > 0.005

    ops, mass = load_opensees(), 1e6 / GRAVITY
    stiffness = 4 * 3 * MODULUS * column.properties.inertia / 3**3
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, "-mass", mass, mass, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 0, 1)
    ops.section("Bidirectional", 1, stiffness, 4 * 1.2e5 / 3, 0.0, 4 * slope / 3**2)
    ops.element("zeroLengthSection", 1, 1, 2, 1, "-doRayleigh", 0)
    ops.rayleigh(2 * 0.02 * (stiffness / mass) ** 0.5, 0.0, 0.0, 0.0)
    for axis, each in enumerate((ground, ground.across), 1):
        ops.timeSeries("Path", axis, "-dt", each.dt, "-values", *each.acceleration)
        ops.pattern("UniformExcitation", axis, axis, "-accel", axis)
    ops.test("NormDispIncr", 1e-10, 50)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peaks = np.zeros(2)
    for _step in range(round(ground.duration / step)):
        assert ops.analyze(1, step) == 0
        peaks = np.maximum(peaks, np.abs(ops.nodeDisp(2)[:2]))
    Source.OPENSEES_NONLINEAR.agrees(
        "Round columns yielding under two components: peak drift ratio",
        found.peaks.drift_ratios.ravel(),
        peaks / 3,
        rel=TOLERANCE,
    )


def test_hinges_leave_the_periods_alone():
    project = FRAMES["rigid zones and shear"]()
    elastic = replace(project, yielding=Yielding(enabled=False))
    assert "hinges" not in load_script(elastic).MODEL["placements"][0]
    np.testing.assert_allclose(
        load_script(project).frequencies(), load_script(elastic).frequencies(), rtol=1e-6
    )


def test_the_script_says_where_it_differs_and_prints_a_pushover(tmp_path):
    load_opensees()
    project = replace(
        with_record(FRAMES["P-M"](), excerpt("simulated", 8, 0.5)),
        yielding=Yielding(law="peak-oriented"),
        damping=Damping(model="rayleigh"),
    )
    script = opensees_script(project, run_suite(project))
    (tmp_path / "model.py").write_text(script, encoding="utf-8")
    printed = subprocess.check_output([sys.executable, "-I", "model.py"], cwd=tmp_path, text=True)
    first, second = printed.splitlines()[:2]
    assert first.startswith("Unlike SeismoGUI: 18 column hinges keep the strength")
    assert second.startswith("Unlike SeismoGUI: Rayleigh damping")
    assert script.index("18 column hinges") < script.index("MODEL =")
    assert len(re.findall(r"^ +0\.\d+ +[\d.]+e\+05$", printed, re.MULTILINE)) == 20
