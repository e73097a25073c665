"""A drawn building and its conversion, which share no code from the elements to the floors."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.building import assemble
from solver.analysis.linear import analyze
from solver.analysis.load_cases import DEAD, LATERAL, solve_cases
from solver.members import list_members
from solver.model.errors import InputError
from solver.model.frames import DAMPER_LAYOUTS, Brace, JointLoad, RigidZones, Support, Wall
from solver.model.sections import Rectangle
from solver.model.space.conversion import converted
from solver.model.space.weights import weights_of
from solver.model.take_off import take_off
from solver.nonlinear.pushover import push
from solver.project_file import format_project, parse_project
from solver.verdict.premises import of_model
from tests.support.buildings import example
from tests.support.damage import portal
from tests.support.retrofit import retrofit
from tests.support.space import end_forces, with_space
from tests.support.twins import twins


def untwisted(project):
    """Return the conversion without the last trace of its members' torsion."""
    space = converted(project)
    members = {
        name: replace(member, modifiers=replace(member.modifiers, torsion=0.0))
        for name, member in space.space.members.items()
    }
    return with_space(space, members=members)


def each_frame(project, **changes):
    frames = {name: replace(frame, **changes) for name, frame in project.frames.items()}
    return replace(project, frames=frames)


def assert_alike(drawn):
    one, other = assemble(drawn), assemble(untwisted(drawn))
    assert other.stiffness == pytest.approx(one.stiffness, abs=1e-6 * one.stiffness.max())
    assert other.mass == pytest.approx(one.mass)
    for own, theirs in zip(one.outer, other.outer, strict=True):
        assert theirs == pytest.approx(own, abs=1e-8)


@pytest.mark.parametrize("direction", "xy")
@pytest.mark.parametrize("layout", DAMPER_LAYOUTS)
def test_dampers_in_every_layout_stiffen_both_alike(layout, direction):
    assert_alike(twins(layout=layout, device="Plates", direction=direction)[0])


@pytest.mark.parametrize("layout", ["diagonal", "x", "chevron", "v"])
def test_braces_rigid_zones_and_pins_convert(layout):
    drawn = twins()[0]
    beams = drawn.frames["X1"].beams
    assert_alike(
        each_frame(
            drawn,
            rigid_zones=RigidZones(factor=0.7, column_top_share=0.8, clear_axial_length=True),
            braces=tuple(Brace(bay=2, storey=s, layout=layout, section="Tube") for s in (1, 2)),
            beams=(replace(beams[0], pinned="left"), *beams[1:]),
            supports=(Support(line=1, base="pinned"),),
            shear_deformation=False,
        )
    )


def test_a_shared_column_is_one_member_as_stiff_as_each_frame_drew_it():
    drawn = twins()[0]
    sections = {**drawn.sections, "Column": Rectangle(material="Concrete", width=0.4, depth=0.7)}
    drawn = replace(drawn, sections=sections)
    assert sum("column" in name for name in converted(drawn).space.members) == 27
    assert_alike(drawn)


def test_the_loads_are_kept():
    drawn = each_frame(
        twins()[0],
        rigid_zones=RigidZones(),
        loads=(JointLoad(line=1, storey=2, dead_load=1e4, live_load=3e3),),
        walls=(Wall(bay=1, storey=2, material="Concrete", thickness=0.2),),
    )
    floors = tuple(replace(s, dead_load=4e3, live_load=2e3) for s in drawn.storeys)
    drawn = replace(drawn, storeys=floors, loads=replace(drawn.loads, slab_thickness=0.1))
    assert np.array(take_off(converted(drawn))) == pytest.approx(np.array(take_off(drawn)))


def test_a_building_with_a_wall_keeps_its_periods_and_survives_saving():
    drawn = retrofit()
    space = converted(drawn)
    # A shell is no wide column, and a cracked one also shortens more.
    found = analyze(untwisted(drawn)).modes.periods[:3]
    assert found == pytest.approx(analyze(drawn).modes.periods[:3], rel=0.03)
    assert parse_project(format_project(space)) == space


def test_frames_without_a_plan_carry_their_strips_of_floor():
    drawn = twins()[0]
    floors = tuple(
        replace(s, plan=None, mass_centre=None, plan_centre=None, dead_load=4e3)
        for s in drawn.storeys
    )
    loads = replace(drawn.loads, tributary_width=5.0, self_weight=False)
    drawn = replace(drawn, storeys=floors, loads=loads, placements=drawn.placements[:3])
    space = converted(drawn)
    assert weights_of(space).dead.sum() == pytest.approx(3 * 3 * 12 * 5 * 4e3)
    assert analyze(space).modes.period == pytest.approx(analyze(drawn).modes.period, rel=1e-5)
    with pytest.raises(InputError, match="same place"):
        converted(replace(drawn, placements=drawn.placements[:1] * 2))


