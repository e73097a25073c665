"""Jackets: what they do to a column, against closed forms, and how they are sized."""

from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.building import assemble
from solver.analysis.modes import find_modes
from solver.design.concrete.assumed import with_assumed_bars
from solver.design.concrete.places import without_bars
from solver.design.jackets import Demand, size_jackets, with_jackets
from solver.design.jackets.options import sizes
from solver.design.jackets.quantities import jacket_types
from solver.members import list_members
from solver.model.errors import InputError
from solver.model.frames import Column, GridFrame
from solver.model.jackets import AngleJacket, ConcreteJacket, CoverPlates, PlateJacket, WallJacket
from solver.model.materials import Material
from solver.model.reinforcement import BARS, ColumnBars
from solver.model.sections import Rectangle, jacket_of
from solver.model.take_off import take_off
from solver.project_file import format_project, parse_project
from solver.strength.capacities import capacities_of
from solver.strength.hinges import member_surface
from tests.support.buildings import building, example
from tests.support.retrofit import retrofit
from tests.support.steel import portal

FY, FC = 400e6, 25e6
OLD_STEEL = 8 * BARS["#6"].area
CONCRETE = ConcreteJacket(thickness=0.1, strength=35e6, count=12, bar="#8", yield_stress=FY)


def cantilever(jacket=None):
    """A column of 40 × 40 with 8#6, and #3 ties at 25 cm."""
    bars = ColumnBars(corner="#6", along_width=1, along_depth=1, spacing=0.25, yield_stress=FY)
    project = building(
        GridFrame(bays=(6.0,), columns=(Column(line=1, storey=1, section="C", reinforcement="B"),)),
        materials={
            "m": Material(elastic_modulus=2e10, compressive_strength=FC, unit_weight=23536.0)
        },
        sections={"C": Rectangle(material="m", width=0.4, depth=0.4)},
        reinforcements={"B": bars},
    )
    return with_jackets(project, {0: jacket})


def capacity(jacket=None):
    return capacities_of(cantilever(jacket))[0]


def period(project):
    return find_modes(assemble(project)).period


def jacket_on(project, member):
    return jacket_of(project.sections[list_members(project).members[member].section])


def test_a_concrete_jacket_makes_one_column_of_both():
    old, new = cantilever(), cantilever(CONCRETE)
    assert period(new) / period(old) == pytest.approx((0.4 / 0.6) ** 2)
    assert take_off(new).columns / take_off(old).columns == pytest.approx((0.6 / 0.4) ** 2)
    steel, mean = OLD_STEEL + 12 * BARS["#8"].area, (0.16 * FC + 0.2 * 35e6) / 0.36
    squash = 0.85 * mean * (0.36 - steel) + FY * steel  # ACI 318-19, 22.4.2.2
    assert capacity(CONCRETE).axial == pytest.approx((0.8 * 0.65 * squash, 0.9 * FY * steel))
    hinge = member_surface(
        new,
        list_members(new).sides[0],
    )
    assert (hinge.axial[0], hinge.axial[-1]) == pytest.approx((-squash, FY * steel))
    depth = 0.6 - 0.05
    cast = 170 * mean**0.5 * 0.6 * depth + 2 * BARS["#4"].area * FY * depth / 0.1  # 22.5
    assert capacity(CONCRETE).shear(np.zeros(())) == pytest.approx([0.75 * 0.9 * cast] * 2)


def test_weaker_old_bars_count_with_their_own_strength():
    stronger = replace(CONCRETE, yield_stress=500e6)
    pulled = FY * OLD_STEEL + 500e6 * 12 * BARS["#8"].area
    assert capacity(stronger).axial[1] == pytest.approx(0.9 * pulled)


def test_a_plate_adds_shear_strength_and_weight_alone():
    plate, old = PlateJacket(thickness=0.003, yield_stress=250e6), capacity()
    bent = np.array([-5e5, 0.0, 1e5])
    assert capacity(plate).bending(bent) == old.bending(bent)
    assert period(cantilever(plate)) == period(cantilever())
    gained = capacity(plate).shear(np.zeros(())) - old.shear(np.zeros(()))
    assert gained == pytest.approx([0.75 * 0.5 * 2 * 0.003 * 250e6 * 0.34] * 2)
    added = take_off(cantilever(plate)).columns - take_off(cantilever()).columns
    assert added == pytest.approx(7850 * 9.80665 * 1.6 * 0.003 * 1.5, rel=1e-4)


def test_only_continuous_angles_pull_and_stiffen():
    angles = AngleJacket(leg=0.1, thickness=0.01, yield_stress=250e6)
    gained = capacity(angles).axial[1] - capacity().axial[1]
    assert gained == pytest.approx(0.9 * 0.8 * 4 * 0.0019 * 250e6)
    inertia = 0.4**4 / 12 + 8 * 4 * 0.0019 * (0.21 - 0.02868) ** 2  # the centroid of an L100×10
    ratio = period(cantilever()) / period(cantilever(angles))
    assert ratio**2 == pytest.approx(inertia / (0.4**4 / 12), rel=1e-4)
    assert capacity(replace(angles, continuous=False)).axial == capacity().axial


@pytest.mark.parametrize("jacket", [CONCRETE, PlateJacket(), AngleJacket()])
def test_confinement_raises_the_rotation_limits(jacket):
    old, new = (
        each.rotations(compression=1.4e6, shear=1.5e5, turned=False)
        for each in (capacity(), capacity(jacket))
    )
    assert new.life_safety > 1.5 * old.life_safety


