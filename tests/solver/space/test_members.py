"""Members of a space model against the closed forms of beam theory (Roark, tables 8.1 and 8.10)."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from solver.analysis.building import assemble
from solver.model.errors import AnalysisError, MechanismError
from solver.model.sections import General, Polygon
from solver.model.space.geometry import lines_of
from solver.model.space.model import SpaceModel
from solver.model.space.objects import (
    FIXED,
    HINGED,
    PINNED,
    Force,
    Joint,
    LineLoad,
    Modifiers,
    PointLoad,
    Restraint,
    SpaceMember,
    Station,
)
from solver.space.recovery import Recovered
from solver.space.structure import structure_of
from tests.support.space import MATERIALS, SECTIONS, space_frame, space_project, with_space

E, G = MATERIALS["Concrete"].elastic_modulus, MATERIALS["Concrete"].shear_modulus
H, SPAN = 4.0, 6.0
AREA, I3, I2 = 0.3, 0.5 * 0.6**3 / 12, 0.6 * 0.5**3 / 12  # of "Column"
WEIGHTLESS = Modifiers(weight=0.0)
SLENDER = Modifiers(weight=0.0, shear2=0.0, shear3=0.0)
DEAD = np.array([[1.0], [0.0]])
P, V2, V3, T, M2, M3 = range(6)


def exactly(value):
    return pytest.approx(value, rel=1e-6, abs=1e-9 * np.abs(value).max() or 1e-4)


def post(*, base=FIXED, cuts=(), load=0.0, **options):
    joints = {"foot": Joint(x=0, y=0, z=0), "head": Joint(x=0, y=0, z=H)}
    joints |= {f"at {z}": Joint(x=0, y=0, z=z) for z in cuts}
    member = SpaceMember(start="foot", end="head", **{"section": "Column"} | options)
    space = SpaceModel(
        joints=joints,
        members={"post": member},
        supports={"foot": base},
        joint_loads={"head": Force(dead_load=load)},
    )
    return space_project(space, [H], weight=1.0)


def flexibility(project):
    return np.linalg.inv(structure_of(project).sway_stiffness)


def beam(*, far=FIXED, rise=0.0, cuts=(), **options):
    """Return a beam between two supports, beside a post that holds the floor."""
    project = post(modifiers=WEIGHTLESS)
    along = {"a": 0.0, "b": SPAN} | {f"cut {x}": x for x in cuts}
    joints = {n: Joint(x=x, y=3.0, z=1 + rise * x / SPAN) for n, x in along.items()}
    member = SpaceMember(
        start="a", end="b", **{"section": "Column", "modifiers": SLENDER} | options
    )
    return with_space(
        project,
        joints={**project.space.joints, **joints},
        members={"beam": member, **project.space.members},
        supports={"a": FIXED, **({"b": far} if far else {}), "foot": FIXED},
    )


@pytest.mark.parametrize("cuts", [(), (0.7, 2.0)])
def test_a_cantilever_bends_and_shears_both_ways_and_twists(cuts):
    shear = H / (G * AREA * 5 / 6)
    torsion = 0.166 * 0.6 * 0.5**3  # Timoshenko and Goodier, article 109, for sides of 1.2 to 1
    along_x, along_y, twist = flexibility(post(cuts=cuts)).diagonal()
    assert (along_x, along_y) == exactly([H**3 / (3 * E * i) + shear for i in (I3, I2)])
    assert twist == pytest.approx(H / (G * torsion), rel=3e-3)


def test_a_turned_column_has_its_depth_anticlockwise_from_x():
    depth = np.array([np.cos(np.pi / 6), np.sin(np.pi / 6)])
    found = flexibility(post(angle=30.0, modifiers=SLENDER))[:2, :2]
    assert found @ depth == exactly(depth * H**3 / (3 * E * I3))


@pytest.mark.parametrize("cuts", [(), (0.2, 3.0)])
def test_rigid_ends_do_not_bend(cuts):
    found = flexibility(post(end_lengths=(1.0, 0.6), rigid_share=0.5, modifiers=SLENDER, cuts=cuts))
    assert found[0, 0] == pytest.approx((3.5**3 - 0.3**3) / (3 * E * I3), rel=1e-4)


def test_end_lengths_follow_from_the_members_that_meet():
    lines = lines_of(space_frame(1))
    found = dict(zip(lines.names, lines.end_lengths.tolist(), strict=True))
    assert (found["X0.0.1"], found["Y0.0.1"], found["C0.0.1"]) == ([0.3] * 2, [0.25] * 2, [0, 0.6])


def test_springs_under_a_column_add_their_own_give():
    base = Restraint(held=("y", "z", "rx", "rz"), springs=(5e7, 0, 0, 0, 2e8, 0))
    found = flexibility(post(base=base, modifiers=SLENDER))
    assert found[0, 0] == exactly(H**3 / (3 * E * I3) + 1 / 5e7 + H**2 / 2e8)


def test_an_offset_column_carries_its_load_with_a_moment():
    offset = (0.2, 0.0, 0.0)
    project = post(start_offset=offset, end_offset=offset, modifiers=SLENDER, load=1e5)
    held = Recovered(project, gravity=DEAD)
    free = Recovered(project, -flexibility(project) @ held.shears, gravity=DEAD)
    assert free.sways[0, 0] == exactly(-2e4 * H**2 / (2 * E * I3))
    assert free.reactions[0, :, 0] == exactly([0, 0, 1e5, 0, 0, 0])


def test_a_haunch_has_the_flexibility_of_its_changing_depth():
    sections = {**SECTIONS, "Deep": replace(SECTIONS["Deep"], cracking=1.0)}
    project = post(section="Deep", stations=(Station(at=0.5, section="Beam"),), modifiers=SLENDER)

    def curvature(z):
        return (H - z) ** 2 / (E * 0.3 * max(0.9 - 0.15 * z, 0.6) ** 3 / 12)

    found = flexibility(replace(project, sections=sections))[0, 0]
    assert found == pytest.approx(quad(curvature, 0, H, points=[2])[0], rel=1e-3)


def test_a_polygon_has_the_properties_of_the_shape_that_it_draws():
    side = 0.6  # of an equilateral triangle, whose J is √3 a⁴ / 80
    corners = ((0.0, 0.0), (side, 0.0), (side / 2, side * 3**0.5 / 2))
    triangle = Polygon(material="Concrete", corners=corners)
    assert triangle.properties.inertia == exactly(3**0.5 * side**4 / 96)
    assert triangle.across.torsion == pytest.approx(3**0.5 * side**4 / 80, rel=0.03)
    box = Polygon(material="Concrete", corners=((0, 0), (0, 0.5), (0.6, 0.5), (0.6, 0)))
    assert box.properties == pytest.approx(SECTIONS["Column"].properties, rel=1e-4)
    assert box.across[:3] == pytest.approx(SECTIONS["Column"].across[:3], rel=3e-3)


def test_a_polygon_bends_about_its_principal_axes():
    turn = np.array([[0.8, 0.6], [-0.6, 0.8]])
    corners = np.array([(0, 0), (0.6, 0), (0.6, 0.5), (0, 0.5)]) @ turn
    section = Polygon(material="Concrete", corners=tuple(map(tuple, corners.tolist())))
    project = replace(post(modifiers=SLENDER), sections={"Column": section})
    assert flexibility(project)[:2, :2] @ turn[0] == exactly(turn[0] * H**3 / (3 * E * I3))


@pytest.mark.parametrize("cuts", [(), (1.0, 4.5)])
@pytest.mark.parametrize(
    ("options", "moments", "shear"),
    [
        ({"line_loads": (LineLoad(dead_load=1.0),)}, (-3.0, -3.0), 3.0),
        ({"line_loads": (LineLoad(dead_load=1.0),), "end_releases": ("m3",)}, (-4.5, 0), 3.75),
        ({"line_loads": (LineLoad(dead_load=1.0),), "end_releases": ("v2",)}, (-12, 6), 6.0),
        ({"line_loads": (LineLoad(dead_load=1.0, start_factor=0.0),)}, (-1.2, -1.8), 0.9),
        ({"point_loads": (PointLoad(dead_load=9.0, at=1 / 3),)}, (-8.0, -4.0), 20 / 3),
        (
            {"line_loads": (LineLoad(dead_load=1.0),), "end_lengths": (1.5, 0.5), "rigid_share": 1},
            (-4 / 3, -4 / 3),
            2.0,
        ),
    ],
)
def test_the_end_forces_of_a_built_in_beam(options, moments, shear, cuts):
    forces = Recovered(beam(cuts=cuts, **options), gravity=DEAD).end_forces[0, :, :, 0]
    assert forces[:, M3] == pytest.approx(moments, abs=1e-3)
    assert -forces[0, V2] == pytest.approx(shear, abs=1e-3)


def test_a_sloping_beam_on_pins_sags_as_its_plan_length_says():
    loads, pins = (LineLoad(dead_load=1e3),), {"start_releases": PINNED, "end_releases": PINNED}
    found = Recovered(beam(rise=2.5, line_loads=loads, **pins), gravity=DEAD)
    assert found.sections(np.array([0.5]))[0, 0, M3, 0] == exactly(6.5e3 * SPAN / 8)
    assert found.end_forces[0, :, P, 0] == exactly([-1250, 1250])
    assert found.reactions[:2, 2, 0] == exactly([3250, 3250])


def test_a_hinge_s_turn_loads_a_built_in_beam_with_its_stiffness():
    turn = np.zeros((12, 1))
    turn[2] = 1e-3
    found = Recovered(beam(), hinges=turn).basic[0, 2:4, 0]
    assert found == exactly(-1e-3 * E * I3 / SPAN * np.array([4, 2]))


def test_p_delta_takes_a_cantilever_s_load_over_its_height():
    project = post(modifiers=SLENDER, load=1e6)
    stiffness = assemble(replace(project, p_delta=True)).stiffness
    assert stiffness[0, 0] == exactly(3 * E * I3 / H**3 - 1e6 / H)


def test_p_delta_of_a_divided_cantilever_nears_the_beam_column():
    load = 0.1 * np.pi**2 * E * I2 / (2 * H) ** 2
    project = post(modifiers=SLENDER, load=load, cuts=np.arange(0.25, H, 0.25).tolist())
    rate = np.sqrt(load / (E * I2))
    stiffness = assemble(replace(project, p_delta=True)).stiffness
    assert stiffness[1, 1] == pytest.approx(load * rate / (np.tan(rate * H) - rate * H), rel=1e-3)


def test_a_column_under_more_than_it_can_bear_is_refused():
    with pytest.raises(MechanismError, match="unstable"):
        assemble(replace(post(load=1e8), p_delta=True))


def test_a_beam_that_swings_is_refused_by_name():
    with pytest.raises(MechanismError, match="nothing holds beam") as refusal:
        assemble(beam(far=None, start_releases=("m3",)))
    assert refusal.value.objects == (("members", "beam"), ("joints", "b"))


def test_a_storey_of_pinned_columns_is_refused():
    project = space_frame(2, base=HINGED)
    members = {
        name: replace(member, end_releases=PINNED) if name[0] == "C" and name[-1] == "1" else member
        for name, member in project.space.members.items()
    }
    with pytest.raises(MechanismError, match="Storey 1 is a mechanism"):
        assemble(with_space(project, members=members))


def test_joints_that_nothing_turns_are_no_mechanism():
    feet = {"a": (3.0, 0.0), "b": (-3.0, 0.0), "c": (0.0, 3.0), "d": (0.0, -3.0)}
    project, pins = post(modifiers=SLENDER), {"start_releases": PINNED, "end_releases": PINNED}
    joints = {name: Joint(x=x, y=y, z=0) for name, (x, y) in feet.items()}
    bars = {name: SpaceMember(start=name, end="head", section="Column", **pins) for name in feet}
    project = with_space(
        project,
        joints={**project.space.joints, **joints},
        members=bars,
        supports=dict.fromkeys(feet, HINGED),
    )
    assert structure_of(project).sway_stiffness[0, 0] == exactly(2 * E * AREA / 5 * 0.6**2)


def test_a_general_section_must_say_how_it_bends_across():
    sections = {"Column": General(material="Concrete", area=0.3, inertia=0.01)}
    with pytest.raises(AnalysisError, match="sections, Column, inertia_across: is missing"):
        assemble(replace(post(), sections=sections))
