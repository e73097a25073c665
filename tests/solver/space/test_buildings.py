"""Whole space models: loads and masses by hand, equilibrium, turning, mirroring, and the caches."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.building import assemble
from solver.analysis.code_checks import code_analysis
from solver.analysis.linear import analyze
from solver.model.errors import AnalysisError, InputError, MechanismError
from solver.model.layout import Placement
from solver.model.library_edits import remove, rename
from solver.model.loads import Loads
from solver.model.reinforcement import ColumnBars
from solver.model.space.conversion import converted
from solver.model.space.geometry import lines_of
from solver.model.space.loading import loading_of
from solver.model.space.objects import FIXED, Joint, Slab, SpaceDamper, SpaceMember
from solver.model.space.weights import weights_of
from solver.model.take_off import take_off
from solver.model_warnings import model_warnings
from solver.project_file import format_project, parse_project
from solver.space import structure
from solver.space.dampers import places_of
from solver.space.recovery import Recovered
from solver.space.structure import structure_of
from tests.support.space import at, bay, random_space, space_frame, with_space
from tests.support.twins import twins

WEIGHTLESS = Loads(weights="loads", self_weight=False, live_share=0.0)
ONE = "F0.0.1"


def bay_with(**changes):
    project = space_frame(1, (6.0,), (4.0,), loads=WEIGHTLESS)
    floor = replace(project.space.floors[ONE], **{"dead_load": 1.0} | changes)
    return with_space(project, floors={ONE: floor})


def carried(project):
    """Return the dead load on each beam."""
    spread, names = loading_of(project).spread, lines_of(project).names
    totals = np.bincount(spread.line, spread.values[..., 0].mean(axis=1), len(names))
    return {name: total for name, total in zip(names, totals, strict=True) if total}


def test_a_two_way_floor_gives_triangles_and_trapezoids():
    expected = {"X0.0.1": 8, "X0.1.1": 8, "Y0.0.1": 4, "Y1.0.1": 4}
    assert carried(bay_with()) == pytest.approx(expected)


def test_a_one_way_floor_loads_only_the_beams_across_its_span():
    assert carried(bay_with(span_angle=0.0)) == pytest.approx({"Y0.0.1": 12, "Y1.0.1": 12})


def test_a_joist_takes_its_strip_from_a_floor_that_runs_over_it():
    project = bay_with(span_angle=0.0)
    joints = {"a": Joint(x=2, y=0, z=3.2), "b": Joint(x=2, y=4, z=3.2), **project.space.joints}
    members = {"J": SpaceMember(start="a", end="b", section="Joist"), **project.space.members}
    found = carried(with_space(project, joints=joints, members=members))
    assert found == pytest.approx({"Y0.0.1": 4, "J": 12, "Y1.0.1": 8})


def test_an_opening_takes_its_load_from_the_beam_that_was_nearest():
    project = bay_with(openings=(((2.0, 0.5), (4.0, 0.5), (4.0, 1.5), (2.0, 1.5)),))
    expected = {"X0.0.1": 6, "X0.1.1": 8, "Y0.0.1": 4, "Y1.0.1": 4}
    assert carried(project) == pytest.approx(expected, rel=0.02)  # such a cell is sampled
    assert project.storeys[0].weight == pytest.approx(22)
    assert project.storeys[0].mass_centre == pytest.approx((3, (24 * 2 - 2 * 1) / 22))


def test_a_floor_without_beams_rests_on_its_nearest_columns():
    project = space_frame(1, (6.0, 6.0), (4.0,), loads=WEIGHTLESS)
    columns = {name: member for name, member in project.space.members.items() if name[0] == "C"}
    found = Recovered(with_space(project, members=columns), gravity=np.eye(2)).reactions[:, 2, 0]
    assert found == pytest.approx(3e3 * np.array([6, 6, 12, 12, 6, 6]))


def test_a_floor_s_mass_is_lumped_at_its_joints_unless_it_bends():
    lumped, spread = bay_with().storeys[0], bay_with(bends=True).storeys[0]
    assert (lumped.plan, lumped.plan_centre) == ((6, 4), (3, 2))
    assert lumped.gyration_radius**2 == pytest.approx((36 + 16) / 4)
    assert spread.gyration_radius**2 == pytest.approx((36 + 16) / 12)


def test_the_weight_is_that_of_the_parts_and_follows_the_mass_source():
    project = space_frame(1, (6.0,), (4.0,), walls=[("y", 0, 0)])
    beams, columns = 0.18 * 2 * (5.4 + 3.5), 4 * 0.3 * 3.2
    own = 24e3 * (beams + 24 * 0.12 + (columns + 4 * 3.2 * 0.2) / 2)
    assert project.total_weight == pytest.approx(own + 24 * (3e3 + 0.25 * 2e3))
    floors = {ONE: replace(project.space.floors[ONE], seismic_load=1e3)}
    other = with_space(project, floors=floors, own_mass=2.0)
    assert other.total_weight == pytest.approx(2 * own + 24e3)
    assert take_off(other).floor == pytest.approx(take_off(project).floor)


@pytest.mark.parametrize("seed", range(4))
def test_the_reactions_balance_gravity_and_a_push_and_hinges_and_dampers_add_nothing(seed):
    project, chance = random_space(seed), np.random.default_rng(seed)
    own, count = structure_of(project), len(project.storeys)
    causes = {
        "gravity": np.eye(2, 4),
        "dampers": chance.normal(size=(len(project.space.dampers), 1)) * [0, 0, 0, 1e5],
        "hinges": chance.normal(size=(6 * len(own.pieces.owner), 1)) * [0, 0, 0, 1e-5],
    }
    push = np.outer(np.arange(3 * count) < count, [0, 0, 1e6, 0])  # on the roof, along x
    sways = np.linalg.solve(own.sway_stiffness, push - Recovered(project, **causes).shears)
    found, weights = Recovered(project, sways, **causes), weights_of(project)
    expected = [[0, 0, -1e6, 0], [0, 0, 0, 0], [weights.dead.sum(), weights.live.sum(), 0, 0]]
    assert found.reactions[:, :3].sum(axis=0) == pytest.approx(np.array(expected), abs=1.0)
    arms = own.mesh.points[own.supports] - [*own.axis, 0]
    moments = (
        np.cross(arms[..., None], found.reactions[:, :3], axis=1) + found.reactions[:, 3:]
    ).sum(0)
    assert moments[:, 2] == pytest.approx([0, -1e6 * sum(project.heights), 0], abs=10.0)


def test_the_dampers_motion_and_flexibility_give_their_strokes():
    project, chance = random_space(1), np.random.default_rng(1)
    places = places_of(project)
    sways, forces = chance.normal(size=(6, 2)) / 1e3, chance.normal(size=(5, 2)) * 1e6
    found = Recovered(project, sways, dampers=forces)
    assert found.strokes == pytest.approx(places.motion @ sways - places.flexibility @ forces)
    expected = structure_of(project).sway_stiffness @ sways + places.motion.T @ forces
    assert found.shears == pytest.approx(expected)


def moved(project, matrix, *, turn=0.0, sense=1):
    """Return the model under a map of its plan, far from the origin."""

    def vector(x, y, *z):
        return (*(matrix @ (x, y)).tolist(), *z)

    def point(x, y):
        return tuple((matrix @ (x, y) + (4e5, 2e6)).tolist())

    space = project.space
    joints = {
        n: replace(j, **dict(zip("xy", point(j.x, j.y), strict=True)))
        for n, j in space.joints.items()
    }
    members = {
        name: replace(
            member,
            angle=(sense * member.angle + turn) * (name[0] == "C" and name != "Cross"),
            start_offset=vector(*member.start_offset),
            end_offset=vector(*member.end_offset),
        )
        for name, member in space.members.items()
    }
    floors = {
        name: replace(
            floor,
            openings=tuple(tuple(point(*p) for p in hole) for hole in floor.openings),
            span_angle=floor.span_angle and sense * floor.span_angle + turn,
        )
        for name, floor in space.floors.items()
    }
    return with_space(project, joints=joints, members=members, floors=floors)


@pytest.mark.parametrize("seed", [1, 2])
def test_turning_or_mirroring_a_building_keeps_its_periods(seed):
    project = random_space(seed, p_delta=True)
    project = with_space(project, supports=dict.fromkeys(project.space.supports, FIXED))
    project = replace(project, sections={**project.sections, "Ell": project.sections["Column"]})
    cosine, sine = np.cos(np.radians(37)), np.sin(np.radians(37))
    turned = moved(project, np.array([[cosine, -sine], [sine, cosine]]), turn=37.0)
    periods = analyze(project).modes.periods
    for other in (turned, moved(project, np.diag([1.0, -1.0]), sense=-1)):
        assert analyze(other).modes.periods == pytest.approx(periods, rel=1e-3)  # meshes differ


def test_p_delta_from_the_columns_forces_is_that_of_the_floors_weights():
    building = assemble(space_frame(3, (6.0,), (5.0,), p_delta=True))
    expected = building.floors.geometric
    assert building.geometric == pytest.approx(expected, abs=1e-6 * expected.max())


def test_weight_that_no_load_accounts_for_leans_on_the_building():
    building = assemble(space_frame(2, p_delta=True, weight=5e6))
    assert building.geometric.diagonal()[:4] == pytest.approx(np.array([2, 1, 2, 1]) * 5e6 / 3.2)


def test_a_building_on_a_held_basement_sways_as_one_fixed_there():
    project = space_frame(3)
    held = {name[:-1] + "1": FIXED for name in project.space.supports}
    project = with_space(project, supports={**project.space.supports, **held})
    expected = analyze(space_frame(2)).modes.periods
    assert analyze(project).modes.periods[:6] == pytest.approx(expected, rel=1e-4)
    assert any("Supports hold the floor of storey 1" in str(m) for m in model_warnings(project))
    pushed = np.linalg.solve(structure_of(project).sway_stiffness, (np.arange(9) < 3) * 1e6)
    assert Recovered(project, pushed[:, None]).reactions[9:, 0].sum() == pytest.approx(
        -1e6, rel=1e-4
    )


def test_a_heavy_basement_does_not_hide_a_base_shear_below_the_code_s_minimum():
    alone, whole = (space_frame(count, height=7.0, weight=1e8) for count in (3, 4))
    held = {name[:-1] + "1": FIXED for name in whole.space.supports}
    whole = with_space(whole, supports={**whole.space.supports, **held})
    whole = replace(whole, storeys=(replace(whole.storeys[0], weight=2e9), *whole.storeys[1:]))
    one, other = (code_analysis(each).directions[0] for each in (alone, whole))
    assert one.factor > 1
    assert other.period == pytest.approx(one.period, rel=1e-3)
    assert other.factor == pytest.approx(one.factor, rel=1e-3)
    assert other.provisions.static_forces[1:] == pytest.approx(
        one.provisions.static_forces, rel=1e-3
    )


def test_a_large_floor_between_levels_gives_a_warning():
    project = space_frame(3)
    assert not model_warnings(project)
    joined = (replace(project.storeys[0], height=6.4), project.storeys[2])
    assert "not tied to any level" in str(model_warnings(replace(project, storeys=joined))[-1])


def test_two_towers_are_refused():
    project = space_frame(2, (6.0, 3.0, 6.0), (5.0,))
    members = {n: m for n, m in project.space.members.items() if n not in ("X1.0.2", "X1.1.2")}
    floors = {name: floor for name, floor in project.space.floors.items() if name != "F1.0.2"}
    with pytest.raises(AnalysisError, match="storey 2 is in 2 separate pieces"):
        assemble(with_space(project, members=members, floors=floors))


def test_a_level_that_holds_nothing_is_refused():
    project = space_frame(2, weight=1e6)
    storeys = (replace(project.storeys[0], height=3.0), replace(project.storeys[1], height=3.4))
    with pytest.raises(MechanismError, match="tied to the floor of storey 1"):
        assemble(replace(project, storeys=storeys))


def test_a_drawn_frame_adds_its_stiffness_and_weight_to_a_space_model():
    drawn, space = twins(device="Plates")
    added = {
        "frames": {"X1": drawn.frames["X1"]},
        "placements": (Placement(frame="X1", origin=(0, -2)),),
    }
    both, alone = replace(space, **added), replace(drawn, **added)
    gain = assemble(both).stiffness - assemble(space).stiffness
    part = assemble(both).parts[0]
    own = part.gauge.T @ part.condensed.real.stiffness_with(part.springs(alone)) @ part.gauge
    assert gain == pytest.approx(own, abs=1e-9 * own.max())
    weighed = replace(both, loads=Loads(weights="loads"))
    one = replace(converted(both), loads=Loads(weights="loads"))
    for mixed, whole in zip(weighed.storeys, one.storeys, strict=True):
        assert mixed.weight == pytest.approx(whole.weight)
        assert (*mixed.mass_centre, *mixed.plan) == pytest.approx((*whole.mass_centre, *whole.plan))


def test_changing_dampers_or_bars_refactorises_nothing(monkeypatch):
    project = space_frame(
        2, (6.1,), (5.1,), dampers=[("x", 0, 0)], walls=[("y", 0, 0)], p_delta=True
    )
    before = analyze(project).modes.period
    monkeypatch.setattr(structure, "Cholesky", None)
    dampers = {name: replace(d, device="Plates") for name, d in project.space.dampers.items()}
    dampers["New"] = SpaceDamper(joints=bay("x", 0, 1, 1), layout="chevron", device="Plates")
    project = replace(project, reinforcements={"Bars": ColumnBars()})
    members = dict(project.space.members)
    members["C0.0.1"] = replace(members["C0.0.1"], reinforcement="Bars")
    assert analyze(with_space(project, dampers=dampers, members=members)).modes.period < before


def test_renaming_and_removing_follow_into_the_space_model():
    project = random_space(2)
    for library, name in (("sections", "Beam"), ("materials", "Concrete"), ("devices", "Viscous")):
        with pytest.raises(InputError, match="cannot be removed"):
            remove(project, library, [name])
        renamed = rename(project, library, name, "Other")
        assert f'"{name}"' not in format_project(renamed)
        assert parse_project(format_project(renamed)) == renamed


@pytest.mark.parametrize(
    ("group", "item", "cause"),
    [
        ("members", SpaceMember(start="0.0.0", end="?", section="Beam"), "no joint named “\\?”"),
        ("members", SpaceMember(start="0.0.0", end="0.0.0", section="Beam"), "the same place"),
        ("members", SpaceMember(start="0.0.0", end="1.1.1", section="?"), "no section named"),
        ("floors", Slab(corners=(at(0, 0, 1), at(1, 0, 1), at(2, 0, 1))), "enclose an area"),
        ("floors", Slab(corners=(at(0, 0, 1), at(1, 0, 1), at(1, 0, 0))), "stands upright"),
    ],
)
def test_a_faulty_object_is_named(group, item, cause):
    project = space_frame(1)
    with pytest.raises(InputError, match=f"{group}, New.*{cause}"):
        with_space(project, **{group: {**getattr(project.space, group), "New": item}})
