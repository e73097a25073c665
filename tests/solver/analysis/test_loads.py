"""Gravity, diagrams and reactions against closed forms and equilibrium."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.diagrams import deformed, diagrams_of
from solver.analysis.load_cases import DEAD, EARTHQUAKE, LATERAL, LIVE, combine, solve_cases
from solver.analysis.reactions import reactions_of
from solver.analysis.tributary import strip_areas
from solver.model.devices import Bilinear
from solver.model.errors import AnalysisError, InputError
from solver.model.frames import Beam, Brace, Column, Damper, JointLoad, RigidZones, Wall
from solver.model.loads import Combination, Loads
from solver.model.materials import Material
from solver.model.project import Placement, Storey
from solver.model.sections import General, Rectangle
from solver.model.take_off import own_weight, take_off
from tests.support.buildings import MODULUS, building, grid, random_building
from tests.support.references import Source

HEAVY = {"m": Material(elastic_modulus=MODULUS, poisson=0.25, unit_weight=24e3)}


def loaded_portal(column="column", pinned=None, **changes):
    beam = Beam(bay=1, storey=1, section="beam", pinned=pinned, dead_load=1e4, live_load=4e3)
    return grid(column=column, beams=(beam,), **changes)


def beam_of(project):
    cases = solve_cases(project)
    found = diagrams_of(cases, cases.frames[0])
    return cases, found, list(cases.frames[0].spans.roles).index("beam")


def test_a_fixed_portal_has_kleinlogels_moments():
    _cases, found, beam = beam_of(building(loaded_portal()))
    corner = 1e4 * 36 / (6 * (0.008 / 0.005 * 3 / 6 + 2))
    Source.CLOSED_FORMS.agrees(
        "Portal under gravity: moment (N·m)",
        found.moment[beam, [0, 6, 12], DEAD],
        [-corner, 45e3 - corner, -corner],
        rel=1e-6,
    )
    Source.CLOSED_FORMS.agrees(
        "Portal under gravity: shear (N)", found.shear[beam, [0, 12], LIVE], [12e3, -12e3], rel=1e-6
    )
    Source.CLOSED_FORMS.agrees(
        "Portal under gravity: axial force (N)",
        found.axial[beam, :, DEAD],
        -1.5 * corner / 3,
        rel=1e-6,
    )


@pytest.mark.parametrize(
    ("pinned", "moments", "sag"),
    [
        (None, (-1 / 12, 1 / 24), 1 / 384),
        ("both", (0, 1 / 8), 5 / 384),
        ("right", (-1 / 8, 1 / 16), 1 / 192),
    ],
)
def test_a_beam_between_rigid_columns(pinned, moments, sag):
    cases, found, beam = beam_of(building(loaded_portal("rigid", pinned)))
    np.testing.assert_allclose(found.moment[beam, [0, 6], DEAD], np.array(moments) * 36e4, atol=1)
    moved = deformed(cases.frames[0], np.eye(cases.frames[0].ends.shape[-1])[DEAD])[1]
    assert moved[beam, 7, 2] == pytest.approx(-sag * 1e4 * 6**4 / (MODULUS * 0.008), rel=1e-3)


def test_rigid_zones_leave_the_clear_span_to_bend():
    sections = {"wide": General(material="m", area=1e6, inertia=1e6, depth=1.0)}
    project = building(loaded_portal("wide", rigid_zones=RigidZones()), sections=sections)
    cases, found, beam = beam_of(project)
    assert found.moment[beam, 0, DEAD] == pytest.approx(-1e4 * 25 / 12, rel=1e-5)
    assert [r.values[1, DEAD] for r in reactions_of(cases)] == pytest.approx([3e4, 3e4])


def box(*, length=8.0, width=6.0, storeys=1, overhang=0.0, **changes):
    floor = Storey(
        height=3.0,
        weight=1e6,
        plan=(length + 2 * overhang, width + 2 * overhang),
        mass_centre=(length / 2, width / 2),
        dead_load=5e3,
        live_load=2e3,
    )
    sections = {name: Rectangle(material="m", width=0.4, depth=0.5) for name in ("column", "beam")}
    frames = {"A": grid(bays=(length,), storeys=storeys), "B": grid(bays=(width,), storeys=storeys)}
    placements = (
        *(Placement(frame="A", origin=(0.0, y)) for y in (0.0, width)),
        *(Placement(frame="B", origin=(x, 0.0), angle=90.0) for x in (0.0, length)),
    )
    return replace(
        building(frames["A"], storeys=storeys, sections=sections),
        **{"storeys": (floor,) * storeys, "frames": frames, "placements": placements} | changes,
    )


def test_a_panel_bears_by_triangles_and_trapezoids():
    long, _, short, _ = (each.sum() for each in strip_areas(box()))
    assert (long, short) == pytest.approx((15.0, 9.0), rel=2e-3)
    assert sum(each.sum() for each in strip_areas(box(overhang=1.5))) == pytest.approx(99.0)
    one_way = strip_areas(box(loads=Loads(spanning="y")))
    assert [each.sum() for each in one_way] == pytest.approx([24, 24, 0, 0])


def test_a_triangular_load_gives_its_simple_span_moment():
    project = box()
    frames = {**project.frames, "B": grid(bays=(6.0,), pinned="both")}
    cases = solve_cases(replace(project, frames=frames))
    moment = diagrams_of(cases, cases.by_placement[2]).moment[2, 6, DEAD]
    assert moment == pytest.approx(5e3 * 3 * 36 / 12, rel=3e-3)


@pytest.mark.parametrize("shared", [False, True])
def test_a_corner_column_counts_once_and_shows_its_whole_load(shared):
    project = box(storeys=2, materials=HEAVY, share_columns=shared, loads=Loads(weights="loads"))
    column, beams = 0.2 * 3 * 24e3, 0.2 * 28 * 24e3
    floor = 48 * (5e3 + 0.25 * 2e3) + beams
    assert [s.weight for s in project.storeys] == pytest.approx(
        [floor + 4 * column, floor + 2 * column]
    )
    cases = solve_cases(project)
    foot = diagrams_of(cases, cases.frames[0]).axial[0, 0, DEAD]
    assert foot == pytest.approx(-2 * (48 * 5e3 + beams) / 4 - 2 * column)
    assert reactions_of(cases)[0].values[1, DEAD] == pytest.approx(-foot)


@pytest.mark.parametrize("seed", range(8))
def test_reactions_balance_every_load(seed):
    project = random_building(seed)
    first = project.frames["A"]
    frames = {
        "A": replace(
            first,
            walls=(
                Wall(
                    bay=1,
                    storey=1,
                    material="concrete",
                    thickness=0.2,
                    action=("wall", "panel")[seed % 2],
                ),
            ),
            loads=(JointLoad(line=1, storey=1, dead_load=5e4, live_load=1e4),),
        )
    }
    project = replace(
        project,
        p_delta=False,
        frames=frames,
        placements=(Placement(frame="A"),),
        materials={n: replace(m, unit_weight=24e3) for n, m in project.materials.items()},
        storeys=tuple(
            replace(s, dead_load=4e3, live_load=2e3, lateral_load=1e5) for s in project.storeys
        ),
        loads=Loads(tributary_width=5.0, live_share=0.0),
    )
    found, weights = reactions_of(solve_cases(project)), take_off(project)
    along, upward, turning = sum(reaction.values for reaction in found)
    drawn = frames["A"]
    feet = sum(
        own_weight(project, drawn, m)
        for m in drawn.elements
        if m.storey == 1 and not isinstance(m, Beam)
    )
    assert upward[DEAD] == pytest.approx(weights.seismic.sum() + feet / 2)
    assert upward[LIVE] == pytest.approx(weights.live.sum())
    assert along[[DEAD, LIVE, LATERAL]] == pytest.approx(
        [0, 0, -1e5 * len(project.storeys)], abs=1e-2
    )
    resisting = turning[LATERAL] + sum(r.point[0] * r.values[1, LATERAL] for r in found)
    assert resisting == pytest.approx(1e5 * np.cumsum(project.heights).sum())


def pinned_bay(**changes):
    frame = grid(pinned="both", base="pinned", **changes)
    project = building(frame, devices={"D": Bilinear(stiffness=1e8, yield_force=1e6)})
    return replace(project, storeys=(replace(project.storeys[0], lateral_load=1e5),))


def test_a_beam_collects_the_floors_force_for_a_diagonal():
    brace = Brace(bay=1, storey=1, layout="diagonal", section="beam")
    _cases, found, beam = beam_of(pinned_bay(braces=(brace,)))
    # The floor hands over its force evenly, and the beam pushes it on to the brace's head.
    assert found.axial[beam, [0, 12], LATERAL] == pytest.approx([-25e3, -75e3])


def test_a_beam_collects_it_from_both_sides_for_a_damper_on_chevrons():
    damper = Damper(bay=1, storey=1, layout="chevron", device="D")
    cases, found, beam = beam_of(pinned_bay(dampers=(damper,)))
    assert found.axial[beam, [0, 12], LATERAL] == pytest.approx([-25e3, 25e3])
    assert cases.leans_on_devices
    np.testing.assert_allclose(
        [r.values[:2, LATERAL] for r in reactions_of(cases)], [[-5e4, -5e4], [-5e4, 5e4]]
    )


def test_dampers_take_no_gravity():
    damper = Damper(bay=1, storey=1, layout="diagonal", device="D")
    devices = {"D": Bilinear(stiffness=1e9, yield_force=1e6)}
    bare = beam_of(building(loaded_portal("beam", "left")))[1]
    damped = beam_of(building(loaded_portal("beam", "left", dampers=(damper,)), devices=devices))[1]
    np.testing.assert_allclose(damped.moment[..., DEAD], bare.moment[..., DEAD], atol=1e-6)


def test_a_combination_swings_the_earthquake_both_ways():
    _cases, found, _beam = beam_of(building(loaded_portal()))
    assert found.shear[0, 0, EARTHQUAKE] == pytest.approx(0.25e6)  # half of 0.5 g
    low, high = combine(
        found.axial[0, 0], Combination(name="C", dead=1.1, live=0.5, earthquake=2.0)
    )
    assert (low + high) / 2 == pytest.approx(-3.3e4 - 6e3)
    assert high - low == pytest.approx(4 * found.axial[0, 0, EARTHQUAKE])


def test_loads_with_nowhere_to_go_are_refused():
    project = building(grid())
    with pytest.raises(InputError, match="floor width per frame"):
        solve_cases(replace(project, storeys=(replace(project.storeys[0], dead_load=1e3),)))
    columns = tuple(Column(line=line, storey=1, section="column") for line in (1, 2))
    frame = grid(
        bays=(6.0, 6.0),
        columns=columns,
        beams=(),
        loads=(JointLoad(line=3, storey=1, dead_load=1.0),),
    )
    with pytest.raises(AnalysisError, match="line 3 of floor 1 has no member"):
        solve_cases(building(frame))
    with pytest.raises(InputError, match="storeys, item 1: has no load"):
        replace(project, loads=Loads(weights="loads"))
