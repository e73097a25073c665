"""Design strengths against the AISC Design Examples (v15), in kips and inches.

The examples' answers are quoted from memory. They have three figures and round their steps, hence
the tolerance of 0.6 %.
"""

import math

import numpy as np
import pytest

from solver.model.catalogue import shapes
from solver.model.materials import Material
from solver.model.sections import Box, IShape, Rolled
from solver.model.units import INCH, KIP
from solver.strength import aisc
from solver.strength.aisc_sections import Steel, steel_of

FOOT, KSI = 12 * INCH, KIP / INCH**2
MATERIAL = Material(elastic_modulus=29000 * KSI, poisson=0.3)


def steel(name, stress=50, **more):
    return steel_of(Rolled(material="S", designation=name, **more), MATERIAL, stress * KSI)


def welded(kind, width, depth, flange, web):
    sizes = {"width": width, "depth": depth, "flange_thickness": flange, "web_thickness": web}
    return steel_of(
        kind(material="S", **{k: v * INCH for k, v in sizes.items()}), MATERIAL, 50 * KSI
    )


def printed(value):
    return pytest.approx(value, rel=0.006)


def test_tension_of_example_d_1():
    assert 0.9 * aisc.tension(steel("W8X21")) / KIP == printed(277)


@pytest.mark.parametrize(
    ("section", "feet", "kips"),
    [
        pytest.param(steel("W14X132"), (30,), 893, id="E.1A"),
        pytest.param(steel("W14X90"), (30, 15), 927, id="E.1D"),
        pytest.param(welded(IShape, 8, 17, 1, 0.25), (15,), 500, id="E.2, slender web"),
        pytest.param(welded(IShape, 10.5, 7.25 + 0.75, 0.375, 0.25), (15,), 318, id="E.3"),
        pytest.param(steel("HSS12X10X3/8"), (16,), 556, id="E.9"),
        pytest.param(steel("HSS12X8X3/16"), (24,), 151, id="E.10, slender walls"),
    ],
)
def test_compression(section, feet, kips):
    assert 0.9 * aisc.compression(section, *(FOOT * n for n in feet)) / KIP == printed(kips)


def test_a_column_held_sideways_twists_by_eq_e4_2():
    # Fe = (π² 29000 × 16000 / 360² + 11154 × 4.06) / (999 + 362) = 59.24 ksi; Fn = 35.12 ksi.
    found = aisc.compression(steel("W14X90"), 0.0, 0.0, 30 * FOOT)
    assert found / KIP == printed(35.12 * 26.5)


@pytest.mark.parametrize(
    ("section", "feet", "gradient", "kip_feet"),
    [
        pytest.param(steel("W18X50"), 0, 1, 379, id="F.1-1"),
        pytest.param(steel("W18X50"), 35 / 3, 1.01, 305, id="F.1-2B"),
        pytest.param(steel("W18X50"), 35 / 3, 1, 302, id="F.1-2A, before Cb"),
        pytest.param(steel("W18X50"), 17.5, 1.30, 288, id="F.1-3B"),
        pytest.param(steel("W21X48"), 0, 1, 398, id="F.3B, noncompact flange"),
        pytest.param(steel("W12X58", axis="weak"), 15, 1, 122, id="F.5"),
        pytest.param(steel("HSS3-1/2X3-1/2X1/8"), 0, 1, 7.21, id="F.6"),
        pytest.param(steel("HSS10X6X3/16"), 21, 1.14, 59.7, id="F.7B, noncompact flange"),
    ],
)
def test_flexure(section, feet, gradient, kip_feet):
    assert 0.9 * aisc.flexure(section, feet * FOOT, gradient) / KIP / FOOT == printed(kip_feet)


@pytest.mark.parametrize(
    ("section", "across", "kips"),
    [
        pytest.param(steel("W24X62"), False, 306, id="G.1"),
        pytest.param(steel("HSS6X4X3/8"), False, 93.4, id="G.4"),
        pytest.param(steel("HSS16.000X0.375", 46), False, 213, id="G.5"),
        pytest.param(steel("W21X48"), True, 189, id="G.6"),
    ],
)
def test_shear(section, across, kips):
    assert aisc.shear(section, across=across, factored=True) / KIP == printed(kips)


def test_interaction_of_example_h_1b():
    own, length = steel("W14X99"), 14 * FOOT
    axial = 400 * KIP / (0.9 * aisc.compression(own, length))
    strengths = [0.9 * aisc.flexure(own, length, across=across) for across in (False, True)]
    bending = sum(moment * KIP * FOOT / s for moment, s in zip((250, 80), strengths, strict=True))
    assert aisc.interaction(axial, bending) == printed(0.928)
    assert aisc.radial_interaction(axial, bending) == printed(0.928)
    assert aisc.radial_interaction(0.1, 0.95) == aisc.interaction(0.1, 0.95) == 1


def test_connections():
    # Example J.1: two fillets of 3/16 in, each 28 in long, with β = 0.901.
    weld = {"leg": 3 / 16 * INCH, "electrode": 70 * KSI}
    assert 2 * 0.75 * aisc.fillet(length=28 * INCH, **weld) / KIP == printed(211)
    along = aisc.fillet(length=0.1, **weld)
    assert aisc.fillet(length=0.1, angle=math.pi / 2, **weld) == pytest.approx(1.5 * along)
    # Eq. J4-5 by hand: 0.6 × 250 × 6000 + 400 × 1500 mm², and with holes 0.6 × 400 × 3000.
    block = {"gross_shear": 6e-3, "net_tension": 1.5e-3}
    block |= {"yield_stress": 250e6, "tensile_strength": 400e6}
    assert aisc.block_shear(**block) == pytest.approx(1500e3)
    assert aisc.block_shear(**block, net_shear=3e-3, uniform=False) == pytest.approx(1020e3)
    # Table 4-14 of the Manual: φ Fcr = 21.7 ksi at a slenderness of 100.
    plate = {"width": INCH, "thickness": INCH, "yield_stress": 50 * KSI, "modulus": 29000 * KSI}
    assert 0.9 * aisc.plate_compression(length=100 * INCH / 12**0.5, **plate) / KIP == printed(21.7)
    assert aisc.plate_compression(length=7 * INCH, **plate) / KIP == pytest.approx(50)


def test_limits_and_expected_strengths_of_aisc_341():
    def plates(name, role):
        return aisc.ductile_plates(steel(name), role, expected_ratio=1.1)

    assert plates("W14X90", "column") == printed((10.2, 7.35))
    assert plates("HSS8X8X1/2", "brace") == printed((14.2, 14.9))
    # L/r = 240 / 3.04; Fe = 45.9 ksi; Fcre = 35.9 ksi at Ry Fy = 65 ksi.
    found = aisc.expected_brace(steel("HSS8X8X1/2", 65), 20 * FOOT)
    assert np.array(found) / KIP == printed((65 * 13.5, 1.14 * 35.9 * 13.5))


def test_no_section_gains_strength_with_length():
    thin = [welded(kind, 20, 60, 0.3, 0.25) for kind in (Box, IShape)]
    stack = Steel(*np.array([*map(steel, shapes()), *thin]).T)
    lengths = np.linspace(0, 30, 61)[:, None]
    for found in (aisc.compression(stack, lengths), aisc.flexure(stack, lengths)):
        assert (found > 0).all() and (found[1:] <= 1.002 * found[:-1]).all()
