"""Rows of ASCE 41's tables, and hand arithmetic with its formulas."""

from dataclasses import replace

import pytest
from pytest import approx

from solver.model.grades import GRADES
from solver.model.materials import Material
from solver.model.yielding import Yielding
from solver.strength import expected, rotations

COLUMN = {"shear_ratio": 0.6, "strength": 30e6, "tie_yield": 500e6}


@pytest.mark.parametrize(
    ("steel", "root", "conforming", "row"),
    [
        (-0.2, 0.1, True, (0.010, 0.025, 0.05)),
        (0.6, 0.6, True, (0.005, 0.015, 0.02)),
        (0.0, 0.5, False, (0.0015, 0.01, 0.015)),
        (0.25, 0.25, False, (0.005, 0.015, 0.0225)),
    ],
)
def test_beams_follow_table_10_7(steel, root, conforming, row):
    found = rotations.concrete_beam(
        steel_ratio=steel, shear_stress=root * 5e6, strength=25e6, conforming=conforming
    )
    assert found == approx(row)


def test_columns_follow_table_10_8():
    # a = 0.042 - 0.0129 + 0.0063 - 0.0138 = 0.0216; b = 0.5 / (5 + 2.25) - 0.01 = 0.058966
    found = rotations.concrete_column(axial_ratio=0.3, tie_ratio=0.01, **COLUMN)
    assert found == approx((0.00324, 0.029483, 0.041276), rel=1e-4)


def test_columns_lose_rotation_with_load_and_with_fewer_ties():
    def limit(load, ties):
        return rotations.concrete_column(axial_ratio=load, tie_ratio=ties, **COLUMN).life_safety

    assert limit(0.1, 0.01) > limit(0.4, 0.01) > limit(0.4, 0.002) > limit(0.9, 0.002) == 0
    assert limit(0.1, 0.0004) == 0


def test_steel_follows_tables_9_6_and_9_7():
    def limits(flange=0.25, **more):
        return rotations.steel_member(yield_rotation=0.01, flange=flange, web=1.0, **more)

    assert limits() == approx((0.01, 0.09, 0.11))
    assert limits(0.4) == approx((0.0025, 0.03, 0.04))
    assert limits(axial_ratio=0.3) == approx((0.0025, 0.07, 0.085))
    assert limits(axial_ratio=0.51) == (0, 0, 0)
    brace = {"form": "box", "slenderness": 5.0, "thinness": 1.0, "elastic": 0.01}
    assert rotations.steel_brace(**brace, stretched=False) == approx((0.0025, 0.035, 0.045))
    assert rotations.steel_brace(**brace, stretched=True) == approx((0.005, 0.08, 0.11))


def test_a_typed_limit_replaces_that_of_the_level():
    levels = (0.01, 0.02, 0.03)
    assert Yielding().limit("beam", levels) == 0.02
    typed = Yielding(performance="collapse-prevention", column_limit=0.004)
    assert (typed.limit("beam", levels), typed.limit("column", levels)) == (0.03, 0.004)


def test_only_existing_materials_take_the_factors():
    new = Material(elastic_modulus=2e10, expected_concrete=1.3, lower_bound=0.8)
    factors = expected.concrete_factor, expected.bar_factor, expected.lower_factor
    assert [each(new) for each in (*factors, expected.knowledge)] == [1, 1, 1, 1]
    assert [each(replace(new, existing=True)) for each in factors] == [1.3, 1.25, 0.8]
    assert [expected.steel_factor(GRADES["A36"], expected=on) for on in (False, True)] == [1, 1.5]