def pushed(drawn):
    floors = enumerate(drawn.storeys, 1)
    return replace(
        drawn, storeys=tuple(replace(s, lateral_load=1e5 * n, dead_load=4e3) for n, s in floors)
    )


def forces_of(project, case):
    """Return each member's forces and moments at both ends, along x, y and z, by where it is."""
    listed = list_members(project)
    forces = end_forces(solve_cases(project))[..., case].reshape(-1, 2, 2, 3) @ listed.axes[:, None]
    places = (tuple(ends.round(3).ravel().tolist()) for ends in listed.ends)
    return dict(zip(places, forces, strict=True))


def assert_near(found, expected, share):
    found, expected = np.array(found), np.array(expected)
    for part in (0, 1):  # forces, and then moments
        largest = np.abs(expected[..., part, :]).max()
        assert found[..., part, :] == pytest.approx(expected[..., part, :], abs=share * largest)


@pytest.mark.parametrize("case", [DEAD, LATERAL])
def test_member_forces_are_kept_although_the_floors_twist(case):
    drawn = pushed(twins()[0])
    one, other = forces_of(drawn, case), forces_of(converted(drawn), case)
    assert_near([other[place] for place in one], list(one.values()), 0.005)


@pytest.mark.parametrize("case", [DEAD, LATERAL])
def test_a_wall_and_its_edge_columns_carry_together_what_they_did(case):
    """How they share it differs, since a wide column's sections stay plane."""
    drawn = pushed(twins()[0])
    walls = tuple(Wall(bay=1, storey=s, material="Concrete", thickness=0.2) for s in (1, 2, 3))
    drawn = replace(drawn, frames={**drawn.frames, "X3": replace(drawn.frames["X3"], walls=walls)})
    sums, others = [], []
    for project in (drawn, converted(drawn)):
        found, total = forces_of(project, case), np.zeros((2, 3))
        for x in (0.0, 3.0, 6.0):
            force, moment = found[x, 10.0, 0.0, x, 10.0, 3.2][0]
            total += force, moment + np.cross((x, 0.0, 0.0), force)
        sums.append(total)
        away = sorted(place for place in found if place[1] != 10.0)  # off the wall's line
        others.append([found[place] for place in away])
    assert_near(sums[1], sums[0], 0.02)
    assert_near(others[1], others[0], 0.02)


@pytest.mark.parametrize("angle", [0.0, 90.0])
def test_a_plane_frame_stays_in_its_plane_and_the_verdict_says_so(angle):
    drawn = replace(example("silva-1993"), p_delta=True, direction="y" if angle else "x")
    drawn = replace(drawn, placements=tuple(replace(p, angle=angle) for p in drawn.placements))
    space = converted(drawn)
    one, other = analyze(drawn), analyze(space)
    assert other.modes.periods[:3] == pytest.approx(one.modes.periods[:3], rel=0.005)
    (held,) = (check for check in of_model(space) if check.label == "Held floors")
    assert f"along {'x' if angle else 'y'}" in held.detail.render()


def test_a_column_that_is_stronger_one_way_keeps_its_sides():
    drawn = portal(2e5, None)
    column = replace(drawn.sections["column"], hogging_moment=5e4)
    frames = {name: replace(frame, base="pinned") for name, frame in drawn.frames.items()}
    drawn = replace(drawn, sections={**drawn.sections, "column": column}, frames=frames)
    one, other = (push(each).base_shear[-1] for each in (drawn, converted(drawn)))
    assert other == pytest.approx(one, rel=0.005)


def test_two_typed_strengths_of_one_square_column_are_refused():
    drawn = twins()[0]
    sections = {
        name: replace(drawn.sections["Column"], yield_moment=moment)
        for name, moment in (("Column", 2e5), ("Weak", 1e5))
    }
    weak = tuple(replace(column, section="Weak") for column in drawn.frames["Y1"].columns)
    frames = {**drawn.frames, "Y1": replace(drawn.frames["Y1"], columns=weak)}
    with pytest.raises(InputError, match="different yield moments"):
        converted(replace(drawn, sections={**drawn.sections, **sections}, frames=frames))
