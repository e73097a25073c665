"""The perimeter frame of Silva (1993), chapter 4, from its loads to its bars."""

import numpy as np
import pytest

from solver.codes import Ntc1987
from solver.design.concrete import check_concrete, design_reinforcement
from solver.design.concrete.demands import AXIAL, MOMENT, demands_of
from solver.design.concrete.places import Place, members_of
from solver.model.concrete import ConcreteDesign
from solver.model.devices import Bilinear
from solver.model.frames import Beam, Column, Damper, GridFrame, JointLoad, RigidZones
from solver.model.loads import Combination, Loads
from solver.model.materials import Material
from solver.model.project import Placement, Project, Storey
from solver.model.reinforcement import area_of
from solver.model.sections import Rectangle
from solver.model.stiffness_ratio import StiffnessRatio
from solver.model.units import KGF_PER_CM2, TONF
from tests.support.references import Source

SIDES = [40, 40, 40, 40, 38, 38, 35, 35, 30, 30]
MASSES = [5.822, 5.822, 5.822, 5.799, 5.776, 5.732, 5.688, 5.611, 5.533, 4.057]
DIAGONALS = [71.172, 52.255, 63.16, 62.622, 48.324, 73.467, 65.645, 42.921, 61.991, 141.64]
BAYS = [(1, 3), (2, 2), (3, 1)]  # of the diagonal and the anti-diagonal, every three storeys
# Appendix B: dead and instantaneous live load of perimeter and interior beams, in tonf/m.
FLOOR = np.array([[1.20953, 0.28125], [1.9119, 0.5625]]) * TONF
ROOF = np.array([[1.02984, 0.10938], [1.55253, 0.21875]]) * TONF


@pytest.fixture(scope="module")
def frame():
    columns, beams, dampers, joints = [], [], [], []
    for storey, side in enumerate(SIDES, 1):
        loads = [
            dict(zip(("dead_load", "live_load"), each, strict=True))
            for each in (ROOF if storey == 10 else FLOOR).tolist()
        ]
        beams += [Beam(bay=bay, storey=storey, section="B", **loads[0]) for bay in (1, 2, 3)]
        for line in (1, 2, 3, 4):
            columns.append(Column(line=line, storey=storey, section=str(side)))
            across = {key: 2.5 * load for key, load in loads[line in (2, 3)].items()}
            joints.append(JointLoad(line=line, storey=storey, **across))
        for bay, layout in zip(BAYS[(storey - 1) % 3], ("diagonal", "anti-diagonal"), strict=True):
            dampers.append(Damper(bay=bay, storey=storey, layout=layout, device=str(storey)))
    sizes = {str(side): (side / 100, side / 100) for side in SIDES} | {"B": (0.25, 0.53)}
    grid = GridFrame(
        bays=(5.0,) * 3,
        shear_deformation=True,
        rigid_zones=RigidZones(column_top_share=1.0, clear_axial_length=True),
        columns=tuple(columns),
        beams=tuple(beams),
        dampers=tuple(dampers),
        loads=tuple(joints),
    )
    concrete = Material(
        elastic_modulus=113137 * KGF_PER_CM2, compressive_strength=200 * KGF_PER_CM2
    )
    combinations = (
        Combination(name="A", dead=1.4, live=1.4 * 0.39063 / 0.28125),
        Combination(name="B and C", dead=1.1, live=1.1, earthquake=1.1),
    )
    return Project(
        storeys=tuple(Storey(height=3.0, weight=mass * 9.81 * TONF) for mass in MASSES),
        materials={"M": concrete},
        sections={n: Rectangle(material="M", width=b, depth=h) for n, (b, h) in sizes.items()},
        devices={
            str(n): Bilinear(stiffness=100 * k * TONF, yield_force=1e5)
            for n, k in enumerate(DIAGONALS, 1)
        },
        frames={"A": grid},
        placements=(Placement(frame="A"),),
        spectrum=Ntc1987(zone="III", q=1.0),
        p_delta=True,
        loads=Loads(combinations=combinations),
        concrete=ConcreteDesign(edition="ntc-1987", column_ratio=1.1, unreduced=True),
        stiffness_ratio=StiffnessRatio(),  # which keeps the diagonals elastic, as the source does
    )


def test_level_7_beam_moments(frame):
    """Section 4.2.2.2.1: the largest at the ends of the outer bay, and of the centre bay."""
    outer, centre = (demands_of(frame).beams[Place("A", "beams", bay, 7)] for bay in (1, 2))
    found = np.array([outer.hogging[0], centre.hogging[0], centre.sagging[0]]) / TONF
    Source.SILVA.agrees(
        "Member forces, level 7: beam moment (tonf·m)", found, [11.4536, 14.4681, 9.1475], rel=0.015
    )


@pytest.mark.parametrize(
    ("line", "gravity", "axial", "moment"),
    [(1, 45.5573, 58.2789, 6.258), (2, 73.8445, 59.1306, 9.4981)],
)
def test_storey_7_column_forces(frame, line, gravity, axial, moment):
    """Tables 4.15 and 4.16, combinations A and C."""
    points = demands_of(frame).columns[Place("A", "columns", line, 7)].points / TONF
    Source.SILVA.agrees(
        "Member forces, level 7: column axial force (tonf)",
        points[AXIAL, [0, 4]],
        [gravity, axial],
        rel=0.015,
    )
    Source.SILVA.agrees(
        "Member forces, level 7: column moment (tonf·m)", points[MOMENT, 4], moment, rel=0.02
    )


def test_the_proposal_is_near_the_sources_bars(frame):
    """Level 7 needs 8.78 and 5.55 cm². Commercial bars come in steps of about a tenth, and the
    proposal counts the compression bars, which the source's formula leaves out.
    """
    project = design_reinforcement(frame)
    bars = project.reinforcements[members_of(project)[Place("A", "beams", 2, 7)].reinforcement]
    Source.SILVA.agrees(
        "Bars of a beam: proposed area (cm²)",
        1e4 * np.array([area_of(bars.top), area_of(bars.bottom)]),
        [8.78, 5.55],
        rel=0.1,
    )
    joints = [each for each in check_concrete(project).joints if each.joint.level == 7]
    assert min((each.columns / each.beams).min() for each in joints) >= 1.1
