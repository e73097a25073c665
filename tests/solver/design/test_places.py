"""The one list of damper places, for a space model alone and beside drawn frames."""

import math
from dataclasses import replace

import numpy as np
import pytest

from seismogui.report.content.devices.added_forces import force_tables
from seismogui.report.content.devices.schedule import positions
from solver.design.added_forces import added_forces
from solver.design.fit import fit_checks, room_for
from solver.design.places import in_layouts, install, places_to_size, same_devices
from solver.design.tuning.layout import Layout, Site
from solver.design.tuning.sharing import share_types
from solver.model.devices import Viscous
from solver.model.places import described, held_dampers, places_of
from solver.model.space.objects import SpaceDamper
from solver.model.space.surroundings import surroundings_of
from solver.model.tuning import Tuning
from tests.support.space import at, bay, space_frame, with_space
from tests.support.twins import twins

CORNER = [("x", 0, 0), ("y", 0, 0)]


def with_dampers(project, **dampers):
    return with_space(project, dampers={**project.space.dampers, **dampers})


def test_a_place_in_space_knows_its_line_bay_columns_and_beam():
    project = space_frame(2, dampers=[("x", 1, 0), ("y", 2, 0)])
    first, _second = places_of(project, "x")
    assert (first.key, first.frame, first.bay, first.storey) == ("Dx1.0.1", "A", 2, 1)
    assert (first.lines, first.grounded, first.devices) == (("A/2", "A/3"), True, 1)
    assert first.cosine == pytest.approx(6 / math.hypot(6, 3.2))
    assert room_for(project, first).widest == 0.3
    assert str(described(places_of(project, "y")[1])) == "bay 1 of storey 2 on line 3"


def test_a_diagonal_across_the_plan_goes_by_its_name_and_keeps_its_layout():
    long = SpaceDamper(joints=(at(2, 1, 2), at(0, 0, 0)), device="Viscous")
    project = with_dampers(space_frame(2), Long=long)
    (place,) = places_of(project, "xy")
    assert (place.label, place.bay, place.storey, place.direction) == ("Long", 0, 2, "x")
    assert (place.width, place.height) == pytest.approx((13.0, 6.4))
    assert in_layouts(project, ("chevron",), "xy").space.dampers["Long"] == long
    shears = added_forces(project, [place], lambda _place: 1.0).base_shears
    assert shears == pytest.approx({"x": 12 / math.hypot(13, 6.4), "y": 5 / math.hypot(13, 6.4)})


def test_two_diagonals_between_joints_become_one_chevron_of_two_devices():
    a, b, c, d = bay("y", 0, 0, 1)
    project = with_dampers(
        space_frame(1), One=SpaceDamper(joints=(a, d)), Other=SpaceDamper(joints=(b, c))
    )
    assert in_layouts(project, ("chevron",), "x") == project
    assert dict(in_layouts(project, ("chevron",), "xy").space.dampers) == {
        "One": SpaceDamper(joints=(a, b, c, d), layout="chevron", count=2)
    }


def test_a_design_leaves_alone_the_other_direction_and_what_no_drift_deforms():
    upright = SpaceDamper(joints=(at(1, 1, 0), at(1, 1, 1)), device="Plates")
    project = with_dampers(space_frame(2, dampers=CORNER), Upright=upright)
    assert len(places_to_size(project)) == 2
    built = install(project, [Viscous(coefficient=1e6), None])
    assert {place.key: place.damper.device for place in held_dampers(built)} == {
        "Dx0.0.1": "VISCOUS-1",
        "Dy0.0.1": "Viscous",
        "Dy0.0.2": "Viscous",
        "Upright": "Plates",
    }
    assert not same_devices(project, built)
    assert same_devices(project, install(project, [project.devices["Viscous"]] * 2))


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"walls": CORNER[:1]}, "Bay 1 of storey 1 on line A cannot take a damper: a wall fills"),
        ({"layout": "left-half"}, "In bay 1 of storey 1 on line A, a half-bay damper stands alone"),
    ],
)
def test_an_unsuitable_bay_fails_and_leads_to_its_damper(options, fault):
    check = fit_checks(space_frame(1, dampers=CORNER[:1], **options))[0]
    assert check.demand == 1 and str(check.detail).startswith(fault)
    assert check.spot.objects == (("dampers", "Dx0.0.1"),)


def test_the_corner_column_takes_both_directions_from_every_storey_above():
    project = space_frame(2, dampers=CORNER, layout="chevron")
    forces = added_forces(project, places_of(project, "xy"), lambda _place: 1.0)
    lifts = {row.line: row.foundation_axial for row in forces.lines}
    assert lifts == pytest.approx({"A/1": 6.4 / 6 + 6.4 / 5, "A/2": 6.4 / 6, "B/1": 6.4 / 5})
    assert "Column at A/1" in [each.title for each in force_tables(forces)[1].columns]


def test_diagonals_relieve_their_common_column_whichever_way_they_lean():
    """Two that rise to one joint push it up and pull it down alike."""
    project = with_dampers(
        space_frame(1),
        Left=SpaceDamper(joints=(at(0, 0, 0), at(1, 0, 1))),
        Right=SpaceDamper(joints=(at(2, 0, 0), at(1, 0, 1))),
    )
    forces = added_forces(project, places_of(project), lambda _place: 6.8, relief=0.75)
    lifts = {row.line: row.foundation_axial for row in forces.lines}
    assert lifts == pytest.approx({"A/1": 3.2, "A/2": 0.25 * 3.2, "A/3": 3.2})


def test_drawn_frames_and_a_space_model_share_one_list_and_one_table():
    drawn, space = twins()
    both = replace(drawn, space=space.space)
    assert len(places_of(both, "xy")) == 2 * len(places_of(drawn, "xy"))
    table = {each.title: list(each.cells) for each in positions(both).columns}
    assert table["Frame or line"][-1] == "C" and table["Frame or line"][0] in drawn.frames
    assert (table["Between the columns at"][0], table["Between the columns at"][-1]) == (
        "1 and 2",
        "C/2 and C/3",
    )


def test_types_that_would_raise_each_other_without_end_are_shared_anew():
    """Storeys 1 and 3 first share a type. Storey 2 needs 2.4 times it, and storey 1 0.8 of that."""
    project = space_frame(3, dampers=CORNER[:1], device=None, tuning=Tuning(least_ratio=0.8))
    top = replace(project.space.dampers["Dx0.0.3"], count=3)
    project = with_dampers(project, **{"Dx0.0.3": top})
    site = Site(project, places_of(project), "x")
    layout = Layout(bases=(Viscous(coefficient=1e6),) * 3, groups=np.arange(3))
    typed, sizes = share_types(site, layout, np.array([1.0, 9.0, 1.0]), 2)
    assert sizes[typed.groups].tolist() == [9.0, 9.0, 1.0]
    circular = replace(layout, groups=np.array([0, 1, 0]))
    assert site.tapered(circular, np.array([0.1, 1.0])) == pytest.approx([0.8, 1.0])


@pytest.mark.parametrize(
    ("dropped", "expected"),
    [("2", ("A/1–3", "A/3")), ("3", ("A/2", "A/2′")), ("123", ("A/y2", "A/y3"))],
)
def test_a_column_off_the_grid_is_named_for_the_lines_around_it(dropped, expected):
    project = space_frame(1, dampers=[("x", 1, 0)])
    grids = {name: line for name, line in project.space.grids.items() if name not in dropped}
    (place,) = surroundings_of(with_space(project, grids=grids)).values()
    assert place.columns == expected