def test_cover_plates_add_their_inertia_and_come_off_again():
    old = portal()
    new = with_jackets(old, {0: CoverPlates(thickness=0.02)})
    shape, section = old.sections["C"].listed, new.sections["C + J1"]
    plates = 2 * shape.width * 0.02 * ((shape.depth + 0.02) / 2) ** 2
    assert section.properties.inertia == pytest.approx(shape.ix + plates, rel=0.015)  # the fillets
    assert capacities_of(new)[0].axial[1] > 1.5 * capacities_of(old)[0].axial[1]
    assert with_jackets(new, {0: None}) == old
    with pytest.raises(InputError, match="Beam, bay 1"):
        with_jackets(old, {2: CoverPlates()})


@pytest.fixture(scope="module", params=["drawn", "space"])
def existing(request):
    drawn = request.param == "drawn"
    return with_assumed_bars(
        retrofit(storeys=3) if drawn else without_bars(example("corner-building"))
    )


def stack_of(project):
    """Return the three lowest columns of a line that is not the first."""
    members = list_members(project).members
    columns = [at for at, member in enumerate(members) if member.role == "column"]
    spot = members[columns[len(columns) // 4]].ends[0][:2]
    own = (at for at in columns if members[at].ends[0][:2] == spot)
    return sorted(own, key=lambda at: members[at].storey)[:3]


FORCES = np.array([[3e6, 5e5, 2e5, 0, 3e5, 7e5], [-7e6, -5e5, 2e5, 0, 3e5, -7e5]])


@pytest.mark.parametrize("kind", ["concrete", "steel"])
def test_a_sized_jacket_holds_runs_down_and_grows_when_asked_again(existing, kind):
    foot, failing, above = stack_of(existing)
    forces = FORCES * (0.5 if kind == "steel" else 1)
    done, left = size_jackets(existing, {failing: Demand(forces, 0.004)}, kind)
    own = capacities_of(done)[failing]
    assert not left and not own.doubt
    assert 0.6 < own.bending(forces[:, [0, 4, 5]]).max() < 1 / 1.1
    assert (np.abs(forces[:, 1:3]) < own.shear(forces[:, 0])).all()
    assert jacket_on(done, above) is None
    assert np.greater_equal(*(sizes(jacket_on(done, at))[:2] for at in (foot, failing))).all()
    assert sum(len(each.members) for each in jacket_types(done)) == 2
    assert parse_project(format_project(done)) == done
    again, _left = size_jackets(done, {failing: Demand(forces)}, kind)
    assert sizes(jacket_on(again, failing)) > sizes(jacket_on(done, failing))
    assert with_jackets(again, {foot: None, failing: None}) == existing


def test_what_no_jacket_can_cure_is_named_and_left_as_it_was(existing):
    members, column = list_members(existing).members, stack_of(existing)[0]
    beam = next(at for at, member in enumerate(members) if member.role == "beam")
    done, left = size_jackets(existing, {column: Demand(50 * FORCES), beam: Demand(50 * FORCES)})
    assert done == existing and set(left) == {column, beam}
    assert "No jacket" in str(left[column])


def test_quantities_are_those_of_the_jacket_alone():
    (only,) = jacket_types(cantilever(CONCRETE))
    ties = 4 * 0.52 * BARS["#4"].area / 0.1
    weight = 7850 * 9.80665 * 3 * (12 * BARS["#8"].area + ties)
    assert only.materials == pytest.approx((0.2 * 3, weight, 0))


def walls_of(project):
    members = list_members(project).members
    return {member.storey: at for at, member in enumerate(members) if member.role == "wall"}


def test_a_thickened_wall_has_both_meshes_and_nine_tenths_of_the_shear():
    old = with_assumed_bars(retrofit(storeys=2))
    at, jacket = walls_of(old)[1], WallJacket(thickness=0.1, bar="#4", spacing=0.25)
    new, fy = with_jackets(old, {at: jacket}), jacket.yield_stress
    added = take_off(new).walls_and_braces - take_off(old).walls_and_braces
    assert added[0] == pytest.approx(0.2 * 4 * 4.5 * 23.5e3 / 2)
    steel = capacities_of(old)[at].bars[0].ratios(1.0)[0] + 2 * BARS["#4"].area / 0.25  # per metre
    assert capacities_of(new)[at].axial[1] == pytest.approx(0.9 * fy * steel * 4)
    cast = 4 * (170 * 24.5e6**0.5 * 0.45 + fy * steel)  # ACI 318-19, 18.10.4.1
    assert capacities_of(new)[at].shear(np.zeros(()))[0] == pytest.approx(0.75 * 0.9 * cast)
    assert with_jackets(new, {at: None}) == old


def test_a_failing_wall_is_thickened_down_to_its_foot(existing):
    walls, forces = walls_of(existing), np.array([[-1e6, 3e6, 0, 0, 0, 2e7]])
    forces *= 2 / capacities_of(existing)[walls[2]].bending(forces[:, [0, 4, 5]])
    done, left = size_jackets(existing, {walls[2]: Demand(forces)})
    assert not left and 0.3 < capacities_of(done)[walls[2]].bending(forces[:, [0, 4, 5]]) < 1 / 1.1
    (only,) = jacket_types(done)
    assert {side.storey for side in only.members} == {1, 2}
    assert parse_project(format_project(done)) == done
